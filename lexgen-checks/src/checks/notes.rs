//! Notes on grammars that build, and probably do not do what was meant.

use super::probes::{matches, rules_at};
use crate::automata::automaton::Automaton;
use crate::automata::runner::Runner;
use crate::reading::grammar::{Grammar, INITIAL, Indentation, ModeId, RuleId};
use crate::reading::pattern::NamedGroup;
use crate::support::diagnostic::Diagnostic;
use crate::support::gather::Collection;
use crate::support::lint::Lint;
use crate::support::map::Set;
use crate::support::text::{escape_pattern, sample};

pub fn check(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Vec<Diagnostic>) {
    check_context_lengths(grammar, automaton, diagnostics);
    check_sizes(grammar, automaton, diagnostics);
    // These warnings say what two of the notes would.
    let has_warned = |lint| {
        grammar.options.allowed.contains(&lint)
            || diagnostics.iter().any(|it| it.lint == Some(lint))
    };
    let [has_lost_newline, has_lost_opener, has_bad_field] =
        [Lint::LostNewline, Lint::ShadowedOpener, Lint::UnparsableField].map(has_warned);
    if !has_lost_newline && !has_lost_opener {
        check_swallowed_tokens(grammar, automaton, diagnostics);
    }
    check_literals(grammar, diagnostics);
    check_stray_options(grammar, diagnostics);
    check_missing_skips(grammar, automaton, diagnostics);
    check_missing_ends(grammar, diagnostics);
    if !has_bad_field {
        check_unused_groups(grammar, automaton, diagnostics);
    }
    if let Some(indentation) = &grammar.indentation {
        diagnostics.add_all(check_blanks(grammar, automaton, indentation));
        diagnostics.add_all(check_continuation(grammar, automaton, indentation));
    }
}

/// A subpattern may serve other rules, so its groups do not count.
fn check_unused_groups(
    grammar: &Grammar,
    automaton: &Automaton,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for (id, rule) in grammar.rules.entries() {
        let used = grammar.actions[rule.action].group_names();
        let groups = automaton.rules.rules[id].iter().flat_map(|rule| &rule.groups);
        for NamedGroup { name, .. } in
            groups.filter(|group| !group.is_in_subpattern && !used.contains(&&*group.name))
        {
            diagnostics.push(Diagnostic::note(
                rule.pattern.span,
                format!("nothing uses the group `{name}` of {}", grammar.describe_rule(id)),
                format!("take it in a named field, or in a closure as `|lexer, {name}| ...`; to only group, write `(...)`"),
            ));
        }
    }
}

fn check_blanks(
    grammar: &Grammar,
    automaton: &Automaton,
    indentation: &Indentation,
) -> Option<Diagnostic> {
    let is_counted = |rule: &RuleId| indentation.counts(grammar.action_of(*rule));
    let tokens = [b"  a", b"\t\ta"].map(|line| matches(automaton, INITIAL, b"\n", line).pop());
    let rule = tokens
        .into_iter()
        .flatten()
        .filter(|token| token.len <= 2)
        .map(|token| token.rule)
        .find(is_counted)?;
    Some(Diagnostic::note(
        grammar.span_of(rule),
        format!(
            "the blanks of {} are a line's first token, so even a blank line or a comment changes the level",
            grammar.describe_rule(rule)
        ),
        format!(
            "add `ignore({})` to `#[indent(...)]`",
            grammar.action_name(grammar.rules[rule].action)
        ),
    ))
}

fn check_continuation(
    grammar: &Grammar,
    automaton: &Automaton,
    indentation: &Indentation,
) -> Option<Diagnostic> {
    let text = &indentation.continuation;
    let is_matched = |mode, end: &[u8]| {
        let joined = [text, end].concat();
        matches(automaton, mode, b"", &joined).last().is_some_and(|token| token.len > text.len())
    };
    if text.is_empty()
        || grammar.modes.ids().any(|mode| is_matched(mode, b"\n") || is_matched(mode, b"\r\n"))
    {
        return None;
    }
    let variant = grammar.actions[indentation.indent].variant?;
    Some(Diagnostic::note(
        grammar.variants[variant].name.span(),
        format!(
            "no rule matches the continuation {} with its line break, so it joins no lines",
            sample(text)
        ),
        format!("add `skip {:?}`", escape_pattern(&String::from_utf8_lossy(text)) + r"\r?\n"),
    ))
}

fn is_skip(grammar: &Grammar, rule: RuleId) -> bool {
    grammar.action_of(rule).variant.is_none()
}

/// A skip rule that matches a token's text too, and wins once one more symbol follows.
fn check_swallowed_tokens(
    grammar: &Grammar,
    automaton: &Automaton,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut reported = Set::default();
    for mode in automaton.modes.ids() {
        let subsets = &automaton.modes[mode].subsets;
        let rules_at = |state| rules_at(automaton, mode, state);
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
                grammar.span_of(skip),
                format!("{skipper} can swallow {victim}: it skips all of {}", sample(&text)),
                "the longest match wins; take the token's text out of the skip rule, as `[^\\S\\n]+` does for line ends",
            );
            diagnostics.push(note.with_related(grammar.span_of(token), "this token is lost"));
        }
    }
}

/// A word that is no option there is the name of a callback.
fn check_stray_options(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    for action in grammar.actions.iter() {
        let Some(callback) = action.callback.as_ref().filter(|_| action.body.is_some()) else {
            continue;
        };
        let (word, help) = match &*callback.tokens.to_string() {
            "line" => ("line", "for the option, write `until(\"text\", line)`"),
            "nested" => ("nested", "the option needs `until`"),
            _ => continue,
        };
        diagnostics.push(Diagnostic::note(
            callback.span,
            format!("`{word}` is a callback here, and no option"),
            help,
        ));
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
    let (paths, mut seen) = (subsets.dfa.shortest_paths(), Set::default());
    for state in subsets.matches.ids() {
        let Some(id) = rules_at(automaton, grammar.first_mode, state).next() else { continue };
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
            let attempt =
                Runner::new(automaton, &text).attempt(&automaton.modes[mode].minimal, 0, &mut drop);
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
    let names = Vec::of(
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
    let mut reported = Set::default();
    for mode in automaton.modes.iter() {
        let Some(fragment) = mode.subsets.multiplier else { continue };
        let (rule, count) = (automaton.nfa.fragments[fragment].rule, mode.minimal.states.len());
        if count > SLOW_TO_COMPILE && reported.insert(rule) {
            let name = grammar.describe_rule(rule);
            diagnostics.push(Diagnostic::note(
                grammar.span_of(rule),
                format!("{name} takes the DFA to {count} states, so its code is slow to compile"),
                "avoid a long fixed part after a loop over the same characters",
            ));
        }
    }
}
