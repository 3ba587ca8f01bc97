//! The feature `forbid_unsafe` on x86-64 and aarch64, over the crate `wide`.

use wide::u8x16;

pub(super) use super::narrow::with_shuffles;
use super::narrow::{vector_methods, wide_is_vector};

pub(crate) const LANE_BITS: u32 = 1;

/// `wide` would emulate them where the target lacks them, and safe code cannot detect them.
#[inline(always)]
pub(crate) fn has_shuffles() -> bool {
    cfg!(any(target_feature = "ssse3", target_feature = "neon"))
}

#[derive(Clone, Copy)]
pub(super) struct Vector(u8x16);

wide_is_vector!();

vector_methods! {
    pub fn load(bytes: &[u8; 16]) -> Self {
        Self(u8x16::from_array(*bytes))
    }

    pub fn splat(byte: u8) -> Self {
        Self::load(&[byte; 16])
    }

    pub fn equals(self, other: Self) -> Self {
        Self(self.0.simd_eq(other.0))
    }

    pub fn within(self, low: u8, high: u8) -> Self {
        self.within_each(Self::splat(low), Self::splat(high.wrapping_sub(low)))
    }

    pub fn within_each(self, low: Self, span: Self) -> Self {
        Self((self.0 - low.0).min(span.0).simd_eq(self.0 - low.0))
    }

    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    fn xor(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }

    fn high_nibbles(self) -> Self {
        Self(u8x16::from_array(self.0.to_array().map(|byte| byte >> 4)))
    }

    fn shuffle(self, order: Self) -> Self {
        Self(self.0.shuffle(order.0) & order.within(0, 15).0)
    }

    pub fn bits(self) -> u64 {
        self.0.to_bitmask().into()
    }

    fn mask([a, b, c, d]: [Self; 4]) -> u64 {
        a.bits() | b.bits() << 16 | c.bits() << 32 | d.bits() << 48
    }
}
