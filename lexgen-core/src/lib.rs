//! The compiler behind `lexgen-rs`. **Not for users**: all of it may change in any release. Use the
//! derive of `lexgen-rs`, or `lexgen-build`.
//!
//! Data flows one way: [`reading`] a grammar, its [`automata`], their `checks`, a [`plan`] of the code,
//! and `emit`. There is no I/O and no global state.

#![forbid(unsafe_code)]

mod emit;

pub use lexgen_automata::{automata, reading, support};
pub use lexgen_checks::inspect;
pub use lexgen_plan as plan;

use automata::automaton::{self, Automaton};
use inspect::export;
use lexgen_checks::checks;
use reading::grammar::Grammar;
use reading::rules::EmptyMatch;
use reading::syntax;
use support::diagnostic::Diagnostic;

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
    if let Some(automaton) = &automaton {
        checks::check(&grammar, automaton, &mut diagnostics);
    }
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
