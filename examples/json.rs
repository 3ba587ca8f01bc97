//! Parses a JSON file and prints its value.
//!
//!     cargo run --example json -- bench/grammars/json.json

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use lexgen::{Lex, Lexer};

/// The parser recurses, so it must bound the nesting.
const MAX_DEPTH: usize = 256;

#[derive(Lexer, PartialEq)]
#[lexer(skip_bom, skip r"[ \t\r\n]+")]
enum Token {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("null")]
    Null,
    #[token("true", |_| true)]
    #[token("false", |_| false)]
    Bool(bool),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(f64),
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#, |lexer| unquote(lexer.slice()))]
    #[lexer(display = "a string")]
    String(String),
    #[end]
    #[lexer(display = "the end of the file")]
    End,
}

/// The inside of a string, which `Token` has already checked.
#[derive(Lexer)]
enum Piece {
    #[regex(r"[^\\]+")]
    Text,
    #[regex(r"\\[^u]")]
    Escape,
    #[regex(r"(\\u.{4})+")]
    CodeUnits,
}

/// `None` if the string has half of a surrogate pair.
fn unquote(literal: &str) -> Option<String> {
    let (mut pieces, mut text) = (Piece::lexer(&literal[1..literal.len() - 1]), String::new());
    while let Some(piece) = pieces.next() {
        match (piece.ok()?, pieces.slice()) {
            (Piece::Text, slice) => text += slice,
            (Piece::Escape, r"\b") => text.push('\u{8}'),
            (Piece::Escape, r"\f") => text.push('\u{C}'),
            (Piece::Escape, r"\n") => text.push('\n'),
            (Piece::Escape, r"\r") => text.push('\r'),
            (Piece::Escape, r"\t") => text.push('\t'),
            (Piece::Escape, slice) => text += &slice[1..],
            (Piece::CodeUnits, slice) => {
                let units = slice.split(r"\u").filter_map(|hex| u16::from_str_radix(hex, 16).ok());
                text += &String::from_utf16(&units.collect::<Vec<_>>()).ok()?;
            }
        }
    }
    Some(text)
}

#[derive(Debug, PartialEq)]
enum Value {
    Null,
    Bool(bool),
    Number(f64),
    String(String),
    Array(Vec<Value>),
    Object(Vec<(String, Value)>),
}

type Result<T> = std::result::Result<T, Box<dyn Error>>;

struct Parser<'s> {
    lexer: Lexer<'s, Token>,
    depth: usize,
}

impl Parser<'_> {
    fn next(&mut self) -> Result<Token> {
        let token = self.lexer.next().unwrap_or(Ok(Token::End));
        Ok(token.map_err(|cause| self.lexer.error_here(cause))?)
    }

    fn expected<T>(&mut self, what: &str) -> Result<T> {
        Err(format!("{}; expected {what}", self.lexer.error_here(())).into())
    }

    fn expect(&mut self, token: &Token) -> Result<()> {
        if self.next()? == *token { Ok(()) } else { self.expected(token.display_name()) }
    }

    fn value(&mut self, first: Token) -> Result<Value> {
        Ok(match first {
            Token::Null => Value::Null,
            Token::Bool(value) => Value::Bool(value),
            Token::Number(value) => Value::Number(value),
            Token::String(text) => Value::String(text),
            Token::OpenBracket => Value::Array(self.list(&Token::CloseBracket, Self::value)?),
            Token::OpenBrace => Value::Object(self.list(&Token::CloseBrace, Self::member)?),
            _ => return self.expected("a value"),
        })
    }

    fn member(&mut self, first: Token) -> Result<(String, Value)> {
        let Token::String(key) = first else { return self.expected("a string") };
        self.expect(&Token::Colon)?;
        let first = self.next()?;
        Ok((key, self.value(first)?))
    }

    fn list<T>(
        &mut self,
        close: &Token,
        item: fn(&mut Self, Token) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return self.expected(&format!("at most {MAX_DEPTH} levels of nesting"));
        }
        let (mut items, mut token) = (Vec::new(), self.next()?);
        while token != *close {
            if !items.is_empty() {
                if token != Token::Comma {
                    return self.expected(&format!("`,` or {}", close.display_name()));
                }
                token = self.next()?;
            }
            items.push(item(self, token)?);
            token = self.next()?;
        }
        self.depth -= 1;
        Ok(items)
    }
}

fn parse(text: &str) -> Result<Value> {
    let mut parser = Parser { lexer: Token::lexer(text), depth: 0 };
    let first = parser.next()?;
    let value = parser.value(first)?;
    parser.expect(&Token::End)?;
    Ok(value)
}

fn run() -> Result<()> {
    let path = std::env::args_os().nth(1).ok_or("give the path of a JSON file")?;
    let text =
        std::fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(writeln!(io::BufWriter::new(io::stdout()), "{:#?}", parse(&text)?)?)
}

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[test]
fn parses_values() {
    let value = parse(r#"{"a\n\ud83e\udd80": [1.5e1, true, null, {}], "": "\"\/"}"#).unwrap();
    let expected = r#"Object([("a\n🦀", Array([Number(15.0), Bool(true), Null, Object([])])), ("", String("\"/"))])"#;
    assert_eq!(format!("{value:?}"), expected);
}

#[test]
fn says_what_is_wrong() {
    let error = |text: &str| parse(text).unwrap_err().to_string();
    assert_eq!(error("[1,]"), "line 1, column 4: unexpected `]`; expected a value");
    assert_eq!(error("{\"a\"\n 1}"), "line 2, column 2: unexpected `1`; expected `:`");
    assert_eq!(error("[1"), "line 1, column 3: unexpected end of input; expected `,` or `]`");
    assert_eq!(error(r#""\ud83e""#), r#"line 1, column 1: invalid value `"\ud83e"`"#);
    assert!(error(&"[".repeat(100_000)).ends_with("at most 256 levels of nesting"));
}
