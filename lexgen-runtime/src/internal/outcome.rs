//! What an action comes to, and the ways to make a token.

use core::mem::ManuallyDrop;

use crate::automaton::Automaton;
use crate::lexer::{Lex, Lexer};

/// What `Lex::lex` returns.
pub type Lexed<'s, T> = Option<Result<T, <T as Lex<'s>>::Error>>;

/// What an action comes to.
//
// As a field, the token is not made in the place of the direct ones, which would then have to be in
// memory too. There a wide read of it would stall on the narrow writes before.
pub struct Outcome<'s, T: Lex<'s>> {
    pub(super) lexed: Lexed<'s, T>,
    /// There is no token, but another may follow.
    pub(super) goes_on: bool,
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

/// What may yet be replaced, and then was never the user's to drop.
#[inline(always)]
pub const fn draft<T>(token: T) -> ManuallyDrop<T> {
    ManuallyDrop::new(token)
}

#[inline(always)]
pub fn emit_draft<'s, T: Lex<'s>>(token: ManuallyDrop<T>) -> Outcome<'s, T> {
    emit(ManuallyDrop::into_inner(token))
}

/// The direct tokens. The padding keeps a few of them from becoming a number that is written to the stack.
pub struct Tokens<T, const N: usize>(ManuallyDrop<[T; N]>, #[expect(dead_code)] [u8; 8]);

pub const fn tokens<T, const N: usize>(all: [T; N]) -> Tokens<T, N> {
    Tokens(ManuallyDrop::new(all), [0; 8])
}

/// The token of `kind`. A `match` is often compiled to a jump. This is a look-up that needs no `Copy`:
/// the optimiser drops the write of the `spare`, and then reads the constant where it stands.
#[inline(always)]
pub fn replace_nth<T, K: Automaton, const N: usize>(
    kind: K,
    tokens: &mut Tokens<T, N>,
    spare: T,
) -> T {
    core::mem::replace(&mut tokens.0[kind.index()], spare)
}

/// Calls `look_up` through a pointer, so that it is optimised before it is inlined. Among the states, the
/// optimiser may first copy it to several places, and would then write the table to the stack for each token.
#[inline(always)]
pub fn apart<T, K>(kind: K, look_up: fn(K) -> T) -> T {
    look_up(kind)
}

#[inline(always)]
pub fn same<T>(value: T) -> T {
    value
}

/// Makes a variant count as constructed.
#[inline(always)]
pub fn mention<T>(_: impl FnOnce() -> T) {}
