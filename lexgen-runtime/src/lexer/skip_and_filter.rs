//! What callbacks return, besides values, `bool`, `Option` and `Result`.

use super::lex_and_lexer::{Lex, Lexer};

/// Returned by a callback to drop the match and go on to the next token.
///
/// ```
/// # use lexgen::{Lexer, Skip};
/// #[derive(Lexer)]
/// #[lexer(extras = usize)]
/// enum Token {
///     #[token("\n", |lexer| { lexer.extras += 1; Skip })]
///     Newline,
/// }
///
/// let mut lexer = Token::lexer("\n\n");
/// assert!(lexer.next().is_none());
/// assert_eq!(lexer.extras, 2);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skip;

/// Returned by a callback that decides whether its match is a token.
///
/// ```
/// # use lexgen::{Filter, Lexer};
/// #[derive(Lexer, Debug, PartialEq)]
/// enum Token {
///     #[regex("[a-z]", |lexer| if lexer.slice() == "x" { Filter::Skip } else { Filter::Emit(()) })]
///     Letter,
/// }
///
/// assert_eq!(Token::lexer("axb").count(), 2);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<T> {
    /// A token with this payload; `()` for a variant without one.
    Emit(T),
    /// No token.
    Skip,
}

/// As [`Filter`], for a callback that can also fail.
///
/// ```
/// # use lexgen::{FilterResult, Lexer};
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " ")]
/// enum Token {
///     #[regex("[0-9]+", |lexer| match lexer.slice().parse() {
///         Ok(0) => FilterResult::Skip,
///         Ok(n) => FilterResult::Emit(n),
///         Err(_) => FilterResult::Error(()),
///     })]
///     Byte(u8),
/// }
///
/// assert!(Token::lexer("0 7 300").eq([Ok(Token::Byte(7)), Err(())]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterResult<T, E> {
    /// A token with this payload; `()` for a variant without one.
    Emit(T),
    /// No token.
    Skip,
    /// An error, converted by `Into`.
    Error(E),
}

/// A callback that skips every match.
///
/// ```
/// # use lexgen::Lexer;
/// #[derive(Lexer)]
/// enum Token {
///     #[token(" ", lexgen::skip)]
///     Blank,
/// }
///
/// assert_eq!(Token::lexer("   ").count(), 0);
/// ```
#[inline]
pub fn skip<'source, Token: Lex<'source>>(_: &mut Lexer<'source, Token>) -> Skip {
    Skip
}
