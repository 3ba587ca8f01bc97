//! Sixteen bytes at a time, behind safe functions.
//!
//! x86-64 uses `core::arch`, which costs nothing to build. Other targets and the feature
//! `forbid_unsafe` use `wide`. Both back ends offer:
//!
//! - `Vector`, whose comparisons give `0xFF` in each lane that passes;
//! - `classify`, which tests groups of 64 bytes against three classes, or returns `false` if this
//!   processor cannot do that quickly.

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

/// Three sets of bytes, laid out for a byte shuffle: bit `h % 8` of row `l` stands for byte `0xhl`.
pub(crate) struct Classes {
    ascii: [[u8; 16]; 3],
    /// The bytes from 0x80 on, of which only the first class may have any.
    high: [u8; 16],
}

/// The bit of a row for each high nibble.
const NIBBLE_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

impl Classes {
    pub const fn new(members: [&[u8]; 3]) -> Self {
        let mut classes = Self { ascii: [[0; 16]; 3], high: [0; 16] };
        each!(class in 0, 3, {
            each!(at in 0, members[class].len(), {
                let byte = members[class][at] as usize;
                let rows = if byte < 0x80 { &mut classes.ascii[class] } else { &mut classes.high };
                rows[byte % 16] |= NIBBLE_BITS[byte / 16];
            });
        });
        classes
    }
}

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
