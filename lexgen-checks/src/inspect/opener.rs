//! The match of a rule that has a body, for whoever finds the end of that body for the interpreter.

use std::ops::Range;

use crate::automata::dfa::{Label, NO, START, YES};
use crate::automata::groups::Bound;
use crate::automata::nfa::Condition;
use crate::automata::runner::Runner;
use crate::automata::tagged::{Tagged, Value};
use crate::reading::grammar::{ActionId, Body, Piece};
use crate::support::gather::Gather;

pub struct Opener<'a> {
    pub body: &'a Body,
    pub input: &'a [u8],
    pub span: Range<usize>,
    /// Whether a token may end at a place.
    pub is_boundary: &'a dyn Fn(usize) -> bool,
    pub(super) runner: Runner<'a>,
    pub(super) action: ActionId,
}

pub enum BodyEnd {
    /// The token ends here.
    At(usize),
    Unclosed,
    BadLength,
}

impl Opener<'_> {
    /// Whether the contexts let a closer end at `pos`.
    pub fn fits(&self, pos: usize) -> bool {
        let contexts = self.runner.automaton.rules.closers[self.action];
        let follows =
            |context| self.runner.holds(Condition::Context(context), self.span.start, pos);
        (self.is_boundary)(pos)
            && contexts.followed_by.is_none_or(follows)
            && !contexts.not_followed_by.is_some_and(follows)
    }

    pub fn spell(&self, pieces: &[Piece]) -> Vec<u8> {
        let groups = self.runner.automaton.groups[self.action].as_ref();
        let marks = groups.and_then(|groups| self.marks(groups.pass.as_ref()?)).unwrap_or_default();
        let place = |bound| match bound {
            Bound::AfterStart(count) => Some(self.span.start + count),
            Bound::BeforeEnd(count) => Some(self.span.end - count),
            Bound::Mark(mark) => *marks.get(mark)?,
        };
        let group = |name| {
            let [start, end] = groups?.named(name)?.bounds.map(place);
            Some(&self.input[start?..end?])
        };
        let texts = pieces.iter().map(|piece| match piece {
            Piece::Text(text) => text,
            Piece::Group(name) => group(name).unwrap_or_default(),
            Piece::Opener => &self.input[self.span.clone()],
        });
        texts.flatten().copied().gather()
    }

    fn marks(&self, tagged: &Tagged) -> Option<Vec<Option<usize>>> {
        let (mut registers, mut state) = (vec![None; tagged.registers], &tagged.dfa.states[START]);
        let (mut before, mut pos) = (0, self.span.start);
        loop {
            let class = match state.label {
                Label::Accept(_) | Label::Blank(_) => return Some(registers),
                Label::Test(condition) if self.runner.holds(condition, self.span.start, pos) => YES,
                Label::Test(_) => NO,
                Label::Moves(moves) => {
                    let old = registers.clone();
                    for each in &tagged.moves[moves] {
                        registers[each.register] = match each.value {
                            Value::Here => Some(pos),
                            Value::BeforeSymbol => Some(before),
                            Value::Register(register) => old[register],
                        };
                    }
                    YES
                }
                Label::Plain if pos == self.span.end => tagged.alphabet.end?,
                Label::Plain => {
                    let (symbol, len) = self.runner.symbol_at(pos)?;
                    (before, pos) = (pos, pos + len);
                    tagged.alphabet.class_of(symbol)
                }
            };
            state = &tagged.dfa.states[state.target(class)?];
        }
    }
}
