//! The search for a closing text, which is only known when its opener has matched.
//!
//! A vector scan finds the places that start like the text. From there, Crochemore's matching on
//! ordered alphabets (1992) keeps the time linear with no table: after a mismatch it shifts by the period
//! of what it has read, or by a bound on that, which it gets from the greatest suffix.

use core::cmp::Ordering;
use core::ops::Range;

use super::scans::skip_to_pair;

/// Where the closer stands that ends a token whose opener ends at `pos`. Both texts come in pieces.
#[inline(always)]
pub(crate) fn find_closer<const C: usize, const N: usize>(
    bytes: &[u8],
    mut pos: usize,
    closer: [&[u8]; C],
    nested: [&[u8]; N],
    is_partial: bool,
) -> Option<Range<usize>> {
    let (mut closers, mut openers) = (Search::new(closer, pos), Search::new(nested, pos));
    let mut depth = 1usize;
    while closers.len > 0 {
        let close = closers.find(bytes, pos..bytes.len()).ok()??;
        // Of two texts that start at one place, the longer counts.
        let limit = close + usize::from(openers.len > closers.len);
        match if openers.len == 0 { Ok(None) } else { openers.find(bytes, pos..limit) } {
            Err(CutShort) if is_partial => return None,
            Ok(Some(open)) => (pos, depth) = (open + openers.len, depth + 1),
            _ if depth == 1 => return Some(close..close + closers.len),
            _ => (pos, depth) = (close + closers.len, depth - 1),
        }
    }
    Some(pos..pos)
}

/// The input ends inside what might be the text.
struct CutShort;

struct Search<'a, const N: usize> {
    pieces: [&'a [u8]; N],
    len: usize,
    /// The text does not start before here, and so much of it stands here.
    pos: usize,
    matched: usize,
    suffix: Suffix,
}

/// The greatest suffix of the bytes at a search's place, as far as they have been read.
#[derive(Clone, Copy)]
struct Suffix {
    start: usize,
    period: usize,
    /// The next suffix to compare with it, and how far the two agree.
    rival: usize,
    agreed: usize,
}

impl Suffix {
    const NEW: Self = Self { start: 0, period: 1, rival: 1, agreed: 0 };

    fn read(&mut self, text: &[u8]) {
        while let Some(byte) = text.get(self.rival + self.agreed) {
            count!(steps, 1);
            let (start, next) = (self.start, self.rival + self.agreed + 1);
            *self = match byte.cmp(&text[start + self.agreed]) {
                Ordering::Less => Self { start, period: next - start, rival: next, agreed: 0 },
                Ordering::Equal if self.agreed + 1 == self.period => {
                    Self { rival: next, agreed: 0, ..*self }
                }
                Ordering::Equal => Self { agreed: self.agreed + 1, ..*self },
                Ordering::Greater => Self { start: self.rival, rival: self.rival + 1, ..Self::NEW },
            };
        }
    }
}

impl<'a, const N: usize> Search<'a, N> {
    #[inline(always)]
    fn new(pieces: [&'a [u8]; N], pos: usize) -> Self {
        Self {
            pieces,
            len: pieces.iter().map(|piece| piece.len()).sum(),
            pos,
            matched: 0,
            suffix: Suffix::NEW,
        }
    }

    #[inline(always)]
    fn byte(&self, mut index: usize) -> Option<u8> {
        for piece in self.pieces {
            if index < piece.len() {
                return Some(piece[index]);
            }
            index -= piece.len();
        }
        None
    }

    /// The first occurrence that starts within `starts`, which must never move back.
    #[inline(always)]
    fn find(&mut self, bytes: &[u8], starts: Range<usize>) -> Result<Option<usize>, CutShort> {
        loop {
            if self.pos + self.matched <= starts.start {
                self.restart(starts.start);
            }
            if self.matched == 0 {
                self.restart(skip_to_pair(
                    bytes,
                    self.pos..starts.end,
                    self.byte(0).unwrap_or(0),
                    self.byte(1),
                ));
            }
            if self.pos >= starts.end {
                return Ok(None);
            }
            while let Some(wanted) = self.byte(self.matched)
                && bytes.get(self.pos + self.matched) == Some(&wanted)
            {
                count!(steps, 1);
                self.matched += 1;
            }
            if self.matched == self.len && self.pos >= starts.start {
                return Ok(Some(self.pos));
            }
            self.shift(bytes.get(self.pos..=self.pos + self.matched).ok_or(CutShort)?);
        }
    }

    #[inline(always)]
    fn restart(&mut self, pos: usize) {
        (self.pos, self.matched, self.suffix) = (pos, 0, Suffix::NEW);
    }

    /// `read` is what has matched, and the byte after.
    #[inline(never)]
    fn shift(&mut self, read: &[u8]) {
        self.suffix.read(read);
        let Suffix { start, period, rival, .. } = self.suffix;
        count!(steps, start);
        if start > period || read.get(period..period + start) != Some(&read[..start]) {
            return self.restart(self.pos + start.max((self.matched - start).min(rival)) + 1);
        }
        (self.pos, self.matched) = (self.pos + period, self.matched.saturating_sub(period));
        self.suffix = if rival - start > period {
            Suffix { rival: rival - period, ..self.suffix }
        } else {
            Suffix::NEW
        };
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;

    /// Every text of two letters, up to a length.
    fn words(max_len: usize) -> impl Iterator<Item = Vec<u8>> {
        (1..=max_len).flat_map(|len| {
            (0..1 << len)
                .map(move |bits: u32| (0..len).map(|at| b'a' + (bits >> at & 1) as u8).collect())
        })
    }

    #[test]
    fn a_search_finds_each_occurrence_of_every_short_text() {
        for text in words(7) {
            for bytes in words(11) {
                let (mut search, mut found) =
                    (Search::new(<[_; 2]>::from(text.split_at(1)), 0), Vec::new());
                while let Ok(Some(at)) =
                    search.find(&bytes, found.last().map_or(0, |at| at + 1)..bytes.len())
                {
                    found.push(at);
                }
                let expected = (0..bytes.len()).filter(|&at| bytes[at..].starts_with(&text));
                assert!(expected.eq(found), "{text:?} in {bytes:?}");
            }
        }
    }
}
