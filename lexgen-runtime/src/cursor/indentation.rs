//! The rules of `#[indent]`: how deep a line is, and which levels that opens or closes.
//!
//! Nothing here knows a lexer, so that the command can go by the same rules.

use core::ops::Range;

use super::stack::Stack;

const INLINE_LEVELS: usize = 32;

/// How many levels of indentation may be open: 1,000, or 32 without the feature `alloc`. A line that
/// would open one more starts with an error, and so does one whose blanks are 65,535 columns wide.
pub const MAX_INDENT_DEPTH: usize = if cfg!(feature = "alloc") { 1000 } else { INLINE_LEVELS };

/// The options of `#[indent]`.
pub struct Indentation<'a> {
    pub tab: u8,
    /// Empty if there is none.
    pub continuation: &'a [u8],
    pub final_newline: bool,
    pub strict_tabs: bool,
}

/// What comes before the first token of a line.
pub enum LevelChange {
    Indent,
    Dedent,
    Error(Misindentation),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misindentation {
    NoLevel,
    MixedTabs,
    OtherBlank,
}

/// Both saturate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Depth {
    pub column: u16,
    /// Under `strict_tabs`, the column if a tab were one wide. Else it is `column`.
    pub narrow: u16,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Stage {
    /// More blanks would make the line deeper.
    #[default]
    Blanks,
    Past,
    /// A blank of no known width has stood among them.
    Spoiled,
    /// It has closed a level, and so cannot open one.
    Closing,
    /// No line has started since the last first token.
    Unstarted,
}

/// The line whose first token is to come. The default starts the input.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Line {
    depth: Depth,
    stage: Stage,
    /// Where its blanks are.
    start: usize,
    end: usize,
}

/// The open levels, and the line that they are compared with.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Layout {
    pub(crate) levels: Stack<Depth, INLINE_LEVELS>,
    pub line: Line,
}

pub(crate) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\x0C')
}

pub(crate) fn is_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The length of the character that starts `text`, if it is any other white space.
fn other_blank(text: &[u8]) -> Option<usize> {
    match text {
        [0x0B, ..] => Some(1),
        [0xC2, 0x85 | 0xA0, ..] => Some(2),
        [0xE1, 0x9A, 0x80, ..] | [0xE2, 0x81, 0x9F, ..] | [0xE3, 0x80, 0x80, ..] => Some(3),
        [0xE2, 0x80, 0x80..=0x8A | 0xA8 | 0xA9 | 0xAF, ..] => Some(3),
        _ => None,
    }
}

/// Where the last line break is, if only white space follows it.
fn last_open_break(mut text: &[u8]) -> Option<usize> {
    loop {
        let (&last, end) = (text.last()?, text.len());
        if is_break(last) {
            return Some(end - 1);
        }
        let is_other = |&len: &usize| other_blank(&text[end - len..]) == Some(len);
        text = &text[..end - if is_blank(last) { 1 } else { (1..=end.min(3)).find(is_other)? }];
    }
}

impl Indentation<'_> {
    /// Whether a line plainly starts after the match `text`.
    #[inline(always)]
    pub(crate) fn starts_line(&self, text: &[u8]) -> bool {
        let is_joined = |before: &u8| self.continuation.last() == Some(before);
        match text {
            [b'\n'] => true,
            [.., before, b'\r', b'\n'] | [.., before, b'\n'] => !is_joined(before),
            _ => false,
        }
    }

    /// The length of a continuation and its line break, if they start `text`.
    #[inline]
    fn joint(&self, text: &[u8]) -> Option<usize> {
        (*self.continuation.first()? == text[0]).then_some(())?;
        match text.strip_prefix(self.continuation)? {
            [b'\r', b'\n', ..] => Some(self.continuation.len() + 2),
            [b'\r' | b'\n', ..] => Some(self.continuation.len() + 1),
            _ => None,
        }
    }
}

impl Line {
    /// After a `Newline`, until a line break has come.
    pub const UNSTARTED: Self = Self { stage: Stage::Unstarted, ..Self::at(0) };

    pub(crate) const fn at(start: usize) -> Self {
        Self { depth: Depth { column: 0, narrow: 0 }, stage: Stage::Blanks, start, end: start }
    }

    /// One that has `count` spaces or tabs at `start`, as it meets its first token.
    #[inline(always)]
    pub(crate) fn of(rules: &Indentation<'_>, start: usize, count: u8, are_tabs: bool) -> Self {
        let (end, count) = (start + usize::from(count), u16::from(count));
        let column = if are_tabs { count * u16::from(rules.tab) } else { count };
        let depth = Depth { column, narrow: if rules.strict_tabs { count } else { column } };
        Self { depth, stage: Stage::Past, start, end }
    }

