use core::fmt;
use std::vec::{Drain, Vec};

use crate::lexer::{Lex, Lexer, Span};

pub(super) type Spanned<'s, T> = (Result<T, <T as Lex<'s>>::Error>, Span);

/// So many tokens are stored at a time.
const BATCH: usize = 512;

/// The tokens and spans of one piece of a text, from [`Lexer::par_pieces`].
pub struct Piece<'p, 'source, Token: Lex<'source>> {
    /// Those that a guess has found. The lexer goes on after them.
    stored: Drain<'p, Spanned<'source, Token>>,
    lexer: &'p mut Lexer<'source, Token>,
    limit: usize,
    has_ended: &'p mut bool,
}

/// Gives `each` the `stored` tokens, and then those up to the first that reaches `limit`. It also tells
/// whether the input goes on.
pub(super) fn run<'s, T: Lex<'s>, R>(
    stored: &mut Vec<Spanned<'s, T>>,
    lexer: &mut Lexer<'s, T>,
    limit: usize,
    each: &impl Fn(Piece<'_, 's, T>) -> R,
) -> (R, bool) {
    let mut has_ended = false;
    let result = each(Piece { stored: stored.drain(..), lexer, limit, has_ended: &mut has_ended });
    // The next piece starts after these tokens, whether or not `each` has read them.
    (result, !has_ended && limit < usize::MAX && pass(lexer, limit, stored))
}

/// Moves past the first token that reaches `limit`. It fails where `next` gives `None`.
pub(super) fn pass<'s, T: Lex<'s>>(
    lexer: &mut Lexer<'s, T>,
    limit: usize,
    tokens: &mut Vec<Spanned<'s, T>>,
) -> bool {
    let (len, mut goes_on) = (tokens.len(), true);
    while goes_on && lexer.cursor.end < limit {
        goes_on = store(lexer, limit, tokens);
        tokens.truncate(len);
    }
    goes_on
}

/// Takes one batch of that way. One copy of the lexer's code serves all but `each`.
#[inline(never)]
pub(super) fn store<'s, T: Lex<'s>>(
    lexer: &mut Lexer<'s, T>,
    limit: usize,
    tokens: &mut Vec<Spanned<'s, T>>,
) -> bool {
    // A local can stay in registers.
    let (mut own, mut has_ended) = (core::mem::take(tokens), false);
    let full = own.len() + BATCH;
    while own.len() < full
        && let Some(token) = lex(lexer, limit, &mut has_ended)
    {
        own.push(token);
    }
    *tokens = own;
    !has_ended
}

#[inline(always)]
fn lex<'s, T: Lex<'s>>(
    lexer: &mut Lexer<'s, T>,
    limit: usize,
    has_ended: &mut bool,
) -> Option<Spanned<'s, T>> {
    if lexer.cursor.end >= limit {
        return None;
    }
    let Some(token) = lexer.next() else {
        *has_ended = true;
        return None;
    };
    Some((token, lexer.span()))
}

impl<'source, Token: Lex<'source>> Iterator for Piece<'_, 'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        match self.stored.next() {
            None => lex(self.lexer, self.limit, self.has_ended),
            stored => stored,
        }
    }

    /// Each of the two loops is quicker alone.
    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(self, first: B, mut step: F) -> B {
        let mut value = self.stored.fold(first, &mut step);
        while let Some(token) = lex(self.lexer, self.limit, self.has_ended) {
            value = step(value, token);
        }
        value
    }
}

impl<'source, Token: Lex<'source>> fmt::Debug for Piece<'_, 'source, Token> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Piece").field("stored", &self.stored.len()).finish_non_exhaustive()
    }
}
