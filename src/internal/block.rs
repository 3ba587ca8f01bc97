//! Tokens straight from a block's tables.
//!
//! A block of text is cut into runs of word bytes, of operator bytes and of blanks, and into lone
//! bytes. Most runs are tokens, and the compiler has proved which: it depends on the first byte, the
//! byte after, and the keyword table. These are found with no branch that depends on their kind or
//! length. All others go to the state code.
//!
//! The tables describe the text, not the lexer's place in it, so a `bump` or a token from the state
//! code leaves them valid.

use core::num::NonZeroU8;

use super::input::cold;
use super::{Found, Input, Kind, Table};
use crate::Span;
use crate::vector::{BLOCK, Classes, Runs, has_runs};

/// A first block is smaller, since the lexer may leave its mode or `morph` at once.
const FIRST_BLOCK: usize = 96;

#[derive(Clone, Copy)]
pub struct Block {
    /// The offset of the block in the source.
    base: usize,
    /// The mode whose classes made the runs.
    mode: u8,
    /// `None` spares a new lexer the cost of clearing the tables.
    runs: Option<Runs>,
}

impl Block {
    #[inline(always)]
    pub(crate) fn empty() -> Self {
        Self { base: 0, mode: 0, runs: None }
    }
}

/// What the fast path knows of each byte.
#[repr(C)]
pub struct Quick<K> {
    /// First, so that one register can point to both.
    classes: Classes,
    /// The kind of a run that starts with this byte and is not in the keyword table.
    kinds: [K; 256],
    /// A bit for each group of bytes that could continue such a run's token.
    continued_by: [u16; 256],
    /// The groups that this byte is in. Every byte is in group 0.
    groups: [u16; 256],
    /// `None` if no other mode fills blocks.
    mode: Option<u8>,
}

impl<K: Kind> Quick<K> {
    /// `runs` has the word bytes, the operator bytes and the blanks. `firsts` has the bytes that
    /// start a run that may be a token, its kind, and the number, from 1, of the group in
    /// `continuations` that could make it longer, or 0.
    pub const fn new(
        mode: Option<u8>,
        runs: [&[u8]; 3],
        skip_blanks: bool,
        firsts: &[(&[u8], K, u8)],
        continuations: &[&[(u8, u8)]],
    ) -> Self {
        let (mut kinds, mut continued_by, mut groups) = ([K::UNKNOWN; 256], [1; 256], [1; 256]);
        each!(index in 0, firsts.len(), {
            let (members, kind, group) = firsts[index];
            each!(at in 0, members.len(), {
                kinds[members[at] as usize] = kind;
                continued_by[members[at] as usize] = (1 << group) & !1;
            });
        });
        each!(group in 0, continuations.len(), {
            each!(at in 0, continuations[group].len(), {
                let (low, high) = continuations[group][at];
                each!(byte in low as usize, high as usize + 1, { groups[byte] |= 2 << group; });
            });
        });
        Self { kinds, continued_by, groups, classes: Classes::new(runs, skip_blanks), mode }
    }

    #[inline(always)]
    fn owns(&self, block: &Block) -> bool {
        self.mode.is_none_or(|mode| mode == block.mode)
    }

    /// The runs of `block`, if they are this mode's and hold at `pos`.
    #[inline(always)]
    fn runs_at<'b>(&self, block: &'b Block, pos: usize) -> Option<&'b Runs> {
        let limit = block.runs.as_ref().map_or(0, |runs| runs.limit.get());
        if pos.wrapping_sub(block.base) >= usize::from(limit) || !self.owns(block) {
            return None;
        }
        block.runs.as_ref()
    }

    /// Reads one token, or gives `UNKNOWN` and only its start.
    #[inline(always)]
    pub fn next(
        &self,
        input: &mut Input<'_, '_>,
        block: &mut Block,
        pos: usize,
        keywords: &impl Table<K>,
    ) -> Found<K> {
        let (runs, base, offset) = match self.runs_at(block, pos) {
            Some(runs) => (runs, block.base, pos - block.base),
            None => {
                cold();
                self.refill(block, input.bytes, pos, input.cursor.partial);
                let Some(runs) = &block.runs else { return Found::undecided(pos) };
                (runs, pos, 0)
            }
        };
        let Found { kind, start, end } = self.read(runs, offset, keywords);
        input.count(end - start);
        input.tally(|work| work.block_tokens += u64::from(!kind.is_unknown()));
        Found { kind, start: base + start, end: base + end }
    }

    #[inline(never)]
    fn refill(&self, block: &mut Block, bytes: &[u8], pos: usize, is_partial: bool) {
        if !has_runs() {
            return;
        }
        let size = if block.runs.is_some() && self.owns(block) { BLOCK } else { FIRST_BLOCK };
        (block.base, block.mode) = (pos, self.mode.unwrap_or(0));
        let rest = bytes.get(pos..).unwrap_or_default();
        let (text, is_all) = (&rest[..size.min(rest.len())], rest.len() <= size && !is_partial);
        let runs = block.runs.get_or_insert_with(Runs::blank);
        match NonZeroU8::new((self.classes.find)(runs, text, is_all, &self.classes)) {
            Some(limit) => runs.limit = limit,
            None => block.runs = None,
        }
    }

    /// The run at or after `offset`, with offsets in the block.
    #[inline(always)]
    fn read(&self, runs: &Runs, offset: usize, keywords: &impl Table<K>) -> Found<K> {
        let start = if self.classes.skips_blanks { runs.starts[offset].into() } else { offset };
        let end = usize::from(runs.ends[offset]);
        let [first, after] = [start, end].map(|at| usize::from(runs.text[at]));
        let default = self.kinds[first];
        let kind = match runs.text[start..].first_chunk() {
            Some(bytes) if self.continued_by[first] & self.groups[after] == 0 => {
                keywords.get(bytes, start, end, default)
            }
            _ => {
                cold();
                // Keeps the load above. Else LLVM selects an address and then loads, which is slower.
                core::hint::black_box(default);
                K::UNKNOWN
            }
        };
        Found { kind, start, end }
    }

    /// Takes tokens for [`Lexer::fill`](crate::Lexer::fill) while `direct` gives them, and returns how
    /// many.
    #[inline(always)]
    pub fn take_many<T>(
        &self,
        input: &mut Input<'_, '_>,
        block: &Block,
        keywords: &impl Table<K>,
        tokens: &mut [T],
        spans: &mut [Span],
        direct: impl Fn(K, Span) -> Option<T>,
    ) -> usize {
        let Some(runs) = self.runs_at(block, input.cursor.end) else { return 0 };
        let mut offset = input.cursor.end.wrapping_sub(block.base);
        let (origin, mut count) = (input.cursor.origin, 0);
        let (base, limit) = (block.base, usize::from(runs.limit.get()));
        while count < tokens.len().min(spans.len()) && offset < limit {
            let Found { kind, start, end } = self.read(runs, offset, keywords);
            let Some(token) = direct(kind, base + start..base + end) else { break };
            (tokens[count], spans[count]) = (token, origin + base + start..origin + base + end);
            (offset, count) = (end, count + 1);
        }
        if let Some(span) = spans[..count].last() {
            (input.cursor.start, input.cursor.end) = (span.start - origin, span.end - origin);
        }
        count
    }
}
