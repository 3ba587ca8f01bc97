//!     cargo run -p lexgen-example-build-script

include!(concat!(env!("OUT_DIR"), "/token.rs"));
include!(concat!(env!("OUT_DIR"), "/word.rs"));

fn describe(text: &str) -> Vec<String> {
    let describe = |token| match token {
        Ok(Token::Word(word)) => {
            Word::lexer(word).flatten().map(|word| format!("{word:?}")).collect()
        }
        Ok(Token::Number(number)) => number.to_string(),
        Err(()) => "error".to_owned(),
    };
    Token::lexer(text).map(describe).collect()
}

fn main() {
    println!("{}", describe("SELECT 42 from numbers").join(" "));
}

#[test]
fn both_lexers_run() {
    assert_eq!(describe("SELECT 042 from numbers?"), ["Select", "42", "From", "Other", "error"]);
}
