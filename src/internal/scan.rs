//! Reading many bytes in one step.
//!
//! Nothing is read outside the input: its last vector overlaps the one before, and an input of less
//! than one is read byte by byte.

use super::Input;
use super::input::cold;
use crate::vector::Vector;

const LINE: usize = 96;

#[inline(always)]
fn chunk<const N: usize>(bytes: &[u8], pos: usize) -> Option<&[u8; N]> {
    bytes.get(pos..pos.wrapping_add(N))?.first_chunk()
}

impl Input<'_, '_> {
    /// Passes bytes that are in the inclusive `ranges`.
    #[inline(always)]
    pub fn skip_while(&mut self, pos: usize, ranges: &[(u8, u8)]) -> usize {
        let end = self.skip::<16>(
            pos,
            #[inline(always)]
            |bytes| Vector::load(bytes).find(ranges) ^ 0xFFFF,
        );
        end.unwrap_or_else(|| skip_bytes(self.bytes, pos, ranges, true))
    }

    /// The same, for a run that is often over already. A branch can be predicted, where the next
    /// token would have to wait for a scan.
    #[inline(always)]
    pub fn skip_any_more(&mut self, pos: usize, low: u8, high: u8) -> usize {
        match self.bytes.get(pos) {
            Some(byte) if (low..=high).contains(byte) => self.skip_while(pos, &[(low, high)]),
            _ => pos,
        }
    }

    /// Passes bytes that are not in the inclusive `ranges`.
    #[inline(always)]
    pub fn skip_until(&mut self, pos: usize, ranges: &[(u8, u8)]) -> usize {
        let end = self.skip::<16>(
            pos,
            #[inline(always)]
            |bytes| Vector::load(bytes).find(ranges),
        );
        end.unwrap_or_else(|| skip_bytes(self.bytes, pos, ranges, false))
    }

    /// The same, for a run that ends with its line. It first tests as much as most lines hold, at
    /// once, since the number of rounds of a loop could not be predicted.
    #[inline(always)]
    pub fn skip_line(&mut self, mut pos: usize, ranges: &[(u8, u8)]) -> usize {
        if let Some(line) = chunk::<LINE>(self.bytes, pos) {
            self.count(LINE);
            let mut stops = 0u128;
            for (index, bytes) in line.as_chunks().0.iter().enumerate() {
                stops |= u128::from(Vector::load(bytes).find(ranges)) << (16 * index);
            }
            if stops != 0 {
                return pos + stops.trailing_zeros() as usize;
            }
            pos += LINE;
        }
        self.skip_until(pos, ranges)
    }

    /// Passes bytes up to one in `first` that is followed by one in `second`. It may stop early.
    #[inline(always)]
    pub fn skip_until_pair(
        &mut self,
        pos: usize,
        first: &[(u8, u8)],
        second: &[(u8, u8)],
    ) -> usize {
        self.skip::<17>(
            pos,
            #[inline(always)]
            |bytes| {
                let ([here @ .., _], [_, next @ ..]) = (bytes, bytes);
                Vector::load(here).find(first) & Vector::load(next).find(second)
            },
        )
        .unwrap_or(pos)
    }

    /// `None` if the input is too short for a vector.
    #[inline(always)]
    fn skip<const N: usize>(
        &mut self,
        mut pos: usize,
        stops: impl Fn(&[u8; N]) -> u32,
    ) -> Option<usize> {
        while let Some(bytes) = chunk(self.bytes, pos) {
            self.count(16);
            self.tally(|work| work.scans += 1);
            let stops = stops(bytes);
            if stops != 0 {
                return Some(pos + stops.trailing_zeros() as usize);
            }
            pos += 16;
        }
        cold();
        let (bytes, passed) = (self.bytes.last_chunk()?, (pos + N).wrapping_sub(self.bytes.len()));
        Some(pos + ((stops(bytes) | !0xFFFF) >> (passed % 32)).trailing_zeros() as usize)
    }

    /// Whether `text` stands at `pos`.
    #[inline]
    pub fn has<const N: usize>(&mut self, pos: usize, text: &[u8; N]) -> bool {
        self.count(N);
        chunk(self.bytes, pos) == Some(text)
    }

    /// Passes as much of the ASCII `text` as stands at `pos`.
    #[inline]
    pub fn skip_prefix(&self, pos: usize, text: &[u8]) -> usize {
        pos + common_prefix(self.bytes, pos, text)
    }
}

#[cold]
fn skip_bytes(bytes: &[u8], pos: usize, ranges: &[(u8, u8)], is_inside: bool) -> usize {
    let passes =
        |byte: &&u8| ranges.iter().any(|(low, high)| (low..=high).contains(byte)) == is_inside;
    pos + bytes.iter().skip(pos).take_while(passes).count()
}

fn common_prefix(bytes: &[u8], pos: usize, text: &[u8]) -> usize {
    let rest = bytes.get(pos..).unwrap_or_default();
    rest.iter().zip(text).take_while(|(a, b)| a == b).count()
}
