//! Block masks: tokens straight from the bits that say where runs start and end.
//!
//! A block of 64 bytes is cut into runs of word bytes, of operator bytes and of blanks, and into lone
//! bytes. Most runs are tokens, and the compiler has proved which: it depends on the first byte, the
//! byte after, and the keyword table. These are found with no branch that depends on their kind or
//! length. All others go to the states.
//!
//! The tables are made for the middle of a line. A run that an anchor at the start of one could change
//! is *anchored*, and it alone has a look at the text before it.
//!
//! The masks describe the text, not the lexer's place in it, so a `bump` or a token from the states
//! leaves them valid.

use super::input::{Automaton, Input, Masks};
use super::keywords::{Table, halves};
use crate::cursor::{Cursor, is_break};
use crate::hint::cold;
use crate::vector::{BLOCK, ByteSet, Classes, fill_block};

/// The group of the anchored runs, which every byte is in.
const ANCHORED: u16 = 1 << 15;

/// How the text of some modes is cut into runs, and which of them are tokens.
pub struct Runs<'a, K> {
    pub words: &'a [u8],
    pub operators: &'a [u8],
    pub blanks: &'a [u8],
    /// Blanks are in no run.
    pub skips_blanks: bool,
    /// Identifies these classes. 0 if all modes have them, since the `Grammar` then tells.
    pub cut: u64,
    /// The first bytes of the anchored runs.
    pub anchored: &'a [u8],
    pub tokens: &'a [Run<'a, K>],
}

impl<K> Runs<'_, K> {
    /// What generated code leaves out.
    pub const PLAIN: Self = Self {
        words: b"",
        operators: b"",
        blanks: b"",
        skips_blanks: true,
        cut: 0,
        anchored: b"",
        tokens: &[],
    };
}

/// The runs that start with one of some bytes.
pub struct Run<'a, K> {
    first: &'a [u8],
    kind: K,
    /// These bytes could make the token longer than its run.
    unless_before: &'a [u8],
}

impl<'a, K: Copy> Run<'a, K> {
    /// They are of this kind, unless they are in the keyword table.
    pub const fn from(first: &'a [u8], kind: K) -> Self {
        Self { first, kind, unless_before: b"" }
    }

    pub const fn unless_before(self, bytes: &'a [u8]) -> Self {
        Self { unless_before: bytes, ..self }
    }
}

#[repr(C)]
pub struct BlockMasks<K> {
    /// First, so that one register can point to both.
    classes: Classes,
    /// The kind of a run that starts with this byte and is not in the keyword table.
    kinds: [K; 256],
    /// A bit for the group of bytes that could continue such a run's token.
    continued_by: [u16; 256],
    /// The groups that this byte is in. Every byte is in group 0.
    groups: [u16; 256],
    cut: u64,
    has_anchors: bool,
    drops_breaks: bool,
}

impl<K: Automaton> BlockMasks<K> {
    /// Runs with the same `unless_before` are neighbours, and there are at most 14 such groups.
    pub const fn new(runs: Runs<'_, K>) -> Self {
        let (mut kinds, mut continued_by, mut groups) =
            ([K::UNDECIDED; 256], [1; 256], [1 | ANCHORED; 256]);
        let (mut group, mut group_bytes): (u16, &[u8]) = (1, b"");
        each!(index in 0, runs.tokens.len(), {
            let Run { first, kind, unless_before } = runs.tokens[index];
            if !unless_before.is_empty() && !is_same(unless_before, group_bytes) {
                (group, group_bytes) = (group * 2, unless_before);
                each_range!(low, high in unless_before, {
                    each!(byte in low, high + 1, { groups[byte] |= group; });
                });
            }
            let bit = if unless_before.is_empty() { 0 } else { group };
            each_range!(low, high in first, {
                each!(byte in low, high + 1, { (kinds[byte], continued_by[byte]) = (kind, bit); });
            });
        });
        each_range!(low, high in runs.anchored, {
            each!(byte in low, high + 1, { continued_by[byte] |= ANCHORED; });
        });
        let (words, operators) = (ByteSet::new(runs.words), ByteSet::new(runs.operators));
        let blanks = ByteSet::new(runs.blanks);
        Self {
            classes: Classes::new(&words, &operators, &blanks, runs.skips_blanks),
            kinds,
            continued_by,
            groups,
            cut: runs.cut,
            has_anchors: !runs.anchored.is_empty(),
            drops_breaks: blanks.members[b'\n' as usize] || blanks.members[b'\r' as usize],
        }
    }
}

