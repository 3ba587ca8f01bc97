//! Warnings about rules that cannot do what they say.
//!
//! Users deny warnings, so each is given only where the tokens are surely not those that were meant. A
//! grammar that may be meant gets a note at most.

mod closers;
mod fields;
mod lazy;
mod newlines;
mod openers;

use crate::automata::automaton::Automaton;
use crate::reading::grammar::Grammar;
use crate::support::diagnostic::Diagnostic;
use crate::support::gather::Collection;

pub fn find(grammar: &Grammar, automaton: &Automaton) -> Vec<Diagnostic> {
    let mut found = Vec::of(newlines::check(grammar, automaton));
    fields::check(grammar, automaton, &mut found);
    for rule in grammar.rules.ids() {
        closers::check(grammar, automaton, rule, &mut found);
        lazy::check(grammar, automaton, rule, &mut found);
        found.add_all(openers::check(grammar, automaton, rule));
    }
    found.retain(|trap| trap.lint.is_none_or(|lint| !grammar.options.allowed.contains(&lint)));
    found
}

/// `text` as a Rust literal, raw if that is easier to read.
fn literal(text: &str) -> String {
    let is_plain = !text.contains(|c: char| c == '"' || c.is_control());
    if is_plain && text.contains('\\') { format!("r\"{text}\"") } else { format!("{text:?}") }
}
