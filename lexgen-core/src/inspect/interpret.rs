//! Runs a DFA from its table. This serves the command line and the tests, never users' programs.
//!
//! It runs no callback, parses no field, and leaves indentation and bodies to the runtime's rules.
//! It stays linear by remembering where attempts failed, after Reps (1998).

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::opener::{BodyEnd, Opener};
use crate::automata::automaton::Automaton;
use crate::automata::dfa::{Dfa, Label, NO, START, StateId, YES};
use crate::automata::nfa::Condition;
use crate::reading::grammar::{ActionId, Grammar, INITIAL, ModeChange, ModeId};
use crate::reading::pattern::{Look, Neighbour};
use crate::support::symbols::Unit;

/// As the runtime's `MAX_MODE_DEPTH` with `alloc`.
const MAX_MODE_DEPTH: usize = 1 << 16;

/// Failures are remembered once in this many bytes, to save memory.
const FAILURE_SPACING: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    mode: ModeId,
    state: StateId,
    pos: usize,
}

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

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub mode: ModeId,
    pub outcome: Outcome,
    pub span: Range<usize>,
    /// Where the match ends, before any body.
    pub match_end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The action of a rule, a `#[fallback]` or an `#[end]`; skips included.
    Action(ActionId),
    NoMatch,
    /// The action could not `pop` or `push`.
    BadModeChange(ActionId),
    /// The input ends inside the action's body.
    Unclosed(ActionId),
    /// The action's `take` cannot use its length.
    BadLength(ActionId),
    /// What is wrong with the blanks of a line. The command adds these.
    BadIndentation(&'static str),
}

pub type FindEnd = fn(&Opener<'_>) -> BodyEnd;

/// In a `str` lexer, `input` must be UTF-8.
pub struct Interpreter<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    input: &'a [u8],
    /// After a byte-order mark that is skipped.
    text_start: usize,
    pos: usize,
    mode: ModeId,
    stack: Vec<ModeId>,
    ended: Vec<ModeId>,
    /// From here nothing more matches, and reading stops there.
    failures: FxHashMap<Configuration, usize>,
    find_end: Option<FindEnd>,
}

impl<'a> Interpreter<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, input: &'a [u8]) -> Self {
        let text_start = grammar.mark_len(input);
        Self {
            grammar,
            automaton,
            input,
            text_start,
            pos: text_start,
            mode: INITIAL,
            stack: Vec::new(),
            ended: Vec::new(),
            failures: FxHashMap::default(),
            find_end: None,
        }
    }

    /// That of the next lexeme.
    pub fn mode(&self) -> ModeId {
        self.mode
    }

    pub fn in_mode(self, mode: ModeId) -> Self {
        Self { mode, ..self }
    }

    /// Without this, each token ends with its match.
    pub fn with_bodies(self, find_end: FindEnd) -> Self {
        Self { find_end: Some(find_end), ..self }
    }

    /// Runs `dfa` from `start` as far as it goes, and shows each step to `observe`.
    pub fn attempt(&self, dfa: &Dfa, start: usize, observe: &mut dyn FnMut(Step)) -> Attempt {
        self.run(dfa, start, &mut |step| {
            observe(step);
            None
        })
    }

    /// The current mode's attempt at the current position.
    fn longest_match(&mut self) -> Attempt {
        let (mode, mut last, mut passed) = (self.mode, self.pos, Vec::new());
        let attempt = self.run(&self.automaton.modes[mode].minimal, self.pos, &mut |step| {
            let here = Configuration { mode, state: step.to?, pos: step.pos };
            if std::mem::replace(&mut last, step.pos) / FAILURE_SPACING
                == step.pos / FAILURE_SPACING
            {
                return None;
            }
            passed.push(here);
            self.failures.get(&here).copied()
        });
        let in_vain =
            passed.into_iter().filter(|here| attempt.best.is_none_or(|best| best.end < here.pos));
        self.failures.extend(in_vain.map(|here| (here, attempt.stop)));
        attempt
    }

    /// `observe` ends the attempt early by telling where it would stop.
    fn run(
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

    fn take(&mut self, action: ActionId, start: usize) -> Outcome {
        if let Some((body, find_end)) =
            self.grammar.actions[action].body.as_ref().zip(self.find_end)
        {
            let end = find_end(&Opener {
                body,
                input: self.input,
                span: start..self.pos,
                groups: self.automaton.groups[action].as_ref(),
                contexts: self.automaton.rules.closers[action],
                symbol_at: &|pos| self.symbol_at(pos),
                holds: &|condition, pos| self.holds(condition, start, pos),
                is_boundary: &|pos| {
                    self.automaton.alphabet.unit == Unit::Byte
                        || self.input.get(pos).is_none_or(|byte| byte & 0xC0 != 0x80)
                },
            });
            match end {
                BodyEnd::At(end) => self.pos = end,
                BodyEnd::BadLength => return Outcome::BadLength(action),
                BodyEnd::Unclosed => {
                    self.pos = self.input.len();
                    return Outcome::Unclosed(action);
                }
            }
        }
        self.mode = match self.grammar.actions[action].change {
            None => self.mode,
            Some(ModeChange::Goto(mode)) => mode,
            Some(ModeChange::Push { mode, back }) if self.stack.len() < MAX_MODE_DEPTH => {
                self.stack.push(back.unwrap_or(self.mode));
                mode
            }
            Some(ModeChange::Pop) => match self.stack.pop() {
                Some(mode) => mode,
                None => return Outcome::BadModeChange(action),
            },
            Some(ModeChange::Push { .. }) => return Outcome::BadModeChange(action),
        };
        Outcome::Action(action)
    }
}

impl Iterator for Interpreter<'_> {
    type Item = Lexeme;

    fn next(&mut self) -> Option<Lexeme> {
        let (mode, start) = (self.mode, self.pos);
        let action = match self.symbol_at(start) {
            None => {
                let end = self.grammar.modes[mode].end.filter(|_| !self.ended.contains(&mode))?;
                self.ended.push(mode);
                Some(end)
            }
            Some((_, first_len)) => {
                let attempt = self.longest_match();
                let best = attempt.best.filter(|best| best.end > start);
                self.pos = best.map_or(attempt.stop.max(start + first_len), |best| best.end);
                best.map(|best| best.action).or(self.grammar.modes[mode].fallback)
            }
        };
        let match_end = self.pos;
        let outcome = action.map_or(Outcome::NoMatch, |action| self.take(action, start));
        Some(Lexeme { mode, outcome, span: start..self.pos, match_end })
    }
}
