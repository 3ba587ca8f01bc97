//! Before logos 0.14 a class added 1 to a pattern's priority, and not 2. A rule that would now win in place
//! of another gets its old priority.

use std::ops::Range;

use lexgen_core::automata::automaton::{self, Automaton};
use lexgen_core::reading::grammar::{Case, Grammar, INITIAL, Rule, RuleId};
use lexgen_core::reading::pattern::source_of;
use lexgen_core::reading::rules::EmptyMatch;
use lexgen_core::reading::syntax;
use lexgen_core::support::index::IdVec;
use lexgen_core::support::text::{escape_pattern, sample};
use regex_syntax::ast::{Ast, Flag, RepetitionKind, RepetitionRange, parse::Parser};

use super::attributes::bare_skip;
use super::edits::Edits;
use super::files::tokenize;
use super::patterns::add_option;
use super::review::{Finding, declarations};

pub const LAST_AFFECTED: u32 = 13;

struct Lowering {
    pattern: Range<usize>,
    priority: usize,
    finding: Finding,
}

/// No line is added.
pub fn restore(text: &str, findings: &mut Vec<Finding>) -> String {
    let (mut edits, mut done) = (Edits::new(text), Vec::new());
    let tokens = tokenize(text).unwrap_or_default();
    let Ok(file) = syn::parse2(tokens.clone()) else { return text.to_owned() };
    for input in declarations(&file, text) {
        let grammar = syntax::read(&input, &mut Vec::new());
        let automaton = automaton::build(&grammar, EmptyMatch::Refuse, &mut Vec::new());
        for Lowering { pattern, priority, finding } in
            automaton.iter().flat_map(|automaton| lowerings(&grammar, automaton))
        {
            if !done.contains(&pattern) {
                let skip = bare_skip(tokens.clone(), &pattern);
                add_option(pattern.clone(), skip, &format!("priority = {priority}"), &mut edits);
                done.push(pattern);
                findings.push(finding);
            }
        }
    }
    edits.finish().0
}

/// A rule that is not lowered ranks no lower than it did, so each old winner then wins again.
fn lowerings(grammar: &Grammar, automaton: &Automaton) -> Vec<Lowering> {
    let (subsets, rules) = (&automaton.modes[INITIAL].subsets, &automaton.rules.rules);
    let mut now: IdVec<RuleId, usize> =
        rules.iter().map(|rule| rule.as_ref().map_or(0, |rule| rule.rank.priority)).collect();
    let old: IdVec<RuleId, usize> = grammar
        .rules
        .entries()
        .map(|(id, rule)| old_priority(grammar, rule).unwrap_or(now[id]))
        .collect();
    let (paths, mut all, mut count) = (subsets.dfa.shortest_paths(), Vec::new(), usize::MAX);
    // A rule that is lowered may have been the winner elsewhere.
    while std::mem::replace(&mut count, all.len()) != all.len() {
        for (state, matches) in subsets.matches.entries() {
            let rivals = || matches.iter().map(|&fragment| automaton.nfa.fragments[fragment].rule);
            let Some(winner) = rivals().max_by_key(|&rule| old[rule]) else { continue };
            for rule in
                rivals().filter(|&rule| grammar.rules[rule].action != grammar.rules[winner].action)
            {
                // At equal priority a `#[token]` wins.
                let rank = |rule: RuleId| (now[rule], grammar.rules[rule].is_literal);
                if old[rule] >= old[winner] || rank(rule) < rank(winner) || now[rule] == old[rule] {
                    continue;
                }
                let (span, priority) = (grammar.span_of(rule), old[rule]);
                let message = format!(
                    "a class counted 1 before logos 0.14 and counts 2 now, so {} got `priority = {priority}`, and {} still goes to {}",
                    grammar.describe_rule(rule),
                    sample(&automaton.alphabet.spell(&paths.to(state))),
                    grammar.describe_rule(winner),
                );
                all.push(Lowering {
                    pattern: span.byte_range(),
                    priority,
                    finding: Finding::at(span, message),
                });
                now[rule] = priority;
            }
        }
    }
    all
}

/// `None` if it is the same. It goes by how the pattern is written, since `[.]` was a class and `\.` was not.
fn old_priority(grammar: &Grammar, rule: &Rule) -> Option<usize> {
    let folds = rule.case == Case::Ignore;
    if rule.priority.is_some() || rule.is_literal && !folds {
        return None;
    }
    let mut source = if rule.is_literal {
        escape_pattern(&source_of(&rule.pattern))
    } else {
        source_of(&rule.pattern)
    };
    // A subpattern could name only those before it.
    for subpattern in grammar.subpatterns.iter().rev() {
        source = source.replace(
            &format!("(?&{})", subpattern.name),
            &format!("(?:{})", source_of(&subpattern.pattern)),
        );
    }
    Some(count(&Parser::new().parse(&source).ok()?, &mut { folds }))
}

/// Where case `folds`, each letter was a class.
fn count(ast: &Ast, folds: &mut bool) -> usize {
    match ast {
        Ast::Empty(_) | Ast::Assertion(_) => 0,
        Ast::Flags(set) => {
            *folds = set.flags.flag_state(Flag::CaseInsensitive).unwrap_or(*folds);
            0
        }
        Ast::Literal(literal)
            if !(*folds && (literal.c.is_lowercase() || literal.c.is_uppercase())) =>
        {
            2
        }
        Ast::Group(group) => {
            let own = group.flags().and_then(|flags| flags.flag_state(Flag::CaseInsensitive));
            count(&group.ast, &mut own.unwrap_or(*folds))
        }
        Ast::Concat(concat) => {
            concat.asts.iter().map(|part| count(part, folds)).fold(0, usize::saturating_add)
        }
        Ast::Alternation(all) => {
            all.asts.iter().map(|branch| count(branch, folds)).min().unwrap_or(0)
        }
        Ast::Repetition(repetition) => {
            let least = match repetition.op.kind {
                RepetitionKind::ZeroOrOne | RepetitionKind::ZeroOrMore => 0,
                RepetitionKind::OneOrMore => 1,
                RepetitionKind::Range(
                    RepetitionRange::Exactly(least)
                    | RepetitionRange::AtLeast(least)
                    | RepetitionRange::Bounded(least, _),
                ) => least,
            };
            count(&repetition.ast, folds).saturating_mul(least as usize)
        }
        _ => 1,
    }
}
