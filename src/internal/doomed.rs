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

use super::Input;
use crate::small_vec::SmallVec;

/// A failure that wastes no more than this is cheaper to repeat than to remember.
const SHORT_FAILURE: usize = 32;

/// What a tracked state does next: it reads one symbol, or tests a condition and stays at `pos`.
pub enum Step {
    To { state: u32, pos: usize },
    Accept,
    Fail,
}

type StepFn = fn(&mut Input<'_, '_>, u32, usize) -> Step;

#[derive(Clone, Default)]
pub(crate) struct Doomed {
    /// How far long failed attempts have read.
    frontier: usize,
    known: Option<Known>,
}

#[derive(Clone)]
struct Known {
    /// The automaton that the states belong to; `morph` may bring another.
    automaton: u64,
    pos: usize,
    states: StateSet,
}

#[derive(Clone, Default)]
struct StateSet {
    words: SmallVec<u64, 16>,
    used_words: usize,
}

impl StateSet {
    fn contains(&self, state: u32) -> bool {
        self.words.get(state as usize / 64) >> (state % 64) & 1 != 0
    }

    /// A state that finds no room is forgotten, which costs time but changes no token.
    #[inline(never)]
    fn insert(&mut self, state: u32) {
        if let Some(word) = self.words.get_mut(state as usize / 64) {
            *word |= 1 << (state % 64);
            self.used_words = self.used_words.max(state as usize / 64 + 1);
        }
    }
}

fn read_symbol(input: &mut Input<'_, '_>, mut current: u32, from: usize, step: StepFn) -> Step {
    loop {
        match step(input, current, from) {
            Step::To { state, pos } if pos == from => current = state,
            other => return other,
        }
    }
}

impl Known {
    /// Moves on to `target`, or to no states at all.
    fn advance(&mut self, input: &mut Input<'_, '_>, target: usize, step: StepFn) {
        while self.pos < target && self.states.used_words > 0 {
            let (states, from) = (core::mem::take(&mut self.states), self.pos);
            for index in 0..states.used_words {
                let mut word = states.words.get(index);
                while word != 0 {
                    let state = index as u32 * 64 + word.trailing_zeros();
                    if let Step::To { state, pos } = read_symbol(input, state, from, step) {
                        self.states.insert(state);
                        self.pos = pos;
                    }
                    word &= word - 1;
                }
            }
        }
        self.pos = target;
    }
}

impl Input<'_, '_> {
    /// Notes that an attempt read from its last match, which ended at `best_end`, to `pos` in vain.
    #[inline]
    pub fn note_failure(&mut self, best_end: usize, pos: usize) {
        if pos.wrapping_sub(best_end) > SHORT_FAILURE {
            self.cursor.doomed.frontier = self.cursor.doomed.frontier.max(pos);
        }
    }

    /// Whether an attempt in the tracked `state` at `pos` is known never to match again.
    #[inline]
    pub fn is_doomed(&mut self, automaton: u64, step: StepFn, state: u32, pos: usize) -> bool {
        pos < self.cursor.doomed.frontier && self.reborrow().try_out(automaton, step, state, pos)
    }

    #[cold]
    fn try_out(mut self, automaton: u64, step: StepFn, first: u32, pos: usize) -> bool {
        self.tally(|work| work.trials += 1);
        let mut known = match self.cursor.doomed.known.take() {
            Some(known) if known.automaton == automaton && known.pos <= pos => known,
            _ => Known { automaton, pos, states: StateSet::default() },
        };
        known.advance(&mut self, pos, step);
        let (mut ahead, mut current) = (known.clone(), first);
        let is_doomed = loop {
            if ahead.states.contains(current) {
                break true;
            }
            match step(&mut self, current, ahead.pos) {
                Step::To { state, pos } => {
                    ahead.advance(&mut self, pos, step);
                    current = state;
                }
                Step::Accept => break false,
                Step::Fail => break true,
            }
        };
        if is_doomed && !self.cursor.starved {
            known.states.insert(first);
        }
        self.cursor.doomed.known = Some(known);
        is_doomed
    }
}
