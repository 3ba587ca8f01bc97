//! One attempt of a DFA on a text, from its table. This serves the checks and the interpreter.

use crate::automata::automaton::Automaton;
use crate::automata::dfa::{Dfa, Label, NO, START, StateId, YES};
use crate::automata::nfa::Condition;
use crate::reading::grammar::{ActionId, INITIAL, ModeId};
use crate::reading::pattern::{Look, Neighbour};
use crate::support::symbols::Unit;

/// One edge taken or found missing.
#[derive(Clone, Debug)]
pub struct Step {
    pub from: StateId,
    pub to: Option<StateId>,
    pub cause: Cause,
    /// The position after the step.
    pub pos: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Cause {
    Symbol(u32),
    Test { condition: Condition, holds: bool },
    EndOfInput,
}

#[derive(Clone, Copy, Debug)]
pub struct Match {
    pub state: StateId,
    pub action: ActionId,
    pub end: usize,
}

pub struct Attempt {
    /// The longest.
    pub best: Option<Match>,
    /// Where reading stopped.
    pub stop: usize,
}

/// In a `str` lexer, `input` must be UTF-8.
#[derive(Clone, Copy)]
pub struct Runner<'a> {
    pub automaton: &'a Automaton,
    pub input: &'a [u8],
    /// After a byte-order mark that is skipped.
    pub text_start: usize,
    pub mode: ModeId,
}

impl<'a> Runner<'a> {
    pub fn new(automaton: &'a Automaton, input: &'a [u8]) -> Self {
        Self { automaton, input, text_start: 0, mode: INITIAL }
    }

    /// Runs `dfa` from `start` as far as it goes, and shows each step to `observe`.
    pub fn attempt(&self, dfa: &Dfa, start: usize, observe: &mut dyn FnMut(Step)) -> Attempt {
        self.run(dfa, start, &mut |step| {
            observe(step);
            None
        })
    }

    /// `observe` ends the attempt early by telling where it would stop.
    pub fn run(
        &self,
        dfa: &Dfa,
        start: usize,
        observe: &mut dyn FnMut(Step) -> Option<usize>,
    ) -> Attempt {
        let (mut from, mut pos, mut best) = (START, start, None);
        loop {
            let state = &dfa.states[from];
            best = state.action().map(|action| Match { state: from, action, end: pos }).or(best);
            let (cause, to, len) = match (state.label, self.symbol_at(pos)) {
                _ if state.edges.is_empty() && from != START => return Attempt { best, stop: pos },
                (Label::Test(condition), _) => {
                    let holds = self.holds(condition, start, pos);
                    (
                        Cause::Test { condition, holds },
                        state.target(if holds { YES } else { NO }),
                        0,
                    )
                }
                (_, Some((symbol, len))) => (
                    Cause::Symbol(symbol),
                    state.target(self.automaton.alphabet.class_of(symbol)),
                    len,
                ),
                (_, None) => (Cause::EndOfInput, None, 0),
            };
            pos += to.map_or(0, |_| len);
            if let Some(stop) = observe(Step { from, to, cause, pos }) {
                return Attempt { best, stop };
            }
            let Some(to) = to else { return Attempt { best, stop: pos } };
            from = to;
        }
    }

    /// The symbol at `pos`, and its length.
    pub fn symbol_at(&self, pos: usize) -> Option<(u32, usize)> {
        let byte = *self.input.get(pos)?;
        match self.char_at(pos).filter(|_| self.automaton.alphabet.unit == Unit::Char) {
            Some(c) => Some((c.into(), c.len_utf8())),
            None => Some((byte.into(), 1)),
        }
    }

    fn char_at(&self, pos: usize) -> Option<char> {
        self.input[pos..self.input.len().min(pos + 4)].utf8_chunks().next()?.valid().chars().next()
    }

    /// Whether `condition` holds at `pos`, in a token that began at `start`.
    pub fn holds(&self, condition: Condition, start: usize, pos: usize) -> bool {
        let (look, pos) = match condition {
            Condition::Look(look) => (look, pos),
            Condition::LookAtStart(look) => (look, start),
            Condition::Mode(modes) => return modes.contains(self.mode),
            Condition::Context(context) => {
                return self
                    .attempt(&self.automaton.contexts[context], pos, &mut drop)
                    .best
                    .is_some();
            }
        };
        let neighbour = |c: Option<char>, is_edge| match c {
            _ if is_edge => Neighbour::Edge,
            c => c.map_or(Neighbour::Invalid, Neighbour::of),
        };
        let before = (pos.saturating_sub(4)..pos)
            .rfind(|&at| self.input[at] & 0xC0 != 0x80)
            .and_then(|at| self.char_at(at).filter(|c| at + c.len_utf8() <= pos));
        // Only a Unicode word boundary looks past stray continuation bytes.
        let sees_characters = matches!(look, Look::Word { unicode: true, .. });
        let before =
            before.filter(|c| sees_characters || c.is_ascii() == self.input[pos - 1].is_ascii());
        look.holds(
            neighbour(before, pos == self.text_start),
            neighbour(self.char_at(pos), pos == self.input.len()),
        )
    }
}
