//! Deterministic automata.
//!
//! Besides the states that read a symbol there are states that test a condition and read nothing.
//! They carry anchors, word boundaries and contexts, and keep two things true: whether a state
//! accepts depends on the state alone, and what follows depends only on the state and the position.
//!
//! Edges are sparse, and the dead state is left out: a missing edge ends the attempt.

use std::collections::VecDeque;

use crate::automata::alphabet::{Alphabet, ClassId};
use crate::automata::nfa::Condition;
use crate::reading::grammar::{ActionId, Grammar};
use crate::support::gather::Gather;
use crate::support::graph::Graph;
use crate::support::index::{IdVec, define_id};
use crate::support::map::Map;
use crate::support::symbols::{SymbolRange, SymbolSet};

define_id!(StateId);
define_id!(MovesId);

pub const START: StateId = StateId(0);
/// The "classes" on the edges of a test.
pub const YES: ClassId = ClassId(0);
pub const NO: ClassId = ClassId(1);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dfa {
    pub states: IdVec<StateId, State>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    pub label: Label,
    /// In the order of their classes.
    pub edges: Vec<Edge>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Plain,
    Accept(ActionId),
    /// In a plan: it accepts skipped text, and lexing may resume here as well as read on.
    Blank(ActionId),
    Test(Condition),
    /// In the automaton of a rule's groups: it sets registers, reads nothing and goes on by `YES`.
    Moves(MovesId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub class: ClassId,
    pub target: StateId,
}

/// All edges from one state to another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transition {
    pub symbols: SymbolSet,
    pub target: StateId,
}

impl State {
    pub fn test(condition: Condition, yes: Option<StateId>, no: Option<StateId>) -> Self {
        let edge = |(class, target): (_, Option<_>)| Some(Edge { class, target: target? });
        let edges = [(YES, yes), (NO, no)].into_iter().filter_map(edge).gather();
        Self { label: Label::Test(condition), edges }
    }

    pub fn target(&self, class: ClassId) -> Option<StateId> {
        let index = self.edges.binary_search_by_key(&class, |edge| edge.class).ok()?;
        Some(self.edges[index].target)
    }

    pub fn action(&self) -> Option<ActionId> {
        if let Label::Accept(action) | Label::Blank(action) = self.label {
            Some(action)
        } else {
            None
        }
    }

    /// It accepts, and only skips its match.
    pub fn skips(&self, grammar: &Grammar) -> bool {
        self.action().is_some_and(|action| grammar.actions[action].is_plain_skip())
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.label, Label::Blank(_))
    }

    pub fn is_test(&self) -> bool {
        matches!(self.label, Label::Test(_))
    }

    pub fn successors(&self) -> impl Iterator<Item = StateId> {
        self.edges.iter().map(|edge| edge.target)
    }

    /// The edges of a state that reads, joined by target.
    pub fn transitions(&self, alphabet: &Alphabet) -> Vec<Transition> {
        let mut groups: Vec<(StateId, Vec<SymbolRange>)> = Vec::new();
        let mut index_of = Map::default();
        for edge in &self.edges {
            let index = *index_of.get_or_insert_with(edge.target, |_| {
                groups.push((edge.target, Vec::new()));
                groups.len() - 1
            });
            groups[index].1.extend_from_slice(alphabet.classes[edge.class].ranges());
        }
        let transition =
            |(target, ranges)| Transition { symbols: SymbolSet::from_iter(ranges), target };
        groups.into_iter().map(transition).gather()
    }
}

impl Dfa {
    pub fn has_tests(&self) -> bool {
        self.states.iter().any(State::is_test)
    }

    pub fn graph(&self) -> Graph<StateId> {
        let distinct = |state: &State| {
            let mut successors: Vec<StateId> = state.successors().gather();
            successors.dedup();
            successors
        };
        self.states.iter().map(distinct).gather()
    }

    pub fn shortest_paths(&self) -> Paths {
        let mut steps = IdVec::filled(None, self.states.len());
        let mut queue = VecDeque::from([START]);
        while let Some(from) = queue.pop_front() {
            let state = &self.states[from];
            for edge in &state.edges {
                if edge.target != START && steps[edge.target].is_none() {
                    let class = Some(edge.class).filter(|_| !state.is_test());
                    steps[edge.target] = Some(PathStep { from, class });
                    if state.is_test() {
                        queue.push_front(edge.target)
                    } else {
                        queue.push_back(edge.target)
                    }
                }
            }
        }
        Paths { steps }
    }
}

/// A shortest way to each state, taking every test to go as needed.
pub struct Paths {
    steps: IdVec<StateId, Option<PathStep>>,
}

#[derive(Clone, Copy)]
struct PathStep {
    from: StateId,
    class: Option<ClassId>,
}

impl Paths {
    pub fn to(&self, state: StateId) -> Vec<ClassId> {
        let steps = std::iter::successors(self.steps[state], |step| self.steps[step.from]);
        let mut classes: Vec<ClassId> = steps.filter_map(|step| step.class).gather();
        classes.reverse();
        classes
    }
}
