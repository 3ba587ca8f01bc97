//! The search for a text that is only known when an opener has matched.
//!
//! A vector scan finds the places that start like the text. From there, Crochemore's matching on
//! ordered alphabets (1992) keeps the time linear with no table: after a mismatch it shifts by the period
//! of what it has read, or by a bound on that, which it gets from the greatest suffix.

use core::cmp::Ordering;
use core::ops::Range;

use super::scans::skip_to_pair;

pub(super) struct Search<'a, const N: usize> {
    pieces: [&'a [u8]; N],
    pub len: usize,
    ignores_case: bool,
    candidate: Candidate,
}

/// The text does not start before `pos`, and so much of it stands there.
#[derive(Clone, Copy)]
struct Candidate {
    pos: usize,
    matched: usize,
    suffix: Suffix,
}

#[inline(always)]
fn folded(byte: u8, ignores_case: bool) -> u8 {
    if ignores_case { byte.to_ascii_lowercase() } else { byte }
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

    fn read(&mut self, text: &[u8], ignores_case: bool) {
        while let Some(&byte) = text.get(self.rival + self.agreed) {
            count!(steps, 1);
            let (start, next) = (self.start, self.rival + self.agreed + 1);
            *self = match folded(byte, ignores_case)
                .cmp(&folded(text[start + self.agreed], ignores_case))
            {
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
    pub fn new(pieces: [&'a [u8]; N], ignores_case: bool, pos: usize) -> Self {
        Self {
            pieces,
            len: pieces.iter().map(|piece| piece.len()).sum(),
            ignores_case,
            candidate: Candidate::at(pos),
        }
    }

    #[inline(always)]
    fn byte(&self, mut index: usize) -> Option<u8> {
        for piece in self.pieces {
            if index < piece.len() {
                return Some(folded(piece[index], self.ignores_case));
            }
            index -= piece.len();
        }
        None
    }

    /// The first occurrence that starts within `starts`, which must never move back. Else a place before
    /// which none starts, even if more bytes follow.
    #[inline(always)]
    pub fn find(&mut self, bytes: &[u8], starts: Range<usize>) -> Result<usize, usize> {
        let Some(first) = self.byte(0) else {
            return if starts.is_empty() { Err(starts.start) } else { Ok(starts.start) };
        };
        let (second, mut at) = (self.byte(1), self.candidate);
        if at.pos + at.matched <= starts.start {
            at = Candidate::at(starts.start);
        }
        let found = loop {
            if at.matched == 0 {
                let starts = at.pos.max(starts.start)..starts.end;
                at = Candidate::at(skip_to_pair(bytes, starts, first, second, self.ignores_case));
            }
            if at.pos >= starts.end {
                break false;
            }
            while let Some(wanted) = self.byte(at.matched)
                && let Some(&byte) = bytes.get(at.pos + at.matched)
                && folded(byte, self.ignores_case) == wanted
            {
                count!(steps, 1);
                at.matched += 1;
            }
            if at.matched == self.len && at.pos >= starts.start {
                break true;
            }
            let Some(read) = bytes.get(at.pos..=at.pos + at.matched) else { break false };
            // After so little, the next scan is quicker than a shift.
            at = if at.matched <= 2 {
                Candidate::at(at.pos + 1)
            } else {
                at.shifted(read, self.ignores_case)
            };
        };
        self.candidate = at;
        if found { Ok(at.pos) } else { Err(at.pos.max(starts.start)) }
    }
}

impl Candidate {
    #[inline(always)]
    fn at(pos: usize) -> Self {
        Self { pos, matched: 0, suffix: Suffix::NEW }
    }

    /// `read` is what has matched, and the byte after. It sees no more of the search, whose text and options
    /// can thus be constants.
    #[inline(never)]
    fn shifted(mut self, read: &[u8], ignores_case: bool) -> Self {
        self.suffix.read(read, ignores_case);
        let Suffix { start, period, rival, .. } = self.suffix;
        count!(steps, start);
        let repeats = |again: &[u8]| match ignores_case {
            true => again.eq_ignore_ascii_case(&read[..start]),
            false => *again == read[..start],
        };
        if start > period || !read.get(period..period + start).is_some_and(repeats) {
            return Self::at(self.pos + start.max((self.matched - start).min(rival)) + 1);
        }
        let suffix = if rival - start > period {
            Suffix { rival: rival - period, ..self.suffix }
        } else {
            Suffix::NEW
        };
        Self { pos: self.pos + period, matched: self.matched.saturating_sub(period), suffix }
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

    fn occurrences(text: &[u8], bytes: &[u8], ignores_case: bool) -> Vec<usize> {
        let mut search = Search::new(<[_; 2]>::from(text.split_at(1)), ignores_case, 0);
        let mut next = |start| search.find(bytes, start..bytes.len()).ok();
        core::iter::successors(next(0), |at| next(at + 1)).collect()
    }

    fn in_mixed_case(text: &[u8], period: usize) -> Vec<u8> {
        let mut text = text.to_vec();
        text.iter_mut().step_by(period).for_each(u8::make_ascii_uppercase);
        text
    }

    #[test]
    fn a_search_finds_each_occurrence_of_every_short_text() {
        for text in words(7) {
            for bytes in words(10) {
                let expected =
                    Vec::from_iter((0..bytes.len()).filter(|&at| bytes[at..].starts_with(&text)));
                assert_eq!(occurrences(&text, &bytes, false), expected, "{text:?} in {bytes:?}");
                let (text, bytes) = (in_mixed_case(&text, 2), in_mixed_case(&bytes, 3));
                assert_eq!(occurrences(&text, &bytes, true), expected, "{text:?} in {bytes:?}");
            }
        }
    }
}
