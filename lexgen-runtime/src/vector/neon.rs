//! aarch64 with NEON.

#![allow(unsafe_code)]

use core::arch::aarch64::*;

pub(super) use super::narrow::with_shuffles;
use super::narrow::{vector_methods, wide_is_vector};

/// NEON cannot gather one bit from each lane in one step, but it can gather four.
pub(crate) const LANE_BITS: u32 = 4;

#[inline(always)]
pub(crate) fn has_shuffles() -> bool {
    true
}

/// Runs NEON intrinsics that take no pointer.
macro_rules! neon {
    ($intrinsics:expr) => {
        // SAFETY: such intrinsics only need NEON, and this file is compiled only where it is on.
        unsafe { $intrinsics }
    };
}

#[derive(Clone, Copy)]
pub(super) struct Vector(uint8x16_t);

wide_is_vector!();

vector_methods! {
    pub fn load(bytes: &[u8; 16]) -> Self {
        // SAFETY: both types are 16 bytes, of which every bit pattern is valid.
        Self(unsafe { core::mem::transmute::<[u8; 16], uint8x16_t>(*bytes) })
    }

    pub fn splat(byte: u8) -> Self {
        Self::load(&[byte; 16])
    }

    pub fn equals(self, other: Self) -> Self {
        Self(neon!(vceqq_u8(self.0, other.0)))
    }

    pub fn within(self, low: u8, high: u8) -> Self {
        self.within_each(Self::splat(low), Self::splat(high.wrapping_sub(low)))
    }

    pub fn within_each(self, low: Self, span: Self) -> Self {
        Self(neon!(vcleq_u8(vsubq_u8(self.0, low.0), span.0)))
    }

    pub fn or(self, other: Self) -> Self {
        Self(neon!(vorrq_u8(self.0, other.0)))
    }

    fn and(self, other: Self) -> Self {
        Self(neon!(vandq_u8(self.0, other.0)))
    }

    fn xor(self, other: Self) -> Self {
        Self(neon!(veorq_u8(self.0, other.0)))
    }

    fn high_nibbles(self) -> Self {
        Self(neon!(vshrq_n_u8::<4>(self.0)))
    }

    fn shuffle(self, order: Self) -> Self {
        Self(neon!(vqtbl1q_u8(self.0, order.0)))
    }

    pub fn bits(self) -> u64 {
        let nibbles = neon!(vshrn_n_u16::<4>(vreinterpretq_u16_u8(self.0)));
        neon!(vget_lane_u64::<0>(vreinterpret_u64_u8(nibbles)))
    }

    fn mask(vectors: [Self; 4]) -> u64 {
        let weights = Self::load(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
        let [a, b, c, d] = vectors.map(|vector| vector.and(weights).0);
        let sums = neon!(vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d)));
        neon!(vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(sums, sums))))
    }
}
