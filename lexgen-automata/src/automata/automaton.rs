//! The stages from a grammar to its minimal automata.

use crate::automata::alphabet::{self, Alphabet};
use crate::automata::determinize::{Explosion, Subsets, determinize};
use crate::automata::dfa::Dfa;
use crate::automata::groups::{self, Groups};
use crate::automata::minimize::minimize;
use crate::automata::nfa::{self, Condition, FragmentId, Nfa};
use crate::reading::grammar::{ActionId, Grammar, ModeId};
use crate::reading::rules::{self, ContextId, EmptyMatch, Rules};
use crate::support::diagnostic::Diagnostic;
use crate::support::gather::Gather;
use crate::support::index::IdVec;
use crate::support::limits::Limit;
use crate::support::text::printable;

pub struct Automaton {
    pub rules: Rules,
    pub nfa: Nfa,
    pub alphabet: Alphabet,
    pub modes: IdVec<ModeId, ModeAutomaton>,
    /// Minimal. Each accepts at its first match and reads no further.
    pub contexts: IdVec<ContextId, Dfa>,
    /// For each action that reads groups.
    pub groups: IdVec<ActionId, Option<Groups>>,
}

pub struct ModeAutomaton {
    pub fragments: Vec<FragmentId>,
    pub subsets: Subsets,
    pub minimal: Dfa,
}

/// `None` if a DFA is too large. Otherwise it holds the rules that have no mistake, and
/// `diagnostics` tells whether that is all of them.
pub fn build(
    grammar: &Grammar,
    empty: EmptyMatch,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Automaton> {
    let rules = rules::translate(grammar, empty, diagnostics);
    let nfa = nfa::build(grammar, &rules, diagnostics);
    let alphabet = alphabet::build(&nfa, grammar.unit());

    let limits = grammar.options.limits;
    let mut subsets_of = |fragments: &[FragmentId]| {
        let report = |Explosion(fragment)| {
            let rule = nfa.fragments[fragment].rule;
            let span = grammar.span_of(rule);
            diagnostics.push(limits.exceeded(Limit::DfaStates, &grammar.describe_rule(rule), span));
        };
        determinize(&nfa, &alphabet, fragments, limits.dfa_states).map_err(report).ok()
    };
    let contexts =
        nfa.contexts.iter().map(|&fragment| Some(minimize(&subsets_of(&[fragment])?.dfa)));
    let contexts = contexts.gather_some()?;
    let modes = grammar.modes.ids().map(|mode| {
        let fragments = nfa.rule_fragments(grammar, mode);
        let subsets = subsets_of(&fragments)?;
        Some(ModeAutomaton { fragments, minimal: minimize(&subsets.dfa), subsets })
    });
    let modes = modes.gather_some()?;

    let groups = groups::build(grammar, &rules, diagnostics);
    Some(Automaton { rules, nfa, alphabet, modes, contexts, groups })
}

impl Automaton {
    pub fn describe_condition(&self, condition: Condition) -> String {
        match condition {
            Condition::Look(look) | Condition::LookAtStart(look) => look.describe(),
            Condition::Mode(_) => "in some modes".to_owned(),
            Condition::Context(context) => {
                format!("followed by /{}/", printable(&self.rules.contexts[context].text))
            }
        }
    }
}
