//! One text on all cores.
//!
//! The text is cut into pieces, which the threads take in turn; see [`relay`]. Where their guesses keep
//! failing, the caller lexes a stretch alone, and a longer one each time. So no text costs much more
//! than it does on one core.

mod guess;
mod piece;
mod relay;

use std::vec::Vec;

use crate::lexer::{Lex, Lexer};
pub use piece::Piece;
use relay::{Plan, Relay};

/// The tokens of a piece wait in a core's cache, and take longer to lex than a thread takes to wake.
const PIECE: usize = 128 << 10;
const WARM_UP: usize = 4 << 10;
/// A relay that ends within so many pieces has gained nothing.
const SHORT_RELAY: usize = 8;

impl<'source, Token> Lexer<'source, Token>
where
    Token: Lex<'source, Source: AsRef<[u8]> + Sync, Extras: Clone + PartialEq + Send>,
{
    /// Lexes the rest of the source in pieces, on rayon's threads, and gives what `each` makes of each.
    ///
    /// **The grammar's callbacks may also run on tokens that are not the text's**, since each thread
    /// guesses the [`State`](crate::State) in which its piece starts. A panic there is caught, but its
    /// message is printed. With `panic = "abort"`, a grammar that has callbacks therefore gets one thread.
    ///
    /// `each` sees only the tokens of [`spanned`](Self::spanned), each once, and its results are in their
    /// order. Under 256 KiB, in a partial lexer, or with a [`Lex`] that is written by hand, there is one piece
    /// and no thread. Where guesses keep failing, as with extras that count lines, one core does the work.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let text = "one two ".repeat(100_000);
    /// let counts = Token::lexer(&text).par_pieces(|tokens| tokens.count());
    /// assert_eq!(counts.iter().sum::<usize>(), 200_000);
    /// ```
    pub fn par_pieces<R: Send>(
        self,
        each: impl Fn(Piece<'_, 'source, Token>) -> R + Sync,
    ) -> Vec<R> {
        let count = (self.source.as_ref().len() - self.cursor.end) / PIECE;
        // A `Lex` that is written by hand may depend on more than its `State`.
        let may_guess = count > 1
            && !Token::__GRAMMAR.is_by_hand()
            && self.cursor.is_whole_text()
            && !(cfg!(panic = "abort") && Token::__GRAMMAR.calls_back);
        let threads = if may_guess { rayon_core::current_num_threads().min(count) } else { 1 };
        self.in_pieces(Plan { threads, piece: PIECE, warm_up: WARM_UP, is_eager: false }, each)
    }

    /// For tests: small pieces, and a guess at each.
    #[doc(hidden)]
    pub fn __in_pieces<R: Send>(
        self,
        count: usize,
        warm_up: usize,
        each: impl Fn(Piece<'_, 'source, Token>) -> R + Sync,
    ) -> Vec<R> {
        let piece = ((self.source.as_ref().len() - self.cursor.end) / count).max(1);
        self.in_pieces(Plan { threads: 2, piece, warm_up, is_eager: true }, each)
    }

    fn in_pieces<R: Send>(
        mut self,
        plan: Plan,
        each: impl Fn(Piece<'_, 'source, Token>) -> R + Sync,
    ) -> Vec<R> {
        let (len, mut stretch, mut results) = (self.source.as_ref().len(), plan.piece, Vec::new());
        loop {
            let (start, mut limit) = (self.cursor.end, usize::MAX);
            if plan.threads > 1 && len - start >= 2 * plan.piece {
                let Some(lexer) = Relay::run(self, plan, &each, &mut results) else {
                    return results;
                };
                let is_short = lexer.cursor.end - start <= SHORT_RELAY * plan.piece;
                stretch = if is_short { stretch.saturating_mul(4) } else { plan.piece };
                limit = Some(lexer.cursor.end.saturating_add(stretch))
                    .filter(|&limit| limit < len)
                    .unwrap_or(limit);
                self = lexer;
            }
            let (result, goes_on) = piece::run(&mut Vec::new(), &mut self, limit, &each);
            results.push(result);
            if !goes_on {
                return results;
            }
        }
    }
}
