//! Guessing the state in the middle of a text. A wrong guess costs time, never a token.

use core::ops::Range;

use super::piece::skip_token;
use crate::lexer::{Lex, Lexer, State};
use crate::source::Source;

/// How many times the length of the warm-up a guess may spend on new starts.
const EFFORT: usize = 4;

/// Two lexers of one source that agree on this give the same tokens from then on.
#[derive(PartialEq)]
pub(super) struct Junction<Extras> {
    pos: usize,
    state: State<Extras>,
    /// What an `Indent` would span.
    blanks: Option<Range<usize>>,
}

impl<Extras: Clone> Junction<Extras> {
    /// `None` at the end of the source, where it also matters which `#[end]` rules have fired.
    pub fn of<'s, T: Lex<'s, Source: AsRef<[u8]>, Extras = Extras>>(
        lexer: &Lexer<'s, T>,
    ) -> Option<Self> {
        let (bytes, pos) = (lexer.source.as_ref(), lexer.cursor.end);
        let blanks =
            lexer.cursor.indentation_at(bytes, pos, T::__GRAMMAR.tab).map(|line| line.blanks);
        (pos < bytes.len()).then(|| Self { pos, state: lexer.state(), blanks })
    }
}

/// A lexer at the end of `warm_up`. `None` if the extras depend on where it starts, as counts do.
pub(super) fn guess<'s, T: Lex<'s, Source: AsRef<[u8]>, Extras: Clone + PartialEq>>(
    first: &Lexer<'s, T>,
    warm_up: Range<usize>,
) -> Option<Lexer<'s, T>> {
    let later = warm(first, warm_up.start.midpoint(warm_up.end)..warm_up.end);
    Some(warm(first, warm_up)).filter(|lexer| lexer.extras == later.extras)
}

/// Lexes `warm_up` as if the state of `first` held at the start of a line in it. Most lexers soon fall
/// into step.
///
/// One that starts inside a string does not: it takes the text between strings for strings, and then
/// meets an error. So after an error this starts again just inside the token before.
fn warm<'s, T: Lex<'s, Source: AsRef<[u8]>, Extras: Clone>>(
    first: &Lexer<'s, T>,
    warm_up: Range<usize>,
) -> Lexer<'s, T> {
    let start_at = |pos| {
        let (mut lexer, pos) = (first.clone(), first.source.find_boundary(pos));
        (lexer.cursor.start, lexer.cursor.end) = (pos, pos);
        lexer
    };
    let early = &first.source.as_ref()[warm_up.start..warm_up.start.midpoint(warm_up.end)];
    let line = early.iter().position(|&byte| byte == b'\n').map_or(0, |at| at + 1);
    let (mut lexer, mut effort) = (start_at(warm_up.start + line), EFFORT * warm_up.len());
    while lexer.cursor.end < warm_up.end {
        let before = lexer.cursor.start..lexer.cursor.end;
        match skip_token(&mut lexer) {
            None => break,
            Some(false) if before.len() > 1 && effort > 0 => {
                effort = effort.saturating_sub(lexer.cursor.end.abs_diff(before.start));
                lexer = start_at(before.start + 1);
            }
            Some(_) => {}
        }
    }
    lexer
}
