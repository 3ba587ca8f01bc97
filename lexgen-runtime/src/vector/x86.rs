//! x86-64: SSE2 for scans, and AVX2, which is detected at run time, for block masks.

#![allow(unsafe_code)]

use core::arch::x86_64::*;

pub(crate) const LANE_BITS: u32 = 1;

#[derive(Clone, Copy)]
pub(super) struct Vector(__m128i);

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
        // SSE2 compares only signed bytes, so move the range to the top of theirs. No byte is then left
        // below the range of all, which is known where this is inlined.
        if [low, high] == [0, 255] {
            return Self::splat(255);
        }
        let shift = Self::splat(127u8.wrapping_sub(high));
        let below = Self::splat(126u8.wrapping_sub(high.wrapping_sub(low)));
        Self(sse2!(_mm_cmpgt_epi8(_mm_add_epi8(self.0, shift.0), below.0)))
    }

    #[inline(always)]
    pub fn within_each(self, low: Self, span: Self) -> Self {
        let offset = sse2!(_mm_sub_epi8(self.0, low.0));
        Self(sse2!(_mm_min_epu8(offset, span.0))).equals(Self(offset))
    }

    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        Self(sse2!(_mm_or_si128(self.0, other.0)))
    }

    #[inline(always)]
    pub fn bits(self) -> u64 {
        sse2!(_mm_movemask_epi8(self.0)) as u32 as u64
    }
}

cpufeatures::new!(avx2, "avx2");

/// The benchmark sets `lexgen_ignore_avx2` to measure what older processors run.
#[inline(always)]
pub(crate) fn has_shuffles() -> bool {
    avx2::get() && !cfg!(lexgen_ignore_avx2)
}

/// Compiles the functions for AVX2. The first is called only if the processor has it.
macro_rules! with_shuffles {
    (
        $(#[$doc:meta])*
        $visibility:vis fn $name:ident($($argument:ident: $type:ty),*) $body:block
        $($helper:item)*
    ) => {
        $(#[$doc])*
        #[inline(always)]
        #[allow(unsafe_code)]
        $visibility fn $name($($argument: $type),*) {
            #[target_feature(enable = "avx2")]
            fn with_avx2($($argument: $type),*) $body
            if has_shuffles() {
                // SAFETY: the function only needs AVX2, which the processor has just confirmed.
                unsafe { with_avx2($($argument),*) }
            } else {
                fill_by_bytes($($argument),*);
            }
        }

        $(#[target_feature(enable = "avx2")] $helper)*
    };
}
pub(super) use with_shuffles;

#[derive(Clone, Copy)]
pub(super) struct Wide(__m256i);

/// Methods that may use AVX2, and so can be called safely only from functions that may.
macro_rules! avx2_methods {
    ($($method:item)*) => {
        impl Wide {
            pub const LANES: usize = 32;

            $(#[inline] #[target_feature(enable = "avx2")] $method)*
        }
    };
}

avx2_methods! {
    pub fn load(block: &[u8; 64]) -> [Self; 2] {
        // SAFETY: both types are 64 bytes, of which every bit pattern is valid.
        let [low, high] = unsafe { core::mem::transmute::<[u8; 64], [__m256i; 2]>(*block) };
        [Self(low), Self(high)]
    }

    pub fn join([a, b, c, d]: [&[u8; 16]; 4]) -> [Self; 2] {
        [
            Self(_mm256_set_m128i(Vector::load(b).0, Vector::load(a).0)),
            Self(_mm256_set_m128i(Vector::load(d).0, Vector::load(c).0)),
        ]
    }

    pub fn or(self, other: Self) -> Self {
        Self(_mm256_or_si256(self.0, other.0))
    }

    pub fn has(self, bit: Self) -> Self {
        Self(_mm256_cmpeq_epi8(_mm256_and_si256(self.0, bit.0), bit.0))
    }

    pub fn high_nibbles(self) -> Self {
        Self(_mm256_and_si256(_mm256_srli_epi16(self.0, 4), _mm256_set1_epi8(15)))
    }

    pub fn flip_top(self) -> Self {
        Self(_mm256_xor_si256(self.0, _mm256_set1_epi8(i8::MIN)))
    }

    /// For each low nibble, that lane of `table`, or 0 where the top bit is set.
    pub fn look_up(self, table: &[u8; 16]) -> Self {
        Self(_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(Vector::load(table).0), self.0))
    }

    pub fn mask([low, high]: [Self; 2]) -> u64 {
        let [low, high] = [_mm256_movemask_epi8(low.0), _mm256_movemask_epi8(high.0)];
        u64::from(low as u32) | u64::from(high as u32) << 32
    }
}
