//! Where a cursor is between a `Newline` and the next line's first token. It only ever moves forward.
//!
//! The line is measured up to `History::measured`. From there to the current match lies only skipped white
//! space. That match is measured when the lexer goes on, so that `bump` and `shorten` count.

use core::ops::Range;

use super::indentation::{Indentation, LevelChange, Line, is_break};
use super::{Cursor, History};
use crate::hint::cold;

/// How far a line has got, in a grammar with `#[indent]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Phase {
    Inside,
    /// The current token is a `Newline`.
    Ended,
    /// The first token is yet to come.
    #[default]
    Start,
    /// That token is next, but a `Dedent` or an error comes first.
    Closing,
    /// That token is next, and the current one is an `Indent`. The line has its span.
    Indented,
}

impl Cursor {
    /// Where the current token is in its stream.
    #[inline(always)]
    pub fn span(&self, may_indent: bool) -> Range<usize> {
        if may_indent && self.flags.phase == Phase::Indented {
            cold();
            return self.blanks();
        }
        self.origin + self.start..self.origin + self.end
    }

    /// Where those of the current line are in the stream.
    #[inline(never)]
    fn blanks(&self) -> Range<usize> {
        self.history.as_ref().map_or(0..0, |history| history.carried.layout.line.blanks())
    }

    /// The same, in a source of `len` bytes. It is empty if a stream no longer has the text.
    #[inline(always)]
    pub fn text_span(&self, len: usize) -> Range<usize> {
        if self.flags.phase == Phase::Indented {
            let Range { start, end } = self.blanks();
            if start >= self.origin && end - self.origin <= len {
                return start - self.origin..end - self.origin;
            }
        }
        self.start..self.end
    }

    /// Where the text that is not measured starts in the source.
    #[inline]
    pub fn unmeasured(&mut self) -> usize {
        let (origin, history) = (self.origin, self.history());
        history.measured.saturating_sub(origin).max(history.mark_len.into())
    }

    /// The line as it is at the start of the current match.
    #[inline]
    pub fn line(&mut self, rules: &Indentation<'_>, bytes: &[u8]) -> Line {
        let (from, mut line) = (self.unmeasured(), self.history().carried.layout.line);
        line.pass(rules, bytes.get(from..self.start).unwrap_or_default(), self.origin + from);
        line
    }

    /// Measures up to the current match.
    pub fn pass_gap(&mut self, rules: &Indentation<'_>, bytes: &[u8]) {
        if self.flags.phase == Phase::Start {
            let (line, start) = (self.line(rules, bytes), self.origin + self.start);
            let History { carried, measured, .. } = self.history();
            (carried.layout.line, *measured) = (line, start.max(*measured));
        }
    }

    /// Measures the current match, before the lexer leaves it.
    #[inline]
    pub fn pass_match(&mut self, rules: &Indentation<'_>, bytes: &[u8]) {
        let (origin, start, end) = (self.origin, self.start, self.end);
        match self.flags.phase {
            Phase::Ended => {
                self.flags.phase = Phase::Start;
                let History { carried, measured, .. } = self.history();
                (carried.layout.line, carried.has_token) = (Line::UNSTARTED, false);
                *measured = origin + start;
            }
            Phase::Start if start < end => self.pass_gap(rules, bytes),
            Phase::Start => {}
            Phase::Indented => return self.flags.phase = Phase::Inside,
            Phase::Inside | Phase::Closing => return,
        }
        let from = self.unmeasured().clamp(start, end);
        let History { carried, measured, .. } = self.history();
        carried.layout.line.pass(rules, &bytes[from..end], origin + from);
        *measured = if start < end { origin + end } else { (origin + end).min(*measured) };
    }

    /// Makes the next change before the line's first token. An error stays due.
    #[inline(always)]
    pub fn change_level(&mut self) -> LevelChange {
        let layout = &mut self.history().carried.layout;
        let change = layout.change_level();
        self.flags.phase = match change {
            LevelChange::Indent => Phase::Indented,
            LevelChange::Dedent if layout.keeps_level(&layout.line) => Phase::Inside,
            LevelChange::Dedent | LevelChange::Error(_) => Phase::Closing,
        };
        change
    }

    /// Before another grammar takes over from one that has these rules.
    #[inline(always)]
    pub fn leave_grammar(&mut self, rules: Option<&Indentation<'_>>, bytes: &[u8]) {
        if let Some(rules) = rules {
            self.pass_match(rules, bytes);
            self.pass_gap(rules, bytes);
        }
    }

    /// Of what other grammars have read, only the last character counts: it starts a line, or none has started.
    #[inline(always)]
    pub fn enter_grammar(&mut self, rules: Option<&Indentation<'_>>, bytes: &[u8]) {
        if rules.is_some() && self.has_left_line() {
            let (end, last) = (self.origin + self.end, self.behind(bytes, self.end).last());
            let History { carried, measured, .. } = self.history();
            let line = if last.is_none_or(is_break) { Line::at(end) } else { Line::UNSTARTED };
            (carried.layout.line, *measured) = (line, end);
        }
    }

    /// Whether a grammar without `#[indent]` has read on while a first token was to come.
    pub fn has_left_line(&self) -> bool {
        let measured = self.history.as_ref().map_or(0, |history| history.measured);
        self.flags.phase == Phase::Start && measured != self.origin + self.end
    }

    /// Where the blanks start in the source that an `Indent` spans, or yet may.
    #[cfg(feature = "alloc")]
    pub(super) fn blanks_start(&self) -> Option<usize> {
        let blanks = self.blanks();
        let matter =
            matches!(self.flags.phase, Phase::Start | Phase::Indented) && !blanks.is_empty();
        blanks.start.checked_sub(self.origin).filter(|_| matter)
    }
}
