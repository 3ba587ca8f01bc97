//! Sixteen bytes at a time, behind safe functions.
//!
//! x86-64 uses `core::arch`, which costs nothing to build. Other targets and the feature
//! `forbid_unsafe` use `wide`. Both back ends offer:
//!
//! - `Vector`, whose comparisons give `0xFF` in each lane that passes;
//! - `Wide`, the widest vector that has a byte shuffle, for [`runs`];
//! - `find_runs`, which does nothing on a processor without such a vector.

#[cfg_attr(
    all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")),
    path = "x86.rs"
)]
#[cfg_attr(
    not(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe"))),
    path = "portable.rs"
)]
mod back_end;

mod runs;

pub(crate) use back_end::{Vector, has_runs};
pub(crate) use runs::{BLOCK, Classes, Runs};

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
