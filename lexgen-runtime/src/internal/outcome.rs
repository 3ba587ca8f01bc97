//! What an action comes to, and the ways to make a token.

use core::hint::black_box;

use crate::lexer::{Lex, Lexer, Span};
use crate::source::Source;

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

/// The text of a direct token. The optimiser gives it to the variants without a field too, so that the arms of
/// their `match` differ only in a number. It dares to only if it cannot see where the length comes from.
#[inline(always)]
pub fn direct_text<'s, T: Lex<'s>>(
    lexer: &Lexer<'s, T>,
    span: Span,
) -> <T::Source as Source>::Slice<'s> {
    if cfg!(debug_assertions) { lexer.text(span) } else { black_box(lexer.text(span)) }
}

/// Ends the `match` of the direct tokens in a place of its own. The optimiser then makes it a look-up in a table.
/// If its arms met those of other tokens, it would stay a jump, which is hard to predict.
#[inline(always)]
pub fn emit_direct<'s, T: Lex<'s>>(token: T) -> Outcome<'s, T> {
    #[cfg(not(debug_assertions))]
    black_box(());
    emit(token)
}

#[inline(always)]
pub fn same<T>(value: T) -> T {
    value
}

/// Makes a variant count as constructed.
#[inline(always)]
pub fn mention<T>(_: impl FnOnce() -> T) {}
