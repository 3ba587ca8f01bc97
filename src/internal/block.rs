//! Tokens straight from bit masks.
//!
//! A block of text is cut into runs of word bytes, of operator bytes and of blanks, and into lone
//! bytes. Most runs are tokens, and the compiler has proved which: it depends on the first byte, the
//! byte after, and the keyword table. These are found with no branch that depends on their kind or
//! length. All others go to the state code.
//!
//! The masks describe the text, not the lexer's place in it, so a `bump` or a token from the state
//! code leaves them valid.

use super::input::cold;
use super::{Found, Input, Kind, Table};
use crate::Span;
use crate::vector::{self, Classes};

/// A block is up to this many groups of 64 bytes.
const GROUPS: usize = 9;
/// A first block is smaller, since the lexer may leave its mode or `morph` at once.
const FIRST_GROUPS: usize = 2;
/// What one token may look at: a group, and room to load 16 bytes from any place in it.
const SIGHT: usize = 64 + 16;

/// A bit for each byte of a block.
type Mask = [[u8; 8]; GROUPS];

#[derive(Clone, Copy)]
pub struct Block<'s> {
    /// The bytes that the masks describe, and 16 more.
    text: &'s [u8],
    /// The offset of `text` in the source.
    base: usize,
    /// The mode whose classes the masks hold.
    mode: u8,
    /// The bytes that are not skipped blanks.
    solid: Mask,
    /// The last byte of each solid run that is known to end inside the block.
    lasts: Mask,
}

impl<'s> Block<'s> {
    #[inline(always)]
    pub(crate) fn empty() -> Self {
        Self { text: &[], base: 0, mode: 0, solid: [[0; 8]; GROUPS], lasts: [[0; 8]; GROUPS] }
    }

    /// The text at `pos` and at least 57 bits of each mask, if the block has them.
    #[inline(always)]
    fn view(&self, pos: usize) -> Option<(&'s [u8; SIGHT], u64, u64)> {
        let offset = pos.wrapping_sub(self.base);
        if offset > 64 * (GROUPS - 1) {
            return None;
        }
        let bits = |mask: &Mask| {
            Some(
                u64::from_le_bytes(*mask.as_flattened()[offset / 8..].first_chunk()?)
                    >> (offset % 8),
            )
        };
        Some((
            self.text.get(offset..offset + SIGHT)?.first_chunk()?,
            bits(&self.solid)?,
            bits(&self.lasts)?,
        ))
    }
}

/// What the fast path knows of a byte.
#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub struct QuickByte<K> {
    /// The kind of a run that starts with this byte and is not in the keyword table.
    kind: K,
    /// A bit for each group of bytes that could continue such a run's token.
    continued_by: u16,
    /// The groups that this byte is in. Every byte is in group 0.
    groups: u16,
}

