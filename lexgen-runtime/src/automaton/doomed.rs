//! Linear time for longest match.
//!
//! An attempt that runs far past its last match and then fails makes later attempts read the same
//! text again. So the lexer remembers how far such attempts have read. A later attempt that leaves
//! an accepting state before that point is first run here, one step at a time, beside the set of
//! states known to fail. It fails as soon as it joins that set, and then its first state joins too.
//!
//! Each pair of a state and a position thus fails at most once. A run that succeeds costs no more
//! than the text that the token gains by it. Runs start at ever later positions, so one set, stepped
//! forward, is all the memory needed.

use super::input::{Automaton, Input};
use crate::cursor::{Failures, GrammarId};

/// A failure that wastes no more than this is cheaper to repeat than to remember.
const SHORT_FAILURE: usize = 32;

/// What a tracked state does next: it reads one symbol, or tests a condition and stays at `pos`.
pub enum Step {
    /// The next state, and its position.
    To(u32, usize),
    Accept,
    Fail,
}

/// Takes one step from a tracked state at a position.
type Stepper<'a> = &'a mut dyn FnMut(u32, usize) -> Step;

fn read_symbol(mut current: u32, from: usize, step: Stepper<'_>) -> Step {
    loop {
        match step(current, from) {
            Step::To(state, pos) if pos == from => current = state,
            other => return other,
        }
    }
}

/// Moves on to `target`, or to no states at all.
fn advance(known: &mut Failures, target: usize, step: Stepper<'_>) {
    while known.pos < target && !known.states.is_empty() {
        let (states, from) = (core::mem::take(&mut known.states), known.pos);
        states.for_each(|state| {
            if let Step::To(state, pos) = read_symbol(state, from, step) {
                known.states.insert(state);
                known.pos = pos;
            }
        });
    }
    known.pos = target;
}

/// If an attempt in the state `current` at `known.pos` fails, how far it reads until that is certain.
fn failure(known: &Failures, mut current: u32, step: Stepper<'_>) -> Option<usize> {
    let mut ahead = known.clone();
    while !ahead.states.contains(current) {
        match step(current, ahead.pos) {
            Step::To(state, pos) => {
                advance(&mut ahead, pos, step);
                current = state;
            }
            Step::Accept => return None,
            Step::Fail => break,
        }
    }
    Some(ahead.pos)
}

impl<K: Automaton> Input<'_, K> {
    /// As `fail`, in an automaton that has tracked states.
    #[inline]
    pub fn fail_and_remember(&mut self, pos: usize) -> K {
        self.note_failure(self.end, pos);
        let kind = self.fail(pos);
        self.unless_starved(kind)
    }

    /// An attempt has read in vain from its last match to `reach`.
    #[inline(always)]
    fn note_failure(&mut self, match_end: usize, reach: usize) {
        if reach.wrapping_sub(match_end) > SHORT_FAILURE {
            self.cursor.frontier = self.cursor.frontier.max(reach);
        }
    }

    #[inline]
    pub fn fail_step(&mut self, pos: usize) -> Step {
        self.touch(pos);
        Step::Fail
    }

    /// Whether an attempt in the tracked `state` at `pos` is known never to match again.
    #[inline]
    pub fn is_doomed(
        &mut self,
        grammar: GrammarId,
        step: fn(&mut Input<'_, K>, u32, usize) -> Step,
        state: u32,
        pos: usize,
    ) -> bool {
        self.has_failed_past(pos) && self.call(|input| input.try_out(grammar, step, state, pos))
    }

    /// Whether a long failed attempt has read beyond `pos`.
    #[inline]
    pub(super) fn has_failed_past(&self, pos: usize) -> bool {
        pos < self.cursor.frontier
    }

    #[cold]
    #[inline(never)]
    fn try_out(
        &mut self,
        grammar: GrammarId,
        step: fn(&mut Input<'_, K>, u32, usize) -> Step,
        state: u32,
        pos: usize,
    ) -> bool {
        count!(trials, 1);
        let fresh = Failures { grammar, pos, ..Failures::default() };
        // A token that is read again, as after an `Indent`, must not cost what is known further on.
        let (mut known, later) = match self.cursor.take_failures() {
            known if known.grammar != grammar => (fresh, None),
            known if known.pos <= pos => (known, None),
            later => (fresh, Some(later)),
        };
        let step = &mut |state, pos| step(self, state, pos);
        advance(&mut known, pos, step);
        let reach = failure(&known, state, step);
        if let Some(reach) = reach.filter(|_| !self.cursor.is_starved()) {
            known.states.insert(state);
            self.note_failure(pos, reach);
        }
        self.cursor.keep_failures(later.unwrap_or(known));
        reach.is_some()
    }
}
