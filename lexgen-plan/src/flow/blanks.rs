//! Skipped text that may be cut anywhere, so that block masks can drop it and streams need not keep it.

use super::nodes::Scan;
use crate::automata::alphabet::{Alphabet, ClassId};
use crate::automata::dfa::{Dfa, Label, START, StateId};
use crate::reading::grammar::Grammar;
use crate::support::symbols::{SymbolSet, Unit};

/// Labels the states of such text.
pub fn mark(grammar: &Grammar, alphabet: &Alphabet, dfa: &mut Dfa) {
    for id in dfa.states.ids() {
        if let Some(action) =
            dfa.states[id].action().filter(|_| is_blank(grammar, alphabet, dfa, id))
        {
            dfa.states[id].label = Label::Blank(action);
        }
    }
}

/// The ASCII bytes that start such text, as far as one vector scan can test them.
pub fn leading(alphabet: &Alphabet, dfa: &Dfa) -> Option<SymbolSet> {
    let edges = dfa.states[START].edges.iter().filter(|edge| dfa.states[edge.target].is_blank());
    let blanks: SymbolSet =
        edges.flat_map(|edge| alphabet.classes[edge.class].ranges()).copied().collect();
    let blanks = blanks.intersection(&SymbolSet::ascii());
    (!blanks.is_empty()).then(|| blanks.ranges().iter().copied().take(Scan::MAX_RANGES).collect())
}

/// Whether `first` skips its match, and goes on only as the start state would, to others like it.
fn is_blank(grammar: &Grammar, alphabet: &Alphabet, dfa: &Dfa, first: StateId) -> bool {
    let (mut states, mut index) = (vec![first], 0);
    while let Some(state) = states.get(index).map(|&id| &dfa.states[id]) {
        if !state.skips(grammar) {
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
    // Where a match ends matters to indentation, except within white space.
    let mut entries = dfa.states[START].edges.iter().filter(|edge| states.contains(&edge.target));
    grammar.indentation.is_none() || entries.all(|edge| is_white_space(alphabet, edge.class))
}

fn is_white_space(alphabet: &Alphabet, class: ClassId) -> bool {
    let mut characters = alphabet.classes[class].symbols().map(char::from_u32);
    characters.all(|c| {
        c.is_some_and(|c| c.is_whitespace() && (c.is_ascii() || alphabet.unit == Unit::Char))
    })
}
