//! The x86-64 back end. All `unsafe` code of the project is here.

#![allow(unsafe_code)]

use core::arch::x86_64::*;

use super::{Classes, NIBBLE_BITS};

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
pub(crate) fn classify(
    groups: &[[u8; 64]],
    classes: &Classes,
    take: impl FnMut(usize, [u64; 3]),
) -> bool {
    // SAFETY: the function only needs AVX2, which the processor has just confirmed.
    avx2::get().then(|| unsafe { classify_avx2(groups, classes, take) }).is_some()
}

#[target_feature(enable = "avx2")]
fn classify_avx2(groups: &[[u8; 64]], classes: &Classes, mut take: impl FnMut(usize, [u64; 3])) {
    let twice = |table: &[u8; 16]| _mm256_broadcastsi128_si256(Vector::load(table).0);
    let (rows, high_rows) =
        ([0, 1, 2].map(|class| twice(&classes.ascii[class])), twice(&classes.high));
    for (index, group) in groups.iter().enumerate() {
        let mut masks = [0; 3];
        for (half, [low, high]) in group.as_chunks::<16>().0.as_chunks::<2>().0.iter().enumerate() {
            let bytes = _mm256_set_m128i(Vector::load(high).0, Vector::load(low).0);
            let high_nibbles = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(15));
            let bits = _mm256_shuffle_epi8(twice(&NIBBLE_BITS), high_nibbles);
            for class in 0..3 {
                // A shuffle gives 0 for a byte whose top bit is set.
                let mut row = _mm256_shuffle_epi8(rows[class], bytes);
                if class == 0 {
                    let flipped = _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN));
                    row = _mm256_or_si256(row, _mm256_shuffle_epi8(high_rows, flipped));
                }
                let hits =
                    _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_and_si256(row, bits), bits));
                masks[class] |= u64::from(hits as u32) << (32 * half);
            }
        }
        take(index, masks);
    }
}