pub struct Quick<K> {
    bytes: [QuickByte<K>; 256],
    classes: Classes,
    /// All ones if blanks are tokens.
    keep_blanks: u64,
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
        let mut bytes = [QuickByte { kind: K::UNKNOWN, continued_by: 1, groups: 1 }; 256];
        each!(index in 0, firsts.len(), {
            let (members, kind, group) = firsts[index];
            each!(at in 0, members.len(), {
                bytes[members[at] as usize].kind = kind;
                bytes[members[at] as usize].continued_by = (1 << group) & !1;
            });
        });
        each!(group in 0, continuations.len(), {
            each!(at in 0, continuations[group].len(), {
                let (low, high) = continuations[group][at];
                each!(byte in low as usize, high as usize + 1, { bytes[byte].groups |= 2 << group; });
            });
        });
        let keep_blanks = if skip_blanks { 0 } else { u64::MAX };
        Self { bytes, classes: Classes::new(runs), keep_blanks, mode }
    }

    #[inline(always)]
    fn owns(&self, block: &Block<'_>) -> bool {
        self.mode.is_none_or(|mode| mode == block.mode)
    }

    /// Reads one token, or gives `UNKNOWN` and only its start.
    #[inline(always)]
    pub fn next(&self, input: &mut Input<'_, '_>, keywords: &impl Table<K>) -> Found<K> {
        let pos = input.cursor.end;
        let Some((text, solid, lasts @ 1..)) =
            input.block.view(pos).filter(|_| self.owns(input.block))
        else {
            cold();
            return Found { kind: K::UNKNOWN, start: pos, end: pos };
        };
        // `lasts` adds no bit, but shows the optimiser that there is one.
        let (first, last) =
            ((solid | lasts).trailing_zeros() as usize, lasts.trailing_zeros() as usize);
        input.count(last + 1 - first);
        let kind = self.kind(text, first, last, keywords);
        input.tally(|work| work.block_tokens += u64::from(!kind.is_unknown()));
        Found { kind, start: pos + first, end: pos + last + 1 }
    }

    #[inline(always)]
    fn kind(&self, text: &[u8; SIGHT], first: usize, last: usize, keywords: &impl Table<K>) -> K {
        let lead = &self.bytes[usize::from(text[first])];
        if lead.continued_by & self.bytes[usize::from(text[last + 1])].groups != 0 {
            cold();
            return K::UNKNOWN;
        }
        text[first..]
            .first_chunk()
            .map_or(K::UNKNOWN, |bytes| keywords.get(bytes, first, last, &lead.kind))
    }

    /// Takes tokens for [`Lexer::fill`](crate::Lexer::fill) while `plain` gives them, and returns how
    /// many. It walks the set bits of a whole view, where `next` makes a view for each token.
    #[inline(always)]
    pub fn take_many<T>(
        &self,
        input: &mut Input<'_, '_>,
        keywords: &impl Table<K>,
        tokens: &mut [T],
        spans: &mut [Span],
        plain: impl Fn(K) -> Option<T>,
    ) -> usize {
        let (origin, mut pos, mut count) = (input.cursor.origin, input.cursor.end, 0);
        let capacity = tokens.len().min(spans.len());
        'views: while let Some((text, solid, mut lasts @ 1..)) = input.block.view(pos) {
            let (base, mut firsts) = (origin + pos, solid & !((solid & !lasts) << 1));
            pos += lasts.ilog2() as usize + 1;
            while lasts != 0 {
                let (first, last) =
                    ((firsts | lasts).trailing_zeros() as usize, lasts.trailing_zeros() as usize);
                let Some(token) =
                    plain(self.kind(text, first, last, keywords)).filter(|_| count < capacity)
                else {
                    break 'views;
                };
                (tokens[count], spans[count]) = (token, base + first..base + last + 1);
                (firsts, lasts, count) =
                    (firsts & firsts.wrapping_sub(1), lasts & (lasts - 1), count + 1);
            }
        }
        if let Some(span) = spans[..count].last() {
            (input.cursor.start, input.cursor.end) = (span.start - origin, span.end - origin);
        }
        count
    }

    /// Follows a `next` that failed. Goes back to the token's start, classifies a new block if none
    /// has that place, and tells whether it did.
    #[inline(always)]
    pub fn refill(&self, input: &mut Input<'_, '_>) -> bool {
        let (block, pos) = (&mut *input.block, input.cursor.start);
        input.cursor.end = pos;
        if pos + SIGHT > input.bytes.len() || (block.view(pos).is_some() && self.owns(block)) {
            return false;
        }
        let groups = if self.owns(block) && !block.text.is_empty() { GROUPS } else { FIRST_GROUPS };
        (block.base, block.mode) = (pos, self.mode.unwrap_or(0));
        classify(block, &input.bytes[pos..], groups, &self.classes, self.keep_blanks)
    }
}

impl Input<'_, '_> {
    /// Whether too little is left of the input for a block.
    #[inline(always)]
    pub fn is_past_blocks(&self) -> bool {
        self.cursor.end + SIGHT > self.bytes.len()
    }
}

#[inline(never)]
fn classify<'s>(
    block: &mut Block<'s>,
    text: &'s [u8],
    groups: usize,
    classes: &Classes,
    keep_blanks: u64,
) -> bool {
    let groups = groups.min(text.len().saturating_sub(16) / 64);
    let Block { solid: solids, lasts, .. } = block;
    // Of the group before: the top bit of each class and of `solid`, and `lasts` without its own.
    let (mut tops, mut solid_top, mut earlier) = ([0; 3], 0, 0);
    let is_done = vector::classify(&text.as_chunks().0[..groups], classes, move |group, masks| {
        let joins = |class: usize| masks[class] & (masks[class] << 1 | tops[class]);
        let solid = !masks[2] | keep_blanks;
        let ends = (solid << 1 | solid_top) & !(joins(0) | joins(1) | joins(2));
        // The first group has none before it, so this write is then overwritten.
        lasts[group.saturating_sub(1)] = (earlier | ends << 63).to_le_bytes();
        (tops, solid_top, earlier) = (masks.map(|mask| mask >> 63), solid >> 63, ends >> 1);
        (solids[group], lasts[group]) = (solid.to_le_bytes(), earlier.to_le_bytes());
    });
    block.text = if is_done { &text[..groups * 64 + 16] } else { &[] };
    is_done
}
