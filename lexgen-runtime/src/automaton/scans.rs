//! Vector scans, and comparing fixed bytes.
//!
//! Nothing is read outside the input: its last vector overlaps the one before, and an input of less
//! than one is read byte by byte.

use core::ops::Range;

use super::input::{Automaton, Input};
use crate::hint::cold;
use crate::vector::{ALL_LANES, ByteSet, LANE_BITS, Ranges, chunk, find, rest};

const LINE: usize = 96;

impl<K: Automaton> Input<'_, K> {
    /// Passes bytes of `set`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_many(&mut self, pos: usize, set: &ByteSet) -> usize {
        skip_run::<true>(self.bytes, pos, set)
    }

    /// The same, for a run that is often over at once. A branch on that can be predicted, where the next
    /// token would have to wait for a scan.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_while(&mut self, pos: usize, set: &ByteSet) -> usize {
        if is_plain!() {
            return skip_bytes(self.bytes, pos, set, true);
        }
        if pos < self.bytes.len() && set.has(self.bytes[pos]) {
            return self.skip_many(pos + 1, set);
        }
        pos
    }

    /// The same, for a run that often has only one more byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_few(&mut self, pos: usize, set: &ByteSet) -> usize {
        if is_plain!() {
            return skip_bytes(self.bytes, pos, set, true);
        }
        if pos < self.bytes.len() && set.has(self.bytes[pos]) {
            return self.skip_while(pos + 1, set);
        }
        pos
    }

    /// In a debug build, passes skipped blanks, which spares them an attempt of their own. It gives the
    /// token's start.
    #[inline(always)]
    pub fn skip_blanks(&mut self, pos: usize, blanks: &ByteSet) -> usize {
        if is_debug!() {
            let start = skip_bytes(self.bytes, pos, blanks, true);
            // At the end of partial input they are the states' to decide.
            if start < self.bytes.len() {
                self.start = start;
                self.end = start;
            }
        }
        self.start
    }

    /// Passes bytes that are not in `set`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_until(&mut self, pos: usize, set: &ByteSet) -> usize {
        skip_run::<false>(self.bytes, pos, set)
    }

    /// The same, for a run that ends with its line. It first tests as much as most lines hold, at
    /// once, since the number of rounds of a loop could not be predicted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_line(&mut self, mut pos: usize, set: &ByteSet) -> usize {
        if !is_plain!()
            && LANE_BITS == 1
            && let Some(line) = chunk::<LINE>(self.bytes, pos)
        {
            count!(steps, LINE);
            let mut stops = 0u128;
            for (index, bytes) in line.as_chunks().0.iter().enumerate() {
                stops |= u128::from(find(bytes, &set.ranges)) << (16 * index);
            }
            if stops != 0 {
                return pos + stops.trailing_zeros() as usize;
            }
            pos += LINE;
        }
        self.skip_until(pos, set)
    }

    /// Passes bytes up to one of `first` that is followed by one of `second`. It may stop early.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_until_pair(&mut self, pos: usize, first: &ByteSet, second: &ByteSet) -> usize {
        if is_plain!() {
            return skip_bytes(self.bytes, pos, first, false);
        }
        let end = skip::<17>(
            self.bytes,
            pos,
            #[inline(always)]
            |bytes| {
                let ([here @ .., _], [_, next @ ..]) = (bytes, bytes);
                find(here, &first.ranges) & find(next, &second.ranges)
            },
        );
        end.unwrap_or(pos)
    }

    /// Whether `text` stands at `pos`.
    #[inline]
    pub fn has<const N: usize>(&mut self, pos: usize, text: &[u8; N]) -> bool {
        count!(steps, N);
        chunk(self.bytes, pos) == Some(text)
    }

    /// Passes as much of the ASCII `text` as stands at `pos`.
    #[inline]
    pub fn skip_prefix(&mut self, pos: usize, text: &[u8]) -> usize {
        pos + common_prefix(self.bytes, pos, text)
    }
}

