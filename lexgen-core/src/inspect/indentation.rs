//! `#[indent]` and `#[dedent]`, for the interpreter.

use std::ops::Range;

/// As the runtime's `MAX_INDENT_DEPTH` with `alloc`.
const MAX_DEPTH: usize = 1000;
const MAX_COLUMN: usize = 65_534;

pub enum Change {
    Indent(Range<usize>),
    Dedent,
    Error,
}

pub struct Levels {
    open: Vec<usize>,
    /// The blanks that start the line of the last first token, and how wide they are.
    blanks: Range<usize>,
    column: usize,
    /// Where that token starts.
    measured: Option<usize>,
}

impl Levels {
    pub fn new(text_start: usize) -> Self {
        Self { open: Vec::new(), blanks: text_start..text_start, column: 0, measured: None }
    }

    /// What comes before the first token of a line, at `start`.
    pub fn enter_line(&mut self, input: &[u8], start: usize, tab: usize) -> Vec<Change> {
        let from = self.measured.unwrap_or(self.blanks.start);
        let line_end = (from..start).rfind(|&at| matches!(input[at], b'\n' | b'\r'));
        if let Some(at) = line_end {
            (self.blanks, self.column) = (at + 1..at + 1, 0);
        }
        self.measured = Some(start);
        for byte in &input[self.blanks.end..start] {
            self.column = match byte {
                b' ' => self.column + 1,
                b'\t' => (self.column / tab + 1) * tab,
                b'\x0C' => 0,
                _ => break,
            };
            self.blanks.end += 1;
        }
        let innermost = |open: &[usize]| open.last().copied().unwrap_or(0);
        let mut changes = Vec::new();
        while self.column < innermost(&self.open) {
            self.open.pop();
            changes.push(Change::Dedent);
        }
        if self.column > innermost(&self.open) {
            let opens =
                changes.is_empty() && self.open.len() < MAX_DEPTH && self.column <= MAX_COLUMN;
            self.open.extend(opens.then_some(self.column));
            changes.push(if opens { Change::Indent(self.blanks.clone()) } else { Change::Error });
        }
        changes
    }

    pub fn close_all(&mut self) -> Vec<Change> {
        self.open.drain(..).map(|_| Change::Dedent).collect()
    }
}
