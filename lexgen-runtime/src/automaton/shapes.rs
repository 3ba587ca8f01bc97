//! Fixed shapes: a row of bytes, each from its own set.

use super::input::{Automaton, Input};
use crate::vector::{ALL_LANES, LaneRanges, find_in_lanes, rest};

/// Of one byte's set.
const MAX_RANGES: usize = 4;

type Sixteen = [LaneRanges; MAX_RANGES];

pub struct Shape<const VECTORS: usize> {
    /// A byte with fewer ranges repeats its last. Those past the end take everything.
    vectors: [Sixteen; VECTORS],
    ranges: usize,
    len: usize,
}

impl<const VECTORS: usize> Shape<VECTORS> {
    /// So many bytes of each set, which is written as for `ByteSet::new`.
    pub const fn new(runs: &[(&[u8], usize)]) -> Self {
        let any = LaneRanges { lows: [0; 16], spans: [u8::MAX; 16] };
        let mut shape = Self { vectors: [[any; MAX_RANGES]; VECTORS], ranges: 0, len: 0 };
        each!(index in 0, runs.len(), {
            let ((set, count), mut first) = (runs[index], 0);
            each_range!(low, high in set, {
                each!(at in shape.len, shape.len + count, {
                    each!(range in first, MAX_RANGES, {
                        let LaneRanges { lows, spans } = &mut shape.vectors[at / 16][range];
                        (lows[at % 16], spans[at % 16]) = (low as u8, (high - low) as u8);
                    });
                });
                first += 1;
            });
            shape.ranges = if first > shape.ranges { first } else { shape.ranges };
            shape.len += count;
        });
        shape
    }

    /// `None` without vectors, or too near the end for them.
    #[inline(always)]
    fn test(&self, bytes: &[u8], pos: usize) -> Option<bool> {
        let mut lanes = (!is_plain!()).then_some(ALL_LANES)?;
        let text: &[_; VECTORS] = rest(bytes, pos)?.as_chunks().0.first_chunk()?;
        each!(index in 0, VECTORS, {
            count!(steps, 16);
            lanes &= find_in_lanes(&text[index], &self.vectors[index][..self.ranges]);
        });
        Some(lanes == ALL_LANES)
    }
}

impl<K: Automaton> Input<'_, K> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fits<const VECTORS: usize>(&mut self, pos: usize, shape: &Shape<VECTORS>) -> bool {
        match shape.test(self.bytes, pos) {
            Some(fits) => fits,
            None => self.skip_fitting(pos, shape) == pos + shape.len,
        }
    }

    /// Passes as much of `shape` as stands at `pos`.
    #[inline]
    pub fn skip_fitting<const VECTORS: usize>(
        &mut self,
        pos: usize,
        shape: &Shape<VECTORS>,
    ) -> usize {
        skip_fitting(self.bytes, pos, &shape.vectors, shape.len)
    }

    /// Whether a shortcut over `shape` can be taken. If not, the states find the same.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn may_pass<const VECTORS: usize>(&mut self, pos: usize, shape: &Shape<VECTORS>) -> bool {
        let may_pass =
            matches!(shape.test(self.bytes, pos), Some(true)) && !self.has_failed_past(pos);
        count!(shortcuts, may_pass);
        may_pass
    }
}

#[inline(never)]
fn skip_fitting(bytes: &[u8], pos: usize, vectors: &[Sixteen], len: usize) -> usize {
    let (mut at, mut range) = (0, 0);
    while at < len && pos + at < bytes.len() && range < MAX_RANGES {
        let LaneRanges { lows, spans } = &vectors[at / 16][range];
        let fits = bytes[pos + at].wrapping_sub(lows[at % 16]) <= spans[at % 16];
        (at, range) = if fits { (at + 1, 0) } else { (at, range + 1) };
    }
    count!(steps, at);
    pos + at
}
