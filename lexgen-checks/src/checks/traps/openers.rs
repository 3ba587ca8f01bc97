//! An opener that a line comment outruns, as `--.*` does `--[[`. An opener competes by its own length.

use super::literal;
use crate::automata::automaton::Automaton;
use crate::checks::probes::{Match, matches, texts_of};
use crate::reading::grammar::{Action, Case, Grammar, ModeChange, ModeId, Piece, RuleId};
use crate::reading::pattern::{Pattern, SetPool, source_of};
use crate::support::diagnostic::Diagnostic;
use crate::support::gather::{Collection, Gather};
use crate::support::lint::Lint;
use crate::support::symbols::Unit;
use crate::support::text::{escape_pattern, sample};

/// A rule that takes each of these after the opener takes the rest of most lines.
const RESTS: [&[u8]; 3] = [b" note", b"a, b", b"1 + X."];

/// One way for a rule to open a block.
struct Block {
    opener: Vec<u8>,
    /// Its text so far as that is known.
    closer: Vec<u8>,
    /// What the rule must match for that: the opener, or all of a block that is one pattern.
    first_match: Vec<u8>,
    kind: Kind,
}

#[derive(Clone, Copy)]
enum Kind {
    Body,
    Pattern,
    Push,
    Callback,
}

fn blocks(action: &Action, pattern: &Pattern, pool: &SetPool) -> Vec<Block> {
    let kind = match action.change {
        _ if action.body.is_some() => Kind::Body,
        Some(ModeChange::Push { .. }) => Kind::Push,
        _ => match as_block(pattern, pool) {
            Some(block) => return vec![block],
            None if action.callback.is_some() => Kind::Callback,
            None => return Vec::new(),
        },
    };
    let pieces = action.until().into_iter().flat_map(|until| &until.closer);
    let closer =
        Vec::of(pieces.flat_map(|piece| {
            if let Piece::Text(text) = piece { text.clone() } else { Vec::new() }
        }));
    let block = |opener: Vec<u8>| Block {
        first_match: opener.clone(),
        opener,
        closer: closer.clone(),
        kind,
    };
    texts_of(pattern, pool).into_iter().map(block).gather()
}

/// A pattern with a repeat over lines between two texts, such as `--\[\[(?s:.)*?\]\]`.
fn as_block(pattern: &Pattern, pool: &SetPool) -> Option<Block> {
    let Pattern::Concat(parts) = pattern else { return None };
    let has = |part: &Pattern, c: char| {
        part.any(&|part| matches!(part, &Pattern::Set(set, _) if pool.sets[set].contains(c.into())))
    };
    let at = parts.iter().position(|part| {
        matches!(part, Pattern::Repeat(repeat) if repeat.max.is_none())
            && has(part, '\n')
            && has(part, 'a')
    })?;
    let text = |parts: &[Pattern]| {
        texts_of(&Pattern::Concat(parts.to_vec()), pool)
            .into_iter()
            .next()
            .filter(|text| !text.is_empty())
    };
    Some(Block {
        opener: text(&parts[..at])?,
        closer: text(&parts[at + 1..])?,
        first_match: text(parts)?,
        kind: Kind::Pattern,
    })
}

pub fn check(grammar: &Grammar, automaton: &Automaton, id: RuleId) -> Option<Diagnostic> {
    let (rule, action) = (&grammar.rules[id], grammar.action_of(id));
    let pattern = &automaton.rules.rules[id].as_ref()?.pattern;
    let modes = || grammar.modes.ids().filter(|&mode| grammar.depth_in(id, mode).is_some());
    let (Block { opener, closer, first_match, kind }, mode, rival) =
        blocks(action, pattern, &automaton.rules.pool).into_iter().find_map(|block| {
            let (mode, rival) = modes().find_map(|mode| {
                Some((mode, rival_of(automaton, mode, id, &block.first_match)?))
            })?;
            Some((block, mode, rival))
        })?;
    let other = grammar.action_of(rival);
    let takes = |text: &[u8]| {
        matches(automaton, mode, b"\n", &[text, b" a\n"].concat())
            .iter()
            .any(|found| found.rule == rival && found.len > text.len())
    };
    let takes_any_line = takes(b"note");
    // It opens something too, or it is the same token with more text, or it takes any line.
    if other.body.is_some()
        || matches!(kind, Kind::Push) && other.change == action.change
        || action.body.is_none() && takes_any_line
    {
        return None;
    }
    // In MATLAB, `%{` and `%}` each stand alone on a line, and are comments anywhere else.
    let may_be_by_lines =
        closer.starts_with(b"\n") || closer != opener && !closer.is_empty() && takes(&closer);
    let is_sure = !takes_any_line
        && !may_be_by_lines
        && match kind {
            Kind::Body => action.until().is_none_or(|until| until.padding.is_none()),
            Kind::Pattern => true,
            Kind::Push => {
                other.variant.is_none()
                    || grammar.action_name(grammar.rules[rival].action).contains("Comment")
            }
            Kind::Callback => false,
        };
    let message = format!(
        "{} loses unless its line ends with it, since {} is the longer match in {}",
        grammar.describe_rule(id),
        grammar.describe_rule(rival),
        sample(&[&first_match, RESTS[0]].concat())
    );
    // `except` takes no assertion, and under the flag `x` a comment would take the parenthesis.
    let (source, flag) =
        (source_of(&rule.pattern), if rule.case == Case::Sensitive { "" } else { "i" });
    let is_whole = !rule.is_literal
        && !pattern.has_look()
        && !source.contains("(?x")
        && !matches!(kind, Kind::Pattern);
    let start = match is_whole {
        true => format!("(?{flag}:{source})"),
        false => format!(
            "{}{}",
            if flag.is_empty() && !source.contains("(?i") { "" } else { "(?i)" },
            escape_pattern(&String::from_utf8_lossy(&opener))
        ),
    };
    let prefix = if rule.pattern.unit == Unit::Byte && start.is_ascii() { "b" } else { "" };
    let (span, except) =
        (grammar.span_of(rival), format!("{prefix}{}", literal(&format!("{start}(?s:.*)"))));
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
