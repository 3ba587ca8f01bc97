//! `until` and `nested`: a token that runs on through a closing text.

use super::callback_guard::refuse;
use super::outcome::{Outcome, stop};
use crate::automaton::find_closer;
use crate::cursor::Fault;
use crate::lexer::{Lex, Lexer, Span};

/// The text of a group; empty if it takes no part.
#[inline(always)]
pub fn bytes<'s, T: Lex<'s, Source: AsRef<[u8]>>>(lexer: &Lexer<'s, T>, group: Span) -> &'s [u8] {
    lexer.source.as_ref().get(group).unwrap_or_default()
}

/// Makes the token run through its closer, and gives the place of the text between the two.
#[inline(always)]
pub fn close<'s, T: Lex<'s, Source: AsRef<[u8]>>, const C: usize, const N: usize>(
    lexer: &mut Lexer<'s, T>,
    closer: [&[u8]; C],
    nested: [&[u8]; N],
) -> Option<Span> {
    let (start, is_partial) = (lexer.cursor.end, lexer.cursor.is_partial());
    let closer = find_closer(lexer.source.as_ref(), start, closer, nested, is_partial)?;
    lexer.cursor.end = closer.end;
    Some(start..closer.start)
}

/// Waits for more input, or makes all that is left one error.
#[cold]
pub fn unclosed<'s, T: Lex<'s, Source: AsRef<[u8]>>>(lexer: &mut Lexer<'s, T>) -> Outcome<'s, T> {
    if lexer.cursor.is_partial() {
        lexer.cursor.stall();
        return stop();
    }
    lexer.cursor.end = lexer.source.as_ref().len();
    lexer.cursor.note_fault(Fault::Unclosed);
    refuse(lexer)
}
