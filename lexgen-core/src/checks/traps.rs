//! Notes on grammars that build, and probably do not do what was meant.

use rustc_hash::FxHashSet;

use crate::automata::automaton::Automaton;
use crate::automata::dfa::StateId;
use crate::inspect::interpret::Interpreter;
use crate::reading::grammar::{Grammar, ModeId, RuleId};
use crate::support::diagnostic::Diagnostic;
use crate::support::text::sample;

pub fn check(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Vec<Diagnostic>) {
    check_context_lengths(grammar, automaton, diagnostics);
    check_sizes(grammar, automaton, diagnostics);
    check_swallowed_tokens(grammar, automaton, diagnostics);
    check_literals(grammar, diagnostics);
    check_missing_skips(grammar, automaton, diagnostics);
    check_missing_ends(grammar, diagnostics);
}

fn is_skip(grammar: &Grammar, rule: RuleId) -> bool {
    grammar.actions[grammar.rules[rule].action].variant.is_none()
}

/// A skip rule that matches a token's text too, and wins once one more symbol follows.
fn check_swallowed_tokens(
    grammar: &Grammar,
    automaton: &Automaton,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut reported = FxHashSet::default();
    for subsets in automaton.modes.iter().map(|mode| &mode.subsets) {
        let rules_at = |state: StateId| {
            subsets.matches[state].iter().map(|&id| automaton.nfa.fragments[id].rule)
        };
        for (id, state) in
            subsets.dfa.states.entries().filter(|&(id, _)| subsets.matches[id].len() > 1)
        {
            let Some(token) = rules_at(id).next().filter(|&rule| !is_skip(grammar, rule)) else {
                continue;
            };
            let swallowed = state.edges.iter().filter(|_| !state.is_test()).find_map(|edge| {
                let skip = rules_at(edge.target).next().filter(|&rule| is_skip(grammar, rule))?;
                rules_at(id).any(|rule| rule == skip).then_some((skip, edge.class))
            });
            let Some((skip, class)) = swallowed.filter(|&(skip, _)| reported.insert((skip, token)))
            else {
                continue;
            };
            let text = automaton
                .alphabet
                .spell(&[subsets.dfa.shortest_paths().to(id), vec![class]].concat());
            let [skipper, victim] = [skip, token].map(|rule| grammar.describe_rule(rule));
            let note = Diagnostic::note(
                grammar.rules[skip].pattern.span,
                format!("{skipper} can swallow {victim}: it skips all of {}", sample(&text)),
                "the longest match wins; take the token's text out of the skip rule, as `[^\\S\\n]+` does for line ends",
            );
            diagnostics
                .push(note.with_related(grammar.rules[token].pattern.span, "this token is lost"));
        }
    }
}

fn check_literals(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    for (id, rule) in grammar.rules.entries() {
        if rule.is_literal && looks_like_pattern(&rule.pattern.bytes) {
            diagnostics.push(Diagnostic::note(
                rule.pattern.span,
                format!(
                    "{} looks like a pattern, but `#[token]` matches only this very text",
                    grammar.describe_rule(id)
                ),
                "for a pattern, write `#[regex]` in place of `#[token]`",
            ));
        }
    }
}

/// Operators such as `[]`, `.*` and `||`, and escapes such as `\n`, do not count.
fn looks_like_pattern(text: &[u8]) -> bool {
    let is_word = u8::is_ascii_alphanumeric;
    let has_range =
        text.windows(3).any(|part| is_word(&part[0]) && part[1] == b'-' && is_word(&part[2]));
    has_range && text.contains(&b'[') && text.contains(&b']')
        || text.windows(3).any(|part| match part {
            [before, b']' | b')', b'+' | b'*'] => !matches!(before, b'[' | b'('),
            [b'\\', b'd' | b's' | b'w', b'+' | b'*'] | [b'\\', b'p', b'{'] => true,
            [before, b'|', after] => is_word(before) && is_word(after),
            _ => false,
        })
}

