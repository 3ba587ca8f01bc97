//! The x86-64 back end. All `unsafe` code of the project is here.

#![allow(unsafe_code)]

use core::arch::x86_64::*;

use super::{Classes, Runs, runs};

#[derive(Clone, Copy)]
pub(crate) struct Vector(__m128i);

/// Runs SSE2 intrinsics that take no pointer.
macro_rules! sse2 {
    ($intrinsics:expr) => {
        // SAFETY: such intrinsics only need SSE2, and this file is compiled only where it is on.
        unsafe { $intrinsics }
    };
}

impl Vector {
    #[inline(always)]
    pub fn load(bytes: &[u8; 16]) -> Self {
        // SAFETY: both types are 16 bytes, of which every bit pattern is valid.
        Self(unsafe { core::mem::transmute::<[u8; 16], __m128i>(*bytes) })
    }

    #[inline(always)]
    pub fn splat(byte: u8) -> Self {
        Self::load(&[byte; 16])
    }

    #[inline(always)]
    pub fn equals(self, other: Self) -> Self {
        Self(sse2!(_mm_cmpeq_epi8(self.0, other.0)))
    }

    #[inline(always)]
    pub fn within(self, low: u8, high: u8) -> Self {
        // SSE2 compares only signed bytes, so move the range to the top of theirs.
        let shift = Self::splat(127u8.wrapping_sub(high));
        let below = Self::splat(126u8.wrapping_sub(high.wrapping_sub(low)));
        Self(sse2!(_mm_cmpgt_epi8(_mm_add_epi8(self.0, shift.0), below.0)))
    }

    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        Self(sse2!(_mm_or_si128(self.0, other.0)))
    }

    /// The top bit of each byte.
    #[inline(always)]
    pub fn bits(self) -> u32 {
        sse2!(_mm_movemask_epi8(self.0)) as u32
    }
}

cpufeatures::new!(avx2, "avx2");

#[inline(always)]
pub(crate) fn has_runs() -> bool {
    avx2::get()
}

#[inline]
pub(crate) fn find_runs<const SKIPS: bool, const HIGH: bool>(
    runs: &mut Runs,
    text: &[u8],
    is_all: bool,
    classes: &Classes,
) -> u8 {
    // SAFETY: the function only needs AVX2, which the processor has just confirmed.
    if has_runs() { unsafe { runs::find::<SKIPS, HIGH>(runs, text, is_all, classes) } } else { 0 }
}

#[derive(Clone, Copy)]
pub(super) struct Wide(__m256i);

/// Methods that may use AVX2, and so can be called safely only from functions that may.
macro_rules! avx2_methods {
    ($($method:item)*) => {
        impl Wide {
            $(#[inline] #[target_feature(enable = "avx2")] $method)*
        }
    };
}

impl Wide {
    pub const LANES: usize = 32;
}

avx2_methods! {
    pub fn load(bytes: &[u8; 32]) -> Self {
        // SAFETY: both types are 32 bytes, of which every bit pattern is valid.
        Self(unsafe { core::mem::transmute::<[u8; 32], __m256i>(*bytes) })
    }

    pub fn join([low, high]: [[u8; 16]; 2]) -> Self {
        Self(_mm256_set_m128i(Vector::load(&high).0, Vector::load(&low).0))
    }

    pub fn bytes(self) -> [u8; 32] {
        // SAFETY: as in `load`.
        unsafe { core::mem::transmute::<__m256i, [u8; 32]>(self.0) }
    }

    pub fn splat(byte: u8) -> Self {
        Self(_mm256_set1_epi8(byte as i8))
    }

    pub fn and(self, other: Self) -> Self {
        Self(_mm256_and_si256(self.0, other.0))
    }

    pub fn or(self, other: Self) -> Self {
        Self(_mm256_or_si256(self.0, other.0))
    }

    pub fn min(self, other: Self) -> Self {
        Self(_mm256_min_epu8(self.0, other.0))
    }

    pub fn equals(self, other: Self) -> Self {
        Self(_mm256_cmpeq_epi8(self.0, other.0))
    }

    /// For lanes below 0x80.
    pub fn is_positive(self) -> Self {
        Self(_mm256_cmpgt_epi8(self.0, _mm256_setzero_si256()))
    }

    pub fn bits(self) -> u32 {
        _mm256_movemask_epi8(self.0) as u32
    }

    pub fn high_nibbles(self) -> Self {
        Self(_mm256_srli_epi16(self.0, 4)).and(Self::splat(15))
    }

    pub fn flip_top(self) -> Self {
        Self(_mm256_xor_si256(self.0, Self::splat(0x80).0))
    }

    /// For each low nibble, that lane of the same half of `from`, or 0 where the top bit is set.
    pub fn select(self, from: Self) -> Self {
        Self(_mm256_shuffle_epi8(from.0, self.0))
    }

    pub fn look_up(self, table: &[u8; 16]) -> Self {
        self.select(Self(_mm256_broadcastsi128_si256(Vector::load(table).0)))
    }

    /// The lanes from the second on, and the first of `next`.
    pub fn advance(self, next: Self) -> Self {
        Self(_mm256_alignr_epi8(_mm256_permute2x128_si256(self.0, next.0, 0x21), self.0, 1))
    }

    /// The minimum of each lane, all after it and `later`, which becomes the least of all.
    pub fn suffix_minima(mut self, later: &mut Self) -> Self {
        for order in &runs::LATER_LANES {
            let order = _mm256_broadcastsi128_si256(Vector::load(order).0);
            self = self.min(Self(_mm256_shuffle_epi8(self.0, order)));
        }
        // A shuffle stays within each half.
        let firsts = Self(_mm256_shuffle_epi8(self.0, _mm256_setzero_si256()));
        let across = Self(_mm256_permute2x128_si256(firsts.0, Self::splat(255).0, 0x21));
        let minima = self.min(across).min(*later);
        *later = Self(_mm256_broadcastb_epi8(_mm256_castsi256_si128(minima.0)));
        minima
    }
}
