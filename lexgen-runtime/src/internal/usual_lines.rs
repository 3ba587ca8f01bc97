//! What a grammar with `#[indent]` tells of its kinds, and the lines that this settles at a glance.

use core::ops::Range;

use crate::automaton::{Automaton, Masks, repeats};
use crate::cursor::{Cursor, History, Indentation, LevelChange, Line, Phase};
use crate::vector::{ByteSet, chunk};

pub trait Indenting: Automaton {
    const RULES: &'static Indentation<'static>;
    const USUAL_LINES: &'static UsualLines;
    const INDENT: Self;
    const DEDENT: Self;
    /// What a line feed at the start of a line is, if it is sure to be a skip or a direct `Newline`.
    const EMPTY_LINE: Self = Self::UNDECIDED;
    /// Under `final_newline`.
    const NEWLINE: Self = Self::STOP;

    fn role(self) -> Role;
}

/// In these modes, spaces are skipped and one of these bytes after them starts a line's first token.
pub struct UsualLines {
    pub modes: ByteSet,
    /// So it does after tabs.
    pub has_tabs: bool,
    pub first_bytes: ByteSet,
    /// Those of the modes in which `EMPTY_LINE` holds.
    pub empty_line_modes: ByteSet,
}

/// What a kind is to the start of a line.
#[derive(PartialEq)]
pub enum Role {
    /// It may be read twice, since it does nothing.
    Skipped,
    Newline,
    Ignored,
    Counted,
}

pub(super) enum Glance<K> {
    Inside,
    /// The line's first token is next, at or after this place.
    SameLevel(usize),
    /// It is direct, and changes no mode.
    Token(K, Range<usize>),
    /// The states must go on from here.
    Unusual(usize),
}

/// Settles the start of a line, if that takes no attempt. It is too large to force on every caller of `next`.
#[inline]
pub(super) fn glance<K: Indenting>(
    cursor: &mut Cursor,
    bytes: &[u8],
    has_modes: bool,
) -> Glance<K> {
    let mut pos = cursor.end;
    match cursor.flags.phase {
        Phase::Indented => {
            cursor.flags.phase = Phase::Inside;
            return Glance::Inside;
        }
        Phase::Closing => return change_level(cursor, pos),
        _ => {}
    }
    let (origin, is_partial) = (cursor.origin, cursor.is_partial());
    let mode = if has_modes { cursor.flags.mode() } else { 0 };
    let is_empty = |role, pos| {
        K::EMPTY_LINE.role() == role
            && bytes.get(pos) == Some(&b'\n')
            && K::USUAL_LINES.empty_line_modes.has(mode)
    };
    let is_usual = K::USUAL_LINES.modes.has(mode)
        && bytes.get(cursor.start..pos).is_some_and(|text| K::RULES.starts_line(text));
    let is_new = |history: &&mut History| {
        is_usual && (cursor.flags.phase == Phase::Ended || history.measured < origin + pos)
    };
    let Some(history) = cursor.history.as_mut().filter(is_new) else {
        return unusual(cursor, bytes, pos);
    };
    while is_empty(Role::Skipped, pos) {
        pos += 1;
    }
    let Some(line) = usual_line::<K>(bytes, pos, origin) else {
        if is_empty(Role::Newline, pos) {
            (history.carried.has_token, history.measured) = (false, origin + pos);
            history.carried.layout.line = Line::at(origin + pos);
            cursor.flags.phase = Phase::Start;
            return Glance::Token(K::EMPTY_LINE, pos..pos + 1);
        }
        return unusual(cursor, bytes, pos);
    };
    count!(usual_lines, 1);
    let token = line.blanks().end - origin;
    match (history.carried.layout.keeps_level(&line), is_partial) {
        (true, false) => {
            cursor.flags.phase = Phase::Inside;
            // A block drops the blanks by itself.
            Glance::SameLevel(if let Masks::Always = K::MASKS { pos } else { token })
        }
        (false, false) => {
            (history.carried.layout.line, history.measured) = (line, origin + token);
            change_level(cursor, token)
        }
        // The first token may yet be given up, or prove too long. The line must then be as it was.
        (true, true) => {
            pass_match::<K>(cursor, bytes);
            cursor.flags.phase = Phase::Inside;
            Glance::SameLevel(token)
        }
        (false, true) => unusual(cursor, bytes, pos),
    }
}

/// The line at `pos`, if it has a few spaces or a few tabs, and then a first token for certain.
#[inline(always)]
fn usual_line<K: Indenting>(bytes: &[u8], pos: usize, origin: usize) -> Option<Line> {
    let text @ [blanks @ .., _] = chunk::<33>(bytes, pos)?;
    let are_tabs = K::USUAL_LINES.has_tabs && text[0] == b'\t';
    let count = if are_tabs { repeats(blanks, b'\t') } else { repeats(blanks, b' ') };
    K::USUAL_LINES
        .first_bytes
        .has(text[count])
        .then(|| Line::of(K::RULES, origin + pos, count as u8, are_tabs))
}

#[inline(always)]
fn change_level<K: Indenting>(cursor: &mut Cursor, pos: usize) -> Glance<K> {
    match cursor.change_level() {
        LevelChange::Indent => Glance::Token(K::INDENT, pos..pos),
        LevelChange::Dedent => Glance::Token(K::DEDENT, pos..pos),
        LevelChange::Error(_) => Glance::Unusual(pos),
    }
}

#[inline(always)]
fn unusual<K: Indenting>(cursor: &mut Cursor, bytes: &[u8], pos: usize) -> Glance<K> {
    pass_match::<K>(cursor, bytes);
    Glance::Unusual(pos)
}

#[inline(never)]
fn pass_match<K: Indenting>(cursor: &mut Cursor, bytes: &[u8]) {
    cursor.pass_match(K::RULES, bytes);
}
