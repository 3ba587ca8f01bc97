//! One text on all cores.
//!
//! The text is cut into pieces. The caller lexes them from the first on, and the other threads from the
//! last, each time with a guess at how the piece starts. A piece ends with the first token that reaches
//! its cut, so a guess was right if the piece before arrives at the same place in the same state.
//! Otherwise the caller lexes that piece too.

mod guess;
mod piece;

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::vec::Vec;

use crate::lexer::{Lex, Lexer};
use guess::{Junction, guess};
pub use piece::Piece;
use piece::{Finished, run};

/// Less than this is lexed in about the time that a thread takes to wake.
const MIN_PIECE: usize = 128 << 10;
/// More pieces than threads even out the load, if they are long beside their warm-up.
const GOOD_PIECE: usize = 512 << 10;
const PIECES_PER_THREAD: usize = 16;
const WARM_UP: usize = 8 << 10;

/// A piece after the first.
struct Slot<'s, T: Lex<'s>, R> {
    /// Where its tokens stop. It becomes 0 to end a wrong guess early.
    limit: AtomicUsize,
    junction: Mutex<Option<Junction<T::Extras>>>,
    /// Locked for as long as a thread works on the piece.
    work: Mutex<Work<'s, T, R>>,
}

enum Work<'s, T: Lex<'s>, R> {
    Waiting(Lexer<'s, T>),
    Done(thread::Result<Finished<'s, T, R>>),
    Nothing,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'source, Token> Lexer<'source, Token>
where
    Token: Lex<'source, Source: AsRef<[u8]> + Sync, Extras: Clone + PartialEq + Send>,
{
    /// Lexes the rest of the source in pieces, on rayon's threads, and gives what `each` makes of each.
    /// The pieces' tokens, in order, are those of [`spanned`](Self::spanned). Under 256 KiB there is one
    /// piece, and no thread.
    ///
    /// Each thread guesses the [`State`](crate::State) in which its piece starts. After a wrong guess
    /// the piece is lexed again, so `each` and the callbacks may also run on tokens that are not the
    /// text's; what they return or panic with then is dropped. Any other panic reaches the caller.
    /// Extras that count, as of lines, make every guess wrong.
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
        let len = self.source.as_ref().len() - self.cursor.end;
        let threads = if len < 2 * MIN_PIECE {
            1
        } else {
            rayon_core::current_num_threads().min(len / MIN_PIECE)
        };
        let count = if threads == 1 {
            1
        } else {
            (len / GOOD_PIECE).clamp(threads, PIECES_PER_THREAD * threads)
        };
        self.__in_pieces(count, WARM_UP, each)
    }

    #[doc(hidden)]
    pub fn __in_pieces<R: Send>(
        self,
        count: usize,
        warm_up: usize,
        each: impl Fn(Piece<'_, 'source, Token>) -> R + Sync,
    ) -> Vec<R> {
        let (start, len) = (self.cursor.end, self.source.as_ref().len());
        let cut = |index: usize| {
            if index < count { start + (len - start) / count * index } else { usize::MAX }
        };
        let first_limit = AtomicUsize::new(cut(1));
        if count < 2 {
            return Vec::from([run(self, &first_limit, &each).result]);
        }
        let slots = Vec::from_iter((1..count).map(|index| Slot {
            limit: AtomicUsize::new(cut(index + 1)),
            junction: Mutex::new(None),
            work: Mutex::new(Work::Waiting(self.clone())),
        }));
        rayon_core::in_place_scope(|scope| {
            for _ in 1..rayon_core::current_num_threads().clamp(2, count) {
                scope.spawn(|_| {
                    for (index, slot) in slots.iter().enumerate().rev() {
                        let cut = cut(index + 1);
                        slot.speculate(cut.saturating_sub(warm_up).max(start)..cut, &each);
                    }
                });
            }
            let (mut last, mut results) = (run(self, &first_limit, &each), Vec::new());
            for slot in &slots {
                let Some(lexer) = last.lexer.take() else {
                    slot.limit.store(0, Relaxed);
                    continue;
                };
                results.push(core::mem::replace(&mut last, slot.settle(lexer, &each)).result);
            }
            results.push(last.result);
            results
        })
    }
}

impl<'s, T: Lex<'s, Source: AsRef<[u8]>, Extras: Clone + PartialEq>, R> Slot<'s, T, R> {
    fn speculate(&self, warm_up: core::ops::Range<usize>, each: &impl Fn(Piece<'_, 's, T>) -> R) {
        let Ok(mut work) = self.work.try_lock() else { return };
        if let Work::Waiting(_) = *work
            && self.limit.load(Relaxed) > 0
            && let Work::Waiting(lexer) = core::mem::replace(&mut *work, Work::Nothing)
        {
            let attempt = || {
                let lexer = guess(&lexer, warm_up)?;
                *lock(&self.junction) = Junction::of(&lexer);
                Some(run(lexer, &self.limit, each))
            };
            *work = panic::catch_unwind(AssertUnwindSafe(attempt))
                .transpose()
                .map_or(Work::Nothing, Work::Done);
        }
    }

    /// The piece as it is after `lexer`, which has the true state.
    fn settle(
        &self,
        lexer: Lexer<'s, T>,
        each: &impl Fn(Piece<'_, 's, T>) -> R,
    ) -> Finished<'s, T, R> {
        let (truth, limit) = (Junction::of(&lexer), AtomicUsize::new(self.limit.load(Relaxed)));
        let is_right = truth.is_some() && *lock(&self.junction) == truth;
        if is_right
            && let Work::Done(outcome) = core::mem::replace(&mut *lock(&self.work), Work::Nothing)
        {
            return outcome.unwrap_or_else(|payload| panic::resume_unwind(payload));
        }
        // A thread that has not guessed yet is no quicker than this one.
        self.limit.store(0, Relaxed);
        run(lexer, &limit, each)
    }
}
