//! Cuts a block of text into runs, and tells for each place where the next run starts and ends.
//!
//! A run is a longest stretch of bytes of one class, or one byte of none. Each vector first holds the
//! offsets of the bytes that are wanted, and 255 in its other lanes. The minimum of each lane and all
//! that follow it is then the offset of the next such byte.

use core::num::NonZeroU8;

use super::back_end::{Wide, find_runs};

/// Offsets fit in a byte, so they index the tables without a check.
pub(crate) const BLOCK: usize = 256;

/// The bit of a row for each high nibble.
const NIBBLE_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

/// The last stands for the end of the last byte, which is never known.
const OFFSETS: [u8; BLOCK + 1] = {
    let mut offsets = [255; BLOCK + 1];
    each!(offset in 0, BLOCK, { offsets[offset] = offset as u8; });
    offsets
};

/// Shuffles that give each of 16 lanes the one that is 1, 2, 4 and 8 later, or the last.
pub(super) const LATER_LANES: [[u8; 16]; 4] = {
    let mut orders = [[15; 16]; 4];
    each!(step in 0, 4, {
        each!(lane in 0, 16 - (1 << step), { orders[step][lane] = (lane + (1 << step)) as u8; });
    });
    orders
};

/// Three sets of bytes, laid out for a byte shuffle: bit `h % 8` of row `l` stands for byte `0xhl`.
pub(crate) struct Classes {
    ascii: [[u8; 16]; 3],
    /// The bytes from 0x80 on, of which only the first class may have any.
    high: [u8; 16],
    /// The bytes of the last class are in no run.
    pub skips_blanks: bool,
    /// [`find`], without the steps that these classes do not need.
    pub find: fn(&mut Option<Runs>, &[u8], usize, bool, &Self),
}

impl Classes {
    pub const fn new(members: [&[u8]; 3], skips_blanks: bool) -> Self {
        let (mut ascii, mut high) = ([[0; 16]; 3], [0; 16]);
        each!(class in 0, 3, {
            each!(at in 0, members[class].len(), {
                let byte = members[class][at] as usize;
                let rows = if byte < 0x80 { &mut ascii[class] } else { &mut high };
                rows[byte % 16] |= NIBBLE_BITS[byte / 16];
            });
        });
        let find = match (skips_blanks, members[0].is_ascii()) {
            (true, true) => find_runs::<true, false>,
            (true, false) => find_runs::<true, true>,
            (false, true) => find_runs::<false, false>,
            (false, false) => find_runs::<false, true>,
        };
        Self { ascii, high, skips_blanks, find }
    }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Runs {
    /// For each offset, that of the first byte from there on that is in a run. Only where blanks are
    /// skipped, since it is the offset itself otherwise.
    pub starts: [u8; BLOCK],
    /// For each offset, the end of that run.
    pub ends: [u8; BLOCK],
    /// A copy of the text, so that its end can be padded, with room to load 16 bytes from any offset.
    pub text: [u8; BLOCK + 16],
    /// The end of the last run that is known to have ended. The tables hold below it.
    pub limit: NonZeroU8,
}

/// Puts the runs at the start of `text` into `slot`, if any is known to end within [`BLOCK`] bytes.
/// If nothing follows `text`, a NUL is added to it, which must be in no class.
#[cfg_attr(
    all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")),
    target_feature(enable = "avx2")
)]
pub(crate) fn find<const SKIPS: bool, const HIGH: bool>(
    slot: &mut Option<Runs>,
    text: &[u8],
    size: usize,
    is_partial: bool,
    classes: &Classes,
) {
    let is_all = text.len() <= size && !is_partial;
    let text = &text[..text.len().min(size)];
    let runs = slot.get_or_insert_with(|| Runs {
        starts: [0; BLOCK],
        ends: [0; BLOCK],
        text: [0; BLOCK + 16],
        limit: NonZeroU8::MIN,
    });
    // The bytes of which it is known whether they end a run.
    let known = match text.first_chunk::<BLOCK>() {
        Some(block) => {
            runs.text[..BLOCK].copy_from_slice(block);
            BLOCK - 1
        }
        None => {
            runs.text[..text.len()].copy_from_slice(text);
            runs.text[text.len()] = 0;
            if is_all { (text.len() + 1).min(BLOCK - 1) } else { text.len().saturating_sub(1) }
        }
    };
    let limit = fill::<SKIPS, HIGH>(runs, known, classes);
    match NonZeroU8::new(limit as u8) {
        Some(limit) => runs.limit = limit,
        None => *slot = None,
    }
}

/// Returns the limit.
#[cfg_attr(
    all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")),
    target_feature(enable = "avx2")
)]
#[inline]
fn fill<const SKIPS: bool, const HIGH: bool>(
    runs: &mut Runs,
    known: usize,
    classes: &Classes,
) -> usize {
    const N: usize = Wide::LANES;
    let [words, operators, blanks] = &classes.ascii;
    let [mut next_class, mut next_start, mut next_end] =
        [Wide::splat(0), Wide::splat(255), Wide::splat(255)];
    let mut is_end = [0; BLOCK / N];
    for index in (0..=known.min(BLOCK - 1) / N).rev() {
        let bytes = Wide::load(&runs.text.as_chunks().0[index]);
        let bit = bytes.high_nibbles().look_up(&NIBBLE_BITS);
        let is_in = |row: Wide| row.and(bit).equals(bit);
        let mut word_row = bytes.look_up(words);
        if HIGH {
            word_row = word_row.or(bytes.flip_top().look_up(&classes.high));
        }
        let (is_operator, is_blank) =
            (is_in(bytes.look_up(operators)), is_in(bytes.look_up(blanks)));

        let mut class = is_in(word_row).and(Wide::splat(1)).or(is_operator.and(Wide::splat(2)));
        if !SKIPS {
            class = class.or(is_blank.and(Wide::splat(4)));
        }
        let mut goes_on = class.and(class.advance(next_class)).is_positive();
        next_class = class;
        if SKIPS {
            goes_on = goes_on.or(is_blank);
            let starts = Wide::load(&OFFSETS.as_chunks().0[index]).or(is_blank);
            runs.starts.as_chunks_mut().0[index] = starts.suffix_minima(&mut next_start).bytes();
        }
        let ends = Wide::load(&OFFSETS[1..].as_chunks().0[index]).or(goes_on);
        runs.ends.as_chunks_mut().0[index] = ends.suffix_minima(&mut next_end).bytes();
        is_end[index] = goes_on.bits();
    }
    for index in (0..=known.min(BLOCK - 1) / N).rev() {
        let ends = u64::from(!is_end[index]) & !(u64::MAX << (known - index * N).min(N));
        if let Some(last) = ends.checked_ilog2() {
            return index * N + last as usize + 1;
        }
    }
    0
}
