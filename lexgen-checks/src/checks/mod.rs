//! Finds ties, rules that never win, modes that nothing enters, and silent traps.

#[cfg(feature = "tools")]
mod notes;
mod probes;
mod traps;
mod witness;

use std::cell::LazyCell;

use crate::automata::automaton::{Automaton, ModeAutomaton};
use crate::automata::dfa::{Dfa, StateId};
use crate::reading::grammar::{ActionId, Grammar, INITIAL, Mode, ModeChange, ModeId, RuleId};
use crate::support::diagnostic::Diagnostic;
use crate::support::gather::{Collection, Gather};
use crate::support::graph;
use crate::support::index::IdVec;
use crate::support::lint::Lint;
use crate::support::map::Set;
use crate::support::text::sample;
use witness::{Example, Witness};

/// Two rules of equal rank and different actions, in the order of their declaration.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Tie {
    first: RuleId,
    second: RuleId,
}

pub fn check(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Vec<Diagnostic>) {
    check_ties(grammar, automaton, diagnostics);
    check_closer_contexts(grammar, automaton, diagnostics);
    // A wrong rule is missing from the automaton, so a warning might only follow from that.
    if diagnostics.iter().any(Diagnostic::is_error) {
        return;
    }
    if !grammar.options.allowed.contains(&Lint::UnreachableRule) {
        check_unreachable_rules(grammar, automaton, diagnostics);
    }
    if !grammar.options.allowed.contains(&Lint::UnusedMode) {
        check_unused_modes(grammar, diagnostics);
    }
    diagnostics.add_all(traps::find(grammar, automaton));
    #[cfg(feature = "tools")]
    notes::check(grammar, automaton, diagnostics);
}

/// Such a context is tried wherever the closer's text stands, so only a bound keeps the search linear.
fn check_closer_contexts(
    grammar: &Grammar,
    automaton: &Automaton,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for (id, action) in grammar.actions.entries() {
        let Some(until) = action.until() else { continue };
        let contexts = automaton.rules.closers[id].both().into_iter();
        for (context, text) in contexts.zip([&until.followed_by, &until.not_followed_by]) {
            if let Some((context, text)) = context.zip(text.as_ref())
                && is_unbounded(&automaton.contexts[context])
            {
                let message = format!(
                    "the context of the closer of `{}` has no greatest length",
                    grammar.action_name(id)
                );
                diagnostics.push(Diagnostic::error(
                    text.span,
                    message,
                    "bound the repeat, as with `{0,80}` for `*`",
                ));
            }
        }
    }
}

fn is_unbounded(dfa: &Dfa) -> bool {
    !graph::cycles(&dfa.graph(), &dfa.states.ids().gather::<Vec<_>>()).is_empty()
}

fn ties_at(automaton: &Automaton, mode: &ModeAutomaton, state: StateId) -> Vec<Tie> {
    let mut matches = mode.subsets.matches[state].iter().map(|&id| &automaton.nfa.fragments[id]);
    let Some(best) = matches.next() else { return Vec::new() };
    let rivals = matches
        .take_while(|other| other.rank == best.rank)
        .filter(|other| other.action != best.action);
    rivals.map(|other| Tie { first: best.rule, second: other.rule }).gather()
}

fn check_ties(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Vec<Diagnostic>) {
    let mut reported = Set::default();
    for mode in automaton.modes.iter() {
        let ties: IdVec<StateId, Vec<Tie>> =
            mode.subsets.matches.ids().map(|state| ties_at(automaton, mode, state)).gather();
        let wanted: Vec<StateId> = ties.ids().filter(|&state| !ties[state].is_empty()).gather();
        let paths = LazyCell::new(|| mode.subsets.dfa.shortest_paths());
        for Witness { state, example } in witness::find(automaton, &mode.subsets.dfa, &wanted) {
            for &tie in ties[state].iter().filter(|&&tie| reported.insert(tie)) {
                let example = example.clone().unwrap_or_else(|| Example {
                    token: automaton.alphabet.spell(&paths.to(state)),
                    after: Vec::new(),
                });
                diagnostics.push(tie_error(grammar, automaton, tie, example));
            }
        }
    }
}

fn tie_error(grammar: &Grammar, automaton: &Automaton, tie: Tie, example: Example) -> Diagnostic {
    let mut text = sample(&example.token);
    if !example.after.is_empty() {
        text += &format!(" before {}", sample(&example.after));
    }
    let priority = automaton.rules.rules[tie.first].as_ref().map_or(0, |rule| rule.rank.priority);
    let [first, second] = [tie.first, tie.second].map(|rule| grammar.describe_rule(rule));
    let error = Diagnostic::error(
        grammar.span_of(tie.second),
        format!("{first} and {second} both match {text}, at priority {priority}"),
        format!("give the one that should win `priority = {}`", priority.saturating_add(1)),
    );
    error.with_related(grammar.span_of(tie.first), "the other rule")
}

