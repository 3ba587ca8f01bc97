//! The back end for every target, over the crate `wide`.

use wide::u8x16;

use super::runs::LATER_LANES;
pub(crate) use super::runs::find as find_runs;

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

pub(crate) fn has_runs() -> bool {
    true
}

pub(super) use Vector as Wide;

impl Wide {
    pub const LANES: usize = 16;

    #[inline(always)]
    pub fn join([bytes]: [[u8; 16]; 1]) -> Self {
        Self::load(&bytes)
    }

    #[inline(always)]
    pub fn bytes(self) -> [u8; 16] {
        self.0.to_array()
    }

    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    /// For lanes below 0x80.
    #[inline(always)]
    pub fn is_positive(self) -> Self {
        Self(!self.0.simd_eq(u8x16::splat(0)))
    }

    #[inline(always)]
    pub fn high_nibbles(self) -> Self {
        Self::load(&self.bytes().map(|byte| byte >> 4))
    }

    #[inline(always)]
    pub fn flip_top(self) -> Self {
        Self(self.0 ^ u8x16::splat(0x80))
    }

    /// For each low nibble, that lane of `from`, or 0 where the top bit is set.
    #[inline(always)]
    pub fn select(self, from: Self) -> Self {
        from.shuffle(self.and(Self::splat(15))).and(self.within(0, 0x7F))
    }

    #[inline(always)]
    pub fn look_up(self, table: &[u8; 16]) -> Self {
        self.select(Self::load(table))
    }

    /// The first lane in all lanes.
    #[inline(always)]
    fn first(self) -> Self {
        self.shuffle(Self::splat(0))
    }

    /// The lanes from the second on, and the first of `next`.
    #[inline(always)]
    pub fn advance(self, next: Self) -> Self {
        let last = u8x16::from_array(core::array::from_fn(|lane| if lane == 15 { 255 } else { 0 }));
        Self(self.shuffle(Self::load(&LATER_LANES[0])).0 & !last | next.first().0 & last)
    }

    /// The minimum of each lane, all after it and `later`, which becomes the least of all.
    #[inline(always)]
    pub fn suffix_minima(mut self, later: &mut Self) -> Self {
        for order in &LATER_LANES {
            self = self.min(self.shuffle(Self::load(order)));
        }
        let minima = self.min(*later);
        *later = minima.first();
        minima
    }

    #[inline(always)]
    fn shuffle(self, order: Self) -> Self {
        Self(self.0.shuffle(order.0))
    }
}
