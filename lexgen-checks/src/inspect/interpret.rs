//! Runs a DFA from its table. This serves the command line and the tests, never users' programs.
//!
//! It runs no callback, parses no field, and leaves indentation and bodies to the runtime's rules.
//! It stays linear by remembering where attempts failed, after Reps (1998).

use std::ops::Range;

use super::opener::{BodyEnd, Opener};
use crate::automata::automaton::Automaton;
use crate::automata::dfa::StateId;
use crate::automata::runner::{Attempt, Runner};
use crate::reading::grammar::{ActionId, Grammar, ModeChange, ModeId};
use crate::support::gather::Collection;
use crate::support::map::Map;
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
    runner: Runner<'a>,
    pos: usize,
    stack: Vec<ModeId>,
    ended: Vec<ModeId>,
    /// From here nothing more matches, and reading stops there.
    failures: Map<Configuration, usize>,
    find_end: Option<FindEnd>,
}

impl<'a> Interpreter<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, input: &'a [u8]) -> Self {
        let text_start = grammar.mark_len(input);
        Self {
            grammar,
            runner: Runner { text_start, ..Runner::new(automaton, input) },
            pos: text_start,
            stack: Vec::new(),
            ended: Vec::new(),
            failures: Map::default(),
            find_end: None,
        }
    }

    /// That of the next lexeme.
    pub fn mode(&self) -> ModeId {
        self.runner.mode
    }

    pub fn in_mode(self, mode: ModeId) -> Self {
        Self { runner: Runner { mode, ..self.runner }, ..self }
    }

    /// Without this, each token ends with its match.
    pub fn with_bodies(self, find_end: FindEnd) -> Self {
        Self { find_end: Some(find_end), ..self }
    }

    /// The current mode's attempt at the current position.
    fn longest_match(&mut self) -> Attempt {
        let (mode, mut last, mut passed) = (self.runner.mode, self.pos, Vec::new());
        let attempt =
            self.runner.run(&self.runner.automaton.modes[mode].minimal, self.pos, &mut |step| {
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
        self.failures.add_all(in_vain.map(|here| (here, attempt.stop)));
        attempt
    }

    fn take(&mut self, action: ActionId, start: usize) -> Outcome {
        if let Some((body, find_end)) =
            self.grammar.actions[action].body.as_ref().zip(self.find_end)
        {
            let end = find_end(&Opener {
                body,
                input: self.runner.input,
                span: start..self.pos,
                runner: self.runner,
                action,
                is_boundary: &|pos| {
                    self.runner.automaton.alphabet.unit == Unit::Byte
                        || self.runner.input.get(pos).is_none_or(|byte| byte & 0xC0 != 0x80)
                },
            });
            match end {
                BodyEnd::At(end) => self.pos = end,
                BodyEnd::BadLength => return Outcome::BadLength(action),
                BodyEnd::Unclosed => {
                    self.pos = self.runner.input.len();
                    return Outcome::Unclosed(action);
                }
            }
        }
        self.runner.mode = match self.grammar.actions[action].change {
            None => self.runner.mode,
            Some(ModeChange::Goto(mode)) => mode,
            Some(ModeChange::Push { mode, back }) if self.stack.len() < MAX_MODE_DEPTH => {
                self.stack.push(back.unwrap_or(self.runner.mode));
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
        let (mode, start) = (self.runner.mode, self.pos);
        let action = match self.runner.symbol_at(start) {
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
