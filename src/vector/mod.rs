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
    let value = match bytes.last_chunk() {
        Some(last) => u128::from_le_bytes(*last).unbounded_shr(8 * (16 - rest.len() as u32)),
        None => short_value(rest),
    };
    value.to_le_bytes()
}

/// Up to 16 bytes as a little-endian number.
#[inline(never)]
fn short_value(bytes: &[u8]) -> u128 {
    let len = bytes.len();
    if let Some((&head, &tail)) = bytes.first_chunk().zip(bytes.last_chunk()) {
        let [head, tail] = [head, tail].map(u64::from_le_bytes);
        u128::from(head) | u128::from(tail.unbounded_shr(8 * (16 - len as u32))) << 64
    } else if let Some((&head, &tail)) = bytes.first_chunk().zip(bytes.last_chunk()) {
        let [head, tail] = [head, tail].map(u32::from_le_bytes).map(u64::from);
        (head | tail << (8 * (len - 4))).into()
    } else {
        let byte = |at: usize| bytes.get(at).copied().unwrap_or(0);
        u32::from_le_bytes([byte(0), byte(1), byte(2), 0]).into()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn padding_keeps_every_byte_and_adds_zeros() {
        let text: [u8; 40] = core::array::from_fn(|at| 255 - at as u8);
        for len in 0..=text.len() {
            for pos in 0..len + 20 {
                let expected: [u8; 16] =
                    core::array::from_fn(|at| text[..len].get(pos + at).copied().unwrap_or(0));
                assert_eq!(super::padded(&text[..len], pos), expected, "{pos} of {len}");
            }
        }
    }
}
