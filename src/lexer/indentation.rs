//! `#[indent]` and `#[dedent]`: kinds that come before the first token of a line.
//!
//! That token is found by the automaton, but waits before any of its actions run. After the `Indent` or
//! the last `Dedent` it is found again.

use super::base::{Lex, Lexer};
use super::calls::lacks_window;
use super::glue::{attempt_start, decide};
use crate::automaton::Automaton;
use crate::cursor::{Extent, Fault, Halt, History, INLINE_LEVELS, Layout, Phase};
use crate::source::Source;

/// How many levels of indentation may be open: 1,000, or 32 without the feature `alloc`. A line that
/// would open one more starts with an error, and so does one whose blanks are 65,535 columns wide.
pub const MAX_INDENT_DEPTH: usize = if cfg!(feature = "alloc") { 1000 } else { INLINE_LEVELS };

#[doc(hidden)]
pub trait Indenting: Automaton {
    const INDENT: Self;
    const DEDENT: Self;

    fn role(self) -> Role;
}

/// What a kind is to the start of a line.
#[doc(hidden)]
pub enum Role {
    /// It may be read twice, since it does nothing.
    Skipped,
    Ignored,
    Counted,
}

/// After each token that `after` names.
#[doc(hidden)]
#[inline]
pub fn end_line<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>) {
    lexer.cursor.flags.phase = Phase::Start;
    lexer.cursor.history().indentation.skipped_from = lexer.cursor.end;
}

/// As `decide`.
#[doc(hidden)]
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
        cursor.history.as_mut().filter(|_| is_end)?.indentation.layout.levels.pop()?;
        cursor.flags.halt = Halt::Running;
        return Some(K::DEDENT);
    }
    let token = start.saturating_add(cursor.history().indentation.layout.gap);
    if token > len && cursor.is_partial() {
        cursor.stall();
        return Some(K::STOP);
    }
    let token = lexer.source.find_boundary(token.min(len));
    (cursor.start, cursor.end, cursor.history().indentation.layout.gap) = (token, token, 0);
    close_level(lexer)
}

#[inline(never)]
fn at_line_start<'s, T: Lex<'s, Source: AsRef<[u8]>>, K: Indenting>(
    lexer: &mut Lexer<'s, T>,
    kind: K,
) -> K {
    let (bytes, start, end) = (lexer.source.as_ref(), lexer.cursor.start, lexer.cursor.end);
    let is_stalled =
        kind.index() == K::STOP.index() && lexer.cursor.flags.extent == Extent::Partial;
    let History { indentation, mark_len, .. } = lexer.cursor.history();
    indentation.tab = T::__GRAMMAR.tab;
    match kind.role() {
        _ if is_stalled => {
            // The blanks stay in the remainder, for an `Indent` to span.
            let line = indentation.skipped_from.max(usize::from(*mark_len));
            if bytes
                .get(line..start)
                .is_some_and(|text| text.iter().all(|byte| b" \t\x0C".contains(byte)))
            {
                (lexer.cursor.start, lexer.cursor.end) = (line, line);
            }
            return kind;
        }
        Role::Counted if start < end => indentation.measure(bytes, usize::from(*mark_len), start),
        Role::Ignored => {
            indentation.skipped_from = usize::MAX;
            return kind;
        }
        _ => return kind,
    }
    let Layout { levels, column, gap, .. } = &mut indentation.layout;
    let (blanks, innermost) = (indentation.blanks.clone(), levels.last().unwrap_or(0));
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
    let Layout { levels, column, .. } = &mut lexer.cursor.history().indentation.layout;
    let (column, innermost) = (*column, levels.last().unwrap_or(0));
    if column < innermost {
        levels.pop();
        return Some(K::DEDENT);
    }
    // The error's callback could not run yet.
    if column > innermost && lacks_window(lexer, lexer.cursor.end) {
        lexer.cursor.stall();
        return Some(K::STOP);
    }
    lexer.cursor.flags.phase = Phase::Inside;
    (column > innermost).then(|| {
        lexer.cursor.note_fault(Fault::Misindented);
        K::NO_MATCH
    })
}
