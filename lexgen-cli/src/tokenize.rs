//! `lexgen tokenize`.

use std::borrow::Cow;
use std::collections::BTreeSet;

use lexgen_core::inspect::interpret::Outcome;
use lexgen_core::support::text::quoted;
use serde::Serialize;

use crate::arguments::Tokenize;
use crate::failure::{Result, Status};
use crate::input::{self, Locator};
use crate::lexemes::Lexemes;
use crate::load::{self, Purpose};
use crate::output::{print_with, tell};

#[derive(Serialize)]
struct Record<'a> {
    token: &'a str,
    error: bool,
    /// Lossy, for bytes that are not UTF-8; the offsets are exact.
    text: Cow<'a, str>,
    line: usize,
    column: usize,
    start: usize,
    end: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    mode: Option<String>,
    /// The rule has a callback, which could change the result.
    callback: bool,
}

pub fn run(mut arguments: Tokenize) -> Result<Status> {
    let path = arguments.origin.take_input(arguments.input);
    let loaded = load::one(&arguments.origin, Purpose::Lex)?;
    let grammar = &loaded.grammar;
    let mode = loaded.modes(arguments.mode.as_deref())?[0];
    let text = input::read(path.as_deref(), grammar.unit())?;

    let mark_len = grammar.mark_len(&text);
    let (mut locator, mut status, mut callbacks) =
        (Locator::new(&text[mark_len..]), Status::Success, BTreeSet::new());
    print_with(|out| {
        for lexeme in Lexemes::new(&loaded, &text, mode) {
            let action =
                if let Outcome::Action(action) = lexeme.outcome { Some(action) } else { None };
            let callback = action.filter(|&action| loaded.has_callback(action));
            callbacks.extend(callback.map(|action| grammar.action_name(action)));
            if action.is_none() {
                status = Status::Errors;
            }
            let Some(token) = loaded.token_name(lexeme.outcome) else { continue };
            let (location, slice) =
                (locator.locate(lexeme.span.start - mark_len), &text[lexeme.span.clone()]);
            if !arguments.json {
                writeln!(out, "{:<9} {token:<16} {}", location.to_string(), quoted(slice))?;
                continue;
            }
            let record = Record {
                token: &token,
                error: action.is_none(),
                text: String::from_utf8_lossy(slice),
                line: location.line,
                column: location.column,
                start: lexeme.span.start,
                end: lexeme.span.end,
                mode: grammar.has_modes().then(|| grammar.mode_name(lexeme.mode)),
                callback: callback.is_some(),
            };
            writeln!(out, "{}", inert_json(&record)?)?;
        }
        Ok(())
    })?;
    if !callbacks.is_empty() {
        let names = Vec::from_iter(callbacks).join("`, `");
        tell(&format!(
            "note: callbacks were not run; those of `{names}` could reject, skip or extend their tokens, or change the mode"
        ));
    }
    Ok(status)
}

/// JSON with nothing that a terminal would act on: serde_json leaves DEL and the C1 controls raw.
fn inert_json(record: &Record<'_>) -> serde_json::Result<String> {
    let mut inert = String::new();
    for c in serde_json::to_string(record)?.chars() {
        if c.is_control() { inert += &format!("\\u{:04x}", u32::from(c)) } else { inert.push(c) }
    }
    Ok(inert)
}
