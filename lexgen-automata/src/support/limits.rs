//! The limits that keep the compiler's time and memory bounded on any grammar.

use proc_macro2::Span;

use crate::support::diagnostic::Diagnostic;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub nesting: usize,
    pub nfa_states: usize,
    pub dfa_states: usize,
    pub group_moves: usize,
}

impl Limits {
    /// Passes over a pattern recurse on its nesting, so no setting may go above this.
    pub const MAX_NESTING: usize = 1000;
    /// Ids are `u32`.
    pub const MAX_STATES: usize = 100_000_000;

    /// The error for `owner`, a rule or subpattern, going over `limit`.
    pub fn exceeded(self, limit: Limit, owner: &str, span: Span) -> Diagnostic {
        let (name, value, fault, remedy) = match limit {
            Limit::Nesting => ("nesting", self.nesting, "nests too deeply", "flatten the pattern"),
            Limit::NfaStates => (
                "nfa_states",
                self.nfa_states,
                "makes the NFA too large",
                "use `+` for a large count, and check the length in a callback",
            ),
            Limit::DfaStates => (
                "dfa_states",
                self.dfa_states,
                "makes the DFA too large",
                "avoid a counted repeat after a loop over the same characters",
            ),
            Limit::GroupMoves => (
                "group_moves",
                self.group_moves,
                "takes too much code",
                "let the text show where each group ends, or split the token in a callback",
            ),
        };
        Diagnostic::error(
            span,
            format!("{owner} {fault}: the limit is `{name} = {value}`"),
            format!("{remedy}, or raise the limit with `#[lexer(limits({name} = ...))]`"),
        )
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self { nesting: 250, nfa_states: 250_000, dfa_states: 50_000, group_moves: 10_000 }
    }
}

#[derive(Clone, Copy)]
pub enum Limit {
    Nesting,
    NfaStates,
    DfaStates,
    GroupMoves,
}
