//! WebAssembly with `simd128`, whose intrinsics are safe.

use core::arch::wasm32::*;

pub(super) use super::narrow::with_shuffles;
use super::narrow::{vector_methods, wide_is_vector};

pub(crate) const LANE_BITS: u32 = 1;

#[inline(always)]
pub(crate) fn has_shuffles() -> bool {
    true
}

#[derive(Clone, Copy)]
pub(super) struct Vector(v128);

wide_is_vector!();

vector_methods! {
    pub fn load(bytes: &[u8; 16]) -> Self {
        let bytes = u128::from_le_bytes(*bytes);
        Self(u64x2(bytes as u64, (bytes >> 64) as u64))
    }

    pub fn splat(byte: u8) -> Self {
        Self::load(&[byte; 16])
    }

    pub fn equals(self, other: Self) -> Self {
        Self(u8x16_eq(self.0, other.0))
    }

    pub fn within(self, low: u8, high: u8) -> Self {
        self.within_each(Self::splat(low), Self::splat(high.wrapping_sub(low)))
    }

    pub fn within_each(self, low: Self, span: Self) -> Self {
        Self(u8x16_le(u8x16_sub(self.0, low.0), span.0))
    }

    pub fn or(self, other: Self) -> Self {
        Self(v128_or(self.0, other.0))
    }

    fn and(self, other: Self) -> Self {
        Self(v128_and(self.0, other.0))
    }

    fn xor(self, other: Self) -> Self {
        Self(v128_xor(self.0, other.0))
    }

    fn high_nibbles(self) -> Self {
        Self(u8x16_shr(self.0, 4))
    }

    fn shuffle(self, order: Self) -> Self {
        Self(u8x16_swizzle(self.0, order.0))
    }

    pub fn bits(self) -> u64 {
        u8x16_bitmask(self.0).into()
    }

    fn mask([a, b, c, d]: [Self; 4]) -> u64 {
        a.bits() | b.bits() << 16 | c.bits() << 32 | d.bits() << 48
    }
}