    /// What an `Indent` spans.
    pub fn blanks(&self) -> Range<usize> {
        self.start..self.end
    }

    pub(crate) fn with_blanks(self, blanks: Range<usize>) -> Self {
        Self { start: blanks.start, end: blanks.end, ..self }
    }

    /// Passes one match that is not a first token, and whose `text` starts at the offset `at`.
    #[inline(always)]
    pub fn pass(&mut self, rules: &Indentation<'_>, text: &[u8], at: usize) {
        if rules.starts_line(text) {
            *self = Self::at(at + text.len());
        } else if !text.is_empty() {
            self.pass_bytes(rules, text, at);
        }
    }

    fn pass_bytes(&mut self, rules: &Indentation<'_>, text: &[u8], at: usize) {
        let (mut unbroken, mut index) = (None, 0);
        while let Some(rest @ [byte, ..]) = text.get(index..) {
            if let Some(len) = rules.joint(rest) {
                self.end_blanks(Stage::Past);
                index += len;
            } else if is_blank(*byte) {
                self.add(rules, *byte, at + index);
                index += 1;
            } else if is_break(*byte) {
                index += 1;
                unbroken.get_or_insert(*self);
                *self = Self::at(at + index);
            } else if let Some(len) = other_blank(rest) {
                self.end_blanks(Stage::Spoiled);
                index += len;
            } else {
                // The breaks before this text start no line. Only one near the end still can.
                *self = unbroken.unwrap_or(*self);
                self.end_blanks(Stage::Past);
                index += last_open_break(rest).unwrap_or(rest.len());
            }
        }
        count!(steps, text.len());
    }

    /// Passes the blanks with which the line's first token starts.
    #[inline]
    pub fn meet(&mut self, rules: &Indentation<'_>, token: &[u8], at: usize) {
        for (index, &byte) in token.iter().take_while(|&&byte| is_blank(byte)).enumerate() {
            self.add(rules, byte, at + index);
        }
        self.end_blanks(Stage::Past);
    }

    #[inline]
    fn add(&mut self, rules: &Indentation<'_>, blank: u8, at: usize) {
        if self.stage != Stage::Blanks {
            return;
        }
        let (Depth { column, narrow }, tab) = (self.depth, u16::from(rules.tab));
        let width = if blank == b'\t' { tab - column % tab } else { 1 };
        let (column, narrow) = (column.saturating_add(width), narrow.saturating_add(1));
        self.depth = match blank {
            b'\x0C' => Depth::default(),
            _ => Depth { column, narrow: if rules.strict_tabs { narrow } else { column } },
        };
        self.start = if self.start == self.end { at } else { self.start.min(at) };
        self.end = at + 1;
    }

    #[inline]
    fn end_blanks(&mut self, stage: Stage) {
        if self.stage == Stage::Blanks {
            self.stage = stage;
        }
    }
}

impl Layout {
    #[inline]
    fn innermost(&self) -> Depth {
        self.levels.last().unwrap_or_default()
    }

    /// Whether nothing comes before the first token of `line`.
    #[inline]
    pub fn keeps_level(&self, line: &Line) -> bool {
        line.stage == Stage::Unstarted
            || line.stage != Stage::Spoiled && line.depth == self.innermost()
    }

    /// For a line that has met its first token, and does not keep the level. Only after a `Dedent`
    /// can more changes come.
    #[inline]
    pub fn change_level(&mut self) -> LevelChange {
        let (Line { depth, stage, .. }, innermost) = (self.line, self.innermost());
        let error = if stage == Stage::Spoiled {
            Misindentation::OtherBlank
        } else if depth.column < innermost.column {
            self.levels.pop();
            self.line.stage = Stage::Closing;
            return LevelChange::Dedent;
        } else if depth.column == innermost.column {
            Misindentation::MixedTabs
        } else if stage == Stage::Closing || depth.column == u16::MAX {
            Misindentation::NoLevel
        } else if depth.narrow <= innermost.narrow {
            Misindentation::MixedTabs
        } else if self.levels.push(depth, MAX_INDENT_DEPTH).is_some() {
            return LevelChange::Indent;
        } else {
            Misindentation::NoLevel
        };
        LevelChange::Error(error)
    }

    /// At the end of the input. Tells whether a level was open.
    pub fn close_level(&mut self) -> bool {
        self.levels.pop().is_some()
    }
}

impl Misindentation {
    pub fn describe(self) -> &'static str {
        match self {
            Self::NoLevel => "indentation that meets no open level, or is too deep",
            Self::MixedTabs => "indentation whose level depends on the width of a tab",
            Self::OtherBlank => "indentation with a blank that is no space, tab or form feed",
        }
    }
}
