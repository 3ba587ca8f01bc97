//! Tokens straight from bit masks.
//!
//! A block of 64 bytes is cut into runs of word bytes, of operator bytes and of blanks, and into
//! lone bytes. Most runs are tokens, and the compiler has proved which: it depends on the first
//! byte, the byte after, and the keyword table. These are found with no branch that depends on their
//! kind or length. All others go to the state code.
//!
//! The masks describe the text, not the lexer's place in it, so a `bump` or a token from the state
//! code leaves them valid.

use super::input::cold;
use super::{Input, Keywords, Kind};
use crate::vector::{self, AsciiRows};
use crate::{Lex, Lexer, Span};

/// A block, and room to load 16 bytes from any place in it.
const WINDOW: usize = 64 + 16;

#[derive(Clone, Copy)]
pub(crate) struct Block<'s> {
    window: &'s [u8; WINDOW],
    /// The offset of the window in the source.
    base: usize,
    /// The bytes that are not skipped blanks.
    solid: u64,
    /// The last byte of each solid run that is known to end inside the block.
    lasts: u64,
}

impl Block<'_> {
    pub const EMPTY: Self = Self { window: &[0; WINDOW], base: 0, solid: 0, lasts: 0 };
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
    /// Word bytes, operator bytes and blanks.
    runs: [AsciiRows; 3],
    /// All ones if blanks are tokens.
    keep_blanks: u64,
}

impl<K: Kind> Quick<K> {
    /// `firsts` has the bytes that start a run that may be a token, its kind, and the number, from
    /// 1, of the group in `continuations` that could make it longer, or 0.
    pub const fn new(
        runs: [&[u8]; 3],
        skip_blanks: bool,
        firsts: &[(&[u8], K, u8)],
        continuations: &[&[(u8, u8)]],
    ) -> Self {
        /// `for` is not yet allowed in a `const fn`.
        macro_rules! each {
            ($index:ident in $from:expr, $to:expr, $body:block) => {
                let mut $index = $from;
                while $index < $to {
                    $body
                    $index += 1;
                }
            };
        }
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
        let mut rows = [[0; 16]; 3];
        each!(run in 0, 3, {
            each!(at in 0, runs[run].len(), {
                rows[run][runs[run][at] as usize % 16] |= 1 << (runs[run][at] / 16);
            });
        });
        Self { bytes, runs: rows, keep_blanks: if skip_blanks { 0 } else { u64::MAX } }
    }

    /// Reads one token, or gives `UNKNOWN` and leaves the lexer at its start.
    #[inline(always)]
    pub fn next<const SLOTS: usize, const BUCKETS: usize>(
        &self,
        input: &mut Input<'_, '_>,
        keywords: Option<&Keywords<K, SLOTS, BUCKETS>>,
    ) -> K {
        let offset = input.cursor.end.wrapping_sub(input.block.base);
        let mut ahead = u64::MAX.wrapping_shl(offset as u32);
        if offset >= 64 || input.block.lasts & ahead == 0 {
            let end = &mut input.cursor.end;
            if input.bytes.len().saturating_sub(*end) < WINDOW {
                cold();
                return K::UNKNOWN;
            }
            *end = refill(input.block, input.bytes, *end, &self.runs, self.keep_blanks);
            if input.block.lasts == 0 {
                cold();
                return K::UNKNOWN;
            }
            ahead = u64::MAX;
        }
        let Block { window, base, solid, lasts } = *input.block;
        let first = (solid & ahead | 1 << 63).trailing_zeros() as usize;
        let end = (lasts & ahead).trailing_zeros() as usize + 1;
        input.count(end - first);
        let kind = self.kind(window, first, end, keywords);
        input.cursor.start = base + first;
        if kind.is_unknown() {
            cold();
            input.cursor.end = base + first;
            return K::UNKNOWN;
        }
        input.tally(|work| work.block_tokens += 1);
        input.cursor.end = base + end;
        kind
    }

    #[inline(always)]
    fn kind<const SLOTS: usize, const BUCKETS: usize>(
        &self,
        window: &[u8; WINDOW],
        first: usize,
        end: usize,
        keywords: Option<&Keywords<K, SLOTS, BUCKETS>>,
    ) -> K {
        let lead = &self.bytes[usize::from(window[first])];
        if lead.continued_by & self.bytes[usize::from(window[end])].groups != 0 {
            cold();
            return K::UNKNOWN;
        }
        match (keywords, window[first..].first_chunk()) {
            (Some(keywords), Some(bytes)) => {
                keywords.get(bytes, end.wrapping_sub(first), lead.kind)
            }
            _ => lead.kind,
        }
    }
}

/// Classifies the block at `base`, or the first one after it that is not all blanks, and returns
/// its offset. `lasts` is 0 if there is no whole run in it.
#[inline(never)]
fn refill<'s>(
    block: &mut Block<'s>,
    bytes: &'s [u8],
    mut base: usize,
    runs: &[AsciiRows; 3],
    keep_blanks: u64,
) -> usize {
    let cut = |[words, operators, blanks]: [u64; 3]| {
        let joined = (words & words >> 1) | (operators & operators >> 1) | (blanks & blanks >> 1);
        let solid = !blanks | keep_blanks;
        (solid, solid & !joined & u64::MAX >> 1)
    };
    block.lasts = 0;
    while let Some(window) = bytes.get(base..).and_then(<[u8]>::first_chunk::<WINDOW>)
        && let Some((solid, lasts)) =
            window.first_chunk().and_then(|bytes| vector::classify(bytes, runs, cut))
    {
        if solid != 0 {
            *block = Block { window, base, solid, lasts };
            break;
        }
        base += 64;
    }
    base
}

/// [`Lexer::fill`] for a grammar with a fast path. `plain` gives the token of a kind that needs no
/// action. The block stays in registers for as long as such tokens follow each other.
#[inline(always)]
pub fn fill<'s, T, K: Kind, const SLOTS: usize, const BUCKETS: usize>(
    lexer: &mut Lexer<'s, T>,
    tokens: &mut [Result<T, T::Error>],
    spans: &mut [Span],
    quick: &Quick<K>,
    keywords: Option<&Keywords<K, SLOTS, BUCKETS>>,
    plain: impl Fn(K) -> Option<T>,
) -> usize
where
    T: Lex<'s>,
{
    let capacity = tokens.len().min(spans.len());
    let mut count = 0;
    while count < capacity {
        let Some(token) = T::lex(lexer) else { break };
        (tokens[count], spans[count]) = (token, lexer.span());
        count += 1;

        let Block { window, base, solid, lasts } = lexer.block;
        let offset = lexer.cursor.end.wrapping_sub(base);
        if offset >= 64 {
            continue;
        }
        let origin = lexer.cursor.origin + base;
        let mut lasts = lasts & u64::MAX << offset;
        let mut firsts = solid & u64::MAX << offset;
        firsts &= !(firsts & !lasts) << 1 | 1;
        while lasts != 0 && count < capacity {
            let first = (firsts | 1 << 63).trailing_zeros() as usize;
            let end = lasts.trailing_zeros() as usize + 1;
            let Some(token) = plain(quick.kind(window, first, end, keywords)) else { break };
            (tokens[count], spans[count]) = (Ok(token), origin + first..origin + end);
            count += 1;
            firsts &= firsts.wrapping_sub(1);
            lasts &= lasts - 1;
        }
        lexer.cursor.start = spans[count - 1].start - lexer.cursor.origin;
        lexer.cursor.end = spans[count - 1].end - lexer.cursor.origin;
    }
    count
}
