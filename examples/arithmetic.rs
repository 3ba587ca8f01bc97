//! Splits an expression into tokens.
//!
//!     cargo run --example arithmetic -- '1 + 2 * 3.4 - 5.6 / 7'

use std::process::ExitCode;

use lexgen::{LexError, Lexer};

#[derive(Lexer)]
#[lexer(skip r"\s+")]
enum Token {
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Number,
    #[regex("[-+*/]")]
    Operator,
    #[regex("[()]")]
    Bracket,
}

fn split(expression: &str) -> Result<String, LexError> {
    let texts = Token::lexer(expression).located().map(|token| Ok(&expression[token?.1]));
    Ok(texts.collect::<Result<Vec<_>, _>>()?.join("|"))
}

fn main() -> ExitCode {
    let words: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into()).collect();
    let expression =
        if words.is_empty() { "1 + 2 * 3.4 - 5.6 / 7".to_owned() } else { words.join(" ") };
    match split(&expression) {
        Ok(tokens) => println!("{tokens}"),
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn splits_an_expression() {
    assert_eq!(split("1 + 2 * 3.4 - 5.6 / 7").unwrap(), "1|+|2|*|3.4|-|5.6|/|7");
    assert_eq!(split("1 + x").unwrap_err().to_string(), "line 1, column 5: unexpected `x`");
}
