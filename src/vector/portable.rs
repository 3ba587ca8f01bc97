//! The back end for every target, over the crate `wide`.

use wide::u8x16;

use super::{Classes, NIBBLE_BITS};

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

    /// The top bit of each byte.
    #[inline(always)]
    pub fn bits(self) -> u32 {
        self.0.to_bitmask()
    }
}

#[inline(always)]
pub(crate) fn classify(
    groups: &[[u8; 64]],
    classes: &Classes,
    mut take: impl FnMut(usize, [u64; 3]),
) -> bool {
    for (index, group) in groups.iter().enumerate() {
        let mut masks = [0; 3];
        for (quarter, chunk) in group.as_chunks::<16>().0.iter().enumerate() {
            let bytes = Vector::load(chunk);
            let look_up =
                |rows: [u8; 16]| u8x16::from_array(rows).shuffle(bytes.0 & u8x16::splat(15));
            let bits = u8x16::from_array(NIBBLE_BITS)
                .shuffle(u8x16::from_array(chunk.map(|byte| byte >> 4)));
            let hits = |rows| (look_up(rows) & bits).simd_eq(bits).to_bitmask();
            for (mask, rows) in masks.iter_mut().zip(classes.ascii) {
                *mask |= u64::from(hits(rows) & !bytes.bits()) << (16 * quarter);
            }
            masks[0] |= u64::from(hits(classes.high) & bytes.bits()) << (16 * quarter);
        }
        take(index, masks);
    }
    true
}
