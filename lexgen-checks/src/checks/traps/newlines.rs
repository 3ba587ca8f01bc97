//! Indentation whose `Newline` does not come, or not before an indented line.

use proc_macro2::Ident;

use crate::automata::automaton::Automaton;
use crate::checks::probes::{Match, matches, texts_of_rule};
use crate::reading::grammar::{Grammar, INITIAL, ModeId, RuleId, Shape, VariantId};
use crate::support::diagnostic::Diagnostic;
use crate::support::gather::Collection;
use crate::support::lint::Lint;
use crate::support::text::sample;

pub fn check(grammar: &Grammar, automaton: &Automaton) -> Option<Diagnostic> {
    let newline = grammar.indentation.as_ref()?.newline;
    let name = &grammar.variants[newline].name;
    let own = Vec::of(
        grammar.rules.ids().filter(|&rule| grammar.action_of(rule).variant == Some(newline)),
    );
    if own.is_empty() {
        return without_rule(grammar, newline);
    }
    lost_to_blanks(grammar, automaton, &own, name)
        .or_else(|| lost_to_comment(grammar, automaton, &own, name))
}

fn lost_to_blanks(
    grammar: &Grammar,
    automaton: &Automaton,
    own: &[RuleId],
    name: &Ident,
) -> Option<Diagnostic> {
    let token = |mode: ModeId, line_end: &[u8], blanks: &[u8]| {
        matches(automaton, mode, b"a", &[line_end, blanks, b"a"].concat()).pop()
    };
    // One line end that works, in one mode, is enough for the grammar to be meant.
    let mut loss = None;
    for line_end in own.iter().flat_map(|&rule| texts_of_rule(automaton, rule)) {
        for mode in grammar.modes.ids().filter(|&mode| {
            token(mode, &line_end, b"").is_some_and(|token| own.contains(&token.rule))
        }) {
            let thieves = [&b"  "[..], b"    "].map(|blanks| {
                let Match { rule, .. } = token(mode, &line_end, blanks)?;
                let action = grammar.action_of(rule);
                let may_end_line =
                    own.contains(&rule) || action.variant.is_some() && action.callback.is_some();
                (!may_end_line).then_some(rule)
            });
            match thieves {
                [Some(thief), Some(_)] => _ = loss.get_or_insert((thief, line_end.clone())),
                _ if line_end.contains(&b'\n') => return None,
                _ => {}
            }
        }
    }
    let (thief, line_end) = loss?;
    let message = format!(
        "{} is the longer match before an indented line, as in {}, so no `{name}` comes there, and no level opens",
        grammar.describe_rule(thief),
        sample(&[b"a", &*line_end, b"  b"].concat()),
    );
    let trap = Diagnostic::trap(
        Lint::LostNewline,
        grammar.span_of(thief),
        message,
        r#"let it match only blanks, as `r"[ \t]+"` does"#,
    );
    Some(trap.with_related(grammar.span_of(own[0]), "this token is lost"))
}

/// A comment that takes its line break, even after a token. That is right where comments have lines of
/// their own, so it gets only a note.
fn lost_to_comment(
    grammar: &Grammar,
    automaton: &Automaton,
    own: &[RuleId],
    name: &Ident,
) -> Option<Diagnostic> {
    let indentation = grammar.indentation.as_ref()?;
    let token = |text: &[u8]| matches(automaton, INITIAL, b"a ", &[text, b"a"].concat()).pop();
    token(b"\n").filter(|token| own.contains(&token.rule))?;
    let (thief, comment) = grammar.rules.entries().find_map(|(id, rule)| {
        let action = &grammar.actions[rule.action];
        let is_quiet = !indentation.counts(action)
            && !own.contains(&id)
            && action.only_names()
            && action.change.is_none();
        let text = texts_of_rule(automaton, id).into_iter().next().filter(|_| is_quiet)?;
        let start = text.trim_ascii_end();
        let comment = [start, b" note\n"].concat();
        let is_continuation =
            !indentation.continuation.is_empty() && start.starts_with(&indentation.continuation);
        (!is_continuation && token(&comment) == Some(Match { rule: id, len: comment.len() }))
            .then_some((id, comment))
    })?;
    let message = format!(
        "{} takes the line break after it, as in {}, so no `{name}` comes there, and no level changes",
        grammar.describe_rule(thief),
        sample(&[b"a ", &*comment, b"  b"].concat()),
    );
    let fix = r#"end its match before the break, as `[^\r\n]*` does"#;
    Some(Diagnostic::note(grammar.span_of(thief), message, fix))
}

fn without_rule(grammar: &Grammar, newline: VariantId) -> Option<Diagnostic> {
    let name = &grammar.variants[newline].name;
    let mut fallbacks = grammar.modes.iter().flat_map(|mode| mode.fallback);
    // The callback of a variant without a payload may return any token.
    let may_give_it = grammar
        .actions
        .iter()
        .filter(|action| action.callback.is_some())
        .flat_map(|action| action.variant)
        .any(|variant| matches!(grammar.variants[variant].shape, Shape::Unit | Shape::Named(_)));
    if fallbacks.any(|action| grammar.actions[action].variant == Some(newline)) {
        return None;
    }
    let (message, fix) = (
        format!("`{name}` has no rule, so no line ever ends"),
        r#"give it one, such as `#[regex(r"\r?\n")]`"#,
    );
    Some(match may_give_it {
        true => Diagnostic::note(name.span(), message + ", unless a callback gives it", fix),
        false => Diagnostic::trap(Lint::LostNewline, name.span(), message, fix),
    })
}
