//! `goto`, `push` and `pop`, as functions, which no trait of the user's can hide.

use crate::automaton::Automaton;
use crate::cursor::ModeChange;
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
    lexer.cursor.change_mode(ModeChange::GotoAndPush(T::__index_of(back), T::__index_of(mode)))
}

#[inline(always)]
pub fn pop<'s, T: Lex<'s> + Modal>(lexer: &mut Lexer<'s, T>) -> bool {
    lexer.pop_mode().is_ok()
}

/// Makes the change that the mode table has for `kind`.
#[inline(always)]
pub fn change_mode<'s, T: Lex<'s>, K: Automaton>(lexer: &mut Lexer<'s, T>, kind: K) -> bool {
    loop {
        let (_, modes) = kind.in_modes(lexer.cursor.flags.modes);
        if modes.is_valid() {
            lexer.cursor.flags.modes = modes;
            return true;
        }
        if !lexer.cursor.move_modes() {
            return false;
        }
    }
}
