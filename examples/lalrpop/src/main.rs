//!     cargo run -p lexgen-example-lalrpop -- '2 * (3 + 4)'

use std::process::ExitCode;

use lexgen::{Lex, Lexer};

lalrpop_util::lalrpop_mod!(calculator);

#[derive(Lexer, Clone, Debug)]
#[lexer(skip r"\s+")]
pub enum Token {
    #[regex(r"[0-9]+(\.[0-9]+)?", |lexer| lexer.slice().parse().ok())]
    Number(f64),
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("/")]
    Divide,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

fn evaluate(text: &str) -> Result<f64, String> {
    // LALRPOP wants each token between its two offsets.
    let tokens = Token::lexer(text)
        .located()
        .map(|item| item.map(|(token, span)| (span.start, token, span.end)));
    let result = calculator::SumParser::new().parse(tokens);
    result.map_err(|error| {
        error.map_token(|token| token.display_name().trim_matches('`')).to_string()
    })
}

fn main() -> ExitCode {
    let result = evaluate(&std::env::args().nth(1).unwrap_or("2 * (3 + 4)".to_owned()));
    let result =
        result.map(|value| println!("{value}")).map_err(|error| eprintln!("error: {error}"));
    result.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[test]
fn evaluates_and_reports() {
    assert_eq!(evaluate("2 * (3 + 4) - -1.5"), Ok(15.5));
    assert_eq!(evaluate("2 $").unwrap_err(), "line 1, column 3: unexpected `$`");
    assert!(evaluate("2 * )").unwrap_err().starts_with("Unrecognized token `)` found at 4:5"));
}
