//! Threads take the pieces in turn, and hand the true lexer on from each to the next.
//!
//! Until the truth comes, a thread stores the tokens of a guess. If the truth arrives at the place and in
//! the state that were guessed, it leaps over them. Only then does the user's closure start, so it sees no
//! wrong token. It reads what is left of the piece straight from the truth.
//!
//! No thread waits for that closure: the next can pass the piece by itself, with a copy of the truth.
//! Nor does any wait long for a callback, which may need that very thread. It ends the relay instead.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use core::time::Duration;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::vec::Vec;

use super::guess::Guesser;
use super::piece::{Piece, pass, run};
use crate::lexer::{Lex, Lexer};

/// The stage in which the input has ended, or a thread has panicked.
const OVER: usize = usize::MAX;
/// A right guess earns one credit, up to this many, and a wrong one costs two.
const MAX_CREDIT: usize = 8;
/// Most waits are shorter than a sleeping thread takes to wake.
const YIELDS: usize = 200;
const PATIENCE: Duration = Duration::from_millis(20);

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
    /// The truth is at the start of the piece `n` in the stage `2 * n`, and inside it in the next.
    stage: AtomicUsize,
    /// No piece from this one on is lexed.
    closed: AtomicUsize,
    /// `stage` and `closed` change under the lock of `baton`.
    changed: Condvar,
    baton: Mutex<Option<Baton<'s, T>>>,
    results: Mutex<Vec<(usize, R)>>,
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
    /// Adds to `results` until the input ends, or else gives the lexer where the relay has.
    pub fn run(
        truth: Lexer<'s, T>,
        plan: Plan,
        each: &(impl Fn(Piece<'_, 's, T>) -> R + Sync),
        results: &mut Vec<R>,
    ) -> Option<Lexer<'s, T>> {
        let (start, model) = (truth.cursor.end, truth.clone());
        let count = (truth.source.as_ref().len() - start) / plan.piece;
        let baton = Mutex::new(Some(Baton { truth, credit: MAX_CREDIT / 2 }));
        let ((taken, stage, changed, own), closed) = (Default::default(), count.into());
        let relay =
            &Self { plan, start, count, taken, stage, closed, changed, baton, results: own };
        rayon_core::in_place_scope(|scope| {
            for model in core::iter::repeat_n(&model, plan.threads - 1).cloned() {
                scope.spawn(move |_| relay.work(model, each));
            }
            relay.work(model, each);
        });
        let mut own = lock(&relay.results);
        own.sort_unstable_by_key(|&(index, _)| index);
        results.extend(own.drain(..).map(|(_, result)| result));
        lock(&relay.baton).take().map(|baton| baton.truth)
    }

    fn work(&self, model: Lexer<'s, T>, each: &impl Fn(Piece<'_, 's, T>) -> R) {
        let guesser = &mut Guesser::new(model);
        let work = AssertUnwindSafe(|| while self.take_piece(guesser, each).is_some() {});
        if let Err(payload) = catch_unwind(work) {
            self.hand_on(OVER, None, 0);
            std::panic::resume_unwind(payload);
        }
    }

    /// Where the piece `index` starts.
    fn cut(&self, index: usize) -> usize {
        if index < self.count { self.start + index * self.plan.piece } else { usize::MAX }
    }

    /// `None` if there is none for this thread.
    fn take_piece(
        &self,
        guesser: &mut Guesser<'s, T>,
        each: &impl Fn(Piece<'_, 's, T>) -> R,
    ) -> Option<()> {
        let index = self.taken.fetch_add(1, Relaxed);
        let (start, end) = (self.cut(index), self.cut(index + 1));
        let is_closed = || index >= self.closed.load(Relaxed);
        let is_due = || self.stage.load(Relaxed) >= 2 * index || is_closed();
        let guesses = !is_due() || self.plan.is_eager && index > 0 && !is_closed();
        let guess = || guesses.then(|| guesser.guess(self.plan.warm_up, start..end, is_due))?;
        let guessed = catch_unwind(AssertUnwindSafe(guess)).ok().flatten();

        (0..YIELDS).take_while(|_| !is_due()).for_each(|_| thread::yield_now());
        let is_early = || self.stage.load(Relaxed) < (2 * index).saturating_sub(1) && !is_closed();
        let mut baton = lock(&self.baton);
        // Only a wait needs a clock, which WebAssembly lacks.
        if is_early() {
            let waited = self.changed.wait_timeout_while(baton, PATIENCE, |_| is_early());
            baton = waited.unwrap_or_else(PoisonError::into_inner).0;
        }
        if is_early() {
            self.closed.store(index, Relaxed);
            self.changed.notify_all();
        }
        let Baton { mut truth, credit } = baton.take_if(|_| !is_closed())?;
        drop(baton);
        pass(&mut truth, start, &mut guesser.tokens).then_some(())?;

        let is_right = guesser.confirm(guessed, &mut truth);
        let is_past = truth.cursor.end >= end;
        let credit = match guesses {
            true if is_right => MAX_CREDIT.min(credit + 1),
            true => credit.saturating_sub(2),
            // After one very long token, a thread only hands the truth on.
            false => credit - usize::from(is_past),
        };
        let closed = if credit == 0 { index + 1 } else { usize::MAX };
        let copy = Baton { truth: truth.clone(), credit };
        self.hand_on(2 * index + 1 + usize::from(is_past), Some(copy), closed);

        let (result, goes_on) = run(&mut guesser.tokens, &mut truth, end, each);
        lock(&self.results).push((index, result));
        match goes_on {
            true => self.hand_on(2 * index + 2, Some(Baton { truth, credit }), closed),
            false => self.hand_on(OVER, None, 0),
        }
        Some(())
    }

    /// Unless another thread has got to that stage first.
    fn hand_on(&self, stage: usize, baton: Option<Baton<'s, T>>, closed: usize) {
        let mut place = lock(&self.baton);
        self.closed.fetch_min(closed, Relaxed);
        if self.stage.fetch_max(stage, Relaxed) < stage {
            *place = baton;
        }
        self.changed.notify_all();
    }
}
