//! The open levels of indentation, and the blanks that start the current line.

use core::ops::Range;

use super::stack::Stack;

const INLINE_LEVELS: usize = 32;

/// How many levels of indentation may be open: 1,000, or 32 without the feature `alloc`. A line that
/// would open one more starts with an error, and so does one whose blanks are 65,535 columns wide.
pub const MAX_INDENT_DEPTH: usize = if cfg!(feature = "alloc") { 1000 } else { INLINE_LEVELS };

/// How far a line has got, in a grammar with `#[indent]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Phase {
    /// Its first token is yet to come.
    #[default]
    Start,
    /// That token is known, and waits behind an `Indent` or a `Dedent`.
    Measured,
    Inside,
}

/// What the next tokens depend on. It holds no offset.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Layout {
    pub levels: Stack<u16, INLINE_LEVELS>,
    /// From the end of an `Indent` to the token that waits behind it.
    pub gap: usize,
    /// How wide the line's blanks are so far. It saturates.
    pub column: u16,
    pub is_past_blanks: bool,
}

/// Where the current line is in the source.
#[derive(Clone, Default)]
pub(crate) struct Line {
    /// Its blanks, as far as the source still has them.
    pub blanks: Range<usize>,
    /// The layout holds for this place.
    pub measured: usize,
    /// Nothing but plain skip rules has matched from here on.
    pub skipped_from: usize,
}

impl Line {
    /// Moves on to the end of `bytes`, whose text starts at `text_start`. No byte is read twice.
    pub fn measure(&mut self, layout: &mut Layout, tab: u8, bytes: &[u8], text_start: usize) {
        let (Layout { column, is_past_blanks, .. }, pos) = (layout, bytes.len());
        if self.measured < text_start {
            (self.measured, self.blanks) = (text_start, text_start..text_start);
        }
        let Some(new) = bytes.get(self.measured..pos) else { return };
        if let Some(at) = new.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')) {
            let line = self.measured + at + 1;
            (self.blanks, *column, *is_past_blanks) = (line..line, 0, false);
        }
        let tab = u16::from(tab);
        while !*is_past_blanks && self.blanks.end < pos {
            match bytes[self.blanks.end] {
                b' ' => *column = column.saturating_add(1),
                b'\t' => *column = column.saturating_add(tab - *column % tab),
                b'\x0C' => *column = 0,
                _ => *is_past_blanks = true,
            }
            self.blanks.end += usize::from(!*is_past_blanks);
        }
        count!(steps, new.len());
        self.measured = pos;
    }

    /// The source has lost its first `count` bytes, all of them measured.
    #[cfg(feature = "alloc")]
    pub fn shift(&mut self, count: usize) {
        for offset in [&mut self.blanks.start, &mut self.blanks.end, &mut self.measured] {
            *offset = offset.saturating_sub(count);
        }
    }
}
