//! One mode's automaton, made ready for its fast paths.

use super::fast_paths::keyword_table::extract::{Extraction, extract};
use super::fast_paths::keyword_table::words::Keyword;
use super::flow::{anchors, blanks};
use crate::automata::automaton::Automaton;
use crate::automata::dfa::Dfa;
use crate::reading::grammar::{ActionId, Grammar, ModeId};

pub struct Mode {
    pub id: ModeId,
    /// Without the keywords. Its start reads a symbol, and its blanks are marked.
    pub dfa: Dfa,
    /// The same where no line starts, if that is another.
    pub mid_line: Option<Dfa>,
    pub keywords: Vec<Keyword>,
    pub hosts: Vec<ActionId>,
}

impl Mode {
    pub fn new(grammar: &Grammar, automaton: &Automaton, id: ModeId) -> Self {
        let (alphabet, mode) = (&automaton.alphabet, &automaton.modes[id]);
        let Extraction { keywords, hosts, rest } = extract(grammar, automaton, mode);
        let mut dfa = anchors::sink(rest.as_ref().unwrap_or(&mode.minimal), alphabet);
        let mut mid_line = anchors::in_mid_line(&dfa);
        for dfa in mid_line.iter_mut().chain([&mut dfa]) {
            blanks::mark(grammar, alphabet, dfa);
        }
        Self { id, dfa, mid_line, keywords, hosts }
    }
}
