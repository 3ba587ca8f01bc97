//! `until` and `take`: a token that runs on past its match.
//!
//! Where it has to wait, a feed keeps its [`Progress`]. So it is not read again, and can be tried as soon
//! as it may have ended.

use super::callback_guard::refuse;
use super::outcome::{Outcome, stop};
use crate::automaton::{Automaton, Closer, Context, Ends, Input, Undecided};
use crate::cursor::{Fault, Progress, Resumption, Window};
use crate::lexer::{Lex, Lexer, Span};
use crate::source::Source;

/// Why a token has no body.
#[derive(Clone, Copy)]
pub enum NoBody {
    /// The source ends too early, but a search can go on from here.
    Unfinished(Resumption),
    /// The length is no number that fits, or ends inside a character.
    BadLength,
}

/// The text of a group; empty if it takes no part.
#[inline(always)]
pub fn bytes<'s, T: Lex<'s, Source: AsRef<[u8]>>>(lexer: &Lexer<'s, T>, group: Span) -> &'s [u8] {
    lexer.source.as_ref().get(group).unwrap_or_default()
}

/// Makes the token run through its closer, and gives the place of the text between the two. `fits` tests
/// the contexts of a closer that ends at a place.
#[inline(always)]
pub fn close<'s, T: Lex<'s, Source: AsRef<[u8]>>, const C: usize, const N: usize>(
    lexer: &mut Lexer<'s, T>,
    closer: Closer<'_, C, N>,
    fits: impl Fn(&mut Lexer<'s, T>, usize) -> Result<bool, Undecided>,
) -> Result<Span, NoBody> {
    let (source, body, is_partial) = (lexer.source, lexer.cursor.end, lexer.cursor.is_partial());
    let from = lexer.window.and_then(|_| resumption(lexer)).unwrap_or(Resumption::at(body));
    let found = closer.find(source.as_ref(), is_partial, body, from, |end| fits(lexer, end));
    let Ends { body: end, token } = found.map_err(NoBody::Unfinished)?;
    lexer.cursor.end = token;
    Ok(body..end)
}

/// For a closer without contexts.
#[inline(always)]
pub fn anywhere<'s, T: Lex<'s>>(_: &mut Lexer<'s, T>, _: usize) -> Result<bool, Undecided> {
    Ok(true)
}

#[inline(always)]
pub fn in_contexts<'s, T: Lex<'s, Source: AsRef<[u8]>>, K: Automaton>(
    wanted: Option<Context<K>>,
    unwanted: Option<Context<K>>,
) -> impl Fn(&mut Lexer<'s, T>, usize) -> Result<bool, Undecided> {
    move |lexer, pos| {
        // An empty closer stands everywhere.
        let is_boundary = lexer.source.is_boundary(pos);
        let mut input = Input::new(lexer.source.as_ref(), &mut lexer.cursor, pos);
        let fits = is_boundary
            && wanted.is_none_or(|context| input.is_followed_by(context, pos))
            && !unwanted.is_some_and(|context| input.is_followed_by(context, pos));
        if lexer.cursor.is_starved() { Err(Undecided) } else { Ok(fits) }
    }
}

/// Where a body ends that starts at `body`, and has as many bytes as `length` says.
#[inline(always)]
pub fn end_of_taken(body: usize, length: &[u8]) -> Result<usize, NoBody> {
    Ok(body.saturating_add(parse_length(length).ok_or(NoBody::BadLength)?))
}

/// Whether a body can have this `end` in a source of `len` bytes.
#[inline(always)]
pub fn check_end(
    end: usize,
    len: usize,
    is_boundary: impl Fn(usize) -> bool,
) -> Result<usize, NoBody> {
    if end > len {
        return Err(NoBody::Unfinished(Resumption::ending_at(end)));
    }
    if is_boundary(end) { Ok(end) } else { Err(NoBody::BadLength) }
}

#[inline(always)]
fn parse_length(text: &[u8]) -> Option<usize> {
    let digits = text.strip_prefix(b"+").unwrap_or(text);
    digits.iter().try_fold((!digits.is_empty()).then_some(0usize)?, |number, &digit| {
        number.checked_mul(10)?.checked_add(digit.is_ascii_digit().then(|| digit - b'0')?.into())
    })
}

/// Makes the token go on for as many bytes as the group `length` says, and gives their place.
#[inline(always)]
pub fn take<'s, T: Lex<'s, Source: AsRef<[u8]>>>(
    lexer: &mut Lexer<'s, T>,
    length: Span,
) -> Result<Span, NoBody> {
    let (source, body) = (lexer.source, lexer.cursor.end);
    let end = end_of_taken(body, bytes(lexer, length))?;
    // A feed refuses it whatever has come, so that the cuts do not matter.
    if own_window(lexer).is_some_and(|window| end - lexer.cursor.start > window.max_token) {
        lexer.cursor.wait();
        return Err(NoBody::Unfinished(Resumption::ending_at(end)));
    }
    lexer.cursor.end = check_end(end, source.len(), |end| source.is_boundary(end))?;
    Ok(body..lexer.cursor.end)
}

/// Waits for more input, or gives the error.
#[cold]
pub fn without_body<'s, T: Lex<'s, Source: AsRef<[u8]>>>(
    lexer: &mut Lexer<'s, T>,
    why: NoBody,
) -> Outcome<'s, T> {
    match why {
        NoBody::Unfinished(from) if lexer.cursor.is_partial() => {
            keep_progress(lexer, from);
            lexer.cursor.stall();
            return stop();
        }
        NoBody::Unfinished(_) => {
            lexer.cursor.end = lexer.source.len();
            lexer.cursor.note_fault(Fault::Unclosed);
        }
        NoBody::BadLength => lexer.cursor.note_fault(Fault::Rejected),
    }
    refuse(lexer)
}

/// A `Lex` that is written by hand may have lent the window to another grammar.
#[inline(always)]
fn own_window<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>) -> Option<&'s Window> {
    lexer.window.filter(|window| window.grammar.id == T::__GRAMMAR.id)
}

fn keep_progress<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>, from: Resumption) {
    let (Some(window), cursor) = (own_window(lexer), &lexer.cursor) else { return };
    // A failed attempt at a longer match may be made again with the opener.
    let reread = cursor.frontier.max(cursor.end);
    window.progress.set(Some(Progress {
        start: cursor.origin + cursor.start,
        mode: cursor.flags.mode(),
        from: from.moved(cursor.start, 0),
        spared: from.pos.max(from.tail).saturating_sub(reread),
    }));
}

#[inline(never)]
fn resumption<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>) -> Option<Resumption> {
    let cursor = &lexer.cursor;
    let from =
        own_window(lexer)?.progress.get(cursor.origin + cursor.start, cursor.flags.mode())?.from;
    // A lower `max_token` shows less than before.
    Some(from.moved(0, cursor.start)).filter(|from| from.pos.max(from.tail) <= lexer.source.len())
}
