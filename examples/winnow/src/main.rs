//!     cargo run -p lexgen-example-winnow -- 'width = 80; height = 24;'

use std::process::ExitCode;

use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term;
use lexgen::{Lex, Lexer, Span};
use winnow::combinator::repeat_till;
use winnow::error::ContextError;
use winnow::prelude::*;
use winnow::stream::TokenSlice;
use winnow::token::any;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip r"\s+")]
enum Kind {
    #[regex("[a-z]+")]
    #[lexer(display = "a name")]
    Name,
    #[regex("[0-9]+")]
    #[lexer(display = "a number")]
    Number,
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
    // With these two every place in the text has a token, so the parser reports all errors.
    #[fallback]
    #[lexer(display = "an unknown character")]
    Unknown,
    #[end]
    #[lexer(display = "the end")]
    End,
}

#[derive(Clone, Debug)]
struct Token<'s> {
    kind: Kind,
    text: &'s str,
    span: Span,
}

#[derive(Debug, PartialEq)]
struct Setting<'s> {
    name: &'s str,
    value: &'s str,
}

type Tokens<'t, 's> = TokenSlice<'t, Token<'s>>;
/// Its context is the kind that was expected.
type Error = ContextError<Kind>;

fn token<'t, 's: 't>(kind: Kind) -> impl Parser<Tokens<'t, 's>, &'s str, Error> {
    any.verify_map(move |token: &Token<'s>| (token.kind == kind).then_some(token.text))
        .context(kind)
}

fn setting<'s>(input: &mut Tokens<'_, 's>) -> Result<Setting<'s>, Error> {
    let mut parts =
        (token(Kind::Name), token(Kind::Equals), token(Kind::Number), token(Kind::Semicolon));
    parts.parse_next(input).map(|(name, _, value, _)| Setting { name, value })
}

/// An error is a rendered report.
fn parse(text: &str) -> Result<Vec<Setting<'_>>, String> {
    let token_at = |(kind, span): (Result<Kind, ()>, Span)| Token {
        kind: kind.unwrap_or(Kind::Unknown),
        text: &text[span.clone()],
        span,
    };
    let tokens: Vec<Token<'_>> = Kind::lexer(text).spanned().map(token_at).collect();
    let result = repeat_till(0.., setting, token(Kind::End)).parse(Tokens::new(&tokens));
    result.map(|(settings, _)| settings).map_err(|error| {
        let found = &tokens[error.offset()];
        let expected = error.inner().context().next().map_or("something else", Kind::display_name);
        let label = Label::primary((), found.span.clone())
            .with_message(format!("found {}", found.kind.display_name()));
        let diagnostic =
            Diagnostic::error().with_message(format!("expected {expected}")).with_label(label);
        let report = term::emit_into_string(
            &term::Config::default(),
            &SimpleFile::new("input", text),
            &diagnostic,
        );
        report.unwrap_or_else(|error| error.to_string())
    })
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or("width = 80; height = 24;".to_owned());
    let result =
        parse(&text).map(|settings| println!("{settings:?}")).map_err(|report| eprint!("{report}"));
    result.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[test]
fn parses_and_reports() {
    assert_eq!(
        parse("a = 1; b=2;").unwrap(),
        [Setting { name: "a", value: "1" }, Setting { name: "b", value: "2" }]
    );
    let expected = "error: expected a number\n  ┌─ input:2:5\n  │\n2 │ b = ?;\n  │     ^ found an unknown character\n\n";
    assert_eq!(parse("a = 1;\nb = ?;").unwrap_err(), expected);
    assert!(parse("a = 1").unwrap_err().contains("found the end"));
}
