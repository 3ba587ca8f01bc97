//! Lexing the middle of a text from a guess at its state. A wrong guess costs time, never a token.
//!
//! A guess is a partial lexer that sees little more than its piece, so no attempt of it reads far.

use core::mem::replace;
use core::ops::Range;
use std::vec::Vec;

use super::piece::{Spanned, store};
use crate::cursor::{Caches, Line};
use crate::lexer::{Lex, Lexer, State};
use crate::source::Source;

/// How many times its length a warm-up may read.
const EFFORT: usize = 8;

/// Two lexers of one source that agree on this give the same tokens from then on.
#[derive(PartialEq)]
struct Junction<Extras> {
    pos: usize,
    state: State<Extras>,
    /// What an `Indent` would span.
    blanks: Option<Range<usize>>,
}

pub(super) struct Guess<'s, T: Lex<'s>> {
    junction: Junction<T::Extras>,
    /// After the tokens that it has stored.
    lexer: Lexer<'s, T>,
}

fn junction<'s, T: Lex<'s, Source: AsRef<[u8]>, Extras: Clone>>(
    lexer: &Lexer<'s, T>,
) -> Junction<T::Extras> {
    let (carried, line) = lexer.cursor.carried(lexer.source.as_ref(), T::__GRAMMAR.tab);
    let blanks = (carried.tab > 0).then_some(line.blanks);
    Junction { pos: lexer.cursor.end, state: lexer.state(), blanks }
}

impl<'s, T: Lex<'s, Source: AsRef<[u8]>, Extras: Clone + PartialEq>> Guess<'s, T> {
    /// Stores the `tokens` of `piece` until `is_due`, as if the state of `model` held `warm_up` bytes
    /// before it. `None` if one depends on text that is out of sight.
    pub fn new(
        model: &Lexer<'s, T>,
        warm_up: usize,
        piece: Range<usize>,
        tokens: &mut Vec<Spanned<'s, T>>,
        is_due: impl Fn() -> bool,
    ) -> Option<Self> {
        let (len, slack) = (model.source.len(), 4 * warm_up);
        let sight = |end: usize| model.source.__prefix(end.saturating_add(slack));
        let from = piece.start.saturating_sub(warm_up).max(model.cursor.end);
        let mut lexer = warm(model, from..piece.start, sight(piece.start), tokens)?;
        let junction = junction(&lexer);
        // The last tokens are left to the truth, which knows that the text ends.
        let limit = piece.end.min(len.saturating_sub(warm_up));
        lexer.source = sight(limit.max(piece.start));
        tokens.clear();
        let mut goes_on = true;
        while goes_on && lexer.cursor.end < limit {
            store(&mut lexer, limit, tokens).then_some(())?;
            goes_on = !is_due();
        }
        (!lexer.cursor.is_waiting()).then_some(Self { junction, lexer })
    }

    /// If the guess was right, moves `truth` past its tokens.
    pub fn confirm(self, truth: &mut Lexer<'s, T>) -> bool {
        let Self { junction: guessed, mut lexer } = self;
        if guessed != junction(truth) {
            return false;
        }
        // What the truth knows of long failures keeps the whole linear.
        let (own, known) = (&mut lexer.cursor.history().caches, &mut truth.cursor.history().caches);
        core::mem::swap(&mut own.failures, &mut known.failures);
        (own.frontier, lexer.source) = (known.frontier, truth.source);
        lexer.cursor.reopen(truth.cursor.is_partial());
        *truth = lexer;
        true
    }
}

/// Lexes `text` as if the state of `model` held at the start of a line in it. Most lexers soon fall
/// into step.
///
/// One that starts inside a string does not: it takes the text between strings for strings, and then
/// meets an error. So after an error this starts again just inside the token before.
fn warm<'s, T: Lex<'s, Source: AsRef<[u8]>, Extras: Clone>>(
    model: &Lexer<'s, T>,
    text: Range<usize>,
    sight: &'s T::Source,
    scratch: &mut Vec<Spanned<'s, T>>,
) -> Option<Lexer<'s, T>> {
    let bytes = model.source.as_ref();
    let start_at = |pos| {
        let (mut lexer, pos) = (model.clone(), model.source.find_boundary(pos));
        if T::__GRAMMAR.skips_mark && lexer.cursor.end == 0 && pos > 0 {
            lexer.cursor.note_mark(bytes);
        }
        let cursor = &mut lexer.cursor;
        (cursor.start, cursor.end, lexer.source) = (pos, pos, sight);
        // Neither the failures nor the line of `model` are worth following from there.
        let history = cursor.history();
        history.caches = Caches { lines: history.caches.lines, ..Caches::default() };
        history.line =
            Line { blanks: text.start..text.start, measured: text.start, skipped_from: pos };
        cursor.reopen(true);
        lexer
    };
    let early = &bytes[text.start..text.start.midpoint(text.end)];
    let line = early.iter().position(|&byte| byte == b'\n').map_or(0, |at| at + 1);
    let (mut lexer, mut effort) = (start_at(text.start + line), EFFORT * text.len());
    let mut before = 0..0;
    while lexer.cursor.end < text.end {
        scratch.clear();
        let goes_on = store(&mut lexer, text.end, scratch);
        // A callback may give empty tokens for ever.
        effort = effort.checked_sub(scratch.len())?;
        let mut spans =
            scratch.iter().map(|(token, span)| (token, replace(&mut before, span.clone())));
        match spans.find(|(token, last)| token.is_err() && last.len() > 1) {
            Some((_, last)) if effort > 2 * text.len() => {
                let reach =
                    if goes_on { lexer.cursor.history().caches.frontier } else { sight.len() };
                let spent = reach.max(lexer.cursor.end).abs_diff(last.start);
                effort = effort.saturating_sub(spent).max(2 * text.len());
                let lines = lexer.cursor.line_count();
                (lexer, before) = (start_at(last.start + 1), 0..0);
                lexer.cursor.keep_line_count(lines);
            }
            _ => goes_on.then_some(())?,
        }
    }
    Some(lexer)
}
