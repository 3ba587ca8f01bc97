//! Lines and columns, counted from the place that was asked for last.

use core::fmt;

use crate::vector::{ByteSet, LANE_BITS, chunk, find};

/// A line and column, both from 1. LF, CRLF and a lone CR each end a line.
///
/// It displays as `line:column`. In a source of bytes, columns count as if it were UTF-8.
///
/// ```
/// # use lexgen::Lexer;
/// # #[derive(Lexer, Debug, PartialEq)]
/// # #[lexer(skip " ")]
/// # enum Token { #[regex("[a-z]+")] Word }
/// let mut lexer = Token::lexer(" one two");
/// lexer.next();
/// assert_eq!(lexer.location().to_string(), "1:2");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Location {
    /// The line.
    pub line: usize,
    /// The column, in characters.
    pub column: usize,
    /// The column, in UTF-16 code units. The Language Server Protocol wants this minus 1.
    pub column_utf16: usize,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

impl Location {
    pub(crate) const FIRST: Self = Self { line: 1, column: 1, column_utf16: 1 };
}

/// The bytes that do more to a location than add one to both columns.
const SPECIAL: &ByteSet = &ByteSet::new(b"\n\r\x80-\xFF");
/// Up to this far, a step from line to line is quicker than a count.
const NEAR: usize = 128;

/// An offset whose location is known.
#[derive(Clone, Copy)]
pub(crate) struct Bookmark {
    pub offset: usize,
    location: Location,
    /// No byte from `offset` up to here is special.
    plain_end: usize,
}

impl Default for Bookmark {
    fn default() -> Self {
        Self::at(Location::FIRST)
    }
}

impl Bookmark {
    /// For text whose first byte is at `location`.
    pub const fn at(location: Location) -> Self {
        Self { offset: 0, location, plain_end: 0 }
    }

    /// `first` is the location of offset 0, which in a stream's buffer may be in mid-line.
    #[inline]
    pub fn locate(&mut self, bytes: &[u8], target: usize, first: &Location) -> Location {
        if target < self.offset || target > self.plain_end {
            if target == bytes.len() && bytes.ends_with(b"\r") {
                return self.past_last_return(bytes, first);
            }
            self.seek(bytes, target, first);
        }
        // The bookmark stays, since a read of it just after a narrower write would stall.
        let (Location { line, column, column_utf16 }, ahead) =
            (self.location, target - self.offset);
        Location { line, column: column + ahead, column_utf16: column_utf16 + ahead }
    }

    /// It is not kept: a stream's buffer grows, and what a last CR means may change then.
    #[cold]
    fn past_last_return(&mut self, bytes: &[u8], first: &Location) -> Location {
        Location { line: self.locate(bytes, bytes.len() - 1, first).line + 1, ..Location::FIRST }
    }

    /// Moves to a place from which only plain bytes lead to `target`.
    #[inline(never)]
    fn seek(&mut self, bytes: &[u8], target: usize, first: &Location) {
        if target < self.offset || target - self.offset > NEAR {
            match target < self.offset {
                true => self.retreat(bytes, target, first),
                false => self.advance(bytes, target),
            }
            (self.offset, self.plain_end) = (target, plain_end(bytes, target));
        }
        while self.plain_end < target {
            if bytes[self.plain_end] == b'\n' {
                self.location = Location { line: self.location.line + 1, ..Location::FIRST };
                self.offset = self.plain_end + 1;
            } else {
                self.advance(bytes, target);
                self.offset = target;
            }
            self.plain_end = plain_end(bytes, self.offset);
        }
    }

    fn advance(&mut self, bytes: &[u8], target: usize) {
        let mut from = self.offset;
        let lines = count_line_ends(bytes, from, target);
        if lines > 0 {
            from = line_start(bytes, target);
            self.location = Location { line: self.location.line + lines, ..Location::FIRST };
        }
        let width = Width::of(&bytes[from..target]);
        self.location.column += width.chars;
        self.location.column_utf16 += width.utf16;
    }

    fn retreat(&mut self, bytes: &[u8], target: usize, first: &Location) {
        let lines = count_line_ends(bytes, target, self.offset);
        if lines == 0 {
            let width = Width::of(&bytes[target..self.offset]);
            self.location.column -= width.chars;
            self.location.column_utf16 -= width.utf16;
        } else {
            self.offset = line_start(bytes, target);
            let start = if self.offset == 0 { *first } else { Location::FIRST };
            self.location = Location { line: self.location.line - lines, ..start };
            self.advance(bytes, target);
        }
    }
}

/// How far the bytes from `pos` on are known to be plain.
fn plain_end(bytes: &[u8], mut pos: usize) -> usize {
    let limit = bytes.len().min(pos + NEAR);
    while let Some(vector) = chunk(&bytes[..limit], pos).filter(|_| !is_plain!()) {
        match find(vector, &SPECIAL.ranges) {
            0 => pos += 16,
            found => return pos + (found.trailing_zeros() / LANE_BITS) as usize,
        }
    }
    (pos..limit).find(|&pos| SPECIAL.members[usize::from(bytes[pos])]).unwrap_or(limit)
}

fn ends_line(byte: u8, next: u8) -> bool {
    (byte == b'\n') | ((byte == b'\r') & (next != b'\n'))
}

fn ends_line_at(bytes: &[u8], index: usize) -> bool {
    ends_line(bytes[index], bytes.get(index + 1).copied().unwrap_or(0))
}

fn count_line_ends(bytes: &[u8], from: usize, to: usize) -> usize {
    if from == to {
        return 0;
    }
    // Narrow sums over short chunks vectorise well.
    let pairs = bytes[from..to - 1].chunks(128).zip(bytes[from + 1..to].chunks(128));
    let count = |(bytes, nexts): (&[u8], &[u8])| {
        let ends = bytes.iter().zip(nexts).map(|(&byte, &next)| u8::from(ends_line(byte, next)));
        usize::from(ends.sum::<u8>())
    };
    pairs.map(count).sum::<usize>() + usize::from(ends_line_at(bytes, to - 1))
}

fn line_start(bytes: &[u8], offset: usize) -> usize {
    (0..offset).rfind(|&index| ends_line_at(bytes, index)).map_or(0, |index| index + 1)
}

struct Width {
    chars: usize,
    utf16: usize,
}

impl Width {
    fn of(bytes: &[u8]) -> Self {
        if bytes.is_ascii() {
            return Self { chars: bytes.len(), utf16: bytes.len() };
        }
        let chars = bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        let surrogate_pairs = bytes.iter().filter(|&&byte| byte >= 0xF0).count();
        Self { chars, utf16: chars + surrogate_pairs }
    }
}
