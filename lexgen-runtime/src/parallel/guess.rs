//! Lexing the middle of a text from a guess at its state. A wrong guess costs time, never a token.
//!
//! A guess is a partial lexer that sees little more than its piece, so no attempt of it reads far.

use core::mem::{replace, swap};
use core::ops::Range;
use std::vec::Vec;

use super::piece::{Spanned, store};
use crate::cursor::{Line, Phase};
use crate::lexer::{Lex, Lexer, State};
use crate::source::Source;

/// How many times its length a warm-up may read, and how many times that it sees.
const EFFORT: usize = 8;
const SLACK: usize = 4;

/// Two lexers of one source that agree on this give the same tokens from then on.
#[derive(PartialEq)]
pub(super) struct Junction<Extras> {
    pos: usize,
    state: State<Extras>,
    /// What an `Indent` would span.
    blanks: Option<Range<usize>>,
}

fn junction<'s, T: Lex<'s, Source: AsRef<[u8]>, Extras: Clone>>(
    lexer: &Lexer<'s, T>,
) -> Junction<T::Extras> {
    let cursor = lexer.cursor.handed_over(T::__GRAMMAR.indentation, lexer.source.as_ref());
    let history = cursor.history.as_ref().filter(|_| cursor.flags.phase == Phase::Start);
    let blanks = history.map(|history| history.carried.layout.line.blanks());
    let blanks = blanks.filter(|blanks| !blanks.is_empty());
    Junction { pos: lexer.cursor.end, state: lexer.state(), blanks }
}

/// One thread's guesses.
pub(super) struct Guesser<'s, T: Lex<'s>> {
    /// Its state is taken to hold where each guess starts.
    model: Lexer<'s, T>,
    /// It keeps its count of lines from one guess to the next, so that counting stays linear.
    lexer: Lexer<'s, T>,
    pub tokens: Vec<Spanned<'s, T>>,
}

impl<'s, T: Lex<'s, Source: AsRef<[u8]>, Extras: Clone + PartialEq>> Guesser<'s, T> {
    pub fn new(model: Lexer<'s, T>) -> Self {
        Self { lexer: model.clone(), model, tokens: Vec::new() }
    }

    /// Stores the tokens of `piece` until `is_due`, and tells what it has taken their start to be. `None`
    /// if one depends on text that is out of sight.
    pub fn guess(
        &mut self,
        warm_up: usize,
        piece: Range<usize>,
        is_due: impl Fn() -> bool,
    ) -> Option<Junction<T::Extras>> {
        let from = piece.start.saturating_sub(warm_up).max(self.model.cursor.end);
        self.warm(from..piece.start, piece.start + SLACK * warm_up)?;
        let junction = junction(&self.lexer);
        // The end of the text is left to the truth.
        let limit = piece.end.min(self.model.source.len().saturating_sub(warm_up)).max(piece.start);
        self.see(limit + SLACK * warm_up);
        self.tokens.clear();
        let mut goes_on = true;
        while goes_on && self.lexer.cursor.end < limit {
            store(&mut self.lexer, limit, &mut self.tokens).then_some(())?;
            goes_on = !is_due();
        }
        Some(junction)
    }

    /// If the guess was right, moves `truth` past its tokens. Else it drops them.
    pub fn confirm(
        &mut self,
        guessed: Option<Junction<T::Extras>>,
        truth: &mut Lexer<'s, T>,
    ) -> bool {
        let counts = [self.lexer.cursor.line_count(), truth.cursor.line_count()];
        let lines = counts.into_iter().flatten().max_by_key(|lines| lines.bookmark.offset);
        let is_right = guessed.is_some_and(|guessed| guessed == junction(truth));
        if is_right {
            self.see(usize::MAX);
            swap(&mut self.lexer, truth);
            // What the truth knew of long failures keeps the whole linear.
            truth.cursor.frontier = self.lexer.cursor.frontier;
            truth.cursor.keep_failures(self.lexer.cursor.take_failures());
        } else {
            self.tokens.clear();
        }
        self.lexer.cursor.keep_line_count(lines);
        truth.cursor.keep_line_count(lines);
        is_right
    }

    fn see(&mut self, len: usize) {
        let whole = self.model.source;
        self.lexer.source = whole.__prefix(len);
        self.lexer.cursor.block.clear();
        self.lexer.cursor.reopen(self.lexer.source.len() < whole.len());
    }

    /// Neither the failures nor the line of the model are worth following from `pos`.
    fn start_at(&mut self, pos: usize, sight: usize) {
        let (source, lines) = (self.model.source, self.lexer.cursor.line_count());
        self.lexer = self.model.clone();
        let (cursor, pos) = (&mut self.lexer.cursor, source.find_boundary(pos));
        if T::__GRAMMAR.skips_mark && cursor.end == 0 && pos > 0 {
            cursor.note_mark(source.as_ref());
        }
        (cursor.start, cursor.end) = (pos, pos);
        cursor.forget_failures();
        cursor.keep_line_count(lines);
        if T::__GRAMMAR.indents() {
            let history = cursor.history();
            (history.carried.layout.line, history.measured) = (Line::at(pos), pos);
            cursor.flags.phase = Phase::Start;
        }
        self.see(sight);
    }

    /// Lexes `text` from the start of a line in it. Most lexers soon fall into step.
    ///
    /// One that starts inside a string does not: it takes the text between strings for strings, and then
    /// meets an error. So after an error this starts again just inside the token before.
    fn warm(&mut self, text: Range<usize>, sight: usize) -> Option<()> {
        let early = &self.model.source.as_ref()[text.start..text.start.midpoint(text.end)];
        let line = early.iter().position(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        self.start_at(text.start + line, sight);
        let (mut effort, mut before) = (EFFORT * text.len(), 0..0);
        while self.lexer.cursor.end < text.end {
            self.tokens.clear();
            let goes_on = store(&mut self.lexer, text.end, &mut self.tokens);
            // A callback may give empty tokens for ever.
            effort = effort.checked_sub(self.tokens.len())?;
            let mut tokens =
                self.tokens.iter().map(|(token, span)| (token, replace(&mut before, span.clone())));
            match tokens.find(|(token, last)| token.is_err() && last.len() > 1) {
                Some((_, last)) if effort > 2 * text.len() => {
                    let cursor = &self.lexer.cursor;
                    let reach = if goes_on { cursor.frontier } else { sight };
                    let spent = reach.max(cursor.end).abs_diff(last.start);
                    (effort, before) = (effort.saturating_sub(spent).max(2 * text.len()), 0..0);
                    self.start_at(last.start + 1, sight);
                }
                _ => goes_on.then_some(())?,
            }
        }
        Some(())
    }
}
