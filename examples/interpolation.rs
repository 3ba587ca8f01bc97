//! Strings that hold code, which holds strings: by a stack of modes.
//!
//!     cargo run --example interpolation -- '"a ${ f("b") /* x /* y */ */ } c"'

use lexgen::Lexer;

#[derive(Lexer, Debug)]
#[lexer(modes(Code, Text), skip r"\s+", skip(r"/\*", until = "*/", nested))]
enum Token {
    #[regex("[a-z]+")]
    Name,
    #[regex("[()+,]")]
    Symbol,
    #[token("{", push = Code)]
    #[token("${", mode(Text), push = Code)]
    Open,
    #[token("}", pop)]
    Close,
    #[token("\"", push = Text)]
    #[token("\"", mode(Text), pop)]
    Quote,
    #[regex(r#"([^"$\\]|\\(?s:.))+|\$"#, mode(Text))]
    Text,
    #[end(mode(Text))]
    UnclosedString,
}

fn describe(source: &str) -> Vec<String> {
    let line = |(token, span): (Result<Token, ()>, lexgen::Span)| match token {
        Ok(token) => format!("{token:?} {}", &source[span]),
        Err(()) => format!("error {}", &source[span]),
    };
    Token::lexer(source).spanned().map(line).collect()
}

const SAMPLE: &str = r#""a ${ f("b") /* x /* y */ */ } c""#;

fn main() {
    println!("{}", describe(&std::env::args().nth(1).unwrap_or(SAMPLE.to_owned())).join("\n"));
}

#[test]
fn nests_strings_and_comments() {
    let expected = r#"Quote "|Text a |Open ${|Name f|Symbol (|Quote "|Text b|Quote "|Symbol )|Close }|Text  c|Quote ""#;
    assert_eq!(describe(SAMPLE).join("|"), expected);
}

#[test]
fn reports_what_is_left_open() {
    assert_eq!(describe("\"a"), ["Quote \"", "Text a", "UnclosedString "]);
    assert_eq!(describe("} /* /* */"), ["error }", "error /* /* */"]);
}
