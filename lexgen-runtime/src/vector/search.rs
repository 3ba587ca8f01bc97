//! What vectors are asked, written once for all back ends.

pub(crate) use super::back_end::{LANE_BITS, has_shuffles};
use super::back_end::{Vector, Wide, with_shuffles};
use super::padding::{chunk, padded};
use super::block::{BLOCK, Block, Masks, fill_by_bytes};
use super::sets::{CASE_BIT, Classes, LaneRanges, Ranges};

pub(crate) const HAS_VECTORS: bool = true;
pub(crate) const ALL_LANES: u64 = u64::MAX >> (64 - 16 * LANE_BITS);

/// The bit of a row for each high nibble.
const NIBBLE_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
const VECTORS: usize = BLOCK / Wide::LANES;

/// `LANE_BITS` bits for each byte, set if it is in one of the `ranges`.
#[inline(always)]
pub(crate) fn find(bytes: &[u8; 16], ranges: &Ranges) -> u64 {
    let (bytes, mut found) = (Vector::load(bytes), Vector::splat(0));
    each!(index in 0, ranges.len, {
        let [low, high] = ranges.all[index];
        let bytes = if ranges.is_folded[index] { bytes.or(Vector::splat(CASE_BIT)) } else { bytes };
        let test = if low == high { bytes.equals(Vector::splat(low)) } else { bytes.within(low, high) };
        found = found.or(test);
    });
    found.bits()
}

/// The same, where each lane has ranges of its own.
#[inline(always)]
pub(crate) fn find_in_lanes(bytes: &[u8; 16], ranges: &[LaneRanges]) -> u64 {
    let (bytes, mut found) = (Vector::load(bytes), Vector::splat(0));
    for LaneRanges { lows, spans } in ranges {
        found = found.or(bytes.within_each(Vector::load(lows), Vector::load(spans)));
    }
    found.bits()
}

with_shuffles! {
    /// Makes `block` that of `bytes` at `pos`.
    pub(crate) fn fill_block(block: &mut Block, classes: &Classes, bytes: &[u8], pos: usize, is_partial: bool) {
        if block.is_lent() {
            return;
        }
        block.base = pos;
        let Some(text) = chunk::<BLOCK>(bytes, pos) else {
            return fill_last_block(block, classes, bytes, pos, is_partial);
        };
        masks_of(Wide::load(text), classes).cut(block, classes, BLOCK - 1);
        block.text[..BLOCK].copy_from_slice(text);
    }

    /// Reads whole pieces of 16 bytes, and the last 16, whose bits it then moves into place.
    #[inline(never)]
    fn fill_last_block(block: &mut Block, classes: &Classes, bytes: &[u8], pos: usize, is_partial: bool) {
        let len = bytes.len().saturating_sub(pos) % BLOCK;
        if len == 0 {
            return block.clear();
        }
        let (last, last_len) = match bytes.last_chunk() {
            Some(last) => (*last, 16),
            None => (padded(bytes, 0), bytes.len()),
        };
        let piece = |index: usize| chunk(bytes, pos + 16 * index).unwrap_or(&last);
        let pieces = [piece(0), piece(1), piece(2), &last];
        let masks = masks_of(Wide::join(pieces), classes);
        let (whole, extra) = (len & !15, (last_len - len % 16) as u32);
        let place = |mask: u64| mask & !(u64::MAX << whole) | mask >> 48 >> extra << whole;
        let (words, operators, blanks) = (place(masks.words), place(masks.operators), place(masks.blanks));
        Masks { words, operators, blanks }.cut(block, classes, len - usize::from(is_partial));
        let text = block.text.as_chunks_mut().0;
        [text[0], text[1], text[2]] = [*pieces[0], *pieces[1], *pieces[2]];
        text[whole / 16] = u128::from_le_bytes(last).unbounded_shr(8 * extra).to_le_bytes();
    }

    #[inline]
    fn masks_of(block: [Wide; VECTORS], classes: &Classes) -> Masks {
        let (mut words, mut operators, mut blanks) = (block, block, block);
        each!(index in 0, VECTORS, {
            let bytes = block[index];
            let bit = bytes.high_nibbles().look_up(&NIBBLE_BITS);
            let high_words = bytes.flip_top().look_up(&classes.high_words);
            words[index] = bytes.look_up(&classes.words).or(high_words).has(bit);
            operators[index] = bytes.look_up(&classes.operators).has(bit);
            blanks[index] = bytes.look_up(&classes.blanks).has(bit);
        });
        Masks { words: Wide::mask(words), operators: Wide::mask(operators), blanks: Wide::mask(blanks) }
    }
}
