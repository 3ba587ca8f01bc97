//! The tokens of examples/rust.rs, and those of rustc's lexer in the same terms.

#[allow(dead_code, reason = "it is a program too")]
#[path = "../../../examples/rust.rs"]
mod example;

pub use example::Token;
use lexgen::Span;
use ra_ap_rustc_lexer::{FrontmatterAllowed, LiteralKind, TokenKind, tokenize};

#[inline]
pub fn by_rustc(text: &str) -> impl Iterator<Item = (Result<Token, ()>, Span)> {
    // rustc takes a byte-order mark off before it lexes.
    let rest = text.strip_prefix('\u{FEFF}').unwrap_or(text);
    let mut end = text.len() - rest.len();
    tokenize(rest, FrontmatterAllowed::No).filter_map(move |token| {
        let start = end;
        end += token.len as usize;
        (token.kind != TokenKind::Whitespace).then(|| (translate(token.kind), start..end))
    })
}

#[inline]
fn translate(kind: TokenKind) -> Result<Token, ()> {
    Ok(match kind {
        TokenKind::LineComment { .. } => Token::LineComment,
        TokenKind::BlockComment { .. } => Token::BlockComment,
        // Before the edition 2021, a name may stand right before a quote.
        TokenKind::Ident | TokenKind::RawIdent | TokenKind::UnknownPrefix => Token::Name,
        TokenKind::Lifetime { .. } | TokenKind::RawLifetime => Token::Lifetime,
        TokenKind::Literal { kind, .. } => match kind {
            LiteralKind::Int { .. } => Token::Integer,
            LiteralKind::Float { .. } => Token::Float,
            LiteralKind::Char { .. } | LiteralKind::Byte { .. } => Token::Character,
            LiteralKind::Str { .. } | LiteralKind::ByteStr { .. } | LiteralKind::CStr { .. } => {
                Token::String
            }
            _ => Token::RawString,
        },
        TokenKind::Unknown | TokenKind::InvalidIdent => return Err(()),
        _ => Token::Sign,
    })
}