/// A skip rule of the first mode alone, whose text is an error in another.
fn check_missing_skips(
    grammar: &Grammar,
    automaton: &Automaton,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if grammar.modes.len() == 1 {
        return;
    }
    let subsets = &automaton.modes[grammar.first_mode].subsets;
    let (paths, mut seen) = (subsets.dfa.shortest_paths(), FxHashSet::default());
    for (state, matches) in subsets.matches.entries() {
        let Some(id) = matches.first().map(|&fragment| automaton.nfa.fragments[fragment].rule)
        else {
            continue;
        };
        let rule = &grammar.rules[id];
        if !is_skip(grammar, id)
            || grammar.actions[rule.action].change.is_some()
            || rule.modes.len() > 1
            || !seen.insert(id)
        {
            continue;
        }
        let text = automaton.alphabet.spell(&paths.to(state));
        let lacks = |&mode: &ModeId| {
            let attempt = Interpreter::new(grammar, automaton, &text).attempt(
                &automaton.modes[mode].minimal,
                0,
                &mut drop,
            );
            attempt.stop == 0 && grammar.modes[mode].fallback.is_none()
        };
        if let Some((lacking, list)) = describe_modes(grammar, lacks) {
            let (name, text) = (grammar.describe_rule(id), sample(&text));
            diagnostics.push(Diagnostic::note(
                rule.pattern.span,
                format!("{name} serves only the first mode, so {text} is an error in {lacking}"),
                format!("to skip it there too, write `skip(\"...\", mode({list}))`"),
            ));
        }
    }
}

fn check_missing_ends(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let Some(end) = grammar.modes[grammar.first_mode].end else { return };
    let Some((lacking, list)) = describe_modes(grammar, |&mode| grammar.modes[mode].end.is_none())
    else {
        return;
    };
    let variant = grammar.actions[end].variant.map(|variant| &grammar.variants[variant].name);
    diagnostics.push(Diagnostic::note(
        variant.unwrap_or(&grammar.name).span(),
        format!(
            "the `end` rule `{}` does not fire if the input ends in {lacking}",
            grammar.action_name(end)
        ),
        format!("to have it there too, write `end(mode({list}))`"),
    ));
}

/// The later modes that pass `test`, in words, and as a list after the first mode.
fn describe_modes(grammar: &Grammar, test: impl Fn(&ModeId) -> bool) -> Option<(String, String)> {
    let names = Vec::from_iter(
        grammar
            .modes_as_declared()
            .into_iter()
            .skip(1)
            .filter(test)
            .map(|mode| grammar.mode_name(mode)),
    );
    let list = format!("{}, {}", grammar.mode_name(grammar.first_mode), names.join(", "));
    (!names.is_empty()).then(|| (format!("the mode `{}`", names.join("` or `")), list))
}

fn check_context_lengths(
    grammar: &Grammar,
    automaton: &Automaton,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for (context, dfa) in automaton.rules.contexts.iter().zip(automaton.contexts.iter()) {
        if super::is_unbounded(dfa) {
            let rule = grammar.describe_rule(context.rule);
            diagnostics.push(Diagnostic::note(
                context.span,
                format!(
                    "the context of {rule} has no greatest length, so hostile input can take quadratic time"
                ),
                "for linear time, bound the repeat, as with `{0,80}` for `*`",
            ));
        }
    }
}

/// Many keywords make many states too, but no more than the NFA has, and they go into a table.
fn check_sizes(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Vec<Diagnostic>) {
    const SLOW_TO_COMPILE: usize = 2000;
    let mut reported = FxHashSet::default();
    for mode in automaton.modes.iter() {
        let Some(fragment) = mode.subsets.multiplier else { continue };
        let (rule, count) = (automaton.nfa.fragments[fragment].rule, mode.minimal.states.len());
        if count > SLOW_TO_COMPILE && reported.insert(rule) {
            let name = grammar.describe_rule(rule);
            diagnostics.push(Diagnostic::note(
                grammar.rules[rule].pattern.span,
                format!("{name} takes the DFA to {count} states, so its code is slow to compile"),
                "avoid a long fixed part after a loop over the same characters",
            ));
        }
    }
}
