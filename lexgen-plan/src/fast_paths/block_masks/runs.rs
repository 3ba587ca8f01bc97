//! What a DFA makes of runs of bytes. The parent module says why these facts suffice.

use super::bytes::{Bytes, members};
use super::leads::Lead;
use super::walk::{Place, View, Walk};
use crate::automata::dfa::{START, State};
use crate::fast_paths::keyword_table::words::{Keyword, Word};
use crate::reading::grammar::{ActionId, Case, Grammar};
use crate::support::gather::{Collection, Gather};

const MAX_PLACES: usize = 64;
/// How many runs to walk for a first byte whose runs differ, and how long they may be.
const MAX_SHORT_RUNS: usize = 10;
const MAX_SHORT_RUN: usize = 4;

/// What is known of the runs that start with one byte.
#[derive(Default)]
pub struct Runs {
    /// Of all of them.
    pub action: Option<ActionId>,
    /// Without that: the shortest that are tokens.
    pub tokens: Vec<Keyword>,
    /// With one of these bytes next, the token may be another.
    pub doubts: Bytes,
}

impl Walk<'_> {
    /// If all runs of `class` and `leads` that start with `first` are tokens of one action.
    pub fn uniform_runs(&self, first: u8, class: u128, leads: &[Lead]) -> Option<Runs> {
        let mut places = Vec::new();
        let (bytes, own_leads) = match leads.iter().find(|lead| lead.byte == first) {
            Some(lead) => (0, std::slice::from_ref(lead)),
            None => (1u128.checked_shl(first.into())?, &[][..]),
        };
        self.step(Place::at(START), bytes, own_leads, &mut places)?;
        self.runs_on(places, class, leads)
    }

    /// The same, for the runs that go on from `places`.
    pub fn runs_on(&self, mut places: Vec<Place>, class: u128, leads: &[Lead]) -> Option<Runs> {
        let (mut runs, mut index) = (Runs::default(), 0);
        while let Some(&place) = places.get(index) {
            self.end_at(place, &mut runs).filter(|()| index < MAX_PLACES)?;
            self.step(place, class, leads, &mut places)?;
            index += 1;
        }
        Some(runs)
    }

    /// Lets `runs` also end at `place`. Their action is the one that they have before a space.
    fn end_at(&self, place: Place, runs: &mut Runs) -> Option<()> {
        let views = self.views(place);
        for view in views.iter().filter(|view| view.next.has(b' ')) {
            let action = self.dfa.states[view.state?].action()?;
            (*runs.action.get_or_insert(action) == action).then_some(())?;
        }
        for View { next, state } in views {
            let agreeing =
                state.map(|id| &self.dfa.states[id]).filter(|state| state.action() == runs.action);
            runs.doubts = runs
                .doubts
                .union(agreeing.map_or(next, |state| next.intersection(self.edges(state))));
        }
        Some(())
    }

    /// If some of the shortest runs of `class` that start with `first` are tokens.
    pub fn short_runs(&self, first: u8, class: u128) -> Option<Runs> {
        let longer = |(text, from): &(Vec<u8>, Vec<Place>), byte: u8| {
            let mut places = Vec::new();
            from.iter().try_for_each(|&place| self.step(place, 1 << byte, &[], &mut places))?;
            Some(([&text[..], &[byte]].concat(), places))
        };
        let mut level = vec![longer(&(Vec::new(), vec![Place::at(START)]), first)?];
        let (mut walked, mut runs) = (1, Runs::default());
        for _ in 0..MAX_SHORT_RUN {
            for (text, places) in &level {
                let mut own = Runs::default();
                let ends = places.iter().try_for_each(|&place| self.end_at(place, &mut own));
                if let Some(action) = ends.and(own.action) {
                    runs.doubts = runs.doubts.union(own.doubts);
                    runs.tokens.push(Keyword {
                        word: Word { text: text.clone(), case: Case::Sensitive },
                        action,
                    });
                }
            }
            level = level
                .iter()
                .flat_map(|run| members(class).filter_map(move |byte| longer(run, byte)))
                .gather();
            walked += level.len();
            if walked > MAX_SHORT_RUNS {
                break;
            }
        }
        (!runs.tokens.is_empty()).then_some(runs)
    }

    /// The first bytes that lead to a test.
    pub fn tested_firsts(&self) -> Bytes {
        self.edges_to(&self.dfa.states[START], &|to| self.dfa.states[to].is_test())
    }

    /// The bytes before which some answer to a test could make more of `blanks` than skipped text.
    pub fn doubts_after(&self, grammar: &Grammar, blanks: u128) -> Bytes {
        let targets = |state: &State| {
            let edges =
                state.edges.iter().filter(|edge| self.class_bytes[edge.class].ascii & blanks != 0);
            Vec::of(edges.map(|edge| edge.target))
        };
        let (mut open, mut seen, mut doubts) =
            (targets(&self.dfa.states[START]), Vec::new(), Bytes::default());
        while let Some(id) = open.pop() {
            if seen.contains(&id) || self.dfa.states[id].is_blank() {
                continue;
            }
            seen.push(id);
            for view in self.views(Place::at(id)) {
                let state = view.state.map(|id| &self.dfa.states[id]);
                let Some(state) =
                    state.filter(|state| seen.len() < MAX_PLACES && state.skips(grammar))
                else {
                    return Bytes::ALL;
                };
                doubts = doubts.union(self.edges(state));
                open.add_all(targets(state));
            }
        }
        Bytes { ascii: doubts.ascii & !blanks, ..doubts }
    }
}
