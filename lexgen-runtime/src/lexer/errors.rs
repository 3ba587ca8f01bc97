//! Errors that say where they are and what was there.

use core::fmt;

use super::excerpt::Excerpt;
use super::lex_and_lexer::Span;
use super::shown::Shown;
use crate::cursor::{Fault, Location};

/// Why a token is an error, from [`LexError::kind`] or [`Lexer::error_kind`](crate::Lexer::error_kind).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LexErrorKind {
    /// No rule matches, or its `push` or `pop` fails, or the input may not end here.
    Unexpected,
    /// A rule matches, but its callback rejects the text, a field does not parse, or `take` cannot use the
    /// length.
    Invalid,
    /// The input ends before the closer of `until`, or before the last byte of `take`.
    Unclosed,
    /// The blanks that start a line give it no level.
    Misindented,
}

impl LexErrorKind {
    pub(crate) fn of(fault: Fault) -> Self {
        match fault {
            Fault::Unmatched | Fault::Indent | Fault::Dedent => Self::Unexpected,
            Fault::Rejected => Self::Invalid,
            Fault::Unclosed => Self::Unclosed,
            Fault::Misindented(_) => Self::Misindented,
        }
    }
}

/// A lexer's error with its place and the start of its text. It borrows nothing.
///
/// It displays the line, the column and the text, with invisible characters named. The text is
/// "unexpected" if no rule matched, and an "invalid value" if a rule's callback rejected it. A `cause` that
/// is not its type's default follows: by `Display` if it is from [`Lexer::located`](crate::Lexer::located)
/// and its type has that, and else by `Debug`.
///
/// ```
/// # use lexgen::Lexer;
/// # #[derive(Lexer, Debug, PartialEq)]
/// # #[lexer(skip " ")]
/// # enum Token { #[regex("[a-z]+")] Word }
/// let error = Token::lexer("é ?").located().last().unwrap().unwrap_err();
/// assert_eq!((error.span, error.location.column, error.cause), (3..4, 3, ()));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct LexError<E = ()> {
    /// The bytes that the error covers.
    pub span: Span,
    /// Where they start.
    pub location: Location,
    /// The lexer's own error.
    pub cause: E,
    pub(super) excerpt: Excerpt,
    pub(super) fault: Fault,
    pub(super) shown: Shown,
}

impl<E: fmt::Debug> fmt::Debug for LexError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LexError")
            .field("span", &self.span)
            .field("location", &self.location)
            .field("cause", &self.cause)
            .field("excerpt", &self.excerpt)
            .field("fault", &self.fault)
            .finish()
    }
}

impl<E> LexError<E> {
    /// Why the token is an error.
    ///
    /// ```
    /// # use lexgen::{LexErrorKind, Lexer};
    /// #[derive(Lexer, Debug)]
    /// enum Token {
    ///     #[token("/*", until = "*/")]
    ///     Comment,
    /// }
    ///
    /// let error = Token::lexer("/* more").located().next().unwrap().unwrap_err();
    /// assert_eq!(error.kind(), LexErrorKind::Unclosed);
    /// assert_eq!(error.message().to_string(), "unclosed `/* more`");
    /// ```
    pub fn kind(&self) -> LexErrorKind {
        LexErrorKind::of(self.fault)
    }
}

impl<E: fmt::Debug + Default + PartialEq> fmt::Display for LexError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_place(f, self.location)?;
        self.describe(f)
    }
}

fn write_place(f: &mut fmt::Formatter<'_>, Location { line, column, .. }: Location) -> fmt::Result {
    write!(f, "line {line}, column {column}: ")
}

impl<E: fmt::Debug + Default + PartialEq> LexError<E> {
    /// What the error displays after its place, for a library that shows the place itself.
    pub fn message(&self) -> impl fmt::Display + '_ {
        struct Description<'a, E>(&'a LexError<E>);
        impl<E: fmt::Debug + Default + PartialEq> fmt::Display for Description<'_, E> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.describe(f)
            }
        }
        Description(self)
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let more = if self.span.len() > self.excerpt.len.into() { "..." } else { "" };
        match self.fault {
            Fault::Misindented(why) => f.write_str(why.describe()),
            Fault::Indent => f.write_str("unexpected indentation"),
            Fault::Dedent => f.write_str("unexpected end of a block"),
            _ if self.span.is_empty() => f.write_str("unexpected end of input"),
            Fault::Unmatched => write!(f, "unexpected `{:?}`{more}", self.excerpt),
            Fault::Rejected => write!(f, "invalid value `{:?}`{more}", self.excerpt),
            Fault::Unclosed => write!(f, "unclosed `{:?}`{more}", self.excerpt),
        }?;
        if self.cause != E::default() {
            f.write_str(": ")?;
            self.shown.write(&self.cause, f)?;
        }
        Ok(())
    }
}

impl<E: fmt::Debug + Default + PartialEq> core::error::Error for LexError<E> {}

/// A parser's error with its place, from [`Lexer::message_here`](crate::Lexer::message_here). It displays the line, the column and
/// the message. A [`LexError`] converts into a `Message<String>`, so one type can serve a parser for both.
///
/// ```
/// # use lexgen::{Lexer, Message};
/// #[derive(Lexer, Debug)]
/// enum Token {
///     #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
///     Byte(u8),
/// }
///
/// let error: Message<String> = Token::lexer("300").located().next().unwrap().unwrap_err().into();
/// assert_eq!(error.to_string(), "line 1, column 1: invalid value `300`");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message<M> {
    /// The bytes that the error covers.
    pub span: Span,
    /// Where they start.
    pub location: Location,
    /// What is wrong.
    pub message: M,
}

impl<M: fmt::Display> fmt::Display for Message<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_place(f, self.location)?;
        self.message.fmt(f)
    }
}

impl<M: fmt::Debug + fmt::Display> core::error::Error for Message<M> {}

#[cfg(feature = "alloc")]
impl<E: fmt::Debug + Default + PartialEq> From<LexError<E>> for Message<alloc::string::String> {
    fn from(error: LexError<E>) -> Self {
        let message = alloc::string::ToString::to_string(&error.message());
        Self { span: error.span, location: error.location, message }
    }
}
