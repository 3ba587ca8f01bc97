//! The loop of a generated `Lex::lex`: from block masks, lone bytes or states to a kind, and on to its action.

use super::outcome::{Lexed, Outcome, stop};
use crate::automaton::{Automaton, Input, Masks};
use crate::cursor::Cursor;
use crate::lexer::{Lex, Lexer, Span};
use crate::source::Source;

pub type Direct<'s, T, K> = fn(&Lexer<'s, T>, K, Span) -> Outcome<'s, T>;
pub type Act<'s, T, K> = fn(&mut Lexer<'s, T>, K) -> Outcome<'s, T>;

/// `Lex::lex`. Of the kinds that a table gives, the first `direct_count` go to `direct`.
//
// The loop is here, not in `act`, where LLVM would load every state's constants before it.
#[inline(always)]
pub fn lex<'s, T: Lex<'s, Source: AsRef<[u8]>>, K: Automaton>(
    lexer: &mut Lexer<'s, T>,
    direct_count: usize,
    direct: Direct<'s, T, K>,
    act: Act<'s, T, K>,
) -> Lexed<'s, T> {
    let (mut start, mut end);
    end = lexer.cursor.end;
    let lexed = loop {
        let mut kind = K::UNDECIDED;
        if reads_masks::<K>(&lexer.cursor, end) {
            (kind, start, end) = read_run::<T, K>(lexer, end);
            if take_direct(&mut lexer.cursor, &mut kind, direct_count, |_, _| {}) {
                break direct(lexer, kind, start..end).lexed;
            }
            if is_skip(kind) {
                continue;
            }
            count_unknown(&mut lexer.cursor, kind, start..end);
            // A kind that is known to be undecided lets each inlined state jump straight to its action.
            if let Masks::OnTrial { gives_others: false } = K::MASKS {
                kind = K::UNDECIDED;
            }
            let is_undecided = kind.index() == K::UNDECIDED.index();
            (lexer.cursor.start, end) = (start, if is_undecided { start } else { end });
        } else if !is_debug!()
            && let Some(lone_bytes) = K::LONE_BYTES
            && let kind = lone_bytes.read(lexer.source.as_ref(), &mut end, &lexer.cursor)
            && kind.index() < direct_count
        {
            count!(lone_bytes, 1);
            (start, end) = (end, end + 1);
            break direct(lexer, kind, start..end).lexed;
        }
        // One write for all paths, which inlined states need not read back.
        lexer.cursor.end = end;
        let outcome = act(lexer, kind);
        (start, end) = (lexer.cursor.start, lexer.cursor.end);
        if !outcome.goes_on {
            break outcome.lexed;
        }
        core::mem::forget(outcome);
    };
    // All paths end in this write, so that the caller's loop can keep the position in a register.
    (lexer.cursor.start, lexer.cursor.end) = (start, end);
    lexed
}

#[inline(always)]
pub(super) fn reads_masks<K: Automaton>(cursor: &Cursor, pos: usize) -> bool {
    !is_debug!()
        && match K::MASKS {
            Masks::Never => false,
            Masks::OnTrial { .. } => !cursor.trial.rests_at(pos),
            Masks::Always => true,
        }
}

/// What block masks find at `pos`, and its start and end.
#[inline(always)]
pub(super) fn read_run<'s, T: Lex<'s, Source: AsRef<[u8]>>, K: Automaton>(
    lexer: &mut Lexer<'s, T>,
    pos: usize,
) -> (K, usize, usize) {
    let mut input = Input::new(lexer.source.as_ref(), &mut lexer.cursor, pos);
    let kind = K::by_block_masks(&mut input, pos);
    (kind, input.start, input.end)
}

/// Tells the trial if block masks have read the run at `span` only to leave it to the states.
#[inline(always)]
pub(super) fn count_unknown<K: Automaton>(cursor: &mut Cursor, kind: K, span: Span) {
    if matches!(K::MASKS, Masks::OnTrial { .. })
        && kind.index() == K::UNDECIDED.index()
        && span.start != span.end
    {
        cursor.trial.count_unknown();
    }
}

/// Makes `kind` what it is in the current mode. If its token is then direct, this also changes the mode,
/// and runs `more` unless it is plain.
#[inline(always)]
pub(super) fn take_direct<K: Automaton>(
    cursor: &mut Cursor,
    kind: &mut K,
    direct_count: usize,
    more: impl FnOnce(&mut Cursor, K),
) -> bool {
    if K::PLAIN_COUNT == usize::MAX || kind.index() < K::PLAIN_COUNT {
        return kind.index() < direct_count;
    }
    let modes;
    (*kind, modes) = kind.in_modes(cursor.flags.modes);
    let is_direct = kind.index() < direct_count && modes.is_valid();
    if is_direct {
        cursor.flags.modes = modes;
        more(cursor, *kind);
    }
    is_direct
}

#[inline(always)]
pub(super) fn is_skip<K: Automaton>(kind: K) -> bool {
    matches!(K::SKIP, Some(skip) if skip.index() == kind.index())
}

/// For a grammar without direct tokens.
#[inline(always)]
pub fn no_direct<'s, T: Lex<'s>, K>(_: &Lexer<'s, T>, _: K, _: Span) -> Outcome<'s, T> {
    stop()
}

/// If block masks have left the token undecided, lets the states find it at the cursor's end.
#[inline(always)]
pub fn decide<'s, T: Lex<'s, Source: AsRef<[u8]>>, K: Automaton>(
    lexer: &mut Lexer<'s, T>,
    kind: K,
) -> K {
    if !matches!(K::MASKS, Masks::Never) && kind.index() != K::UNDECIDED.index() {
        return kind;
    }
    let start = lexer.cursor.end;
    let mut input = Input::new(lexer.source.as_ref(), &mut lexer.cursor, start);
    let kind = K::by_states(&mut input, start);
    (lexer.cursor.start, lexer.cursor.end) = (input.start, input.end);
    kind
}

#[inline(always)]
pub fn slice<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>) -> <T::Source as Source>::Slice<'s> {
    lexer.text(lexer.cursor.start..lexer.cursor.end)
}

#[inline(always)]
pub fn index<K: Automaton>(kind: K) -> usize {
    kind.index()
}

/// Where the current token is in the source.
#[inline(always)]
pub fn span<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>) -> Span {
    lexer.cursor.start..lexer.cursor.end
}

#[inline(always)]
pub fn text<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>, span: Span) -> <T::Source as Source>::Slice<'s> {
    lexer.text(span)
}
