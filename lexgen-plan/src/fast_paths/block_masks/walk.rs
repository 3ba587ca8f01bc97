//! Walks a DFA over sets of bytes.
//!
//! A test is passed by each answer that the bytes on its two sides allow. So a rule with an anchor or a
//! context only casts doubt on the runs that stand beside such bytes.

use super::bytes::{Bytes, set_of};
use super::leads::Lead;
use crate::automata::alphabet::{Alphabet, ClassId};
use crate::automata::automaton::Automaton;
use crate::automata::dfa::{Dfa, Label, NO, START, State, StateId, YES};
use crate::automata::nfa::Condition;
use crate::reading::pattern::Neighbour;
use crate::support::gather::{Collection, Gather};
use crate::support::index::IdVec;

const MAX_VIEWS: usize = 32;

/// A state after a byte. Of that byte, only a test needs to know more.
#[derive(Clone, Copy, PartialEq)]
pub struct Place {
    state: StateId,
    before: Option<Neighbour>,
}

impl Place {
    pub fn at(state: StateId) -> Self {
        Self { state, before: None }
    }
}

/// Where the tests at a place can lead, if one of these bytes is next. NUL also stands for the end.
pub struct View {
    pub next: Bytes,
    /// It reads. `None` if the attempt fails.
    pub state: Option<StateId>,
}

pub struct Walk<'a> {
    automaton: &'a Automaton,
    pub dfa: &'a Dfa,
    pub class_bytes: IdVec<ClassId, Bytes>,
    /// The ASCII bytes that are each kind of neighbour.
    neighbours: [(Neighbour, u128); 4],
}

impl<'a> Walk<'a> {
    pub fn new(automaton: &'a Automaton, dfa: &'a Dfa) -> Self {
        use Neighbour::*;
        let bytes =
            |kind| (kind, set_of((0..128).filter(|&byte| Neighbour::of(byte.into()) == kind)));
        let class_bytes = automaton.alphabet.classes.iter().map(Bytes::of).gather();
        Self {
            automaton,
            dfa,
            class_bytes,
            neighbours: [LineFeed, CarriageReturn, AsciiWord, Other].map(bytes),
        }
    }

    pub fn alphabet(&self) -> &'a Alphabet {
        &self.automaton.alphabet
    }

    /// The bytes that a state that reads has an edge for.
    pub fn edges(&self, state: &State) -> Bytes {
        self.edges_to(state, &|_| true)
    }

    /// Those of them that lead to a state that `is_wanted`.
    pub fn edges_to(&self, state: &State, is_wanted: &dyn Fn(StateId) -> bool) -> Bytes {
        let edges = state.edges.iter().filter(|edge| is_wanted(edge.target));
        edges.fold(Bytes::default(), |bytes, edge| bytes.union(self.class_bytes[edge.class]))
    }

    pub fn views(&self, place: Place) -> Vec<View> {
        let (mut views, mut index) = (vec![View { next: Bytes::ALL, state: Some(place.state) }], 0);
        while let Some(&View { next, state }) = views.get(index) {
            let Some(test @ &State { label: Label::Test(condition), .. }) =
                state.map(|id| &self.dfa.states[id])
            else {
                index += 1;
                continue;
            };
            if views.len() > MAX_VIEWS {
                return vec![View { next: Bytes::ALL, state: None }];
            }
            let view = |answer| View {
                next: next.intersection(self.allowing(condition, place.before, answer == YES)),
                state: test.target(answer),
            };
            views[index] = view(YES);
            views.push(view(NO));
        }
        views
    }

    /// The next bytes with which `condition` can have this answer.
    fn allowing(&self, condition: Condition, before: Option<Neighbour>, answer: bool) -> Bytes {
        let ascii = match (condition, before) {
            (Condition::Look(look), Some(before)) => {
                let afters = self.neighbours.iter().chain(&[(Neighbour::Edge, 1)]);
                let afters = afters.filter(|&&(after, _)| look.holds(before, after) == answer);
                afters.fold(0, |set, (_, bytes)| set | bytes)
            }
            (Condition::Context(context), _) => {
                let states = &self.automaton.contexts[context].states;
                let is_match = |to: StateId| states[to].action().is_some();
                match answer {
                    _ if states[START].label != Label::Plain => u128::MAX,
                    true => self.edges(&states[START]).ascii,
                    false => !self.edges_to(&states[START], &is_match).ascii | 1,
                }
            }
            _ => u128::MAX,
        };
        Bytes { ascii, rest: true }
    }

    /// Adds the new places that `bytes` and `leads` can lead to. `None` if one of them may fail.
    pub fn step(
        &self,
        from: Place,
        bytes: u128,
        leads: &[Lead],
        places: &mut Vec<Place>,
    ) -> Option<()> {
        let mut add = |place| places.add_all((!places.contains(&place)).then_some(place));
        for View { next, state } in self.views(from) {
            let mut wanted = next.ascii & bytes;
            if wanted == 0 && leads.is_empty() {
                continue;
            }
            let state = &self.dfa.states[state?];
            for edge in &state.edges {
                let read = self.class_bytes[edge.class].ascii & wanted;
                wanted &= !read;
                if self.dfa.states[edge.target].is_test() {
                    let kinds = self.neighbours.iter().filter(|(_, bytes)| bytes & read != 0);
                    kinds.for_each(|&(kind, _)| {
                        add(Place { state: edge.target, before: Some(kind) })
                    });
                } else if read != 0 {
                    add(Place::at(edge.target));
                }
            }
            (wanted == 0).then_some(())?;
            for &class in leads.iter().flat_map(|lead| &lead.classes) {
                add(Place::at(state.target(class)?));
            }
        }
        Some(())
    }
}
