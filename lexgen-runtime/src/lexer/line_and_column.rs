//! Lines and columns, counted on demand.

use super::lex_and_lexer::{Lex, Lexer};
use crate::cursor::Location;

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
    #[inline]
    pub fn location(&mut self) -> Location {
        self.locate(self.text_span().start)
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
        let known = if self.window.is_some() { span } else { 0..bytes.len() };
        if offset < known.start || offset > known.end {
            return None;
        }
        let offset = offset.checked_sub(self.cursor.origin).filter(|&at| at <= bytes.len())?;
        if self.cursor.is_partial() && offset == bytes.len() && bytes.ends_with(b"\r") {
            return None;
        }
        Some(self.locate(offset))
    }

    #[inline]
    fn locate(&mut self, offset: usize) -> Location {
        let bytes = self.source.as_ref();
        let first = self.window.map_or(&Location::FIRST, |window| &window.first);
        if !(Token::__GRAMMAR.skips_mark && self.cursor.end == 0 && self.cursor.note_mark(bytes)) {
            return self.cursor.locate(bytes, offset, first);
        }
        // The mark will be skipped, unless another grammar or a `bump` takes it first.
        let location = self.cursor.locate(bytes, offset, first);
        self.cursor.history().mark_len = 0;
        location
    }
}
