//! The steps of a generated `Lex::lex` that are the same for every grammar.

use core::mem::ManuallyDrop;

use super::base::{Lex, Lexer, Span};
use super::modes::Modal;
use crate::automaton::{Automaton, Input};
use crate::cursor::Phase;
use crate::source::Source;

/// What `Lex::lex` returns.
pub type Lexed<'s, T> = Option<Result<T, <T as Lex<'s>>::Error>>;

/// What an action comes to.
//
// As a field, the token is not made in the place of the direct ones, which would then have to be in
// memory too. There a wide read of it would stall on the narrow writes before.
pub struct Outcome<'s, T: Lex<'s>> {
    lexed: Lexed<'s, T>,
    /// There is no token, but another may follow.
    goes_on: bool,
}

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

#[inline(always)]
pub fn emit<'s, T: Lex<'s>>(token: T) -> Outcome<'s, T> {
    Outcome { lexed: Some(Ok(token)), goes_on: false }
}

#[inline(always)]
pub(super) fn fail<'s, T: Lex<'s>>(error: T::Error) -> Outcome<'s, T> {
    Outcome { lexed: Some(Err(error)), goes_on: false }
}

/// Fails with the error of unmatched text.
#[inline(always)]
pub fn reject<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>) -> Outcome<'s, T> {
    fail(T::__error(lexer))
}

#[inline(always)]
pub fn go_on<'s, T: Lex<'s>>() -> Outcome<'s, T> {
    Outcome { lexed: None, goes_on: true }
}

#[inline(always)]
pub fn stop<'s, T: Lex<'s>>() -> Outcome<'s, T> {
    Outcome { lexed: None, goes_on: false }
}

/// A token that may yet be replaced, and then was never the user's to drop.
#[inline(always)]
pub const fn draft<T>(token: T) -> ManuallyDrop<T> {
    ManuallyDrop::new(token)
}

#[inline(always)]
pub fn emit_draft<'s, T: Lex<'s>>(token: ManuallyDrop<T>) -> Outcome<'s, T> {
    emit(ManuallyDrop::into_inner(token))
}

/// The token of `kind`. A `match` is often compiled to a jump. This is a look-up that needs no `Copy`:
/// the optimiser drops the write of the `spare`, and then reads the constant where it stands.
#[inline(always)]
pub fn emit_nth<'s, T: Lex<'s>, K: Automaton, const N: usize>(
    kind: K,
    tokens: &mut ManuallyDrop<[T; N]>,
    spare: T,
) -> Outcome<'s, T> {
    emit(core::mem::replace(&mut tokens[kind.index()], spare))
}

#[inline(always)]
pub fn same<T>(value: T) -> T {
    value
}

/// Makes a variant count as constructed.
#[inline(always)]
pub fn mention<T>(_: impl FnOnce() -> T) {}

#[inline(always)]
pub fn goto<'s, T: Lex<'s> + Modal>(lexer: &mut Lexer<'s, T>, mode: T::Mode) {
    lexer.set_mode(mode);
}

#[inline(always)]
pub fn push<'s, T: Lex<'s> + Modal>(lexer: &mut Lexer<'s, T>, mode: T::Mode) -> bool {
    lexer.push_mode(mode).is_ok()
}

#[inline(always)]
pub fn pop<'s, T: Lex<'s> + Modal>(lexer: &mut Lexer<'s, T>) -> bool {
    lexer.pop_mode().is_ok()
}
