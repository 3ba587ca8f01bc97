//! Sets of bytes, laid out for vectors and for plain loops.
//!
//! Generated code writes a set as in a pattern's brackets: `b"0-9A-Z_"`. A hyphen that is a member
//! comes first.

/// Each range costs a scan up to three instructions.
const MAX_RANGES: usize = 6;

pub(crate) const CASE_BIT: u8 = 0x20;

#[derive(Clone, Copy)]
pub(crate) struct Ranges {
    /// The first and last byte of each.
    pub all: [[u8; 2]; MAX_RANGES],
    /// It also has the bytes that differ from these by `CASE_BIT`, as `A-Z` does from `a-z`.
    pub is_folded: [bool; MAX_RANGES],
    pub len: usize,
}

impl Ranges {
    #[inline(always)]
    pub const fn of(byte: u8) -> Self {
        Self { all: [[byte; 2]; MAX_RANGES], is_folded: [false; MAX_RANGES], len: 1 }
    }

    const fn push(&mut self, low: u8, high: u8) {
        let has_case_bit = low & CASE_BIT != 0 && high - low < CASE_BIT && high & CASE_BIT != 0;
        each!(index in 0, self.len, {
            let [other_low, other_high] = self.all[index];
            if has_case_bit && other_low == low ^ CASE_BIT && other_high == high ^ CASE_BIT {
                (self.all[index], self.is_folded[index]) = ([low, high], true);
                return;
            }
        });
        if self.len < MAX_RANGES {
            self.all[self.len] = [low, high];
            self.len += 1;
        }
    }
}

/// A range for each lane: its first byte, and how many more it has.
#[derive(Clone, Copy)]
pub(crate) struct LaneRanges {
    pub lows: [u8; 16],
    pub spans: [u8; 16],
}

pub struct ByteSet {
    pub(crate) members: [bool; 256],
    /// The first few.
    pub(crate) ranges: Ranges,
}

impl ByteSet {
    pub const fn new(text: &[u8]) -> Self {
        let mut ranges = Ranges { len: 0, ..Ranges::of(0) };
        let mut members = [false; 256];
        each_range!(low, high in text, {
            each!(byte in low, high + 1, { members[byte] = true; });
            ranges.push(low as u8, high as u8);
        });
        Self { members, ranges }
    }

    #[inline(always)]
    pub fn has(&self, byte: u8) -> bool {
        if cfg!(debug_assertions) || self.ranges.len != 1 || self.ranges.is_folded[0] {
            return self.members[byte as usize];
        }
        let [low, high] = self.ranges.all[0];
        (low..=high).contains(&byte)
    }
}

/// Three sets, for a byte shuffle: bit `h % 8` of row `l` stands for the byte `0xhl`.
#[repr(C)]
pub(crate) struct Classes {
    pub words: [u8; 16],
    /// The word bytes from 0x80 on. The other classes have none.
    pub high_words: [u8; 16],
    pub operators: [u8; 16],
    pub blanks: [u8; 16],
    /// All ones if blanks are in no run.
    pub skipped: u64,
    /// For a processor without shuffles: each byte's class, as the lowest bit of one of three fields.
    pub fields: [u64; 256],
}

impl Classes {
    pub const fn new(
        words: &ByteSet,
        operators: &ByteSet,
        blanks: &ByteSet,
        skips_blanks: bool,
    ) -> Self {
        let mut fields = [0; 256];
        each!(byte in 0, 256, {
            fields[byte] = words.members[byte] as u64
                | (operators.members[byte] as u64) << 16
                | (blanks.members[byte] as u64) << 32;
        });
        Self {
            fields,
            words: rows(words, 0),
            high_words: rows(words, 0x80),
            operators: rows(operators, 0),
            blanks: rows(blanks, 0),
            skipped: if skips_blanks { u64::MAX } else { 0 },
        }
    }
}

const fn rows(set: &ByteSet, first: usize) -> [u8; 16] {
    let mut rows = [0; 16];
    each!(byte in 0, 128, { rows[byte % 16] |= (set.members[first + byte] as u8) << (byte / 16); });
    rows
}
