//! What stands around a callback. In a piece of the input, it may have to wait for more.

use core::mem::{ManuallyDrop, replace};

use super::callback_results::Action;
use super::outcome::{Outcome, emit, fail, go_on, stop};
use crate::cursor::{Fault, ModeStack, Supply};
use crate::lexer::{Lex, Lexer, PARDONS};
use crate::source::Source;

/// What `enter` tells `leave`. There is nothing to tell of a whole text.
pub struct Call(ManuallyDrop<Option<Before>>);

/// A callback may call `next`, so this keeps what is the outer callback's.
struct Before {
    start: usize,
    mode: u8,
    /// Only in a grammar with modes.
    saved_modes: Option<ModeStack>,
    supply: Supply,
    pardons: u8,
    anchor: Option<usize>,
}

#[inline(always)]
pub fn new_call() -> Call {
    Call(ManuallyDrop::new(None))
}

/// Whether a callback can run now. In a stream it must wait until its window has been read.
#[inline(always)]
pub fn enter<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>, call: &mut Call) -> bool {
    lexer.cursor.is_whole_text() || enter_in_piece(lexer, call)
}

#[cold]
#[inline(never)]
fn enter_in_piece<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>, call: &mut Call) -> bool {
    if lacks_window(lexer) {
        lexer.cursor.stall();
        return false;
    }
    let (cursor, window) = (&mut lexer.cursor, lexer.window);
    let before = call.0.insert(Before {
        start: cursor.start,
        mode: cursor.flags.mode,
        saved_modes: None,
        supply: cursor.reopen(cursor.is_partial()),
        pardons: replace(&mut cursor.flags.pardons, PARDONS),
        anchor: window.and_then(|window| window.anchor()),
    });
    match window {
        Some(window) => window.set_anchor(Some(cursor.end)),
        None if T::__GRAMMAR.mode_list == 0 => {}
        None => before.saved_modes = Some(cursor.history().carried.saved_modes.clone()),
    }
    true
}

/// Whether a stream has yet to read what a callback may see after the current token.
pub(super) fn lacks_window<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>) -> bool {
    let left = lexer.source.len() - lexer.cursor.end;
    lexer.cursor.is_partial() && lexer.window.is_some_and(|window| window.len > left)
}

/// Ends what `enter` began.
#[inline(always)]
pub fn leave<'s, T: Lex<'s>>(
    lexer: &mut Lexer<'s, T>,
    call: &mut Call,
    action: Action<T, T::Error>,
) -> Outcome<'s, T> {
    let error = match action {
        Action::Emit(token) => return if stands(lexer, call) { emit(token) } else { stop() },
        Action::Skip => return if stands(lexer, call) { go_on() } else { stop() },
        // It will be dropped, so the callback for errors must not run.
        _ if lexer.cursor.is_waiting() => T::Error::default(),
        Action::Fail(error) => {
            lexer.cursor.note_fault(Fault::Rejected);
            error
        }
        Action::Reject => {
            lexer.cursor.note_fault(Fault::Rejected);
            T::__error(lexer)
        }
        Action::Unexpected => T::__error(lexer),
    };
    if stands(lexer, call) { fail(error) } else { stop() }
}

/// Whether the callback's result stands, or its token must wait for more input.
#[inline(always)]
fn stands<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>, call: &mut Call) -> bool {
    call.0.is_none() || leave_in_piece(lexer, call)
}

#[cold]
#[inline(never)]
fn leave_in_piece<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>, call: &mut Call) -> bool {
    let Some(before) = &mut *call.0 else { return true };
    lexer.window.inspect(|window| window.set_anchor(before.anchor));
    let (stands, cursor) = (!lexer.cursor.is_waiting(), &mut lexer.cursor);
    cursor.flags.pardons = before.pardons;
    if stands {
        cursor.restore_supply(before.supply);
    } else {
        if let Some(saved_modes) = before.saved_modes.take() {
            (cursor.flags.mode, cursor.history().carried.saved_modes) = (before.mode, saved_modes);
        }
        cursor.start = before.start;
        cursor.stall();
        // A stream does not run a callback again, since it could not undo a change to the extras.
        lexer.exceed_window();
    }
    *call.0 = None;
    stands
}
