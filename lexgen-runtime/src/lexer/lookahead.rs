//! Looking ahead and going back.

use super::lex_and_lexer::{Lex, Lexer, Span};

/// A lexer's place, modes and extras at one moment, from [`Lexer::checkpoint`].
///
/// ```
/// # use lexgen::Lexer;
/// # #[derive(Lexer, Debug, PartialEq)]
/// # #[lexer(skip " ")]
/// # enum Token { #[regex("[a-z]+")] Word }
/// let mut lexer = Token::lexer("one two");
/// let start = lexer.checkpoint();
/// for _ in 0..3 {
///     assert_eq!(lexer.by_ref().count(), 2);
///     lexer.rewind(&start);
/// }
/// ```
pub struct Checkpoint<'source, Token: Lex<'source>>(Lexer<'source, Token>);

impl<'source, Token: Lex<'source>> Lexer<'source, Token>
where
    Token::Extras: Clone,
{
    /// The token that `next` would give. The span, slice, modes and extras stay as they are.
    ///
    /// Callbacks run on a copy of the extras, and run again at `next`.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # enum Token { #[regex("[a-z]+")] Word, #[token("(")] Open }
    /// let mut lexer = Token::lexer("f(");
    /// lexer.next();
    /// assert_eq!(lexer.peek_token(), Some(Ok(Token::Open)));
    /// assert_eq!(lexer.slice(), "f");
    /// ```
    // Not `peek`: that would take over from the methods of that name that users add by trait.
    #[inline]
    pub fn peek_token(&self) -> Option<Result<Token, Token::Error>> {
        self.clone().next()
    }

    /// As [`peek_token`](Self::peek_token), with the token's span.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lexer = Token::lexer(" one two");
    /// lexer.next();
    /// assert_eq!(lexer.peek_spanned(), Some((Ok(Token::Word), 5..8)));
    /// ```
    #[inline]
    pub fn peek_spanned(&self) -> Option<(Result<Token, Token::Error>, Span)> {
        let mut ahead = self.clone();
        Some((ahead.next()?, ahead.span()))
    }

    /// Saves the place, modes and extras for [`rewind`](Self::rewind).
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer)]
    /// # enum Token { #[regex("[a-z]")] Letter }
    /// let mut lexer = Token::lexer("abc");
    /// lexer.next();
    /// let checkpoint = lexer.checkpoint();
    /// lexer.nth(1);
    /// assert_eq!(lexer.slice(), "c");
    /// lexer.rewind(&checkpoint);
    /// assert_eq!(lexer.slice(), "a");
    /// ```
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint<'source, Token> {
        Checkpoint(self.clone())
    }

    /// Makes this lexer what the checkpoint's was, any number of times.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer)]
    /// #[lexer(extras = u32)]
    /// enum Token {
    ///     #[token("a", |lexer| lexer.extras += 1)]
    ///     A,
    /// }
    ///
    /// let mut lexer = Token::lexer("a");
    /// let start = lexer.checkpoint();
    /// lexer.next();
    /// lexer.rewind(&start);
    /// assert_eq!((lexer.remainder(), lexer.extras), ("a", 0));
    /// ```
    #[inline]
    pub fn rewind(&mut self, checkpoint: &Checkpoint<'source, Token>) {
        let is_same = core::ptr::eq(self.source, checkpoint.0.source);
        let lines = self.cursor.line_count().filter(|_| is_same);
        *self = checkpoint.0.clone();
        self.cursor.keep_line_count(lines);
    }
}

impl<'source, Token: Lex<'source>> Clone for Checkpoint<'source, Token>
where
    Token::Extras: Clone,
{
    fn clone(&self) -> Self {
        self.0.checkpoint()
    }
}

impl<'source, Token: Lex<'source>> core::fmt::Debug for Checkpoint<'source, Token>
where
    Lexer<'source, Token>: core::fmt::Debug,
{
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_tuple("Checkpoint").field(&self.0).finish()
    }
}
