//! The tests behind anchors, word boundaries and contexts.

use super::char_set::CharSet;
use super::input::{Automaton, Input};
use crate::cursor::is_ascii_word;

/// The automaton of a context.
pub type Context<K> = fn(&mut Input<'_, K>, usize) -> K;

#[derive(Clone, Copy)]
pub enum WordEdge {
    Boundary,
    NoBoundary,
    Start,
    End,
    StartHalf,
    EndHalf,
}

impl WordEdge {
    /// Each side is a word character or not, or `None` if it is not UTF-8. As in the regex crate, an
    /// edge that needs no word beside it does not hold beside such bytes. A side that cannot matter is
    /// not looked at, since partial input would wait for it.
    #[inline(always)]
    fn holds<I>(
        self,
        input: &mut I,
        before: impl Fn(&mut I) -> Option<bool>,
        after: impl Fn(&mut I) -> Option<bool>,
    ) -> bool {
        const WORD: Option<bool> = Some(true);
        match self {
            Self::Boundary => (before(input) == WORD) != (after(input) == WORD),
            Self::NoBoundary => before(input).is_some_and(|is_word| after(input) == Some(is_word)),
            Self::Start => before(input) != WORD && after(input) == WORD,
            Self::End => before(input) == WORD && after(input) != WORD,
            Self::StartHalf => before(input) == Some(false),
            Self::EndHalf => after(input) == Some(false),
        }
    }
}

impl<K: Automaton> Input<'_, K> {
    #[inline]
    fn before(&mut self, pos: usize) -> Option<u8> {
        // Only near the start can a byte-order mark or an earlier piece matter.
        if pos > 3 { Some(self.bytes[pos - 1]) } else { self.cursor.behind(self.bytes, pos).last() }
    }

    #[inline]
    fn after(&mut self, pos: usize) -> Option<u8> {
        self.touch(pos);
        self.read(0, pos)
    }

    /// `^`.
    #[inline]
    pub fn at_text_start(&mut self, pos: usize) -> bool {
        self.before(pos).is_none()
    }

    /// `$`.
    #[inline]
    pub fn at_text_end(&mut self, pos: usize) -> bool {
        self.after(pos).is_none()
    }

    /// `(?m)^`, or with `crlf` `(?mR)^`.
    #[inline]
    pub fn at_line_start(&mut self, pos: usize, crlf: bool) -> bool {
        match self.before(pos) {
            None | Some(b'\n') => true,
            Some(b'\r') => crlf && self.after(pos) != Some(b'\n'),
            Some(_) => false,
        }
    }

    /// `(?m)$`, or with `crlf` `(?mR)$`.
    #[inline]
    pub fn at_line_end(&mut self, pos: usize, crlf: bool) -> bool {
        match self.after(pos) {
            None => true,
            Some(b'\n') => !crlf || self.before(pos) != Some(b'\r'),
            Some(byte) => crlf && byte == b'\r',
        }
    }

    #[inline]
    pub fn at_ascii_word_edge(&mut self, pos: usize, edge: WordEdge) -> bool {
        let is_word = |byte: Option<u8>| Some(byte.is_some_and(is_ascii_word));
        edge.holds(self, |input| is_word(input.before(pos)), |input| is_word(input.after(pos)))
    }

    #[inline]
    pub fn at_word_edge<const N: usize>(
        &mut self,
        pos: usize,
        edge: WordEdge,
        words: &CharSet<N>,
    ) -> bool {
        edge.holds(
            self,
            |input| input.word_before(pos, words),
            |input| input.word_after(pos, words),
        )
    }

    /// Runs the automaton of a context. It ends in `follows` or `does_not_follow`.
    #[inline(always)]
    pub fn is_followed_by(
        &mut self,
        context: impl FnOnce(&mut Input<'_, K>, usize) -> K,
        pos: usize,
    ) -> bool {
        self.call(|input| context(input, pos)).index() != K::NO_MATCH.index()
    }

    #[inline]
    pub fn follows(&mut self, _end: usize) -> K {
        K::STOP
    }

    #[inline]
    pub fn does_not_follow(&mut self, pos: usize) -> K {
        self.touch(pos);
        K::NO_MATCH
    }

    /// Whether a word character ends at `pos`; `None` if what ends there is not UTF-8. Outside ASCII,
    /// `words` has them.
    #[inline]
    fn word_before<const N: usize>(&mut self, pos: usize, words: &CharSet<N>) -> Option<bool> {
        match self.before(pos) {
            Some(0x80..) => is_word(self.cursor.behind(self.bytes, pos).last_character(), words),
            byte => Some(byte.is_some_and(is_ascii_word)),
        }
    }

    /// The same, for what starts at `pos`.
    #[inline]
    fn word_after<const N: usize>(&mut self, pos: usize, words: &CharSet<N>) -> Option<bool> {
        match self.after(pos) {
            Some(0x80..) => {
                // A source of bytes may be cut inside the character.
                let last = pos + self.width(pos) - 1;
                self.touch(last);
                is_word(self.bytes.get(pos..=last)?, words)
            }
            byte => Some(byte.is_some_and(is_ascii_word)),
        }
    }
}

/// Of the character that `bytes` start with. Like the regex crate, it ignores any bytes after that.
fn is_word<const N: usize>(bytes: &[u8], words: &CharSet<N>) -> Option<bool> {
    let c = bytes.utf8_chunks().next()?.valid().chars().next()?;
    Some(if c.is_ascii() { is_ascii_word(c as u8) } else { words.has(c.into()) })
}
