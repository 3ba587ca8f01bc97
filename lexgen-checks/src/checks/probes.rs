//! Short texts of a rule, and what a mode makes of them.

use crate::automata::automaton::Automaton;
use crate::automata::dfa::StateId;
use crate::automata::runner::Runner;
use crate::reading::grammar::{ModeId, RuleId};
use crate::reading::pattern::{Pattern, SetPool};
use crate::support::gather::{Collection, Gather};

const MAX_TEXTS: usize = 8;

/// A few texts that `pattern` matches if its assertions hold, with each repeat at its least. There is one
/// for each alternative, while they last.
pub fn texts_of(pattern: &Pattern, pool: &SetPool) -> Vec<Vec<u8>> {
    match pattern {
        &Pattern::Set(set, unit) => {
            Vec::of(pool.sets[set].example().map(|symbol| unit.encode(&[symbol])))
        }
        Pattern::Look(..) | Pattern::Tag(_) => vec![Vec::new()],
        Pattern::Alternate(branches) => {
            branches.iter().flat_map(|branch| texts_of(branch, pool)).take(MAX_TEXTS).gather()
        }
        Pattern::Repeat(repeat) if repeat.min == 0 => vec![Vec::new()],
        Pattern::Repeat(repeat) => texts_of(&repeat.inner, pool)
            .iter()
            .map(|text| text.repeat(repeat.min as usize))
            .gather(),
        Pattern::Concat(parts) => {
            let mut texts = vec![Vec::new()];
            for part in parts {
                let ends = texts_of(part, pool);
                if ends.is_empty() {
                    return ends;
                }
                texts.resize(texts.len().max(ends.len()), texts[0].clone());
                for (index, text) in texts.iter_mut().enumerate() {
                    text.extend_from_slice(&ends[index % ends.len()]);
                }
            }
            texts
        }
    }
}

pub fn texts_of_rule(automaton: &Automaton, rule: RuleId) -> Vec<Vec<u8>> {
    let rules = &automaton.rules;
    rules.rules[rule].as_ref().map_or(Vec::new(), |rule| texts_of(&rule.pattern, &rules.pool))
}

/// The rules that match in a state of the subsets of `mode`, best first.
pub fn rules_at(
    automaton: &Automaton,
    mode: ModeId,
    state: StateId,
) -> impl Iterator<Item = RuleId> {
    automaton.modes[mode].subsets.matches[state].iter().map(|&id| automaton.nfa.fragments[id].rule)
}

/// Whether `rule` matches all of `text`, be it the winner or not.
pub fn is_matched(automaton: &Automaton, mode: ModeId, rule: RuleId, text: &[u8]) -> bool {
    let mut is_matched = false;
    Runner::new(automaton, text).attempt(&automaton.modes[mode].subsets.dfa, 0, &mut |step| {
        if let Some(state) = step.to.filter(|_| step.pos == text.len()) {
            is_matched |= rules_at(automaton, mode, state).any(|other| other == rule);
        }
    });
    is_matched
}

/// The best match of one length.
#[derive(Clone, Copy, PartialEq)]
pub struct Match {
    pub rule: RuleId,
    pub len: usize,
}

/// The matches at the end of `before`, shortest first. So the last one is the token.
pub fn matches(automaton: &Automaton, mode: ModeId, before: &[u8], text: &[u8]) -> Vec<Match> {
    let (subsets, input, mut all) =
        (&automaton.modes[mode].subsets, [before, text].concat(), Vec::new());
    Runner::new(automaton, &input).attempt(&subsets.dfa, before.len(), &mut |step| {
        let best = step.to.and_then(|state| rules_at(automaton, mode, state).next());
        all.add_all(best.map(|rule| Match { rule, len: step.pos - before.len() }));
    });
    all
}
