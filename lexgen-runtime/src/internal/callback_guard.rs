//! What stands around a callback. In a piece of the input, it may have to wait for more.

use core::mem::ManuallyDrop;

use super::callback_results::Action;
use super::outcome::{Outcome, emit, fail, go_on, stop};
use crate::cursor::{Fault, Flags, ModeStack, Window};
use crate::lexer::{Lex, Lexer, PARDONS};
use crate::source::Source;

/// What `enter` tells `leave`. There is nothing to tell of a whole text.
pub struct Call(ManuallyDrop<Option<Before>>);

/// A callback may call `next` or `morph`, so this keeps all that it could change.
struct Before {
    start: usize,
    flags: Flags,
    /// Only if the callback may have to be undone.
    older_modes: Option<ModeStack>,
    anchor: Option<usize>,
    /// The length of the source, if this is a guess that sees only a part.
    sight: Option<usize>,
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
    let (start, flags, anchor) = (cursor.start, cursor.flags, window.and_then(Window::anchor));
    let sight = Some(lexer.source.len()).filter(|&len| len < lexer.shown.len());
    let before = call.0.insert(Before { start, flags, older_modes: None, anchor, sight });
    // The callback of a guess gets the whole text, as it would from the truth.
    lexer.source = lexer.shown;
    cursor.reopen(cursor.is_partial() && sight.is_none());
    cursor.flags.pardons = PARDONS;
    if let Some(window) = window {
        window.set_anchor(Some(cursor.end));
    } else if let (Some(history), None) = (&*cursor.history, sight) {
        before.older_modes = Some(history.carried.older_modes.clone());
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

/// Fails with the error of unmatched text, whose callback may have to wait.
#[cold]
pub fn refuse<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>) -> Outcome<'s, T> {
    let call = &mut new_call();
    if enter(lexer, call) { leave(lexer, call, Action::Unexpected) } else { stop() }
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
    let cursor = &mut lexer.cursor;
    let stands = !cursor.is_waiting() && before.sight.is_none_or(|sight| cursor.end < sight);
    if let Some(sight) = before.sight {
        lexer.source = lexer.shown.__prefix(sight);
        // The callback may have filled it from further on.
        cursor.block.clear();
    }
    if stands {
        cursor.restore_supply(before.flags);
    } else {
        if lexer.window.is_none() {
            cursor.history().carried.older_modes = before.older_modes.take().unwrap_or_default();
        }
        (cursor.start, cursor.flags) = (before.start, before.flags);
        // The callback may have gone through another grammar.
        cursor.block.clear();
        cursor.stall();
        // A stream does not run a callback again, since it could not undo a change to the extras.
        lexer.exceed_window();
    }
    *call.0 = None;
    stands
}
