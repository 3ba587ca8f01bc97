//! Threads take the pieces in turn, and hand the true lexer on from each to the next.
//!
//! While a thread waits for the truth, it stores the tokens of a [`Guess`]. If the truth arrives at the
//! place and in the state that were guessed, it leaps over them; otherwise the piece is lexed again.
//! Only then do the tokens go to the user's closure, so that sees no wrong one, and no thread ever waits
//! for it.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::vec::Vec;

use super::guess::Guess;
use super::piece::{Piece, Spanned, read};
use crate::lexer::{Lex, Lexer};

/// The turn that ends the relay.
const OVER: usize = usize::MAX;
/// A right guess earns one credit, up to this many, and a wrong one costs two.
const MAX_CREDIT: usize = 8;
/// Most waits are shorter than a sleeping thread takes to wake.
const YIELDS: usize = 200;

#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub threads: usize,
    /// The length of a piece, and of the text before it in which a guess falls into step.
    pub piece: usize,
    pub warm_up: usize,
    /// A thread guesses even when the truth is there.
    pub is_eager: bool,
}

pub(super) struct Relay<'s, T: Lex<'s>, R> {
    plan: Plan,
    start: usize,
    count: usize,
    /// How many pieces have been taken.
    taken: AtomicUsize,
    /// The piece at whose start the truth is. It changes under the lock of `baton`.
    turn: AtomicUsize,
    turned: Condvar,
    baton: Mutex<Option<Baton<'s, T>>>,
    results: Mutex<Vec<Option<R>>>,
}

struct Baton<'s, T: Lex<'s>> {
    truth: Lexer<'s, T>,
    credit: usize,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'s, T, R: Send> Relay<'s, T, R>
where
    T: Lex<'s, Source: AsRef<[u8]> + Sync, Extras: Clone + PartialEq + Send>,
{
    /// Adds to `results` until the input ends, or else gives the lexer where too many guesses failed.
    pub fn run(
        truth: Lexer<'s, T>,
        plan: Plan,
        each: &(impl Fn(Piece<'_, 's, T>) -> R + Sync),
        results: &mut Vec<R>,
    ) -> Option<Lexer<'s, T>> {
        let (start, model) = (truth.cursor.end, truth.clone());
        let count = (truth.source.as_ref().len() - start) / plan.piece;
        let baton = Mutex::new(Some(Baton { truth, credit: MAX_CREDIT / 2 }));
        let (taken, turn, turned) = Default::default();
        let own = Mutex::new(Vec::from_iter((0..count).map(|_| None)));
        let relay = &Self { plan, start, count, taken, turn, turned, baton, results: own };
        rayon_core::in_place_scope(|scope| {
            for model in core::iter::repeat_n(&model, plan.threads - 1).cloned() {
                scope.spawn(move |_| relay.work(model, each));
            }
            relay.work(model, each);
        });
        results.extend(lock(&relay.results).drain(..).flatten());
        lock(&relay.baton).take().map(|baton| baton.truth)
    }

    fn work(&self, mut model: Lexer<'s, T>, each: &impl Fn(Piece<'_, 's, T>) -> R) {
        let mut tokens = Vec::new();
        let work = AssertUnwindSafe(|| {
            while let Some(index) = self.lex_piece(&mut model, &mut tokens) {
                let result = each(Piece::stored(&mut tokens));
                lock(&self.results)[index] = Some(result);
            }
        });
        if let Err(payload) = catch_unwind(work) {
            self.pass(OVER, None);
            std::panic::resume_unwind(payload);
        }
    }

    /// Takes a piece, stores its true `tokens`, and gives its number.
    fn lex_piece(
        &self,
        model: &mut Lexer<'s, T>,
        tokens: &mut Vec<Spanned<'s, T>>,
    ) -> Option<usize> {
        let index = Some(self.taken.fetch_add(1, Relaxed)).filter(|&index| index < self.count)?;
        let start = self.start + index * self.plan.piece;
        let end = if index + 1 < self.count { start + self.plan.piece } else { usize::MAX };
        let is_due = || self.turn.load(Relaxed) >= index;
        let guess = (!is_due() || self.plan.is_eager && index > 0).then(|| {
            let guess = || Guess::new(model, self.plan.warm_up, start..end, tokens, is_due);
            catch_unwind(AssertUnwindSafe(guess)).ok().flatten()
        });

        (0..YIELDS).take_while(|_| !is_due()).for_each(|_| thread::yield_now());
        let baton = self.turned.wait_while(lock(&self.baton), |_| !is_due());
        let Baton { mut truth, credit } = baton
            .unwrap_or_else(PoisonError::into_inner)
            .take_if(|_| self.turn.load(Relaxed) == index)?;

        let is_right = guess.map(|guess| guess.is_some_and(|guess| guess.confirm(&mut truth)));
        let credit = match is_right {
            Some(true) => MAX_CREDIT.min(credit + 1),
            Some(false) => credit.saturating_sub(2),
            // After one very long token, a thread only passes the truth on.
            None => credit - usize::from(truth.cursor.end >= end),
        };
        if is_right != Some(true) {
            tokens.clear();
        }
        let goes_on = read(&mut truth, end, usize::MAX, Some(tokens));
        model.cursor.keep_line_count(truth.cursor.line_count());
        let turn = if goes_on && credit > 0 { index + 1 } else { OVER };
        self.pass(turn, goes_on.then_some(Baton { truth, credit }));
        Some(index)
    }

    fn pass(&self, turn: usize, baton: Option<Baton<'s, T>>) {
        let mut place = lock(&self.baton);
        *place = baton;
        self.turn.fetch_max(turn, Relaxed);
        self.turned.notify_all();
    }
}
