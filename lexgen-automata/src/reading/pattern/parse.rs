//! From a pattern's text to regex-syntax's tree.

use std::ops::Range;

use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{self, Ast, ErrorKind};

use crate::reading::grammar::{Limits, PatternText};
use crate::support::symbols::Unit;

pub struct Parsed {
    /// Each `(?&name)` appears as `\p{name}`, which is as long and parses in the same places.
    pub ast: Ast,
    /// The offsets of those references.
    pub references: Vec<usize>,
    pub unit: Unit,
}

pub enum Failure {
    /// A mistake at a range of the pattern's text.
    Mistake {
        range: Range<usize>,
        message: String,
        help: String,
    },
    TooDeep,
    TooLarge,
    /// The subpattern being checked refers to itself.
    Cycle,
    /// A subpattern is wrong, which is reported there.
    Inherited,
}

pub fn range_of(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

pub fn mistake(span: &ast::Span, message: impl Into<String>, help: impl Into<String>) -> Failure {
    Failure::Mistake { range: range_of(span), message: message.into(), help: help.into() }
}

/// The pattern as text. In a byte string, what is not ASCII becomes `\xNN`, escaped or not.
pub fn source_of(text: &PatternText) -> String {
    if text.unit == Unit::Char {
        return String::from_utf8_lossy(&text.bytes).into_owned();
    }
    let (mut source, mut is_escaped) = (String::new(), false);
    for &byte in text.bytes.iter() {
        match byte {
            0x80.. if is_escaped => source += &format!("x{byte:02X}"),
            0x80.. => source += &format!("\\x{byte:02X}"),
            _ => source.push(byte.into()),
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    source
}

pub fn parse(text: &PatternText, limits: Limits) -> Result<Parsed, Failure> {
    let mut source = source_of(text);
    let references = mask_references(&mut source);
    match ParserBuilder::new().nest_limit(limits.nesting as u32).build().parse(&source) {
        Ok(ast) => Ok(Parsed { ast, references, unit: text.unit }),
        Err(error) => Err(explain(&error, &source)),
    }
}

fn mask_references(source: &mut String) -> Vec<usize> {
    let (mut references, mut at) = (Vec::new(), 0);
    while at < source.len() {
        if source.as_bytes()[at] == b'\\' {
            at += 1;
        } else if source.as_bytes()[at..].starts_with(b"(?&") {
            let rest = &source[at + 3..];
            let name = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or("");
            if !name.is_empty() && rest[name.len()..].starts_with(')') {
                let mask = format!("\\p{{{name}}}");
                source.replace_range(at..at + mask.len(), &mask);
                references.push(at);
            }
        }
        at += 1;
    }
    references
}

fn explain(error: &ast::Error, source: &str) -> Failure {
    let part = &source[range_of(error.span())];
    let escape = "to match this character itself, put a backslash before it";
    let help = match error.kind() {
        ErrorKind::NestLimitExceeded(_) => return Failure::TooDeep,
        ErrorKind::UnsupportedLookAround => {
            let help = match part {
                _ if part.contains('<') => {
                    "use a mode, or start the pattern with `^`, `\\b` or `\\B`"
                }
                _ if part.ends_with('!') => {
                    "move it to an option of the rule: `not_followed_by = \"...\"`"
                }
                _ => "move it to an option of the rule: `followed_by = \"...\"`",
            };
            return mistake(error.span(), "a pattern cannot look around", help);
        }
        ErrorKind::UnsupportedBackreference => {
            "match only the opener, with a named group in it, and add `until = \"{name}\"`"
        }
        ErrorKind::GroupNameDuplicate { .. } => {
            "if they are alternatives, write one `#[regex]` for each; else rename one"
        }
        ErrorKind::GroupUnclosed => "close it with `)`, or write `\\(` for a parenthesis",
        ErrorKind::ClassUnclosed => "close it with `]`, or write `\\[` for a bracket",
        ErrorKind::ClassRangeInvalid => "put the lower end first, or write `\\-` for a hyphen",
        ErrorKind::EscapeUnrecognized | ErrorKind::EscapeUnexpectedEof => {
            "write `\\\\` for a backslash"
        }
        ErrorKind::RepetitionCountInvalid => "put the smaller count first",
        ErrorKind::RepetitionCountUnclosed | ErrorKind::RepetitionCountDecimalEmpty => {
            "write a count such as `{2,5}`, or `\\{` for a brace"
        }
        ErrorKind::GroupUnopened | ErrorKind::RepetitionMissing => escape,
        _ => "patterns have the syntax of the `regex` crate; for plain text, use `#[token]`",
    };
    mistake(error.span(), format!("invalid pattern: {}", error.kind()), help)
}
