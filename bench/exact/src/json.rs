//! Reads JSON's values, and checks its structure, as jiter does.

use lexgen::Lexer;

use crate::tally::Tally;

/// The extras hold the text of the last `Escaped`.
#[derive(Lexer, Clone, Copy)]
#[lexer(extras = String, skip r"[ \t\r\n]+")]
#[lexer(subpattern plain = r#"[^"\\\x00-\x1F]"#, subpattern escape = r#"\\(["\\/bfnrt]|u[0-9a-fA-F]{4})"#)]
#[lexer(subpattern integer = "-?(0|[1-9][0-9]*)", subpattern exponent = "[eE][-+]?[0-9]+")]
enum Token<'s> {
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
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[regex("(?&integer)")]
    Integer(i64),
    #[regex(r"(?&integer)(\.[0-9]+(?&exponent)?|(?&exponent))")]
    Float(f64),
    #[regex(r#""(?<text>(?&plain)*)""#)]
    Plain { text: &'s str },
    #[regex(r#""(?&plain)*((?&escape)(?&plain)*)+""#, |lexer| unquote(lexer.slice(), &mut lexer.extras))]
    Escaped,
}

/// `None` if the string has half of a surrogate pair.
fn unquote(literal: &str, text: &mut String) -> Option<()> {
    let unit = |digits: &str| u16::from_str_radix(digits.get(..4)?, 16).ok();
    let mut rest = &literal[1..literal.len() - 1];
    text.clear();
    while let Some((before, escape)) = rest.split_once('\\') {
        *text += before;
        rest = &escape[1..];
        text.push(match escape.as_bytes()[0] {
            b'b' => '\u{8}',
            b'f' => '\u{C}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            b'u' => {
                let units =
                    [unit(rest)?, rest[4..].strip_prefix(r"\u").and_then(unit).unwrap_or(0)];
                let character = char::decode_utf16(units).next()?.ok()?;
                rest = &rest[6 * character.len_utf16() - 2..];
                character
            }
            other => char::from(other),
        });
    }
    *text += rest;
    Some(())
}

struct Reader<'s> {
    lexer: Lexer<'s, Token<'s>>,
    tally: Tally,
}

impl<'s> Reader<'s> {
    /// Inlined, as the steps of jiter are, so that each place in the grammar has its own branches.
    #[inline(always)]
    fn next(&mut self) -> Option<Token<'s>> {
        self.lexer.next()?.ok()
    }

    fn string(&self, token: Token<'s>) -> Option<&str> {
        match token {
            Token::Plain { text } => Some(text),
            Token::Escaped => Some(&self.lexer.extras),
            _ => None,
        }
    }

    fn value(&mut self, first: Token<'s>) -> Option<()> {
        let bits = match first {
            Token::Null | Token::False => 0,
            Token::True => 1,
            Token::Integer(value) => value as u64,
            Token::Float(value) => value.to_bits(),
            Token::OpenBracket => {
                return self.list(|token| matches!(token, Token::CloseBracket), Self::value);
            }
            Token::OpenBrace => {
                return self.list(|token| matches!(token, Token::CloseBrace), Self::member);
            }
            _ => self.string(first)?.len() as u64,
        };
        self.tally.value(bits);
        Some(())
    }

    fn member(&mut self, key: Token<'s>) -> Option<()> {
        self.tally.value(self.string(key)?.len() as u64);
        let Token::Colon = self.next()? else { return None };
        let first = self.next()?;
        self.value(first)
    }

    fn list(
        &mut self,
        closes: impl Fn(Token<'s>) -> bool,
        item: impl Fn(&mut Self, Token<'s>) -> Option<()>,
    ) -> Option<()> {
        let mut token = self.next()?;
        if closes(token) {
            return Some(());
        }
        loop {
            item(self, token)?;
            match self.next()? {
                Token::Comma => token = self.next()?,
                other => return closes(other).then_some(()),
            }
        }
    }
}

/// Keys and scalars count as tokens.
pub fn values(text: &str) -> Tally {
    let mut reader = Reader { lexer: Token::lexer(text), tally: Tally::default() };
    let value = reader.next().and_then(|first| reader.value(first));
    Tally { errors: u64::from(value.is_none() || reader.lexer.next().is_some()), ..reader.tally }
}

pub fn spellings_of_floats(text: &str) -> Vec<&str> {
    let floats =
        Token::lexer(text).spanned().filter(|(token, _)| matches!(token, Ok(Token::Float(_))));
    floats.map(|(_, span)| &text[span]).collect()
}

pub fn parse_floats(spellings: &[&str]) -> Tally {
    let mut tally = Tally::default();
    for spelling in spellings {
        tally.value(spelling.parse().map_or(0, f64::to_bits));
    }
    tally
}
