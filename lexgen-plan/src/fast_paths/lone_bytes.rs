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
use crate::support::gather::Collection;
use crate::support::order::grouped;
use crate::support::symbols::SymbolSet;

/// Inlined states tell fewer kinds apart as quickly.
const MIN_KINDS: usize = 4;

pub struct LoneBytes {
    pub tokens: Vec<LoneToken>,
    pub blanks: SymbolSet,
}

pub struct LoneToken {
    pub action: ActionId,
    pub bytes: Vec<u8>,
}

pub fn find(
    grammar: &Grammar,
    alphabet: &Alphabet,
    dfa: &Dfa,
    hosts: &[ActionId],
    blanks: Option<&SymbolSet>,
) -> Option<LoneBytes> {
    let is_plain = |action: &ActionId| grammar.is_bare(*action) && !hosts.contains(action);
    let token = |byte: u8| {
        let state = &dfa.states[dfa.states[START].target(alphabet.class_of(byte.into()))?];
        Some((state.action().filter(|action| state.edges.is_empty() && is_plain(action))?, byte))
    };
    let tokens = grouped((0..0x80).filter_map(token)).into_iter();
    let tokens = Vec::of(tokens.map(|(action, bytes)| LoneToken { action, bytes }));
    let blanks = blanks.cloned().unwrap_or_default();
    (!tokens.is_empty()).then_some(LoneBytes { tokens, blanks })
}

impl LoneBytes {
    /// What is worth keeping in a lexer that is copied into its callers, where the table spares no call.
    ///
    /// Such states jump straight into a parser's own `match`, which tokens with fields need most. And where line
    /// breaks are skipped, blanks come in runs.
    pub fn when_inlined(mut self, grammar: &Grammar) -> Option<Self> {
        if self.blanks.contains(b'\n'.into()) {
            self.blanks = SymbolSet::default();
        }
        let is_plain = grammar.variants.iter().all(|variant| matches!(variant.shape, Shape::Unit));
        (is_plain && self.tokens.len() >= MIN_KINDS).then_some(self)
    }
}
