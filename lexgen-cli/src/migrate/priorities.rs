//! Before logos 0.14 a class added 1 to a pattern's priority, and not 2. A rule that would now win in place
//! of another gets its old priority.

use lexgen_core::automata::automaton::{self, Automaton};
use lexgen_core::reading::grammar::{Case, Grammar, INITIAL, RuleId};
use lexgen_core::reading::pattern::{Pattern, SetPool};
use lexgen_core::reading::rules::EmptyMatch;
use lexgen_core::reading::syntax;
use lexgen_core::support::text::sample;

use super::edits::Edits;
use super::patterns::add_option;
use super::review::{Finding, declarations};

pub const LAST_AFFECTED: u32 = 13;

struct Upset {
    text: Vec<u8>,
    old_winner: RuleId,
    /// It now ranks as high, or higher.
    rival: RuleId,
    old_priority: usize,
}

/// A rule that is lowered may make way for a third, so it goes one at a time. No line is added.
pub fn restore(mut text: String, findings: &mut Vec<Finding>) -> String {
    loop {
        let upset = declarations(&text).iter().find_map(|input| {
            let grammar = syntax::read(input, &mut Vec::new());
            let automaton = automaton::build(&grammar, EmptyMatch::Refuse, &mut Vec::new())?;
            Some((find_upset(&grammar, &automaton)?, grammar))
        });
        let Some((Upset { text: example, old_winner, rival, old_priority }, grammar)) = upset
        else {
            return text;
        };
        let (mut edits, span) = (Edits::new(&text), grammar.rules[rival].pattern.span);
        add_option(span, &format!("priority = {old_priority}"), &mut edits);
        let message = format!(
            "a class counted 1 before logos 0.14 and counts 2 now, so {} got `priority = {old_priority}`, and {} still goes to {}",
            grammar.describe_rule(rival),
            sample(&example),
            grammar.describe_rule(old_winner),
        );
        findings.push(Finding { line: span.start().line, message });
        text = edits.finish().0;
    }
}

/// `ignore(case)` made a class of each letter, and `ignore(ascii_case)` two literals.
fn old_priority(pattern: &Pattern, case: Case, pool: &SetPool) -> usize {
    let of = |part| old_priority(part, case, pool);
    match pattern {
        &Pattern::Set(set, _) => {
            let is_letter = case == Case::IgnoreAscii && pool.sets[set].len() == 2;
            1 + usize::from(is_letter || pool.sets[set].as_single().is_some())
        }
        Pattern::Look(..) | Pattern::Tag(_) => 0,
        Pattern::Concat(parts) => parts.iter().map(of).fold(0, usize::saturating_add),
        Pattern::Alternate(branches) => branches.iter().map(of).min().unwrap_or(0),
        Pattern::Repeat(repeat) => of(&repeat.inner).saturating_mul(repeat.min as usize),
    }
}

fn find_upset(grammar: &Grammar, automaton: &Automaton) -> Option<Upset> {
    let (subsets, rules) = (&automaton.modes[INITIAL].subsets, &automaton.rules);
    let is_settled = |id: RuleId| {
        let rule = &grammar.rules[id];
        rule.priority.is_some() || rule.is_literal && rule.case != Case::Ignore
    };
    let now = |id: RuleId| rules.rules[id].as_ref().map_or(0, |rule| rule.rank.priority);
    let old = |id: RuleId| match &rules.rules[id] {
        Some(rule) if !is_settled(id) => {
            old_priority(&rule.pattern, grammar.rules[id].case, &rules.pool)
        }
        _ => now(id),
    };
    subsets.matches.entries().find_map(|(state, matches)| {
        let fragments = || matches.iter().map(|&fragment| &automaton.nfa.fragments[fragment]);
        let winner = fragments().max_by_key(|fragment| old(fragment.rule))?;
        let rival = fragments().find(|other| {
            other.action != winner.action
                && other.rank >= winner.rank
                && old(other.rule) < old(winner.rule)
                && !is_settled(other.rule)
        })?;
        let text = automaton.alphabet.spell(&subsets.dfa.shortest_paths().to(state));
        Some(Upset {
            text,
            old_winner: winner.rule,
            rival: rival.rule,
            old_priority: old(rival.rule),
        })
    })
}
