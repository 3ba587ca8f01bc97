//! An opener that a line comment outruns, as `--.*` does `--[[`. An opener competes by its own length.

use super::literal;
use crate::automata::automaton::Automaton;
use crate::checks::probes::{Match, matches, texts_of_rule};
use crate::reading::grammar::{Grammar, ModeChange, ModeId, RuleId};
use crate::reading::pattern::source_of;
use crate::support::diagnostic::Diagnostic;
use crate::support::lint::Lint;
use crate::support::symbols::Unit;
use crate::support::text::{escape_pattern, sample};

/// A rule that takes each of these after the opener takes the rest of most lines.
const RESTS: [&[u8]; 3] = [b" note", b"a, b", b"1 + X."];

pub fn check(grammar: &Grammar, automaton: &Automaton, id: RuleId) -> Option<Diagnostic> {
    let (rule, action) = (&grammar.rules[id], &grammar.actions[grammar.rules[id].action]);
    let pushes = matches!(action.change, Some(ModeChange::Push { .. }));
    if action.body.is_none() && !pushes && action.callback.is_none() {
        return None;
    }
    let modes =
        Vec::from_iter(grammar.modes.ids().filter(|&mode| grammar.depth_in(id, mode).is_some()));
    let (opener, mode, rival) = texts_of_rule(automaton, id).into_iter().find_map(|opener| {
        let (mode, rival) =
            modes.iter().find_map(|&mode| Some((mode, rival_of(automaton, mode, id, &opener)?)))?;
        Some((opener, mode, rival))
    })?;
    let other = &grammar.actions[grammar.rules[rival].action];
    // It opens something too, or it is the same token with more text.
    if other.body.is_some() || pushes && other.change == action.change {
        return None;
    }
    let is_comment =
        matches(automaton, mode, b"\n", b"note a\n").iter().all(|found| found.rule != rival);
    let is_sure = is_comment
        && (action.body.is_some() || pushes)
        && action.until().is_none_or(|until| until.padding.is_none());
    if action.body.is_none() && !is_comment {
        return None;
    }
    let message = format!(
        "{} opens only at the end of a line, since {} is the longer match in {}",
        grammar.describe_rule(id),
        grammar.describe_rule(rival),
        sample(&[&opener, RESTS[0]].concat())
    );
    let has_look = automaton.rules.rules[id].as_ref()?.pattern.has_look();
    let start = match rule.is_literal || has_look {
        true => escape_pattern(&String::from_utf8_lossy(&opener)),
        false => format!("(?:{})", source_of(&rule.pattern)),
    };
    let prefix = if rule.pattern.unit == Unit::Byte && start.is_ascii() { "b" } else { "" };
    let (span, except) = (
        grammar.rules[rival].pattern.span,
        format!("{prefix}{}", literal(&format!("{start}(?s:.*)"))),
    );
    let fix = match (&grammar.rules[rival].except, other.variant) {
        (Some(_), _) => format!("add {except} to the longer rule's `except`, as an alternative"),
        (None, Some(_)) => format!("give the longer rule `except = {except}`"),
        (None, None) => {
            format!("give the longer rule `except = {except}`, as in `skip(\"...\", except = ...)`")
        }
    };
    let found = if is_sure {
        Diagnostic::trap(Lint::ShadowedOpener, span, message, &fix)
    } else {
        Diagnostic::note(span, message, fix)
    };
    Some(found.with_related(rule.pattern.span, "this opener is lost"))
}

/// The rule that takes the rest of a line on which `rule` has matched `opener`.
fn rival_of(automaton: &Automaton, mode: ModeId, rule: RuleId, opener: &[u8]) -> Option<RuleId> {
    let rivals = RESTS.map(|rest| {
        let all = matches(automaton, mode, b"", &[opener, rest, b"\n"].concat());
        let last =
            all.last().filter(|last| last.rule != rule && last.len >= opener.len() + rest.len())?;
        all.contains(&Match { rule, len: opener.len() }).then_some(last.rule)
    });
    rivals[0].filter(|_| rivals.iter().all(|rival| *rival == rivals[0]))
}
