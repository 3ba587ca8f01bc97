//! The compiler behind `lexgen-rs`. **Not for users**: all of it may change in any release. Use the
//! derive of `lexgen-rs`, or `lexgen-build`.
//!
//! Data flows one way, through one module a stage: [`syntax`], [`rules`], [`nfa`], [`alphabet`],
//! [`determinize`], [`minimize`], `check`, [`plan`] and `emit`. There is no I/O and no global state.

#![forbid(unsafe_code)]

pub mod alphabet;
pub mod automaton;
mod check;
pub mod determinize;
pub mod dfa;
pub mod diagnostic;
pub mod diagram;
mod emit;
pub mod export;
pub mod grammar;
pub mod graph;
pub mod index;
pub mod interpret;
pub mod limits;
pub mod minimize;
pub mod nfa;
pub mod pattern;
pub mod plan;
pub mod rules;
pub mod symbols;
pub mod syntax;
pub mod text;

use automaton::Automaton;
use diagnostic::Diagnostic;
use grammar::Grammar;
use rules::EmptyMatch;

/// A grammar and all that is known of it before any code is planned.
pub struct Analysis {
    pub grammar: Grammar,
    /// `None` if there is an error.
    pub automaton: Option<Automaton>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn analyze(input: &syn::DeriveInput, empty: EmptyMatch) -> Analysis {
    let mut diagnostics = Vec::new();
    let grammar = syntax::read(input, &mut diagnostics);
    let automaton = automaton::build(&grammar, empty, &mut diagnostics);
    let automaton = automaton.filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
    Analysis { grammar, automaton, diagnostics }
}

impl Analysis {
    /// The generated items; after an error, stubs.
    pub fn code(&self) -> proc_macro2::TokenStream {
        let plan = self.automaton.as_ref().map(|automaton| plan::plan(&self.grammar, automaton));
        emit::emit(&self.grammar, plan.as_ref())
    }

    pub fn exports(&self) -> Vec<export::Export> {
        self.automaton
            .as_ref()
            .map_or(Vec::new(), |automaton| export::exports(&self.grammar, automaton))
    }
}
