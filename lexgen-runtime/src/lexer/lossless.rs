//! Tokens that cover the text exactly, as a concrete syntax tree needs them.

use core::fmt;
use core::ops::{Deref, DerefMut};

use super::lex_and_lexer::{Lex, Lexer, Span};

/// An iterator over tokens whose spans cover the text, from [`Lexer::lossless`]. It dereferences to the
/// lexer, which at skipped text is one token ahead. Text that the lexer is made to read again is not
/// given again.
pub struct Lossless<'source, Token: Lex<'source>> {
    lexer: Lexer<'source, Token>,
    skipped: Token,
    /// Where the last span ends.
    covered: usize,
    /// What `next` has given after skipped text.
    ahead: Option<Option<Result<Token, Token::Error>>>,
}

impl<'source, Token: Lex<'source> + Clone> Lexer<'source, Token> {
    /// As [`spanned`](Self::spanned), but each byte is in exactly one span, and they come in order.
    ///
    /// Each stretch of text that gives no token, a byte-order mark included, comes as the token `skipped`.
    /// An `Indent` is empty, like a `Dedent`, and stands after its blanks.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer, Clone, Debug, PartialEq)]
    /// #[lexer(skip " ")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    ///     Space,
    /// }
    ///
    /// let tokens: Vec<_> = Token::lexer("a?  ").lossless(Token::Space).collect();
    /// assert_eq!(tokens, [(Ok(Token::Word), 0..1), (Err(()), 1..2), (Ok(Token::Space), 2..4)]);
    /// ```
    pub fn lossless(self, skipped: Token) -> Lossless<'source, Token> {
        Lossless { covered: self.cursor.span(false).end, lexer: self, skipped, ahead: None }
    }
}

impl<'source, Token: Lex<'source> + Clone> Iterator for Lossless<'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let token = self.ahead.take().unwrap_or_else(|| self.lexer.next());
        let (start, span) = (self.covered, self.lexer.cursor.span(false));
        if start < span.start {
            (self.ahead, self.covered) = (Some(token), span.start);
            return Some((Ok(self.skipped.clone()), start..span.start));
        }
        self.covered = start.max(span.end);
        Some((token?, start..self.covered))
    }
}

impl<'source, Token: Lex<'source, Extras: Clone> + Clone> Clone for Lossless<'source, Token> {
    fn clone(&self) -> Self {
        let (lexer, skipped, ahead) =
            (self.lexer.clone(), self.skipped.clone(), self.ahead.clone());
        Self { lexer, skipped, ahead, ..*self }
    }
}

impl<'source, Token: Lex<'source>> Deref for Lossless<'source, Token> {
    type Target = Lexer<'source, Token>;

    fn deref(&self) -> &Self::Target {
        &self.lexer
    }
}

impl<'source, Token: Lex<'source>> DerefMut for Lossless<'source, Token> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.lexer
    }
}

impl<'source, Token: Lex<'source>> fmt::Debug for Lossless<'source, Token>
where
    Lexer<'source, Token>: fmt::Debug,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Lossless").field(&self.lexer).finish()
    }
}
