//! Cuts a block of text into runs, and tells for each place where the next run starts and ends.
//!
//! A run is a longest stretch of bytes of one class, or one byte of none. Each vector first holds the
//! offsets of the bytes that are wanted, and 255 in its other lanes. The minimum of each lane and all
//! that follow it is then the offset of the next such byte.

use core::num::NonZeroU8;

use super::back_end::{Wide, find_runs};
use super::padded;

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

/// From offset `n` on, the shuffle that drops the first `n` of 16 lanes and adds zeros.
const SLIDE: [u8; 32] = {
    let mut order = [0x80; 32];
    each!(lane in 0, 16, { order[lane] = lane as u8; });
    order
};

/// Three sets of bytes, laid out for a byte shuffle: bit `h % 8` of row `l` stands for byte `0xhl`.
pub(crate) struct Classes {
    ascii: [[u8; 16]; 3],
    /// The bytes from 0x80 on, of which only the first class may have any.
    high: [u8; 16],
    /// The bytes of the last class are in no run.
    pub skips_blanks: bool,
    /// [`find`], without the steps that these classes do not need.
    pub find: fn(&mut Runs, &[u8], bool, &Self) -> u8,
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

impl Runs {
    #[inline(always)]
    pub fn blank() -> Self {
        Self { starts: [0; BLOCK], ends: [0; BLOCK], text: [0; BLOCK + 16], limit: NonZeroU8::MIN }
    }
}

/// Fills `runs` from the start of `text`, and returns their limit, which may be 0. If `text` is all
/// that is left of the input, it gets a NUL at its end, which must be in no class.
#[cfg_attr(
    all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")),
    target_feature(enable = "avx2")
)]
pub(crate) fn find<const SKIPS: bool, const HIGH: bool>(
    runs: &mut Runs,
    text: &[u8],
    is_all: bool,
    classes: &Classes,
) -> u8 {
    const N: usize = Wide::LANES;
    let text = &text[..text.len().min(BLOCK)];
    // Whether the last byte ends a run is not known, unless it is that NUL.
    let is_padded = is_all && text.len() < BLOCK - 1;
    let last = if is_padded { text.len() } else { text.len().saturating_sub(1) };
    let mut limit = if is_padded { last + 1 } else { 0 };

    let [words, operators, blanks] = &classes.ascii;
    let (mut next_class, mut next_start, mut next_end) =
        (Wide::splat(0), Wide::splat(255), Wide::splat(255));
    let (mut index, whole) = (last / N, text.as_chunks().0);
    let mut bytes = match whole.get(index) {
        Some(chunk) => Wide::load(chunk),
        None => load_padded(text, index * N),
    };
    loop {
        runs.text.as_chunks_mut().0[index] = bytes.bytes();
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

        if limit == 0 {
            let known = !(u64::MAX << (last - index * N).min(N));
            let lasts = u64::from(!goes_on.bits()) & known;
            limit = lasts.checked_ilog2().map_or(0, |lane| index * N + lane as usize + 1);
        }
        let Some(chunk) = whole.get(index.wrapping_sub(1)) else { return limit as u8 };
        (index, bytes) = (index - 1, Wide::load(chunk));
    }
}

/// The vector at `pos`, with zeros past the end. Each piece is read from where it still fits, and
/// then slid into place. That takes less code than `padded`, which cannot count on a shuffle.
#[inline]
#[cfg_attr(
    all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")),
    target_feature(enable = "avx2")
)]
fn load_padded(text: &[u8], pos: usize) -> Wide {
    const PIECES: usize = Wide::LANES / 16;
    let short;
    let text = if text.len() >= 16 {
        text
    } else {
        short = padded(text, 0);
        &short
    };
    let (mut pieces, mut orders) = ([[0; 16]; PIECES], [[0; 16]; PIECES]);
    for index in 0..PIECES {
        let wanted = pos + 16 * index;
        let from = wanted.min(text.len() - 16);
        pieces[index].copy_from_slice(&text[from..from + 16]);
        orders[index].copy_from_slice(&SLIDE[(wanted - from).min(16)..][..16]);
    }
    Wide::join(orders).select(Wide::join(pieces))
}
