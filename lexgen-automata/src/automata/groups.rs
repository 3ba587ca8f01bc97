//! Where the groups of a token are.
//!
//! A bound that lies a fixed number of bytes from either end of the token is known here. The others
//! come from a [`tagged`] automaton, which reads the token a second time.

use crate::automata::tagged::{self, Tagged};
use crate::reading::grammar::{ActionId, Grammar, RuleId};
use crate::reading::pattern::{Pattern, SetPool, TagId};
use crate::reading::rules::Rules;
use crate::support::diagnostic::Diagnostic;
use crate::support::gather::{Collection, Gather};
use crate::support::index::{Id, IdVec};
use crate::support::limits::Limit;
use crate::support::symbols::Unit;
use crate::support::text::sample;

pub struct Groups {
    pub groups: Vec<Group>,
    /// `None` if all bounds are fixed.
    pub pass: Option<Tagged>,
}

#[derive(Clone)]
pub struct Group {
    pub name: String,
    pub bounds: [Bound; 2],
    /// A token in which it takes no part.
    pub absent_in: Option<Vec<u8>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Bound {
    AfterStart(usize),
    BeforeEnd(usize),
    /// An index into the result of the second pass.
    Mark(usize),
}

impl Groups {
    pub fn named(&self, name: &str) -> Option<&Group> {
        self.groups.iter().find(|group| group.name == name)
    }
}

pub fn build(
    grammar: &Grammar,
    rules: &Rules,
    diagnostics: &mut Vec<Diagnostic>,
) -> IdVec<ActionId, Option<Groups>> {
    let mut all = IdVec::of(grammar.actions.iter().map(|_| None));
    for (id, rule) in grammar.rules.entries() {
        let Some(pattern) = rules.rules[id].as_ref().and_then(|rule| rule.tagged.as_ref()) else {
            continue;
        };
        match of_rule(grammar, &rules.pool, id, pattern) {
            Ok(groups) => check_absences(grammar, id, all[rule.action].insert(groups), diagnostics),
            Err(limit) => {
                let owner = format!("finding the groups of {}", grammar.describe_rule(id));
                diagnostics.push(grammar.options.limits.exceeded(limit, &owner, rule.pattern.span));
            }
        }
    }
    all
}

fn of_rule(
    grammar: &Grammar,
    pool: &SetPool,
    rule: RuleId,
    pattern: &Pattern,
) -> Result<Groups, Limit> {
    let names = grammar.action_of(rule).group_names();
    let mut parts = Vec::new();
    flatten(pattern, &mut parts);
    let mut marked = Vec::new();
    let bounds = Vec::of((0..2 * names.len()).map(TagId::new).map(|tag| {
        fixed_bound(&parts, pool, tag).unwrap_or_else(|| {
            marked.push(tag);
            Bound::Mark(marked.len() - 1)
        })
    }));
    let pass = match marked.is_empty() {
        true => None,
        false => Some(tagged::build(grammar, rule, pool, &Pattern::Concat(parts), &marked)?),
    };
    let group = |(name, &bounds): (&str, &[Bound; 2])| {
        let absent_in = match (bounds, &pass) {
            ([Bound::Mark(mark), _], Some(pass)) => pass.text_without(mark),
            _ => None,
        };
        Group { name: name.to_owned(), bounds, absent_in }
    };
    Ok(Groups { groups: names.into_iter().zip(bounds.as_chunks().0).map(group).gather(), pass })
}

/// The parts that every match passes in turn, less the assertions, which are known to hold.
fn flatten(pattern: &Pattern, parts: &mut Vec<Pattern>) {
    match pattern {
        Pattern::Concat(inner) => inner.iter().for_each(|part| flatten(part, parts)),
        Pattern::Look(..) => {}
        _ => parts.push(pattern.clone()),
    }
}

fn fixed_bound(parts: &[Pattern], pool: &SetPool, tag: TagId) -> Option<Bound> {
    // If a subpattern brings a group twice, the last counts.
    let is_tag = |part: &Pattern| matches!(part, Pattern::Tag(other) if *other == tag);
    let index =
        parts.iter().rposition(|part| part.any(&is_tag)).filter(|&index| is_tag(&parts[index]))?;
    let before = total_len(&parts[..index], pool).map(Bound::AfterStart);
    before.or_else(|| total_len(&parts[index..], pool).map(Bound::BeforeEnd))
}

fn total_len(parts: &[Pattern], pool: &SetPool) -> Option<usize> {
    parts.iter().try_fold(0usize, |total, part| total.checked_add(fixed_len(part, pool)?))
}

/// In bytes, if all matches have the same.
fn fixed_len(pattern: &Pattern, pool: &SetPool) -> Option<usize> {
    match pattern {
        Pattern::Look(..) | Pattern::Tag(_) => Some(0),
        Pattern::Set(_, Unit::Byte) => Some(1),
        &Pattern::Set(set, Unit::Char) => {
            let ranges = pool.sets[set].ranges();
            let [least, most] = [ranges.first()?.low, ranges.last()?.high]
                .map(|code| char::from_u32(code).map(char::len_utf8));
            least.filter(|_| least == most)
        }
        Pattern::Concat(parts) => total_len(parts, pool),
        Pattern::Alternate(branches) => branches
            .iter()
            .map(|branch| fixed_len(branch, pool))
            .reduce(|a, b| a.filter(|_| a == b))?,
        Pattern::Repeat(repeat) if repeat.max == Some(repeat.min) => {
            fixed_len(&repeat.inner, pool)?.checked_mul(repeat.min as usize)
        }
        Pattern::Repeat(_) => None,
    }
}

fn check_absences(
    grammar: &Grammar,
    rule: RuleId,
    groups: &Groups,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for usage in &grammar.action_of(rule).groups {
        if let Some(help) = usage.absence_help
            && let Some(Group { name, absent_in: Some(text), .. }) = groups.named(&usage.name)
        {
            let (rule, text) = (grammar.describe_rule(rule), sample(text));
            let message = format!("the group `{name}` takes no part when {rule} matches {text}");
            diagnostics.push(Diagnostic::error(usage.span, message, help));
        }
    }
}
