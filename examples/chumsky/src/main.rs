//! Nested lists by chumsky. ariadne shows the lexer's errors and the parser's, all in one run.
//!
//!     cargo run -p lexgen-example-chumsky -- '[1, "two", [300 4], "five]'

use std::fmt;
use std::num::ParseIntError;
use std::process::ExitCode;

use ariadne::{Config, IndexType, Label, Report, ReportKind, Source};
use chumsky::input::ValueInput;
use chumsky::prelude::*;
use lexgen::{Lex, LexError, LexErrorKind, Lexer, Span};

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip r"\s+", error = Cause)]
enum Token<'s> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse())]
    Number(u8),
    #[token("\"", until = "\"")]
    Text { body: &'s str },
    #[token("[")]
    Open,
    #[token("]")]
    Close,
    #[token(",")]
    Comma,
    /// It stands for text that the lexer has refused, so that the parser can go on.
    Error,
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // chumsky adds quotes of its own.
        f.write_str(self.display_name().trim_matches('`'))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Cause(Option<ParseIntError>);

impl From<ParseIntError> for Cause {
    fn from(error: ParseIntError) -> Self {
        Self(Some(error))
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|error| error.fmt(f))
    }
}

#[derive(Clone, Debug, PartialEq)]
enum Value<'s> {
    Number(u8),
    Text(&'s str),
    List(Vec<Value<'s>>),
    Invalid,
}

fn value<'t, 's: 't, I>() -> impl Parser<'t, I, Value<'s>, extra::Err<Rich<'t, Token<'s>, Span>>>
where
    I: ValueInput<'t, Token = Token<'s>, Span = Span>,
{
    recursive(|value| {
        let atom = select! {
            Token::Number(number) => Value::Number(number),
            Token::Text { body } => Value::Text(body),
            Token::Error => Value::Invalid,
        };
        let items = value.separated_by(just(Token::Comma)).collect().map(Value::List);
        atom.or(items.delimited_by(just(Token::Open), just(Token::Close))).labelled("a value")
    })
}

struct Problem {
    span: Span,
    message: String,
    label: &'static str,
}

impl From<LexError<Cause>> for Problem {
    fn from(error: LexError<Cause>) -> Self {
        let label = match error.kind() {
            LexErrorKind::Unclosed => "this needs a closing quote",
            LexErrorKind::Invalid => "a number goes from 0 to 255",
            _ => "no token starts like this",
        };
        Self { span: error.span.clone(), message: error.message().to_string(), label }
    }
}

fn parse(text: &str) -> Result<Value<'_>, Vec<Problem>> {
    let mut problems = Vec::new();
    let tokens = Vec::from_iter(Token::lexer(text).located().map(|token| {
        token.unwrap_or_else(|error| {
            let span = error.span.clone();
            problems.push(Problem::from(error));
            (Token::Error, span)
        })
    }));
    let input = tokens.as_slice().map(text.len()..text.len(), |(token, span)| (token, span));
    let (value, errors) = value().parse(input).into_output_errors();
    // The lexer has said what is wrong with its own errors.
    for error in errors.iter().filter(|error| error.found() != Some(&Token::Error)) {
        problems.push(Problem {
            span: error.span().clone(),
            message: error.reason().to_string(),
            label: "here",
        });
    }
    problems.sort_by_key(|problem| problem.span.start);
    value.filter(|_| problems.is_empty()).ok_or(problems)
}

fn render(text: &str, problems: &[Problem]) -> std::io::Result<String> {
    // Spans count bytes, and ariadne would count characters.
    let config = Config::new().with_index_type(IndexType::Byte).with_color(false);
    let (source, mut output) = (Source::from(text), Vec::new());
    for Problem { span, message, label } in problems {
        Report::build(ReportKind::Error, ("input", span.clone()))
            .with_config(config)
            .with_message(message)
            .with_label(Label::new(("input", span.clone())).with_message(label))
            .finish()
            .write(("input", &source), &mut output)?;
    }
    Ok(String::from_utf8_lossy(&output).into_owned())
}

fn main() -> std::io::Result<ExitCode> {
    let text = std::env::args().nth(1).unwrap_or(r#"[1, "two", [3]]"#.to_owned());
    match parse(&text) {
        Ok(value) => println!("{value:?}"),
        Err(problems) => {
            eprint!("{}", render(&text, &problems)?);
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}

#[test]
fn a_list_is_parsed() {
    let expected = Value::List(vec![Value::Number(1), Value::List(vec![Value::Text("é")])]);
    assert_eq!(parse(r#"[1, ["é"]]"#).ok(), Some(expected));
}

#[test]
fn errors_of_both_kinds_are_shown_with_their_lines() {
    let text = "[\"é\", 300,\n [1 2],\n \"open]";
    let report = render(text, &parse(text).unwrap_err()).unwrap();
    let expected = r#"Error: invalid value `300`: number too large to fit in target type
   ╭─[ input:1:7 ]
   │
 1 │ ["é", 300,
   │       ─┬─
   │        ╰─── a number goes from 0 to 255
───╯
Error: found 'Number' expected ',', or ']'
   ╭─[ input:2:5 ]
   │
 2 │  [1 2],
   │     ┬
   │     ╰── here
───╯
Error: unclosed `"open]`
   ╭─[ input:3:2 ]
   │
 3 │  "open]
   │  ───┬──
   │     ╰──── this needs a closing quote
───╯"#;
    assert_eq!(Vec::from_iter(report.lines().map(str::trim_end)).join("\n"), expected);
}
