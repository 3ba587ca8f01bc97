//! The tests behind anchors and word boundaries.

use super::{CharSet, Input};

fn is_ascii_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

impl Input<'_, '_> {
    #[inline]
    pub fn before(&self, pos: usize) -> Option<u8> {
        self.bytes.get(pos.wrapping_sub(1)).copied()
    }

    #[inline]
    pub fn after(&mut self, pos: usize) -> Option<u8> {
        self.touch(pos);
        self.byte(pos)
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

    /// Whether a word character ends at `pos`. Outside ASCII, `words` has them.
    #[inline]
    pub fn word_before(&self, pos: usize, words: Option<&CharSet>) -> bool {
        match (self.before(pos), words) {
            (Some(0x80..), Some(words)) => {
                let last = self.bytes[pos.saturating_sub(4)..pos].utf8_chunks().last();
                let valid = last.filter(|chunk| chunk.invalid().is_empty());
                valid
                    .and_then(|chunk| chunk.valid().chars().next_back())
                    .is_some_and(|c| words.contains(c.into()))
            }
            (byte, _) => byte.is_some_and(is_ascii_word),
        }
    }

    /// Whether a word character starts at `pos`. Outside ASCII, `words` has them.
    #[inline]
    pub fn word_after(&mut self, pos: usize, words: Option<&CharSet>) -> bool {
        match (self.after(pos), words) {
            (Some(0x80..), Some(words)) => {
                // A source of bytes may be cut inside the character.
                let last = pos + self.width(pos) - 1;
                self.touch(last);
                let text = self.bytes.get(pos..=last).and_then(|bytes| str::from_utf8(bytes).ok());
                text.and_then(|text| text.chars().next()).is_some_and(|c| words.contains(c.into()))
            }
            (byte, _) => byte.is_some_and(is_ascii_word),
        }
    }
}
