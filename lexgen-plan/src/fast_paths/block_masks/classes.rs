//! Which bytes to take for words, operators and blanks. Any choice gives the same tokens.

use super::bytes::{Bytes, members, set_of};
use super::leads::Lead;
use super::walk::{Place, Walk};
use crate::automata::dfa::{START, StateId};
use crate::reading::grammar::Grammar;
use crate::support::graph::reachable;

/// With fewer first bytes, words are not what the text is made of.
const MIN_WORD_STARTS: usize = 20;
const MAX_WORD_CLASSES: usize = 16;
/// Text nests these, so they stand side by side far more often than they form one token.
const NEVER_IN_RUNS: &[u8] = b"()[]{},;";

/// The bytes of the tokens that consist of several bytes of punctuation. A byte that can also open
/// something longer, such as a comment, stays out, so that the next byte alone tells that it does.
pub fn operator_class(walks: &[&Walk<'_>], taken: u128) -> u128 {
    let punctuation = set_of((0..128).filter(u8::is_ascii_punctuation)) & !taken;
    let (mut used, mut openers) = (0, set_of(NEVER_IN_RUNS.iter().copied()));
    for walk in walks {
        let graph = walk.dfa.graph();
        for byte in members(punctuation) {
            let Some(first) = walk.after(byte) else { continue };
            let states = reachable(&graph, [first]).into_iter().map(|id| &walk.dfa.states[id]);
            let reads = states.filter(|state| !state.is_test());
            let edges = reads.fold(Bytes::default(), |edges, state| edges.union(walk.edges(state)));
            if edges.rest || edges.ascii & !punctuation != 0 {
                openers |= 1 << byte;
            } else if edges.ascii != 0 {
                used |= edges.ascii | 1 << byte;
            }
        }
    }
    used & !openers
}

impl Walk<'_> {
    fn after(&self, first: u8) -> Option<StateId> {
        self.dfa.states[START].target(self.alphabet().class_of(first.into()))
    }

    /// The bytes that can lead from a state that accepts back to it.
    fn self_loop(&self, id: StateId) -> u128 {
        let state = &self.dfa.states[id];
        let returns = |to: StateId| {
            to == id
                || self.dfa.states[to].is_test()
                    && self.views(Place::at(to)).iter().any(|view| view.state == Some(id))
        };
        state.action().map_or(0, |_| self.edges_to(state, &returns).ascii & !1)
    }

    pub fn skipped_blanks(&self) -> u128 {
        self.edges_to(&self.dfa.states[START], &|to| self.dfa.states[to].is_blank()).ascii & !1
    }

    /// The loop of the token that a space starts.
    pub fn kept_blanks(&self) -> u128 {
        self.after(b' ').map_or(0, |state| self.self_loop(state))
    }

    /// The class of the loop that suits most first bytes. One that goes on over spaces reads text, not words.
    pub fn word_class(&self, grammar: &Grammar) -> Option<u128> {
        let (mut classes, blanks) = (Vec::new(), self.skipped_blanks());
        for state in self.dfa.states.ids().filter(|&state| !self.dfa.states[state].skips(grammar)) {
            let class = self.self_loop(state) & !blanks;
            if class.count_ones() as usize >= MIN_WORD_STARTS
                && !classes.contains(&class)
                && classes.len() < MAX_WORD_CLASSES
            {
                classes.push(class);
            }
        }
        let starts = |class: u128| self.word_starts(class).count();
        let (count, _, class) =
            classes.into_iter().map(|class| (starts(class), class.count_ones(), class)).max()?;
        (count >= MIN_WORD_STARTS && class >> b' ' & 1 == 0).then_some(class)
    }

    fn word_starts(&self, words: u128) -> impl Iterator<Item = u8> {
        members(words).filter(move |&byte| self.uniform_runs(byte, words, &[]).is_some())
    }

    /// Keeps the `leads` that can join `words` without spoiling the runs of any first byte.
    pub fn keep_word_leads(&self, words: u128, leads: &mut Vec<Lead>) {
        let mut places = Vec::new();
        self.step(Place::at(START), set_of(self.word_starts(words)), &[], &mut places);
        let keeps_runs = |leads: &[Lead]| {
            places.iter().all(|&place| self.runs_on(vec![place], words, leads).is_some())
        };
        leads.retain(|lead| keeps_runs(std::slice::from_ref(lead)));
        if !keeps_runs(leads) {
            leads.clear();
        }
    }
}
