//! `#[indent]` and `#[dedent]`: kinds that come before the first token of a line.
//!
//! That token is found by the automaton, but waits before any of its actions run. After the `Indent` or
//! the last `Dedent` it is found again.

use core::mem::replace;

use super::callback_guard::lacks_window;
use super::dispatch::{
    Act, Direct, count_unknown, decide, is_skip, read_run, reads_masks, take_direct,
};
use super::outcome::Lexed;
use super::usual_lines::{Glance, Indenting, Role, glance};
use crate::cursor::{Carried, Cursor, Fault, LevelChange, Phase, is_blank};
use crate::lexer::{Lex, Lexer};

/// As `lex`. A callback may give a `Newline` for any kind, so that is told by the token.
#[inline(always)]
pub fn lex_indented<'s, T: Lex<'s, Source: AsRef<[u8]>>, K: Indenting>(
    lexer: &mut Lexer<'s, T>,
    direct_count: usize,
    direct: Direct<'s, T, K>,
    act: Act<'s, T, K>,
    is_newline: fn(&T) -> bool,
) -> Lexed<'s, T> {
    let ends_line = |lexed: &Lexed<'s, T>| matches!(lexed, Some(Ok(token)) if is_newline(token));
    let (mut start, mut end);
    end = lexer.cursor.end;
    let lexed = 'tokens: loop {
        let (mut kind, mut is_first) = (K::UNDECIDED, false);
        'block: {
            if lexer.cursor.flags.phase != Phase::Inside {
                let has_modes = T::__GRAMMAR.mode_list != 0;
                match glance::<K>(&mut lexer.cursor, lexer.source.as_ref(), has_modes) {
                    Glance::Inside => {}
                    Glance::SameLevel(pos) => (end, is_first) = (pos, true),
                    Glance::Token(kind, span) => {
                        (start, end) = (span.start, span.end);
                        break 'tokens direct(lexer, kind, span).lexed;
                    }
                    Glance::Unusual(pos) => {
                        (start, end, is_first) = (pos, pos, true);
                        break 'block;
                    }
                }
            }
            if !reads_masks::<K>(&lexer.cursor, end) {
                start = end;
                break 'block;
            }
            (kind, start, end) = read_run::<T, K>(lexer, end);
            let note_newline = |cursor: &mut Cursor, kind: K| {
                cursor.flags.phase =
                    if kind.role() == Role::Newline { Phase::Ended } else { Phase::Inside };
            };
            if take_direct(&mut lexer.cursor, &mut kind, direct_count, note_newline) {
                break 'tokens direct(lexer, kind, start..end).lexed;
            }
            if is_skip(kind) {
                continue 'tokens;
            }
            count_unknown(&mut lexer.cursor, kind, start..end);
            end = if kind.index() == K::UNDECIDED.index() { start } else { end };
        }
        (lexer.cursor.start, lexer.cursor.end) = (start, end);
        let outcome = act(lexer, kind);
        if !outcome.goes_on {
            let (cursor, ends_line) = (&mut lexer.cursor, ends_line(&outcome.lexed));
            match (cursor.flags.phase, &outcome.lexed) {
                (_, None) if is_first => stop_before_line(cursor),
                (Phase::Inside, _) if ends_line => cursor.flags.phase = Phase::Ended,
                // Also without `final_newline`, since another grammar may end the input.
                (Phase::Start, _) if ends_line || cursor.start < cursor.end => {
                    cursor.history().carried.has_token = !ends_line;
                }
                _ => {}
            }
            (start, end) = (cursor.start, cursor.end);
            break outcome.lexed;
        }
        end = lexer.cursor.end;
        core::mem::forget(outcome);
    };
    (lexer.cursor.start, lexer.cursor.end) = (start, end);
    lexed
}

/// The input has ended, or more must come, before a line's first token was given.
#[cold]
fn stop_before_line(cursor: &mut Cursor) {
    if cursor.flags.phase == Phase::Inside {
        cursor.flags.phase = Phase::Start;
    }
    // The blanks of this attempt stay in the remainder, for an `Indent` to span.
    if cursor.flags.phase == Phase::Start && cursor.is_partial() && !cursor.flags.is_buffer {
        let pos = cursor.unmeasured().min(cursor.start);
        (cursor.start, cursor.end) = (pos, pos);
    }
}

