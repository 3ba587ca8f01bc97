//! What stands around a callback. In a piece of the input, it may have to wait for more.

use core::mem::ManuallyDrop;
use core::sync::atomic::Ordering::Relaxed;

use super::actions::Action;
use super::base::{Lex, Lexer};
use super::glue::{Outcome, emit, fail, go_on, stop};
use crate::cursor::{Extent, Fault, ModeStack};
use crate::source::Source;

/// What `enter` tells `leave`: the modes before a token of partial input.
pub struct Call(ManuallyDrop<Option<(u8, ModeStack)>>);

#[inline(always)]
pub fn new_call() -> Call {
    Call(ManuallyDrop::new(None))
}

/// Whether a callback can run now. In a stream it must wait until its window has been read.
#[inline(always)]
pub fn enter<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>, call: &mut Call) -> bool {
    matches!(lexer.cursor.flags.extent, Extent::Whole) || enter_in_piece(lexer, call)
}

#[cold]
#[inline(never)]
fn enter_in_piece<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>, call: &mut Call) -> bool {
    if lacks_window(lexer, lexer.cursor.end) {
        lexer.cursor.stall();
        return false;
    }
    let cursor = &mut lexer.cursor;
    if let Some(frame) = lexer.frame {
        frame.match_end.store(cursor.end, Relaxed);
    } else {
        *call.0 = Some((cursor.flags.mode, cursor.history().saved_modes.clone()));
    }
    let start = cursor.start;
    let history = cursor.history();
    if history.callback_depth == 0 {
        history.callback_start = start;
    }
    history.callback_depth = history.callback_depth.saturating_add(1);
    true
}

/// Whether a stream has yet to read what a callback may see after `end`.
pub(super) fn lacks_window<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>, end: usize) -> bool {
    lexer.cursor.is_partial()
        && lexer.frame.is_some_and(|frame| end.saturating_add(frame.window) > lexer.source.len())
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
    matches!(lexer.cursor.flags.extent, Extent::Whole) || leave_in_piece(lexer, call)
}

#[cold]
#[inline(never)]
fn leave_in_piece<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>, call: &mut Call) -> bool {
    let (modes, history) = (call.0.take(), lexer.cursor.history());
    history.callback_depth = history.callback_depth.saturating_sub(1);
    let start = history.callback_start;
    if !lexer.cursor.flags.is_starved {
        return true;
    }
    // A stream does not run a callback again, since it could not undo a change to the extras.
    lexer.note_overread();
    let cursor = &mut lexer.cursor;
    if let Some(modes) = modes {
        (cursor.flags.mode, cursor.history().saved_modes) = modes;
    }
    cursor.start = start;
    cursor.stall();
    false
}
