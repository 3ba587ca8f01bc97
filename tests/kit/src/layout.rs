//! Indentation, for the oracle. It goes character by character, as the reference tells it.

use std::ops::Range;

use crate::spec::{CONTINUATION, Indentation};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Depth {
    column: usize,
    /// If a tab were one column wide.
    narrow: usize,
}

#[derive(Clone, Debug, Default)]
struct Line {
    blanks: Range<usize>,
    depth: Depth,
    is_past_blanks: bool,
    has_other_blank: bool,
    has_closed_level: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Phase {
    #[default]
    Before,
    /// The first token is known, and waits.
    Changing,
    Inside,
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub levels: Vec<Depth>,
    pub phase: Phase,
    /// An ignored token has come since the last `Newline`.
    pub has_token: bool,
    /// From here to the lexer's position is one match that is yet to be measured.
    pub measured: usize,
    /// `None` if none has started since the last first token.
    line: Option<Line>,
}

pub enum Change {
    Indent(Range<usize>),
    Dedent,
    Error,
}

impl Default for Layout {
    fn default() -> Self {
        let (levels, phase, has_token, measured) = Default::default();
        Self { levels, phase, has_token, measured, line: Some(Line::default()) }
    }
}

fn starting_at(pos: usize) -> Option<Line> {
    Some(Line { blanks: pos..pos, ..Line::default() })
}

impl Layout {
    /// After a `Newline` that starts at `start`.
    pub fn end_line(&mut self, start: usize) {
        if self.phase == Phase::Inside {
            (self.phase, self.line, self.measured) = (Phase::Before, None, start);
        }
        self.has_token = false;
    }

    /// Takes over at `pos` from another grammar.
    pub fn enter(&mut self, text: &[u8], pos: usize) {
        if self.phase == Phase::Before && self.measured != pos {
            let starts_line = text[..pos].last().is_none_or(|byte| b"\r\n".contains(byte));
            (self.line, self.measured) = (starting_at(pos).filter(|_| starts_line), pos);
        }
    }

    /// They reach further if a token was shortened after a `morph` had measured it.
    pub fn end_blanks_by(&mut self, pos: usize) {
        if let Some(Line { blanks, .. }) = &mut self.line {
            *blanks = blanks.start.min(pos)..blanks.end.min(pos);
        }
    }

    /// Passes the match that ends at `pos`.
    pub fn measure(&mut self, rules: &Indentation, text: &[u8], pos: usize) {
        let start = std::mem::replace(&mut self.measured, pos);
        let Some(own) = text.get(start..pos).filter(|_| self.phase == Phase::Before) else {
            return;
        };
        // One character for each byte, so that offsets stay.
        let mut characters = Vec::new();
        for chunk in own.utf8_chunks() {
            characters
                .extend(chunk.valid().chars().flat_map(|c| std::iter::repeat_n(c, c.len_utf8())));
            characters.extend(chunk.invalid().iter().map(|_| '?'));
        }
        let mut at = 0;
        while rules.has_continuation
            && at < own.len()
            && (characters[at].is_whitespace() || own[at] == CONTINUATION)
        {
            let len =
                [&b"\r\n"[..], b"\n", b"\r"].into_iter().find(|end| own[at + 1..].starts_with(end));
            match len.map(<[u8]>::len) {
                Some(len) if own[at] == CONTINUATION => characters[at..=at + len].fill(JOINT),
                None if own[at] == CONTINUATION => break,
                _ => {}
            }
            at += characters[at..].iter().take_while(|&&c| c == JOINT).count().max(1);
        }
        let text_end = characters
            .iter()
            .rposition(|&c| !c.is_whitespace() && c != JOINT)
            .map_or(0, |at| at + 1);
        for (at, &c) in characters.iter().enumerate() {
            if "\r\n".contains(c) && at >= text_end {
                self.line = starting_at(start + at + 1);
            } else {
                self.line.iter_mut().for_each(|line| line.take(rules, c, start + at));
            }
        }
    }

    /// `token` is the match of the line's first token.
    pub fn meet(&mut self, rules: &Indentation, text: &[u8], token: Range<usize>) {
        for line in self.line.iter_mut() {
            for at in token.clone().take_while(|&at| b" \t\x0C".contains(&text[at])) {
                line.take(rules, text[at].into(), at);
            }
            line.is_past_blanks = true;
        }
        self.phase = Phase::Changing;
    }

    fn meets_level(&self) -> bool {
        let level = self.levels.last().copied().unwrap_or_default();
        self.line
            .as_ref()
            .is_none_or(|Line { depth, has_other_blank, .. }| !has_other_blank && *depth == level)
    }

    /// The next of the changes before the first token.
    pub fn change(&mut self) -> Option<Change> {
        let (level, meets_level) =
            (self.levels.last().copied().unwrap_or_default(), self.meets_level());
        self.phase = Phase::Inside;
        let line = self.line.as_mut().filter(|_| !meets_level)?;
        Some(if line.has_other_blank {
            Change::Error
        } else if line.depth.column < level.column {
            line.has_closed_level = true;
            self.levels.pop();
            self.phase = if self.meets_level() { Phase::Inside } else { Phase::Changing };
            Change::Dedent
        } else if line.depth.column > level.column
            && line.depth.narrow > level.narrow
            && !line.has_closed_level
        {
            self.levels.push(line.depth);
            Change::Indent(line.blanks.clone())
        } else {
            Change::Error
        })
    }
}

/// Stands for each byte of a continuation and its line break.
const JOINT: char = '\u{FFFF}';

impl Line {
    fn take(&mut self, rules: &Indentation, c: char, at: usize) {
        if self.is_past_blanks {
            return;
        }
        let Depth { column, narrow } = self.depth;
        let (column, narrow) = match c {
            ' ' => (column + 1, narrow + 1),
            '\t' => (column / rules.tab * rules.tab + rules.tab, narrow + 1),
            '\x0C' => (0, 0),
            _ => {
                self.has_other_blank = c.is_whitespace() && !"\r\n".contains(c);
                return self.is_past_blanks = true;
            }
        };
        self.depth = Depth { column, narrow: if rules.strict_tabs { narrow } else { column } };
        self.blanks = if self.blanks.is_empty() { at } else { self.blanks.start.min(at) }..at + 1;
    }
}
