//! Making a token longer than its match.

use core::fmt;

use super::lex_and_lexer::{Lex, Lexer};
use crate::cursor::Phase;
use crate::source::Source;

/// How often one callback may bump in vain for input that has not come. Its result is dropped anyway,
/// but a loop around `bump` would never end.
pub(crate) const PARDONS: u8 = u8::MAX;

impl<'source, Token: Lex<'source>> Lexer<'source, Token> {
    /// Adds the next `n` bytes to the current token.
    ///
    /// # Panics
    ///
    /// If that passes the end of the source or splits a character. The lexer stays as it was.
    ///
    /// In a callback on input in pieces, a bump past what has come does nothing, and the token waits for
    /// more; a stream reports it as an error. Only the 256th such bump of one callback panics, so a loop
    /// should use [`try_bump`](Self::try_bump).
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer)]
    /// enum Token {
    ///     // A digit, then that many bytes.
    ///     #[regex("[0-9]", |lexer| lexer.bump(lexer.slice().parse().unwrap()))]
    ///     Field,
    /// }
    ///
    /// let mut lexer = Token::lexer("3abc1d");
    /// lexer.next();
    /// assert_eq!(lexer.slice(), "3abc");
    /// ```
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, n: usize) {
        if let Err(error) = self.try_bump(n) {
            self.refuse_bump(n, error);
        }
    }

    #[cold]
    #[track_caller]
    fn refuse_bump(&mut self, n: usize, error: BumpError) {
        let is_void = self.cursor.is_waiting() || self.window.is_some_and(|all| all.is_exceeded());
        match self.cursor.flags.pardons.checked_sub(1) {
            Some(left) if is_void => self.cursor.flags.pardons = left,
            _ => {
                let cure =
                    if is_void { " that has come; use `try_bump` on input in pieces" } else { "" };
                panic!("cannot bump by {n} bytes at offset {}: {error}{cure}", self.span().end)
            }
        }
    }

    /// As [`bump`](Self::bump), with an error in place of the panic.
    ///
    /// ```
    /// # use lexgen::{BumpError, Lexer};
    /// # #[derive(Lexer)]
    /// # enum Token { #[token("a")] A }
    /// let mut lexer = Token::lexer("é");
    /// assert_eq!(lexer.try_bump(1), Err(BumpError::InsideCharacter));
    /// assert_eq!(lexer.try_bump(3), Err(BumpError::PastEnd));
    /// assert_eq!(lexer.try_bump(2), Ok(()));
    /// ```
    #[inline]
    pub fn try_bump(&mut self, n: usize) -> Result<(), BumpError> {
        let end = self.cursor.end.saturating_add(n);
        if !self.cursor.is_whole_text() {
            self.note_reach(end);
        }
        if end > self.source.len() {
            return Err(BumpError::PastEnd);
        }
        if !self.source.is_boundary(end) {
            return Err(BumpError::InsideCharacter);
        }
        self.cursor.end = end;
        if const { Token::__GRAMMAR.indents() } && self.cursor.flags.phase == Phase::Indented {
            self.cursor.flags.phase = Phase::Inside;
        }
        Ok(())
    }

    /// A callback that takes all that it can see would probably have taken more.
    #[cold]
    fn note_reach(&mut self, end: usize) {
        let len = self.source.len();
        let Some(window) = self.window else {
            if end >= len {
                self.cursor.wait();
            }
            return;
        };
        let limit = window.end(self.cursor.end);
        let is_cut_short = limit <= len || self.cursor.is_partial();
        if end > self.cursor.end && is_cut_short && end >= self.source.find_boundary(limit.min(len))
        {
            window.exceed();
        }
    }
}

/// Why [`Lexer::try_bump`] refused.
///
/// ```
/// # use lexgen::Lexer;
/// # #[derive(Lexer, Debug, PartialEq)]
/// # #[lexer(skip " ")]
/// # enum Token { #[regex("[a-z]+")] Word }
/// let error = Token::lexer("one").try_bump(4).unwrap_err();
/// assert_eq!(error.to_string(), "that is past the end of the input");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BumpError {
    /// The source is not that long.
    PastEnd,
    /// The token would end inside a character.
    InsideCharacter,
}

impl fmt::Display for BumpError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::PastEnd => "that is past the end of the input",
            Self::InsideCharacter => "that is inside a character",
        })
    }
}

impl core::error::Error for BumpError {}