/// The first of `starts` at which `first` and then any `second` may stand, or else their end. It may
/// stop early. To ignore case, both must be in lower case.
#[inline(always)]
pub(super) fn skip_to_pair(
    bytes: &[u8],
    starts: Range<usize>,
    first: u8,
    second: Option<u8>,
    ignores_case: bool,
) -> usize {
    // The two cases of a letter differ in this bit alone.
    let case_bit = |byte: u8| if ignores_case && byte.is_ascii_lowercase() { 0x20 } else { 0 };
    let (mut pos, limit) = (starts.start, starts.end.min(bytes.len()));
    while !is_plain!()
        && pos < limit
        && let Some(pair) = chunk::<17>(bytes, pos)
    {
        count!(steps, 16);
        count!(scans, 1);
        let ([here @ .., _], [_, next @ ..]) = (pair, pair);
        let lanes = |vector: &[u8; 16], byte: u8| {
            let upper =
                if ignores_case { find(vector, &Ranges::of(byte ^ case_bit(byte))) } else { 0 };
            find(vector, &Ranges::of(byte)) | upper
        };
        match lanes(here, first) & second.map_or(ALL_LANES, |second| lanes(next, second)) {
            0 => pos += 16,
            stops => return pos + (stops.trailing_zeros() / LANE_BITS) as usize,
        }
    }
    while pos < limit && bytes[pos] | case_bit(first) != first {
        count!(steps, 1);
        pos += 1;
    }
    pos
}

/// How often `byte` stands at the start of `text`. That takes no branch, where there are vectors.
#[inline(always)]
pub(crate) fn repeats(text: &[u8; 32], byte: u8) -> usize {
    count!(steps, 32);
    if is_plain!() {
        return text.iter().take_while(|&&other| other == byte).count();
    }
    let [low, high] = [0, 1].map(|half| find(&text.as_chunks().0[half], &Ranges::of(byte)));
    if LANE_BITS == 1 {
        return ((low | high << 16) as u32).trailing_ones() as usize;
    }
    ((u128::from(low) | u128::from(high) << (16 * LANE_BITS)).trailing_ones() / LANE_BITS) as usize
}

/// Passes the bytes that are `INSIDE` the set, or else those outside it.
#[inline(always)]
fn skip_run<const INSIDE: bool>(bytes: &[u8], pos: usize, set: &ByteSet) -> usize {
    if is_plain!() {
        return skip_bytes(bytes, pos, set, INSIDE);
    }
    let end = skip::<16>(
        bytes,
        pos,
        #[inline(always)]
        |vector| find(vector, &set.ranges) ^ if INSIDE { ALL_LANES } else { 0 },
    );
    end.unwrap_or_else(|| skip_short(bytes, pos, set, INSIDE))
}

/// The first position at which `stops` has bits. `None` if the input is too short for a vector.
#[inline(always)]
fn skip<const N: usize>(
    bytes: &[u8],
    mut pos: usize,
    stops: impl Fn(&[u8; N]) -> u64,
) -> Option<usize> {
    let mut rest = rest(bytes, pos)?;
    while let Some(vector) = rest.first_chunk() {
        count!(steps, 16);
        count!(scans, 1);
        let stops = stops(vector);
        if stops != 0 {
            return Some(pos + (stops.trailing_zeros() / LANE_BITS) as usize);
        }
        (pos, rest) = (pos + 16, &rest[16..]);
    }
    cold();
    let (stops, passed) = (stops(bytes.last_chunk()?), (pos + N).wrapping_sub(bytes.len()) as u32);
    let ahead = stops.unbounded_shr(passed * LANE_BITS).trailing_zeros() / LANE_BITS;
    Some(pos + ahead.min(16u32.saturating_sub(passed)) as usize)
}

// With a copy of its own, the optimiser sees that it writes nothing, and drops the copies of a `morph` and back.
#[cold]
#[inline]
fn skip_short(bytes: &[u8], pos: usize, set: &ByteSet, is_inside: bool) -> usize {
    skip_bytes(bytes, pos, set, is_inside)
}

/// The plain loop. It calls nothing, so that it is quick in a debug build too.
#[inline(always)]
fn skip_bytes(bytes: &[u8], mut pos: usize, set: &ByteSet, is_inside: bool) -> usize {
    let (len, members) = (bytes.len(), &set.members);
    #[cfg(not(debug_assertions))]
    while let Some(eight) = chunk::<8>(bytes, pos) {
        each!(index in 0, 8, {
            if members[eight[index] as usize] != is_inside {
                return pos + index;
            }
        });
        pos += 8;
    }
    while pos < len && members[bytes[pos] as usize] == is_inside {
        count!(steps, 1);
        pos += 1;
    }
    pos
}

fn common_prefix(bytes: &[u8], pos: usize, text: &[u8]) -> usize {
    let rest = bytes.get(pos..).unwrap_or_default();
    rest.iter().zip(text).take_while(|(a, b)| a == b).count()
}