const fn is_same(a: &[u8], b: &[u8]) -> bool {
    let mut is_same = a.len() == b.len();
    each!(at in 0, a.len(), { is_same = is_same && a[at] == b[at]; });
    is_same
}

/// Whether a line may start at any of the places from `pos` to `start`.
#[inline(always)]
fn may_start_line(bytes: &[u8], pos: usize, start: usize) -> bool {
    // Near the start, a byte-order mark or an earlier piece may matter.
    pos <= 3
        || bytes.get(pos - 1).copied().is_none_or(is_break)
        || pos < start && bytes[pos..start].iter().copied().any(is_break)
}

impl<K: Automaton> Input<'_, K> {
    /// Reads the run at or after `pos`. If that is no token for certain, only its start is known.
    #[inline(always)]
    pub fn read_run(&mut self, pos: usize, masks: &BlockMasks<K>, keywords: &impl Table<K>) -> K {
        self.cursor.adopt_cut(masks.cut);
        let Cursor { block, trial, .. } = &mut *self.cursor;
        let is_on_trial = matches!(K::MASKS, Masks::OnTrial { .. });
        if block.pos != pos {
            cold();
            if is_on_trial {
                trial.count_missed(pos.wrapping_sub(block.pos));
            }
            block.seek(pos);
        }
        if block.ends_left == 0 {
            cold();
            // A byte-order mark is the states' to skip. So no block ever starts at 0.
            if K::SKIPS_MARK && pos == 0 {
                return self.undecided(pos);
            }
            if is_on_trial && let Some(end) = trial.review(pos) {
                block.clear();
                block.pos = end;
                return self.undecided(pos);
            }
            let is_partial = self.cursor.is_partial();
            fill_block(&mut self.cursor.block, &masks.classes, self.bytes, pos, is_partial);
            if self.cursor.block.ends_left == 0 {
                return self.undecided(pos);
            }
        }
        let block = &mut self.cursor.block;
        let (from, to) = (
            block.starts_left.trailing_zeros() as usize,
            block.ends_left.trailing_zeros() as usize,
        );
        let (start, end) = (block.base + from, block.base + to);
        block.starts_left &= block.starts_left.wrapping_sub(1);
        block.ends_left &= block.ends_left.wrapping_sub(1);
        block.pos = end;
        let text = halves(block.text[from..].first_chunk().unwrap_or(&[0; 16]));
        let (after, len) = (block.text[to], to + BLOCK - from);
        let first = usize::from(text[0] as u8);
        let default = masks.kinds[first];
        let doubts = masks.continued_by[first] & masks.groups[usize::from(after)];
        if doubts != 0 {
            cold();
            // Keeps the load above. Else LLVM selects an address and then loads, which is slower.
            core::hint::black_box(default);
            let is_anchored = masks.has_anchors && doubts & ANCHORED != 0;
            let starts_line = is_anchored
                && may_start_line(self.bytes, pos, if masks.drops_breaks { start } else { pos });
            if starts_line || !is_anchored || doubts != ANCHORED {
                if is_on_trial {
                    self.cursor.trial.count_doubted();
                }
                return self.undecided(if starts_line { pos } else { start });
            }
        }
        let kind = keywords.get(text, len, default);
        count!(steps, end - pos);
        count!(block_tokens, kind.index() != K::UNDECIDED.index());
        (self.start, self.end) = (start, end);
        kind
    }
}
