//! The back end for every target, over the crate `wide`.

use wide::u8x16;

use super::{AsciiRows, NIBBLE_BITS};

#[derive(Clone, Copy)]
pub(crate) struct Vector(u8x16);

impl Vector {
    #[inline(always)]
    pub fn load(bytes: &[u8; 16]) -> Self {
        Self(u8x16::from_array(*bytes))
    }

    #[inline(always)]
    pub fn splat(byte: u8) -> Self {
        Self(u8x16::splat(byte))
    }

    #[inline(always)]
    pub fn equals(self, other: Self) -> Self {
        Self(self.0.simd_eq(other.0))
    }

    #[inline(always)]
    pub fn within(self, low: u8, high: u8) -> Self {
        let offset = self.0 - u8x16::splat(low);
        Self(offset.min(u8x16::splat(high.wrapping_sub(low))).simd_eq(offset))
    }

    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// The top bit of each byte.
    #[inline(always)]
    pub fn bits(self) -> u32 {
        self.0.to_bitmask()
    }
}

#[inline(always)]
pub(crate) fn classify<R>(
    bytes: &[u8; 64],
    sets: &[AsciiRows; 3],
    finish: impl FnOnce([u64; 3]) -> R,
) -> Option<R> {
    let mut masks = [0; 3];
    for (quarter, chunk) in bytes.as_chunks::<16>().0.iter().enumerate() {
        let low_nibbles = u8x16::from_array(*chunk) & u8x16::splat(15);
        let bits =
            u8x16::from_array(NIBBLE_BITS).shuffle(u8x16::from_array(chunk.map(|byte| byte >> 4)));
        for (mask, set) in masks.iter_mut().zip(sets) {
            let hits = u8x16::from_array(*set).shuffle(low_nibbles) & bits;
            let misses = hits.simd_eq(u8x16::splat(0)).to_bitmask();
            *mask |= u64::from(!misses as u16) << (16 * quarter);
        }
    }
    Some(finish(masks))
}
