//! From the groups of a token to its fields.

use core::marker::PhantomData;
use core::str::FromStr;

use super::callback_results::{Action, CallbackResult};
use super::outcome::{Outcome, emit, reject};
use crate::automaton::{Automaton, Input, Pass};
use crate::cursor::Fault;
use crate::lexer::{Lex, Lexer, Span};
use crate::source::Source;

/// The bounds of a group that takes no part.
const ABSENT: usize = usize::MAX;

type Text<'s, T> = <<T as Lex<'s>>::Source as Source>::Slice<'s>;

/// A type that a field can have. `How` is inferred; it keeps the impls apart.
#[diagnostic::on_unimplemented(
    message = "a field of the type `{Self}` cannot be made from the token's text",
    label = "not `{Text}`, `Span` or a type with `FromStr`",
    note = "use one of those, alone or in an `Option`, or let a callback make the value of an unnamed field"
)]
pub trait Field<Text, How>: Sized {
    /// The value for a group that takes no part.
    const ABSENT: Option<Self> = None;

    fn new(text: Text, span: Span) -> Option<Self>;
}

pub struct AsSlice;
pub struct AsSpan;
pub struct Parsed;
pub struct Optional<How>(PhantomData<How>);

#[diagnostic::do_not_recommend]
impl<'a, 's: 'a, S: ?Sized> Field<&'s S, AsSlice> for &'a S {
    #[inline(always)]
    fn new(text: &'s S, _: Span) -> Option<Self> {
        Some(text)
    }
}

#[diagnostic::do_not_recommend]
impl<Text> Field<Text, AsSpan> for Span {
    #[inline(always)]
    fn new(_: Text, span: Span) -> Option<Self> {
        Some(span)
    }
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> Field<&str, Parsed> for T {
    #[inline(always)]
    fn new(text: &str, _: Span) -> Option<Self> {
        text.parse().ok()
    }
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> Field<&[u8], Parsed> for T {
    #[inline(always)]
    fn new(text: &[u8], _: Span) -> Option<Self> {
        str::from_utf8(text).ok()?.parse().ok()
    }
}

#[diagnostic::do_not_recommend]
impl<Text, How, T: Field<Text, How>> Field<Text, Optional<How>> for Option<T> {
    const ABSENT: Option<Self> = Some(None);

    #[inline(always)]
    fn new(text: Text, span: Span) -> Option<Self> {
        T::new(text, span).map(Some)
    }
}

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
pub fn optional_text<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>, group: Span) -> Option<Text<'s, T>> {
    (group.start != ABSENT).then(|| lexer.text(group))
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

/// The callback runs only if the fields have parsed.
#[inline(always)]
pub fn fields_action<'s, T: Lex<'s>, R: CallbackResult<'s, (), T>>(
    token: Option<T>,
    callback: impl FnOnce() -> R,
) -> Action<T, T::Error> {
    match token {
        Some(token) => callback().action(|()| token),
        None => Action::Reject,
    }
}
