//! Lines and columns, counted on demand from the place asked for last.

use core::fmt;

use crate::{Lex, Lexer};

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

impl<'source, Token: Lex<'source, Source: AsRef<[u8]>>> Lexer<'source, Token> {
    /// Where the current token starts.
    ///
    /// Nothing is counted until this is called, and then only the text since the last call.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer)]
    /// # #[lexer(skip r"[\s🦀]")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lexer = Token::lexer("one\r\n🦀 two");
    /// lexer.nth(1);
    /// let start = lexer.location();
    /// assert_eq!((start.line, start.column, start.column_utf16), (2, 3, 4));
    /// assert_eq!(lexer.location_at(lexer.span().end).unwrap().to_string(), "2:6");
    /// ```
    pub fn location(&mut self) -> Location {
        let bookmark = self.cursor.bookmark.get_or_insert(Bookmark::START);
        bookmark.locate(self.source.as_ref(), self.cursor.start)
    }

    /// Where the byte at `offset` is, at a cost in the distance from the place asked for last.
    ///
    /// `None` if `offset` is past the end, or is in a stream and outside the current token, or if
    /// partial input ends there with a CR that may be half a CRLF.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lexer = Token::lexer("one\ntwo");
    /// assert_eq!(lexer.location_at(5).map(|at| (at.line, at.column)), Some((2, 2)));
    /// assert_eq!(lexer.location_at(8), None);
    /// ```
    pub fn location_at(&mut self, offset: usize) -> Option<Location> {
        let bytes = self.source.as_ref();
        let span = self.span();
        let known = if self.cursor.window.is_some() { span } else { 0..bytes.len() };
        if offset < known.start || offset > known.end {
            return None;
        }
        let offset = offset - self.cursor.origin;
        if self.cursor.partial && offset == bytes.len() && bytes.ends_with(b"\r") {
            return None;
        }
        let bookmark = self.cursor.bookmark.get_or_insert(Bookmark::START);
        Some(bookmark.locate(bytes, offset))
    }
}

/// An offset whose location is known.
#[derive(Clone, Copy)]
pub(crate) struct Bookmark {
    offset: usize,
    location: Location,
    /// The location of offset 0, which in a stream's buffer may be in mid-line.
    first: Location,
}

impl Bookmark {
    pub const START: Self = Self::at(Location { line: 1, column: 1, column_utf16: 1 });

    /// For text whose first byte is at `location`.
    pub const fn at(location: Location) -> Self {
        Self { offset: 0, location, first: location }
    }

    pub fn locate(&mut self, bytes: &[u8], target: usize) -> Location {
        // A stream's buffer grows, and what a last CR means may change then.
        if target == bytes.len() && bytes.ends_with(b"\r") {
            self.seek(bytes, target - 1);
            return { *self }.seek(bytes, target);
        }
        self.seek(bytes, target)
    }

    fn seek(&mut self, bytes: &[u8], target: usize) -> Location {
        if target >= self.offset {
            self.advance(bytes, target);
        } else {
            self.retreat(bytes, target);
        }
        self.offset = target;
        self.location
    }

    fn advance(&mut self, bytes: &[u8], target: usize) {
        let mut from = self.offset;
        let lines = count_line_ends(bytes, from, target);
        if lines > 0 {
            from = line_start(bytes, target);
            self.location = Location { line: self.location.line + lines, ..Self::START.location };
        }
        let width = Width::of(&bytes[from..target]);
        self.location.column += width.chars;
        self.location.column_utf16 += width.utf16;
    }

    fn retreat(&mut self, bytes: &[u8], target: usize) {
        let lines = count_line_ends(bytes, target, self.offset);
        if lines == 0 {
            let width = Width::of(&bytes[target..self.offset]);
            self.location.column -= width.chars;
            self.location.column_utf16 -= width.utf16;
        } else {
            self.offset = line_start(bytes, target);
            let start = if self.offset == 0 { self.first } else { Self::START.location };
            self.location = Location { line: self.location.line - lines, ..start };
            self.advance(bytes, target);
        }
    }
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
