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

/// The 16 bytes at `pos`, with zeros for those past the end. It uses overlapping loads, since a
/// vector that was just copied to memory in pieces is slow to read.
#[inline(always)]
pub(crate) fn padded(bytes: &[u8], pos: usize) -> [u8; 16] {
    let rest = bytes.get(pos..).unwrap_or_default();
    if let Some(whole) = rest.first_chunk() {
        return *whole;
    }
    let value = match (bytes.last_chunk(), rest.first_chunk().zip(rest.last_chunk())) {
        (Some(last), _) => u128::from_le_bytes(*last).unbounded_shr(8 * (16 - rest.len() as u32)),
        (_, Some((head, tail))) => {
            let tail = u128::from(u64::from_le_bytes(*tail)) << (8 * (rest.len() - 8));
            u128::from(u64::from_le_bytes(*head)) | tail
        }
        _ => rest.iter().rev().fold(0u64, |value, &byte| value << 8 | u64::from(byte)).into(),
    };
    value.to_le_bytes()
}
