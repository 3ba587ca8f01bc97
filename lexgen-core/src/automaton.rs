//! The stages from a grammar to its checked, minimal automata.

use crate::alphabet::{self, Alphabet};
use crate::check;
use crate::determinize::{Explosion, Subsets, determinize};
use crate::dfa::Dfa;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ModeId};
use crate::index::IdVec;
use crate::limits::Limit;
use crate::minimize::minimize;
use crate::nfa::{self, Condition, FragmentId, Nfa};
use crate::rules::{self, ContextId, EmptyMatch, Rules};
use crate::text::printable;

pub struct Automaton {
    pub rules: Rules,
    pub nfa: Nfa,
    pub alphabet: Alphabet,
    pub modes: IdVec<ModeId, ModeAutomaton>,
    /// Minimal. Each accepts at its first match and reads no further.
    pub contexts: IdVec<ContextId, Dfa>,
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
            let span = grammar.rules[rule].pattern.span;
            diagnostics.push(limits.exceeded(Limit::DfaStates, &grammar.describe_rule(rule), span));
        };
        determinize(&nfa, &alphabet, fragments, limits.dfa_states).map_err(report).ok()
    };
    let contexts =
        nfa.contexts.iter().map(|&fragment| Some(minimize(&subsets_of(&[fragment])?.dfa)));
    let contexts = contexts.collect::<Option<_>>()?;
    let modes = grammar.modes.ids().map(|mode| {
        let fragments = nfa.rule_fragments(|rule| grammar.rules[rule].modes.contains(&mode));
        let subsets = subsets_of(&fragments)?;
        Some(ModeAutomaton { fragments, minimal: minimize(&subsets.dfa), subsets })
    });
    let modes = modes.collect::<Option<_>>()?;

    let automaton = Automaton { rules, nfa, alphabet, modes, contexts };
    check::check(grammar, &automaton, diagnostics);
    Some(automaton)
}

impl Automaton {
    pub fn describe_condition(&self, condition: Condition) -> String {
        match condition {
            Condition::Look(look) | Condition::LookAtStart(look) => look.describe(),
            Condition::Context(context) => {
                format!("followed by /{}/", printable(&self.rules.contexts[context].text))
            }
        }
    }
}