#[derive(Clone, Default)]
struct Record {
    /// Its action is taken for some input that it matches.
    has_won: bool,
    beaten_by: Vec<RuleId>,
    first_loss: Option<(ModeId, StateId)>,
}

fn check_unreachable_rules(
    grammar: &Grammar,
    automaton: &Automaton,
    diagnostics: &mut Vec<Diagnostic>,
) {
    const NAMED_WINNERS: usize = 3;
    let fragments = &automaton.nfa.fragments;
    let mut records = IdVec::<RuleId, _>::filled(Record::default(), grammar.rules.len());
    for (mode_id, mode) in automaton.modes.entries() {
        for (state, matches) in mode.subsets.matches.entries() {
            for fragment in matches.iter().map(|&id| &fragments[id]) {
                let (best, record) = (&fragments[matches[0]], &mut records[fragment.rule]);
                record.has_won |= best.action == fragment.action;
                record.first_loss.get_or_insert((mode_id, state));
                if record.beaten_by.len() < NAMED_WINNERS && !record.beaten_by.contains(&best.rule)
                {
                    record.beaten_by.push(best.rule);
                }
            }
        }
    }

    let mut paths = IdVec::<ModeId, _>::from_iter(automaton.modes.iter().map(|_| None));
    for (rule, record) in records.entries().filter(|(_, record)| !record.has_won) {
        let (name, span) = (grammar.describe_rule(rule), grammar.span_of(rule));
        let allow = "or add `#[lexer(allow(unreachable_rule))]`";
        let Some((mode, state)) = record.first_loss else {
            let help =
                format!("look for an empty class or an `except` that removes everything, {allow}");
            diagnostics.push(Diagnostic::warning(span, format!("{name} matches nothing"), help));
            continue;
        };
        let paths =
            paths[mode].get_or_insert_with(|| automaton.modes[mode].subsets.dfa.shortest_paths());
        let example = sample(&automaton.alphabet.spell(&paths.to(state)));
        let winners: Vec<String> =
            record.beaten_by.iter().map(|&winner| grammar.describe_rule(winner)).gather();
        let warning = Diagnostic::warning(
            span,
            format!(
                "{name} can never win: what it matches, such as {example}, goes to {}",
                winners.join(" or ")
            ),
            format!("raise its `priority`, remove it, {allow}"),
        );
        diagnostics.push(
            warning.with_related(grammar.span_of(record.beaten_by[0]), "shadowed by this rule"),
        );
    }
}

fn check_unused_modes(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    if !grammar.has_modes() {
        return;
    }
    let names: IdVec<ModeId, String> =
        grammar.modes.ids().map(|mode| grammar.mode_name(mode)).gather();
    let entered_by = |action: ActionId| {
        let action = &grammar.actions[action];
        // A closure that names a mode is taken to enter it.
        let code = action
            .callback
            .as_ref()
            .map(|callback| callback.tokens.to_string())
            .unwrap_or_default();
        let words: Vec<&str> = code.split(|c: char| !c.is_alphanumeric() && c != '_').gather();
        let is_entered = |&mode: &ModeId| {
            let is_target = match action.change {
                Some(ModeChange::Goto(to)) => to == mode,
                Some(ModeChange::Push { mode: to, back }) => to == mode || back == Some(mode),
                Some(ModeChange::Pop) | None => false,
            };
            is_target || words.contains(&&*names[mode])
        };
        names.ids().filter(is_entered).gather::<Vec<_>>()
    };
    let successors = |(id, mode): (ModeId, &Mode)| {
        let rules =
            grammar.rules.iter().filter(|rule| rule.modes.contains(&id)).map(|rule| rule.action);
        rules.chain(mode.end).chain(mode.fallback).flat_map(entered_by).chain(mode.parent).gather()
    };
    let mut is_unused = IdVec::filled(true, names.len());
    graph::postorder(&grammar.modes.entries().map(successors).gather(), [INITIAL], &mut is_unused);
    for name in names
        .ids()
        .filter(|&mode| is_unused[mode])
        .filter_map(|mode| grammar.modes[mode].name.as_ref())
    {
        diagnostics.push(Diagnostic::warning(
            name.span(),
            format!("nothing enters the mode `{name}`"),
            format!("give a rule `push = {name}` or `goto = {name}`; if your code enters it, add `#[lexer(allow(unused_mode))]`"),
        ));
    }
}
