//! Making a token shorter than its match.

use core::fmt;

use super::lex_and_lexer::{Lex, Lexer};
use crate::cursor::{Cursor, Phase};
use crate::source::Source;

impl<'source, Token: Lex<'source>> Lexer<'source, Token> {
    /// Keeps the first `n` bytes of the current token, and gives the rest back to be lexed again.
    ///
    /// # Panics
    ///
    /// If the token is shorter, or that splits a character. The lexer stays as it was.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[token(">")]
    ///     Greater,
    ///     #[token(">>")]
    ///     Shift,
    /// }
    ///
    /// let mut lexer = Token::lexer(">>");
    /// assert_eq!(lexer.next(), Some(Ok(Token::Shift)));
    /// lexer.shorten(1); // The parser wants to close one list.
    /// assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Token::Greater)), 1..2));
    /// ```
    #[inline]
    #[track_caller]
    pub fn shorten(&mut self, n: usize) {
        insist(self.try_shorten(n), n);
    }

    /// As [`shorten`](Self::shorten), with an error in place of the panic.
    ///
    /// ```
    /// # use lexgen::{Lexer, ShortenError};
    /// # #[derive(Lexer)]
    /// # enum Token { #[token("é")] Letter }
    /// let mut lexer = Token::lexer("é");
    /// lexer.next();
    /// assert_eq!(lexer.try_shorten(1), Err(ShortenError::InsideCharacter));
    /// assert_eq!(lexer.try_shorten(3), Err(ShortenError::PastEnd));
    /// ```
    #[inline]
    pub fn try_shorten(&mut self, n: usize) -> Result<(), ShortenError> {
        shorten(&mut self.cursor, self.source, n)
    }
}

#[inline]
pub(crate) fn shorten(
    cursor: &mut Cursor,
    source: &(impl Source + ?Sized),
    n: usize,
) -> Result<(), ShortenError> {
    let span = cursor.span(true);
    if n > span.len() {
        return Err(ShortenError::PastEnd);
    }
    // The lexer is past an `Indent`'s blanks, and does not read them again.
    if cursor.flags.phase == Phase::Indented {
        let line = &mut cursor.history().carried.layout.line;
        *line = line.with_blanks(span.start..span.start + n);
        return Ok(());
    }
    if !source.is_boundary(cursor.start + n) {
        return Err(ShortenError::InsideCharacter);
    }
    if n == 0 && !span.is_empty() {
        cursor.forget_fault();
    }
    cursor.end = cursor.start + n;
    Ok(())
}

#[inline]
#[track_caller]
pub(crate) fn insist(result: Result<(), ShortenError>, n: usize) {
    if let Err(error) = result {
        panic!("cannot shorten the token to {n} bytes: {error}");
    }
}

/// Why [`Lexer::try_shorten`] refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShortenError {
    /// The token is not that long.
    PastEnd,
    /// The token would end inside a character.
    InsideCharacter,
}

impl fmt::Display for ShortenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::PastEnd => "that is past the end of the token",
            Self::InsideCharacter => "that is inside a character",
        })
    }
}

impl core::error::Error for ShortenError {}
