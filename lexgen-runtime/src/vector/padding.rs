//! Reading a fixed number of bytes, near the end of the input too.

use crate::hint::cold;

/// The bytes from `pos` on. The test is mostly known to hold, and else a plain branch.
#[inline(always)]
pub(crate) fn rest(bytes: &[u8], pos: usize) -> Option<&[u8]> {
    if pos > bytes.len() {
        cold();
        return None;
    }
    Some(&bytes[pos..])
}

#[inline(always)]
pub(crate) fn chunk<const N: usize>(bytes: &[u8], pos: usize) -> Option<&[u8; N]> {
    rest(bytes, pos)?.first_chunk()
}

/// The 16 bytes at `pos`, with zeros for those past the end. It uses overlapping loads, since a
/// vector that was just copied to memory in pieces is slow to read.
#[inline(always)]
pub(crate) fn padded(bytes: &[u8], pos: usize) -> [u8; 16] {
    if let Some(whole) = chunk(bytes, pos) {
        return *whole;
    }
    let rest = bytes.get(pos..).unwrap_or_default();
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
