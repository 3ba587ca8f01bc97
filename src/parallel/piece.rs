use core::fmt;
use std::vec::{Drain, Vec};

use crate::lexer::{Lex, Lexer, Span};

pub(super) type Spanned<'s, T> = (Result<T, <T as Lex<'s>>::Error>, Span);

/// The tokens and spans of one piece of a text, from [`Lexer::par_pieces`].
pub struct Piece<'p, 'source, Token: Lex<'source>>(Tokens<'p, 'source, Token>);

enum Tokens<'p, 's, T: Lex<'s>> {
    Stored(Drain<'p, Spanned<'s, T>>),
    /// Up to the first token that reaches `limit`.
    Direct {
        lexer: &'p mut Lexer<'s, T>,
        limit: usize,
        has_ended: &'p mut bool,
    },
}

impl<'p, 's, T: Lex<'s>> Piece<'p, 's, T> {
    pub(super) fn stored(tokens: &'p mut Vec<Spanned<'s, T>>) -> Self {
        Self(Tokens::Stored(tokens.drain(..)))
    }

    pub(super) fn direct(
        lexer: &'p mut Lexer<'s, T>,
        limit: usize,
        has_ended: &'p mut bool,
    ) -> Self {
        Self(Tokens::Direct { lexer, limit, has_ended })
    }
}

/// Reads at most `count` tokens, up to the first that reaches `limit`. It fails where `next` gives `None`.
/// One copy of the lexer's code serves all but `each`.
#[inline(never)]
pub(super) fn read<'s, T: Lex<'s>>(
    lexer: &mut Lexer<'s, T>,
    limit: usize,
    mut count: usize,
    mut tokens: Option<&mut Vec<Spanned<'s, T>>>,
) -> bool {
    while count > 0 && lexer.cursor.end < limit {
        let Some(token) = lexer.next() else { return false };
        if let Some(tokens) = &mut tokens {
            tokens.push((token, lexer.span()));
        }
        count -= 1;
    }
    true
}

impl<'source, Token: Lex<'source>> Iterator for Piece<'_, 'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        match &mut self.0 {
            Tokens::Stored(tokens) => tokens.next(),
            Tokens::Direct { lexer, limit, .. } if lexer.cursor.end >= *limit => None,
            Tokens::Direct { lexer, has_ended, .. } => {
                let Some(token) = lexer.next() else {
                    **has_ended = true;
                    return None;
                };
                Some((token, lexer.span()))
            }
        }
    }
}

impl<'source, Token: Lex<'source>> fmt::Debug for Piece<'_, 'source, Token> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Piece").finish_non_exhaustive()
    }
}
