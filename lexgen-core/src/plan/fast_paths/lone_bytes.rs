//! Lone bytes: the tokens of one byte come from a table, before the states are entered.
//!
//! **Applies** to an ASCII byte that is a whole token whatever follows, and only names a variant without a field.
//! All of them then share one branch, where the states would take a jump that is hard to predict. Block masks
//! do as much, so the table serves where there are none, or while they rest. The grammar must have one family of
//! modes and no indentation, since nothing else is looked at.
//!
//! **Sound** because the state after such a byte accepts and has no edge, and a test of the mode or of an anchor
//! would be a state between. One skipped blank before it is passed too, if lexing may resume after any.

use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::{Dfa, START};
use crate::reading::grammar::{ActionId, Grammar, Shape};
use crate::support::order::grouped;
use crate::support::symbols::SymbolSet;

/// A lexer that is inlined tells fewer kinds apart as quickly by itself. In any other, the table spares a call.
pub const MIN_KINDS: usize = 4;

pub struct LoneBytes {
    pub action: ActionId,
    pub bytes: SymbolSet,
}

pub fn find(
    grammar: &Grammar,
    alphabet: &Alphabet,
    dfa: &Dfa,
    hosts: &[ActionId],
) -> Vec<LoneBytes> {
    let is_plain = |id: &ActionId| {
        let action = &grammar.actions[*id];
        let shape = action.variant.map(|variant| &grammar.variants[variant].shape);
        matches!(shape, Some(Shape::Unit))
            && action.only_names()
            && action.change.is_none()
            && !hosts.contains(id)
    };
    let token = |byte: u32| {
        let state = &dfa.states[dfa.states[START].target(alphabet.class_of(byte))?];
        Some((state.action().filter(|action| state.edges.is_empty() && is_plain(action))?, byte))
    };
    let lone =
        |(action, bytes): (_, Vec<u32>)| LoneBytes { action, bytes: bytes.into_iter().collect() };
    grouped((0..0x80).filter_map(token)).into_iter().map(lone).collect()
}
