//! Threads take the pieces in turn, and hand the true lexer on from each to the next.
//!
//! Until the truth comes, a thread stores the tokens of a [`Guess`]. If the truth arrives at the place and
//! in the state that were guessed, it leaps over them. Only then does the user's closure start, so it
//! sees no wrong token. It reads what is left of the piece straight from the truth.
//!
//! No thread waits for that closure, which may be slow or need the same threads: the next can pass the
//! piece by itself, with a copy of the truth.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::vec::Vec;

use super::guess::Guess;
use super::piece::{Piece, Spanned, pass, run};
use crate::lexer::{Lex, Lexer};

/// The stage that ends the relay.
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
    /// The truth is at the start of the piece `n` in the stage `2 * n`, and inside it in the next. This
    /// changes under the lock of `baton`.
    stage: AtomicUsize,
    advanced: Condvar,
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
        let (taken, stage, advanced) = Default::default();
        let own = Mutex::new(Vec::from_iter((0..count).map(|_| None)));
        let relay = &Self { plan, start, count, taken, stage, advanced, baton, results: own };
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
        let tokens = &mut Vec::new();
        let work =
            AssertUnwindSafe(|| while self.take_piece(&mut model, tokens, each).is_some() {});
        if let Err(payload) = catch_unwind(work) {
            self.hand_on(OVER, None);
            std::panic::resume_unwind(payload);
        }
    }

    /// Where the piece `index` starts.
    fn cut(&self, index: usize) -> usize {
        if index < self.count { self.start + index * self.plan.piece } else { usize::MAX }
    }

    /// `None` if the relay is over.
    fn take_piece(
        &self,
        model: &mut Lexer<'s, T>,
        tokens: &mut Vec<Spanned<'s, T>>,
        each: &impl Fn(Piece<'_, 's, T>) -> R,
    ) -> Option<()> {
        let index = Some(self.taken.fetch_add(1, Relaxed)).filter(|&index| index < self.count)?;
        let (start, end) = (self.cut(index), self.cut(index + 1));
        let is_due = || self.stage.load(Relaxed) >= 2 * index;
        let guess = (!is_due() || self.plan.is_eager && index > 0).then(|| {
            let guess = || Guess::new(model, self.plan.warm_up, start..end, tokens, is_due);
            catch_unwind(AssertUnwindSafe(guess)).ok().flatten()
        });

        (0..YIELDS).take_while(|_| !is_due()).for_each(|_| thread::yield_now());
        let is_early = |_: &mut _| self.stage.load(Relaxed) < (2 * index).saturating_sub(1);
        let baton = self.advanced.wait_while(lock(&self.baton), is_early);
        let is_on = |_: &mut _| self.stage.load(Relaxed) != OVER;
        let Baton { mut truth, credit } =
            baton.unwrap_or_else(PoisonError::into_inner).take_if(is_on)?;
        pass(&mut truth, start, tokens).then_some(())?;

        let is_right = guess.map(|guess| guess.is_some_and(|guess| guess.confirm(&mut truth)));
        if is_right != Some(true) {
            tokens.clear();
        }
        let is_past = truth.cursor.end >= end;
        let credit = match is_right {
            Some(true) => MAX_CREDIT.min(credit + 1),
            Some(false) => credit.saturating_sub(2),
            // After one very long token, a thread only hands the truth on.
            None => credit - usize::from(is_past),
        };
        let stage = if credit == 0 { OVER } else { 2 * index + 1 + usize::from(is_past) };
        self.hand_on(stage, (credit > 0).then(|| Baton { truth: truth.clone(), credit }));

        let (result, goes_on) = run(tokens, &mut truth, end, each);
        lock(&self.results)[index] = Some(result);
        model.cursor.keep_line_count(truth.cursor.line_count());
        let stage = if goes_on && credit > 0 { 2 * index + 2 } else { OVER };
        self.hand_on(stage, goes_on.then_some(Baton { truth, credit }));
        (stage != OVER).then_some(())
    }

    /// Unless another thread has got there first. The baton of the stage `OVER` is the relay's result.
    fn hand_on(&self, stage: usize, baton: Option<Baton<'s, T>>) {
        let mut place = lock(&self.baton);
        if self.stage.fetch_max(stage, Relaxed) < stage || stage == OVER {
            *place = baton;
            self.advanced.notify_all();
        }
    }
}
