//! From the groups of a token to its fields.

use super::callback_results::{Action, CallbackResult};
use super::field_types::Field;
use super::outcome::{Outcome, emit, reject};
use crate::automaton::{Automaton, Input, Pass};
use crate::cursor::Fault;
use crate::lexer::{Lex, Lexer, Span};
use crate::source::Source;

/// The bounds of a group that takes no part.
const ABSENT: usize = usize::MAX;

type Text<'s, T> = <<T as Lex<'s>>::Source as Source>::Slice<'s>;

/// Runs the second pass over the current token.
#[inline(always)]
pub fn reread<'s, T: Lex<'s, Source: AsRef<[u8]>>, K: Automaton, const N: usize>(
    lexer: &mut Lexer<'s, T>,
    pass: Pass<K, N>,
) -> [usize; N] {
    let (bytes, start, end) = (lexer.source.as_ref(), lexer.cursor.start, lexer.cursor.end);
    // A scan may read one vector past the token, and an assertion one character.
    let mut input = Input::new(&bytes[..bytes.len().min(end + 16)], &mut lexer.cursor, start);
    input.end = end;
    let mut marks = [ABSENT; N];
    pass(&mut input, &mut marks, start);
    marks
}

/// Gives the token up if an assertion of the second pass needs more input.
#[inline(always)]
pub fn must_wait<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>) -> bool {
    lexer.cursor.is_starved().then(|| lexer.cursor.stall()).is_some()
}

#[inline(always)]
pub fn takes_part(group: Span) -> bool {
    group.start != ABSENT
}

#[inline(always)]
pub fn optional_text<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>, group: Span) -> Option<Text<'s, T>> {
    takes_part(group.clone()).then(|| lexer.text(group))
}

#[inline(always)]
pub fn field<'s, F: Field<Text<'s, T>, How>, How, T: Lex<'s>>(
    lexer: &Lexer<'s, T>,
    group: Span,
) -> Option<F> {
    let origin = lexer.cursor.origin;
    match optional_text(lexer, group.clone()) {
        Some(text) => F::new(text, origin + group.start..origin + group.end),
        None => F::ABSENT,
    }
}

/// Gives `?` a place to return to.
#[inline(always)]
pub fn parse<T>(token: impl FnOnce() -> Option<T>) -> Option<T> {
    token()
}

#[inline(always)]
pub fn emit_parsed<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>, token: Option<T>) -> Outcome<'s, T> {
    if let Some(token) = token {
        return emit(token);
    }
    lexer.cursor.note_fault(Fault::Rejected);
    reject(lexer)
}

/// What the callback of a variant with named fields may return.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but named fields take their groups; use an unnamed field, with the group as a parameter",
    label = "returns `{Self}`",
    note = "to make the value yourself, write `|_, digits| ...` on a variant such as `Hex(u32)`",
    note = "beside named fields, a callback may return `()`, `bool`, `Skip` or the token itself"
)]
pub trait AfterFields<'s, T: Lex<'s>> {
    fn action(self, token: T) -> Action<T, T::Error>;
}

#[diagnostic::do_not_recommend]
impl<'s, T: Lex<'s>, R: CallbackResult<'s, (), T>> AfterFields<'s, T> for R {
    #[inline(always)]
    fn action(self, token: T) -> Action<T, T::Error> {
        CallbackResult::action(self, |()| token)
    }
}

/// The callback runs only if the fields have parsed.
#[inline(always)]
pub fn fields_action<'s, T: Lex<'s>, R: AfterFields<'s, T>>(
    token: Option<T>,
    callback: impl FnOnce() -> R,
) -> Action<T, T::Error> {
    match token {
        Some(token) => AfterFields::action(callback(), token),
        None => Action::Reject,
    }
}
