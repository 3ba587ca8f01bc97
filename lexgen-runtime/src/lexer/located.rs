//! Asking a lexer for errors that can be shown.

use core::fmt;
use core::ops::{Deref, DerefMut};

use super::errors::{LexError, LexErrorKind, Message};
use super::excerpt::Excerpt;
use super::lex_and_lexer::{Lex, Lexer, Span};
use super::shown::Shown;
use crate::source::Source;

/// An iterator whose errors can be shown to a user, from [`Lexer::located`]. It dereferences to
/// the lexer.
///
/// ```
/// # use lexgen::Lexer;
/// # #[derive(Lexer, Debug, PartialEq)]
/// # #[lexer(skip " ")]
/// # enum Token { #[regex("[a-z]+")] Word }
/// let mut tokens = Token::lexer("one two").located();
/// assert_eq!(tokens.next(), Some(Ok((Token::Word, 0..3))));
/// assert_eq!(tokens.remainder(), " two");
/// ```
pub struct Located<'source, Token: Lex<'source>> {
    lexer: Lexer<'source, Token>,
}

impl<'source, Token: Lex<'source>> Lexer<'source, Token> {
    /// Why the current token is an error. The callback of `#[lexer(error(...))]` can ask too. For a token
    /// that is no error, it means nothing.
    ///
    /// ```
    /// # use lexgen::{LexErrorKind, Lexer};
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex("[0-9]+")]
    ///     Byte(u8),
    /// }
    ///
    /// let mut lexer = Token::lexer("300?");
    /// assert_eq!((lexer.next(), lexer.error_kind()), (Some(Err(())), LexErrorKind::Invalid));
    /// assert_eq!((lexer.next(), lexer.error_kind()), (Some(Err(())), LexErrorKind::Unexpected));
    /// ```
    pub fn error_kind(&self) -> LexErrorKind {
        LexErrorKind::of(self.cursor.fault(Token::__GRAMMAR.indents(), self.source.len()))
    }
}

impl<'source, Token: Lex<'source, Source: AsRef<[u8]>>> Lexer<'source, Token> {
    /// Pairs each token with its span, and makes each error a [`LexError`].
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug)]
    /// # #[lexer(skip "\n")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let tokens: Result<Vec<_>, _> = Token::lexer("one\ntwo\u{feff}").located().collect();
    /// let message = tokens.unwrap_err().to_string();
    /// assert_eq!(message, "line 2, column 4: unexpected `<U+FEFF byte-order mark>`");
    /// ```
    pub fn located(self) -> Located<'source, Token> {
        Located { lexer: self }
    }

    /// An error at the current token. `cause` may be the lexer's error or a parser's.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lexer = Token::lexer(" one two");
    /// lexer.next();
    /// let error = lexer.error_here("wanted a number");
    /// assert_eq!(error.to_string(), r#"line 1, column 2: unexpected `one`: "wanted a number""#);
    /// ```
    pub fn error_here<E>(&mut self, cause: E) -> LexError<E> {
        let bytes = self.source.as_ref();
        let excerpt = Excerpt::new(&bytes[self.text_span()]);
        LexError {
            span: self.span(),
            location: self.location(),
            cause,
            excerpt,
            fault: self.cursor.fault(Token::__GRAMMAR.indents(), bytes.len()),
            shown: Shown::default(),
        }
    }

    /// A parser's error at the current token, whose message is shown as it is.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lexer = Token::lexer(" one two");
    /// lexer.next();
    /// let error = lexer.message_here("expected a number");
    /// assert_eq!(error.to_string(), "line 1, column 2: expected a number");
    /// ```
    pub fn message_here<M: fmt::Display>(&mut self, message: M) -> Message<M> {
        Message { span: self.span(), location: self.location(), message }
    }
}

impl<'source, Token: Lex<'source, Source: AsRef<[u8]>>> Iterator for Located<'source, Token> {
    type Item = Result<(Token, Span), LexError<Token::Error>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(match self.lexer.next()? {
            Ok(token) => Ok((token, self.lexer.span())),
            Err(cause) => {
                let text = Token::__as_display(&cause).filter(|_| cause != Default::default());
                let shown = text.map(|text| Shown::new(&cause, text)).unwrap_or_default();
                Err(LexError { shown, ..self.lexer.error_here(cause) })
            }
        })
    }
}

impl<'source, Token: Lex<'source, Extras: Clone>> Clone for Located<'source, Token> {
    fn clone(&self) -> Self {
        Self { lexer: self.lexer.clone() }
    }
}

impl<'source, Token: Lex<'source>> fmt::Debug for Located<'source, Token>
where
    Lexer<'source, Token>: fmt::Debug,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Located").field(&self.lexer).finish()
    }
}

impl<'source, Token: Lex<'source>> Deref for Located<'source, Token> {
    type Target = Lexer<'source, Token>;

    fn deref(&self) -> &Self::Target {
        &self.lexer
    }
}

impl<'source, Token: Lex<'source>> DerefMut for Located<'source, Token> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.lexer
    }
}
