use core::fmt;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::lexer::{Lex, Lexer, Span};

/// The tokens and spans of one piece of a text, from [`Lexer::par_pieces`].
pub struct Piece<'p, 'source, Token: Lex<'source>> {
    lexer: &'p mut Lexer<'source, Token>,
    limit: &'p AtomicUsize,
    has_ended: &'p mut bool,
}

pub(super) struct Finished<'s, T: Lex<'s>, R> {
    pub result: R,
    /// `None` if the input has ended.
    pub lexer: Option<Lexer<'s, T>>,
}

/// Gives `each` the tokens up to the first that reaches `limit`.
pub(super) fn run<'s, T: Lex<'s>, R>(
    mut lexer: Lexer<'s, T>,
    limit: &AtomicUsize,
    each: &impl Fn(Piece<'_, 's, T>) -> R,
) -> Finished<'s, T, R> {
    let mut has_ended = false;
    let result = each(Piece { lexer: &mut lexer, limit, has_ended: &mut has_ended });
    Finished { result, lexer: if has_ended { None } else { pass_rest(lexer, limit) } }
}

/// The next piece starts after these tokens, whether or not `each` has read them.
#[inline(never)]
fn pass_rest<'s, T: Lex<'s>>(mut lexer: Lexer<'s, T>, limit: &AtomicUsize) -> Option<Lexer<'s, T>> {
    while limit.load(Relaxed) < usize::MAX && lexer.cursor.end < limit.load(Relaxed) {
        skip_token(&mut lexer)?;
    }
    Some(lexer)
}

/// Whether the next token is valid. One copy of the lexer's code serves all that only pass tokens.
#[inline(never)]
pub(super) fn skip_token<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>) -> Option<bool> {
    lexer.next().map(|token| token.is_ok())
}

impl<'source, Token: Lex<'source>> Iterator for Piece<'_, 'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.lexer.cursor.end >= self.limit.load(Relaxed) {
            return None;
        }
        let Some(token) = self.lexer.next() else {
            *self.has_ended = true;
            return None;
        };
        Some((token, self.lexer.span()))
    }
}

impl<'source, Token: Lex<'source>> fmt::Debug for Piece<'_, 'source, Token> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Piece").field("span", &self.lexer.span()).finish_non_exhaustive()
    }
}
