//! `goto`, `push` and `pop`, as functions, which no trait of the user's can hide.

use crate::lexer::{Lex, Lexer, Modal};

#[inline(always)]
pub fn goto<'s, T: Lex<'s> + Modal>(lexer: &mut Lexer<'s, T>, mode: T::Mode) {
    lexer.set_mode(mode);
}

#[inline(always)]
pub fn push<'s, T: Lex<'s> + Modal>(lexer: &mut Lexer<'s, T>, mode: T::Mode) -> bool {
    lexer.push_mode(mode).is_ok()
}

#[inline(always)]
pub fn goto_and_push<'s, T: Lex<'s> + Modal>(
    lexer: &mut Lexer<'s, T>,
    back: T::Mode,
    mode: T::Mode,
) -> bool {
    let before = lexer.mode();
    lexer.set_mode(back);
    lexer.push_mode(mode).inspect_err(|_| lexer.set_mode(before)).is_ok()
}

#[inline(always)]
pub fn pop<'s, T: Lex<'s> + Modal>(lexer: &mut Lexer<'s, T>) -> bool {
    lexer.pop_mode().is_ok()
}
