//! Sorts the modes into *families*, each of which gets one automaton and one set of tables.
//!
//! **Applies** to modes that have most of their patterns in common, as after inheritance, and that would
//! cut a block into the same words. Any grouping gives the same tokens, as long as one table can hold
//! all its keywords.

use super::fast_paths::block_masks::{self, Cut};
use super::fast_paths::keyword_table::extract::MAX_KEYWORDS;
use super::fast_paths::keyword_table::words::Word;
use super::mode::Mode;
use super::verdicts::has_room_for_table;
use crate::automata::automaton::Automaton;
use crate::reading::grammar::{Case, Grammar};
use crate::support::gather::{Collection, Gather};
use crate::support::map::Set;

pub struct Family<'a> {
    pub modes: Vec<&'a Mode>,
    /// The keywords of them all, each once.
    pub words: Vec<&'a Word>,
    /// Of its first mode.
    pub cut: Option<Cut>,
    patterns: Set<&'a [u8]>,
}

pub fn families<'a>(
    grammar: &'a Grammar,
    automaton: &Automaton,
    modes: &'a [Mode],
) -> Vec<Family<'a>> {
    let mut families: Vec<Family> = Vec::new();
    for mode in modes {
        let rules =
            automaton.modes[mode.id].fragments.iter().map(|&id| automaton.nfa.fragments[id].rule);
        let own = Family {
            modes: vec![mode],
            words: mode.keywords.iter().map(|keyword| &keyword.word).gather(),
            cut: block_masks::cut(grammar, automaton, mode),
            patterns: rules.map(|rule| &*grammar.rules[rule].pattern.bytes).gather(),
        };
        if !(has_room_for_table(grammar) && families.iter_mut().any(|family| family.adopt(&own))) {
            families.push(own);
        }
    }
    families
}

impl<'a> Family<'a> {
    /// Takes in `other`, if it is akin.
    fn adopt(&mut self, other: &Self) -> bool {
        let common = self.patterns.count_common(&other.patterns);
        if self.cut != other.cut || 2 * common <= self.patterns.len().min(other.patterns.len()) {
            return false;
        }
        let known = Set::of(self.words.iter().copied());
        let new = Vec::of(other.words.iter().copied().filter(|word| !known.contains(word)));
        // Words that ignore case could overlap those of another mode.
        let is_exact = self.words.iter().chain(&new).all(|word| word.case == Case::Sensitive);
        let are_same = new.is_empty() && known.len() == other.words.len();
        let fits = are_same || is_exact && known.len() + new.len() <= MAX_KEYWORDS;
        if fits {
            self.words.add_all(new);
            self.modes.extend_from_slice(&other.modes);
        }
        fits
    }
}
