//! The loop of a generated `Lex::lex`: from block masks or states to a kind, and on to its action.

use super::outcome::{Lexed, Outcome, stop};
use crate::automaton::{Automaton, Input};
use crate::cursor::Phase;
use crate::lexer::{Lex, Lexer, Span};
use crate::source::Source;

/// `Lex::lex`. Of the kinds that block masks give, the first `direct_count` go to `direct`.
//
// The loop is here, not in `act`, where LLVM would load every state's constants before it.
#[inline(always)]
pub fn lex<'s, T: Lex<'s, Source: AsRef<[u8]>>, K: Automaton>(
    lexer: &mut Lexer<'s, T>,
    direct_count: usize,
    direct: fn(&Lexer<'s, T>, K, Span) -> Outcome<'s, T>,
    act: fn(&mut Lexer<'s, T>, K) -> Outcome<'s, T>,
) -> Lexed<'s, T> {
    let (mut start, mut end);
    end = lexer.cursor.end;
    let lexed = loop {
        let mut kind = K::UNDECIDED;
        if K::HAS_BLOCK_MASKS && !is_debug!() {
            let mut input = Input::new(lexer.source.as_ref(), &mut lexer.cursor, end);
            let phase = if T::__GRAMMAR.tab > 0 { input.cursor.flags.phase } else { Phase::Inside };
            if !(T::__GRAMMAR.skips_mark && end == 0) && phase != Phase::Measured {
                kind = K::by_block_masks(&mut input, end);
            }
            (start, end) = (input.start, input.end);
            if kind.index() < direct_count && phase == Phase::Inside {
                break direct(lexer, kind, start..end).lexed;
            }
            (lexer.cursor.start, lexer.cursor.end) = (start, end);
        }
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

/// For a grammar without direct tokens.
#[inline(always)]
pub fn no_direct<'s, T: Lex<'s>, K>(_: &Lexer<'s, T>, _: K, _: Span) -> Outcome<'s, T> {
    stop()
}

/// Lets the states find the token that block masks left undecided.
#[inline(always)]
pub fn decide<'s, T: Lex<'s, Source: AsRef<[u8]>>, K: Automaton>(
    lexer: &mut Lexer<'s, T>,
    kind: K,
) -> K {
    if K::HAS_BLOCK_MASKS && !is_debug!() && kind.index() != K::UNDECIDED.index() {
        return kind;
    }
    let start = attempt_start::<T, K>(lexer);
    let mut input = Input::new(lexer.source.as_ref(), &mut lexer.cursor, start);
    let kind = K::by_states(&mut input, start);
    (lexer.cursor.start, lexer.cursor.end) = (input.start, input.end);
    kind
}

/// After block masks have had their turn.
#[inline(always)]
pub(super) fn attempt_start<'s, T: Lex<'s>, K: Automaton>(lexer: &Lexer<'s, T>) -> usize {
    if K::HAS_BLOCK_MASKS && !is_debug!() { lexer.cursor.start } else { lexer.cursor.end }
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
