use core::ops::{Deref, DerefMut};

use super::lex_and_lexer::{Lex, Lexer, Span};

/// An iterator over tokens and their spans, from [`Lexer::spanned`]. It dereferences to the lexer.
///
/// ```
/// # use lexgen::Lexer;
/// # #[derive(Lexer, Debug, PartialEq)]
/// # #[lexer(skip " ")]
/// # enum Token { #[regex("[a-z]+")] Word }
/// let mut tokens = Token::lexer("one two").spanned();
/// assert_eq!(tokens.next(), Some((Ok(Token::Word), 0..3)));
/// assert_eq!(tokens.slice(), "one");
/// ```
pub struct SpannedIter<'source, Token: Lex<'source>> {
    lexer: Lexer<'source, Token>,
}

impl<'source, Token: Lex<'source>> Lexer<'source, Token> {
    /// Pairs each token with its span.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let tokens: Vec<_> = Token::lexer("ab?").spanned().collect();
    /// assert_eq!(tokens, [(Ok(Token::Word), 0..2), (Err(()), 2..3)]);
    /// ```
    #[inline]
    pub fn spanned(self) -> SpannedIter<'source, Token> {
        SpannedIter { lexer: self }
    }
}

impl<'source, Token: Lex<'source>> Iterator for SpannedIter<'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let token = self.lexer.next()?;
        Some((token, self.lexer.span()))
    }
}

impl<'source, Token: Lex<'source>> Clone for SpannedIter<'source, Token>
where
    Token::Extras: Clone,
{
    #[inline]
    fn clone(&self) -> Self {
        self.lexer.clone().spanned()
    }
}

impl<'source, Token: Lex<'source>> Deref for SpannedIter<'source, Token> {
    type Target = Lexer<'source, Token>;

    fn deref(&self) -> &Self::Target {
        &self.lexer
    }
}

impl<'source, Token: Lex<'source>> DerefMut for SpannedIter<'source, Token> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.lexer
    }
}

impl<'source, Token: Lex<'source>> core::fmt::Debug for SpannedIter<'source, Token>
where
    Lexer<'source, Token>: core::fmt::Debug,
{
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_tuple("SpannedIter").field(&self.lexer).finish()
    }
}
