//! Sixteen bytes at a time, behind safe functions.
//!
//! x86-64 uses `core::arch`, which costs nothing to build. Other targets and the feature
//! `forbid_unsafe` use `wide`. Both back ends offer:
//!
//! - `Vector`, whose comparisons give `0xFF` in each lane that passes;
//! - `classify`, which tests 64 bytes against three sets, or gives `None` if this processor cannot
//!   do that quickly.

#[cfg_attr(
    all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")),
    path = "x86.rs"
)]
#[cfg_attr(
    not(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe"))),
    path = "portable.rs"
)]
mod back_end;

pub(crate) use back_end::{Vector, classify};

/// A set of ASCII bytes, laid out for a byte shuffle: bit `h` of row `l` stands for byte `0xhl`.
pub(crate) type AsciiRows = [u8; 16];

/// The bit of an [`AsciiRows`] row for each high nibble. Bytes outside ASCII have none.
const NIBBLE_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];

impl Vector {
    /// Bit `i` tells whether byte `i` is in one of the inclusive `ranges`.
    #[inline(always)]
    pub fn find(self, ranges: &[(u8, u8)]) -> u32 {
        let mut found = Self::load(&[0; 16]);
        let mut index = 0;
        while index < ranges.len() {
            let (low, high) = ranges[index];
            let test =
                if low == high { self.equals(Self::splat(low)) } else { self.within(low, high) };
            found = found.or(test);
            index += 1;
        }
        found.bits()
    }
}
