//! Skipped text that may be cut anywhere, so that block masks can drop it and streams need not keep it.

use super::nodes::Scan;
use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::{Dfa, START, StateId};
use crate::reading::grammar::Grammar;
use crate::support::symbols::SymbolSet;

/// The ASCII bytes that start such text, as far as one vector scan can test them.
pub fn leading(grammar: &Grammar, alphabet: &Alphabet, dfa: &Dfa) -> Option<SymbolSet> {
    let edges = dfa.states[START].edges.iter().filter(|edge| is_blank(grammar, dfa, edge.target));
    let blanks: SymbolSet =
        edges.flat_map(|edge| alphabet.classes[edge.class].ranges()).copied().collect();
    let blanks = blanks.intersection(&SymbolSet::ascii());
    (!blanks.is_empty()).then(|| blanks.ranges().iter().copied().take(Scan::MAX_RANGES).collect())
}

/// Whether `first` skips its match, and goes on only as the start state would, to others like it.
pub fn is_blank(grammar: &Grammar, dfa: &Dfa, first: StateId) -> bool {
    let (mut states, mut index) = (vec![first], 0);
    while let Some(state) = states.get(index).map(|&id| &dfa.states[id]) {
        if !state.action().is_some_and(|action| grammar.actions[action].is_plain_skip()) {
            return false;
        }
        for edge in &state.edges {
            if dfa.states[START].target(edge.class) != Some(edge.target) {
                return false;
            }
            if !states.contains(&edge.target) {
                states.push(edge.target);
            }
        }
        index += 1;
    }
    true
}
