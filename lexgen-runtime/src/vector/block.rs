use super::padding::chunk;
use super::sets::Classes;

pub(crate) const BLOCK: usize = 64;
/// How many words a block can hold in place of its text.
pub(crate) const LENT_WORDS: usize = (BLOCK + 16) / 8;
/// The `base` of a block that does.
const LENT: usize = usize::MAX;

/// Some text near a lexer's position, cut into runs. It is a cache, which may be dropped at any time.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Block {
    /// The position from which `starts_left` and `ends_left` count.
    pub pos: usize,
    /// A bit for each offset at which a run starts, and for each at which one ends, from `pos` on.
    pub starts_left: u64,
    pub ends_left: u64,
    /// The offset of the block in the source.
    pub base: usize,
    /// A bit for each byte that is in a run.
    in_runs: u64,
    /// A bit for the end of each run that is known to have ended.
    ends: u64,
    /// A copy, which needs no test of its bounds: 16 bytes can be loaded from any offset. The input's
    /// last byte is followed by a NUL.
    pub text: [u8; BLOCK + 16],
}

impl Block {
    pub const EMPTY: Self = Self {
        pos: 0,
        base: 0,
        starts_left: 0,
        ends_left: 0,
        in_runs: 0,
        ends: 0,
        text: [0; BLOCK + 16],
    };

    #[inline(always)]
    pub fn clear(&mut self) {
        (self.ends, self.ends_left) = (0, 0);
    }

    /// Holds `words` in place of any block, until it is given zeros.
    pub fn lend(&mut self, words: [u64; LENT_WORDS]) {
        if words != [0; LENT_WORDS] {
            self.clear();
            self.base = LENT;
            self.text.copy_from_slice(words.map(u64::to_ne_bytes).as_flattened());
        } else if self.is_lent() {
            self.base = 0;
        }
    }

    #[inline(always)]
    pub(super) fn is_lent(&self) -> bool {
        self.base == LENT
    }

    /// What `lend` was last given.
    pub fn lent(&self) -> [u64; LENT_WORDS] {
        let word = |index: usize| u64::from_ne_bytes(self.text.as_chunks().0[index]);
        if self.is_lent() { core::array::from_fn(word) } else { [0; LENT_WORDS] }
    }

    /// A plain copy would read, as vectors, what each token writes as words, and stall.
    #[inline(always)]
    pub fn copy_at(&self, pos: usize) -> Self {
        let mut copy = *self;
        copy.seek(pos);
        copy
    }

    /// Leaves the runs from `pos` on, of which the first may be the rest of one.
    #[inline(always)]
    pub fn seek(&mut self, pos: usize) {
        let offset = pos.wrapping_sub(self.base);
        let here = if offset < BLOCK { 1u64 << offset } else { 0 };
        let ahead = here.wrapping_neg();
        let in_runs = self.in_runs & ahead;
        self.starts_left = in_runs & (self.ends | !(in_runs << 1));
        (self.ends_left, self.pos) = (self.ends & ahead << 1, pos);
    }
}

/// For each class, a bit for each byte of a block.
pub(super) struct Masks {
    pub words: u64,
    pub operators: u64,
    pub blanks: u64,
}

impl Masks {
    /// Whether the first `known` bytes end a run can be told.
    #[inline(always)]
    pub fn cut(self, block: &mut Block, classes: &Classes, known: usize) {
        let Self { words, operators, blanks } = self;
        let goes_on = words & words >> 1 | operators & operators >> 1 | blanks & blanks >> 1;
        block.in_runs = !(blanks & classes.skipped);
        block.ends = (block.in_runs & !goes_on & !(u64::MAX << known)) << 1;
        block.seek(block.base);
    }
}

/// Makes `block` that of `bytes` at `pos`, in a plain loop. That takes three instructions a byte,
/// which is far less than the branches that the masks spare, or than an emulated shuffle.
#[inline(never)]
pub(super) fn fill_by_bytes(
    block: &mut Block,
    classes: &Classes,
    bytes: &[u8],
    pos: usize,
    is_partial: bool,
) {
    if block.is_lent() {
        return;
    }
    block.base = pos;
    let known = if let Some(text) = chunk::<BLOCK>(bytes, pos) {
        block.text[..BLOCK].copy_from_slice(text);
        BLOCK - 1
    } else {
        let rest = bytes.get(pos..).unwrap_or_default();
        block.text = [0; BLOCK + 16];
        block.text[..rest.len()].copy_from_slice(rest);
        rest.len().saturating_sub(is_partial.into())
    };
    let mut masks = Masks { words: 0, operators: 0, blanks: 0 };
    for (index, piece) in block.text.as_chunks::<16>().0.iter().take(known / 16 + 1).enumerate() {
        let half = |bytes: &[u8]| {
            bytes.iter().rfold(0, |sum, &byte| 2 * sum + classes.fields[usize::from(byte)])
        };
        let fields = half(&piece[..8]) | half(&piece[8..]) << 8;
        masks.words |= (fields & 0xFFFF) << (16 * index);
        masks.operators |= (fields >> 16 & 0xFFFF) << (16 * index);
        masks.blanks |= fields >> 32 << (16 * index);
    }
    masks.cut(block, classes, known);
}
