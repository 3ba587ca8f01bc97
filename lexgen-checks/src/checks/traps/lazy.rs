//! A lazy repeat after which the match may end, so that it never takes more than it must.

use crate::automata::automaton::Automaton;
use crate::checks::probes::{is_matched, texts_of};
use crate::reading::grammar::{Grammar, RuleId};
use crate::reading::pattern::{Pattern, Repeat, source_of};
use crate::support::diagnostic::{Diagnostic, Excerpt};
use crate::support::gather::Collection;
use crate::support::lint::Lint;
use crate::support::text::sample;

const MAX_FOR_A_RULE: usize = 8;

struct Idle<'a> {
    repeat: &'a Repeat,
    /// The parts on the way to it.
    before: Vec<&'a [Pattern]>,
}

pub fn check(grammar: &Grammar, automaton: &Automaton, id: RuleId, found: &mut Vec<Diagnostic>) {
    let Some(rule) = &automaton.rules.rules[id] else { return };
    // With one of these, the repeat reads on until that holds.
    if rule.followed_by.or(rule.not_followed_by).is_some() || !rule.pattern.is_lazy() {
        return;
    }
    let (text, mut idle) = (&grammar.rules[id].pattern, Vec::new());
    find_at_end(&rule.pattern, &mut Vec::new(), &mut idle);
    for Idle { repeat, before } in idle {
        let first =
            |part| texts_of(part, &automaton.rules.pool).into_iter().next().unwrap_or_default();
        let (once, head) =
            (first(&repeat.inner), Vec::of(before.into_iter().flatten().flat_map(first)));
        let example = [head, once.repeat(repeat.min as usize + 1)].concat();
        // A later part may take that text, or an `except` make the repeat read on.
        if is_matched(automaton, grammar.rules[id].modes[0], id, &example) {
            continue;
        }
        let message = format!(
            "nothing must follow the lazy repeat in {}, so it never takes more than it must: in {} it leaves the last {}",
            grammar.describe_rule(id),
            sample(&example),
            sample(&once),
        );
        let (pattern, range) = (source_of(text), repeat.place.clone());
        let fix = match pattern[range.clone()].strip_suffix('?').filter(|greedy| !greedy.is_empty())
        {
            Some(greedy) => format!("make it greedy with `{greedy}`, or say what must follow it"),
            None => "make it greedy, or say what must follow it".to_owned(),
        };
        let trap = Diagnostic::trap(Lint::TrailingLazyRepeat, text.span, message, &fix);
        found.push(Diagnostic { excerpt: Some(Excerpt { pattern, range }), ..trap });
    }
}

/// The match may end right after `pattern`.
fn find_at_end<'a>(
    pattern: &'a Pattern,
    before: &mut Vec<&'a [Pattern]>,
    idle: &mut Vec<Idle<'a>>,
) {
    match pattern {
        _ if idle.len() >= MAX_FOR_A_RULE => {}
        Pattern::Set(..) | Pattern::Look(..) | Pattern::Tag(_) => {}
        Pattern::Alternate(branches) => {
            branches.iter().for_each(|branch| find_at_end(branch, before, idle))
        }
        Pattern::Concat(parts) => {
            for at in parts.iter().rposition(|part| !is_optional(part)).unwrap_or(0)..parts.len() {
                before.push(&parts[..at]);
                find_at_end(&parts[at], before, idle);
                before.pop();
            }
        }
        Pattern::Repeat(repeat) => {
            if !repeat.is_greedy && repeat.max != Some(repeat.min) && repeat.inner.consumes() {
                idle.push(Idle { repeat, before: before.clone() });
            }
            if repeat.min <= 1 {
                find_at_end(&repeat.inner, before, idle);
            }
        }
    }
}

/// Whether it matches the empty string anywhere.
fn is_optional(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Set(..) | Pattern::Look(..) => false,
        Pattern::Tag(_) => true,
        Pattern::Concat(parts) => parts.iter().all(is_optional),
        Pattern::Alternate(branches) => branches.iter().any(is_optional),
        Pattern::Repeat(repeat) => repeat.min == 0 || is_optional(&repeat.inner),
    }
}
