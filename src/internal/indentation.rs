//! `#[indent]` and `#[dedent]`: kinds that come before the first token of a line.
//!
//! That token is found by the automaton, but waits before any of its actions run. After the `Indent` or
//! the last `Dedent` it is found again.

use super::callback_guard::lacks_window;
use super::dispatch::{attempt_start, decide};
use crate::automaton::Automaton;
use crate::cursor::{Fault, Layout, MAX_INDENT_DEPTH, Phase};
use crate::lexer::{Lex, Lexer};
use crate::source::Source;

pub trait Indenting: Automaton {
    const INDENT: Self;
    const DEDENT: Self;

    fn role(self) -> Role;
}

/// What a kind is to the start of a line.
pub enum Role {
    /// It may be read twice, since it does nothing.
    Skipped,
    Ignored,
    Counted,
}

/// After each token that `after` names.
#[inline]
pub fn end_line<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>) {
    lexer.cursor.flags.phase = Phase::Start;
    lexer.cursor.history().line.skipped_from = lexer.cursor.end;
}

/// As `decide`.
#[inline(always)]
pub fn decide_indented<'s, T: Lex<'s, Source: AsRef<[u8]>>, K: Indenting>(
    lexer: &mut Lexer<'s, T>,
    kind: K,
) -> K {
    let start = attempt_start::<T, K>(lexer);
    if (lexer.cursor.flags.phase == Phase::Measured || start >= lexer.source.len())
        && let Some(kind) = before_attempt(lexer, start)
    {
        return kind;
    }
    let kind = decide(lexer, kind);
    if lexer.cursor.flags.phase == Phase::Start { at_line_start(lexer, kind) } else { kind }
}

/// Goes on with the levels of a measured line, or closes those that are open at the end.
#[inline(never)]
fn before_attempt<'s, T: Lex<'s>, K: Indenting>(
    lexer: &mut Lexer<'s, T>,
    start: usize,
) -> Option<K> {
    let (cursor, len) = (&mut lexer.cursor, lexer.source.len());
    (cursor.start, cursor.end) = (start, start);
    if cursor.flags.phase != Phase::Measured {
        let is_end = !cursor.is_partial();
        cursor.history.as_mut().filter(|_| is_end)?.carried.layout.levels.pop()?;
        cursor.reopen(false);
        return Some(K::DEDENT);
    }
    let token = start.saturating_add(cursor.history().carried.layout.gap);
    if token > len && cursor.is_partial() {
        cursor.stall();
        return Some(K::STOP);
    }
    let token = lexer.source.find_boundary(token.min(len));
    (cursor.start, cursor.end, cursor.history().carried.layout.gap) = (token, token, 0);
    close_level(lexer)
}

#[inline(never)]
fn at_line_start<'s, T: Lex<'s, Source: AsRef<[u8]>>, K: Indenting>(
    lexer: &mut Lexer<'s, T>,
    kind: K,
) -> K {
    let (bytes, start, end) = (lexer.source.as_ref(), lexer.cursor.start, lexer.cursor.end);
    let is_stalled =
        kind.index() == K::STOP.index() && lexer.cursor.is_partial() && lexer.window.is_none();
    let history = lexer.cursor.history();
    history.carried.tab = T::__GRAMMAR.tab;
    match kind.role() {
        _ if is_stalled => {
            // The blanks stay in the remainder, for an `Indent` to span.
            let line = history.line.skipped_from.max(history.mark_len.into());
            if bytes
                .get(line..start)
                .is_some_and(|text| text.iter().all(|byte| b" \t\x0C".contains(byte)))
            {
                (lexer.cursor.start, lexer.cursor.end) = (line, line);
            }
            return kind;
        }
        Role::Counted if start < end => history.measure(&bytes[..start], T::__GRAMMAR.tab),
        Role::Ignored => {
            history.line.skipped_from = usize::MAX;
            return kind;
        }
        _ => return kind,
    }
    let Layout { levels, column, gap, .. } = &mut history.carried.layout;
    let (blanks, innermost) = (history.line.blanks.clone(), levels.last().unwrap_or(0));
    if *column == innermost {
        lexer.cursor.flags.phase = Phase::Inside;
        return kind;
    }
    let opens = *column > innermost
        && *column < u16::MAX
        && levels.push(*column, MAX_INDENT_DEPTH).is_some();
    *gap = if opens { start.saturating_sub(blanks.end) } else { 0 };
    let span = if opens { blanks.start.min(start)..blanks.end.min(start) } else { start..start };
    (lexer.cursor.start, lexer.cursor.end, lexer.cursor.flags.phase) =
        (span.start, span.end, Phase::Measured);
    if opens { K::INDENT } else { close_level(lexer).unwrap_or(K::STOP) }
}

/// The next `Dedent` or the error before the measured token. `None` if it meets the innermost level.
fn close_level<'s, T: Lex<'s>, K: Indenting>(lexer: &mut Lexer<'s, T>) -> Option<K> {
    let Layout { levels, column, .. } = &mut lexer.cursor.history().carried.layout;
    let (column, innermost) = (*column, levels.last().unwrap_or(0));
    if column < innermost {
        levels.pop();
        return Some(K::DEDENT);
    }
    // The error's callback could not run yet.
    if column > innermost && lacks_window(lexer) {
        lexer.cursor.stall();
        return Some(K::STOP);
    }
    lexer.cursor.flags.phase = Phase::Inside;
    (column > innermost).then(|| {
        lexer.cursor.note_fault(Fault::Misindented);
        K::NO_MATCH
    })
}
