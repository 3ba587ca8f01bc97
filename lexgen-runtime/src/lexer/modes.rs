use core::fmt;

use super::lex_and_lexer::{Lex, Lexer};
use crate::cursor::{MAX_MODE_DEPTH, ModeChange};

/// A type of token that declares `#[lexer(modes(...))]`. The derive implements it, and for an
/// enum `Token` declares the enum `TokenMode` beside it.
///
/// ```
/// # use lexgen::Lexer;
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(modes(Code, Text))]
/// enum Token {
///     #[token("\"", push = Text)]
///     Open,
///     #[regex("[^\"]+", mode(Text))]
///     Chars,
/// }
///
/// let mut lexer = Token::lexer("\"ab");
/// lexer.next();
/// assert_eq!((lexer.mode(), lexer.mode_depth()), (TokenMode::Text, 1));
/// lexer.pop_mode().unwrap();
/// assert_eq!(lexer.mode(), TokenMode::Code);
/// lexer.set_mode(TokenMode::Text);
/// assert_eq!(lexer.next(), Some(Ok(Token::Chars)));
/// ```
pub trait Modal {
    /// The enum of the modes.
    type Mode: Copy + Eq + fmt::Debug + 'static;

    #[doc(hidden)]
    fn __mode_at(index: u8) -> Self::Mode;

    #[doc(hidden)]
    fn __index_of(mode: Self::Mode) -> u8;
}

impl<'source, Token: Lex<'source> + Modal> Lexer<'source, Token> {
    /// The mode in which the next token will be read.
    ///
    /// ```
    /// # use lexgen::{Lexer, ModeError};
    /// # #[derive(Lexer)]
    /// # #[lexer(modes(Code, Text))]
    /// # enum Token { #[token("'", push = Text)] Open, #[token("'", mode(Text), pop)] Close }
    /// let mut lexer = Token::lexer("'");
    /// assert_eq!(lexer.mode(), TokenMode::Code);
    /// ```
    #[inline]
    pub fn mode(&self) -> Token::Mode {
        Token::__mode_at(self.cursor.flags.mode())
    }

    /// How many modes wait under the current one.
    ///
    /// ```
    /// # use lexgen::{Lexer, ModeError};
    /// # #[derive(Lexer)]
    /// # #[lexer(modes(Code, Text))]
    /// # enum Token { #[token("'", push = Text)] Open, #[token("'", mode(Text), pop)] Close }
    /// let mut lexer = Token::lexer("'");
    /// lexer.next();
    /// assert_eq!(lexer.mode_depth(), 1);
    /// ```
    #[inline]
    pub fn mode_depth(&self) -> usize {
        self.cursor.mode_depth()
    }

    /// Replaces the current mode, as `goto` does.
    ///
    /// ```
    /// # use lexgen::{Lexer, ModeError};
    /// # #[derive(Lexer)]
    /// # #[lexer(modes(Code, Text))]
    /// # enum Token { #[token("'", push = Text)] Open, #[token("'", mode(Text), pop)] Close }
    /// let mut lexer = Token::lexer("'");
    /// lexer.set_mode(TokenMode::Text);
    /// assert_eq!((lexer.mode(), lexer.mode_depth()), (TokenMode::Text, 0));
    /// ```
    #[inline]
    pub fn set_mode(&mut self, mode: Token::Mode) {
        self.cursor.flags.set_mode(Token::__index_of(mode));
    }

    /// Saves the current mode and enters `mode`, as `push` does. Nothing changes on an error.
    ///
    /// ```
    /// # use lexgen::{Lexer, ModeError};
    /// # #[derive(Lexer)]
    /// # #[lexer(modes(Code, Text))]
    /// # enum Token { #[token("'", push = Text)] Open, #[token("'", mode(Text), pop)] Close }
    /// let mut lexer = Token::lexer("'");
    /// lexer.push_mode(TokenMode::Text)?;
    /// assert_eq!((lexer.mode(), lexer.mode_depth()), (TokenMode::Text, 1));
    /// # Ok::<(), ModeError>(())
    /// ```
    #[inline]
    pub fn push_mode(&mut self, mode: Token::Mode) -> Result<(), ModeError> {
        let change = ModeChange::Push(Token::__index_of(mode));
        self.cursor.change_mode(change).then_some(()).ok_or(ModeError::TooDeep)
    }

    /// Returns to the mode saved last, as `pop` does. Nothing changes on an error.
    ///
    /// ```
    /// # use lexgen::{Lexer, ModeError};
    /// # #[derive(Lexer)]
    /// # #[lexer(modes(Code, Text))]
    /// # enum Token { #[token("'", push = Text)] Open, #[token("'", mode(Text), pop)] Close }
    /// let mut lexer = Token::lexer("'");
    /// lexer.next();
    /// lexer.pop_mode()?;
    /// assert_eq!(lexer.mode(), TokenMode::Code);
    /// # Ok::<(), ModeError>(())
    /// ```
    #[inline]
    pub fn pop_mode(&mut self) -> Result<(), ModeError> {
        self.cursor.change_mode(ModeChange::Pop).then_some(()).ok_or(ModeError::NothingToPop)
    }
}

/// Why the mode could not change.
///
/// ```
/// # use lexgen::{Lexer, ModeError};
/// # #[derive(Lexer)]
/// # #[lexer(modes(Code, Text))]
/// # enum Token { #[token("'", push = Text)] Open, #[token("'", mode(Text), pop)] Close }
/// let mut lexer = Token::lexer("'");
/// assert_eq!(lexer.pop_mode(), Err(ModeError::NothingToPop));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModeError {
    /// No mode was saved.
    NothingToPop,
    /// [`MAX_MODE_DEPTH`] modes are saved already.
    TooDeep,
}

impl fmt::Display for ModeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NothingToPop => f.write_str("there is no mode to return to"),
            Self::TooDeep => write!(f, "modes nest more than {MAX_MODE_DEPTH} deep"),
        }
    }
}

impl core::error::Error for ModeError {}