/// As `decide`.
#[inline(always)]
pub fn decide_indented<'s, T: Lex<'s, Source: AsRef<[u8]>>, K: Indenting>(
    lexer: &mut Lexer<'s, T>,
    kind: K,
) -> K {
    let cursor = &mut lexer.cursor;
    if cursor.flags.phase == Phase::Closing {
        return change_level_or_fail(lexer);
    }
    if cursor.start >= lexer.source.as_ref().len()
        && let Some(kind) = close_input(cursor)
    {
        return kind;
    }
    let kind = decide(lexer, kind);
    let cursor = &lexer.cursor;
    let is_passed =
        cursor.flags.phase != Phase::Start || kind.role() == Role::Skipped && !cursor.is_partial();
    if is_passed { kind } else { at_line_start(lexer, kind) }
}

/// The last `Newline` or a `Dedent`, if one is due at the end of the source.
#[cold]
fn close_input<K: Indenting>(cursor: &mut Cursor) -> Option<K> {
    if cursor.is_partial() {
        return None;
    }
    let is_inside = cursor.flags.phase == Phase::Inside;
    let Carried { layout, has_token, .. } = &mut cursor.history().carried;
    let kind = match K::RULES.final_newline && (is_inside || *has_token) {
        true => K::NEWLINE,
        false => layout.close_level().then_some(K::DEDENT)?,
    };
    cursor.reopen(false);
    Some(kind)
}

#[inline(never)]
fn at_line_start<'s, T: Lex<'s, Source: AsRef<[u8]>>, K: Indenting>(
    lexer: &mut Lexer<'s, T>,
    kind: K,
) -> K {
    let (bytes, cursor) = (lexer.source.as_ref(), &mut lexer.cursor);
    let (text, start) = (&bytes[cursor.start..cursor.end], cursor.origin + cursor.start);
    match kind.role() {
        // These are measured with what follows, so that a lexer that must wait has not passed them.
        Role::Skipped if text.iter().copied().all(is_blank) => cursor.start = cursor.end,
        Role::Skipped => {}
        _ if text.is_empty() => {}
        Role::Newline | Role::Ignored => cursor.pass_gap(K::RULES, bytes),
        Role::Counted => {
            let mut line = cursor.line(K::RULES, bytes);
            // No rule takes the blanks of an error.
            let taken = if kind.index() == K::NO_MATCH.index() { &[] } else { text };
            line.meet(K::RULES, taken, start);
            let history = cursor.history();
            if !history.carried.layout.keeps_level(&line) {
                let before = (
                    replace(&mut history.carried.layout.line, line),
                    replace(&mut history.measured, start),
                );
                let change = change_level_or_fail::<T, K>(lexer);
                // An error that must wait leaves the line as it was.
                if change.index() == K::STOP.index() {
                    let history = lexer.cursor.history();
                    (history.carried.layout.line, history.measured) = before;
                    lexer.cursor.flags.phase = Phase::Start;
                }
                return change;
            }
            cursor.flags.phase = Phase::Inside;
        }
    }
    kind
}

/// What comes next before a first token that starts where the cursor does.
#[inline(never)]
fn change_level_or_fail<'s, T: Lex<'s>, K: Indenting>(lexer: &mut Lexer<'s, T>) -> K {
    lexer.cursor.end = lexer.cursor.start;
    match lexer.cursor.change_level() {
        LevelChange::Indent => K::INDENT,
        LevelChange::Dedent => K::DEDENT,
        // The error's callback could not run yet.
        LevelChange::Error(_) if lacks_window(lexer) => {
            lexer.cursor.stall();
            K::STOP
        }
        LevelChange::Error(why) => {
            lexer.cursor.flags.phase = Phase::Inside;
            lexer.cursor.note_fault(Fault::Misindented(why));
            K::NO_MATCH
        }
    }
}
