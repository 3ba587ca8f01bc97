//! Finding a short token's kind by a perfect hash of its text, without a branch.

use core::hint::select_unpredictable;

use super::{Input, Kind};
use crate::vector::Vector;

/// Clears the bit that tells the cases of an ASCII letter apart.
const FOLD: u8 = !0x20;

/// For each length, the mask that keeps that many bytes.
static LENGTH_MASKS: [[u8; 16]; 17] = {
    let mut masks = [[0xFF; 16]; 17];
    let mut len = 0;
    while len < 16 {
        masks[len] = ((1u128 << (8 * len)) - 1).to_le_bytes();
        len += 1;
    }
    masks
};

/// A text and its kind.
#[derive(Clone, Copy)]
pub struct Keyword<K> {
    text: &'static [u8],
    any_case: bool,
    /// `k` and `s` also match the Kelvin sign and the long s, as in Unicode case folding.
    unicode: bool,
    kind: K,
}

impl<K> Keyword<K> {
    pub const fn exact(text: &'static [u8], kind: K) -> Self {
        Self { text, any_case: false, unicode: false, kind }
    }

    /// `text` is in lower case.
    pub const fn ascii_case(text: &'static [u8], kind: K) -> Self {
        Self { text, any_case: true, unicode: false, kind }
    }

    /// `text` is ASCII, in lower case.
    pub const fn unicode_case(text: &'static [u8], kind: K) -> Self {
        Self { text, any_case: true, unicode: true, kind }
    }

    fn matches(&self, text: &[u8]) -> bool {
        if self.any_case { self.text.eq_ignore_ascii_case(text) } else { self.text == text }
    }
}

/// The parameters that the compiler found. It computes the same hash.
#[derive(Clone, Copy)]
pub struct KeywordHash {
    /// For the first and second 8 bytes. The second is 0 if the first 8 tell all entries apart.
    pub multipliers: [u64; 2],
    /// Whether some entry ignores case.
    pub folds: bool,
}

impl KeywordHash {
    #[inline(always)]
    const fn slot<const SLOTS: usize, const BUCKETS: usize>(
        self,
        text: u128,
        displacements: &[u16; BUCKETS],
    ) -> usize {
        let text = if self.folds { text & u128::from_le_bytes([FOLD; 16]) } else { text };
        let low = (text as u64).wrapping_mul(self.multipliers[0]);
        let hash = low.wrapping_add(((text >> 64) as u64).wrapping_mul(self.multipliers[1]));
        let top = (hash >> (64 - BUCKETS.ilog2() - SLOTS.ilog2())) as usize;
        (top ^ displacements[top / SLOTS] as usize) % SLOTS
    }
}

/// `SLOTS` and `BUCKETS` are powers of two, from 2 on.
#[repr(C, align(16))]
pub struct Keywords<K: 'static, const SLOTS: usize, const BUCKETS: usize> {
    /// The first 16 bytes of each entry, padded with zeros and masked by `cases`.
    texts: [[u8; 16]; SLOTS],
    cases: [[u8; 16]; SLOTS],
    kinds: [K; SLOTS],
    displacements: [u16; BUCKETS],
    hash: KeywordHash,
    entries: &'static [Keyword<K>],
    /// Keywords that are too long for a slot, or share one. Their slot's kind is `UNKNOWN`.
    overflow: &'static [Keyword<K>],
}

impl<K: Kind, const SLOTS: usize, const BUCKETS: usize> Keywords<K, SLOTS, BUCKETS> {
    pub const fn new(
        hash: KeywordHash,
        displacements: [u16; BUCKETS],
        entries: &'static [Keyword<K>],
        overflow: &'static [Keyword<K>],
    ) -> Self {
        // No text matches an empty slot, since it has bits that the slot's mask clears.
        let (mut texts, mut cases) = ([[0xFF; 16]; SLOTS], [[0; 16]; SLOTS]);
        let mut kinds = [K::UNKNOWN; SLOTS];
        let mut index = 0;
        while index < entries.len() {
            let Keyword { text, any_case, kind, .. } = entries[index];
            let (mut padded, mut case, mut at) = ([0; 16], [0xFF; 16], 0);
            while at < text.len() {
                if any_case && matches!(text[at], b'a'..=b'z') {
                    case[at] = FOLD;
                }
                padded[at] = text[at] & case[at];
                at += 1;
            }
            let slot = hash.slot::<SLOTS, BUCKETS>(u128::from_le_bytes(padded), &displacements);
            assert!(cases[slot][0] == 0, "keywords collide; regenerate this lexer");
            (texts[slot], cases[slot], kinds[slot]) = (padded, case, kind);
            index += 1;
        }
        Self { texts, cases, kinds, displacements, hash, entries, overflow }
    }

    /// The kind of the first `len` of `bytes`, or `default`. They must not end in NUL.
    #[inline(always)]
    pub(super) fn get(&self, bytes: &[u8; 16], len: usize, default: K) -> K {
        let mask = &LENGTH_MASKS[len.min(16)];
        let text = u128::from_le_bytes(*bytes) & u128::from_le_bytes(*mask);
        let slot = self.hash.slot::<SLOTS, BUCKETS>(text, &self.displacements);
        let mut text = Vector::load(bytes).and(Vector::load(mask));
        if self.hash.folds {
            text = text.and(Vector::load(&self.cases[slot]));
        }
        let is_hit = text.equals(Vector::load(&self.texts[slot])).bits() == 0xFFFF;
        select_unpredictable(is_hit, self.kinds[slot], default)
    }

    /// The kind of the current token, which the automaton took for a `host`.
    #[inline(always)]
    pub fn refine(&self, input: &Input<'_, '_>, host: K) -> K {
        let (start, end) = (input.cursor.start, input.cursor.end);
        let rest = input.bytes.get(start..).unwrap_or_default();
        let text = rest.get(..end.wrapping_sub(start)).unwrap_or_default();
        // No keyword has a NUL, which the table could not tell from its padding.
        let Some(1..) = text.get(text.len().min(16).wrapping_sub(1)) else { return host };
        let padded;
        let bytes = match rest.first_chunk() {
            Some(bytes) => bytes,
            None => {
                padded = pad(text).to_le_bytes();
                &padded
            }
        };
        let kind = self.get(bytes, text.len(), host);
        if !self.overflow.is_empty() && kind.is_unknown() {
            return self
                .overflow
                .iter()
                .find(|word| word.matches(text))
                .map_or(host, |word| word.kind);
        }
        kind
    }

    /// Corrects the automaton's `kind` where a keyword is spelled with the Kelvin sign or the long
    /// s, the only two characters outside ASCII that fold into it. The automaton does not know these
    /// spellings. `longest` is the length of the longest keyword.
    #[inline(always)]
    pub fn refine_unicode(
        &self,
        input: &mut Input<'_, '_>,
        kind: K,
        is_error: bool,
        longest: usize,
    ) -> K {
        let rest = input.bytes.get(input.cursor.start..).unwrap_or_default();
        match rest.first_chunk() {
            Some(bytes) if longest <= 16 && Vector::load(bytes).bits() == 0 => kind,
            _ if !rest.iter().take(longest).any(|byte| matches!(byte, 0xC5 | 0xE2)) => kind,
            _ => self.search_unicode(input.reborrow(), kind, is_error),
        }
    }

    #[cold]
    fn search_unicode(&self, mut input: Input<'_, '_>, mut kind: K, mut is_error: bool) -> K {
        let start = input.cursor.start;
        for word in self.entries.iter().chain(self.overflow).filter(|word| word.unicode) {
            let (mut end, mut letters) = (start, 0);
            while let Some(&letter) = word.text.get(letters) {
                end += match (letter, &input.bytes[end..]) {
                    (b'k', [0xE2, 0x84, 0xAA, ..]) => 3,
                    (b's', [0xC5, 0xBF, ..]) => 2,
                    (_, [byte, ..]) if byte.to_ascii_lowercase() == letter => 1,
                    _ => break,
                };
                letters += 1;
            }
            if end - start == letters {
                continue;
            }
            if letters < word.text.len() {
                input.touch(end);
                if is_error {
                    input.cursor.end = input.cursor.end.max(end);
                }
            } else if is_error || end >= input.cursor.end {
                (kind, is_error) = (input.accept(word.kind, end), false);
            }
        }
        kind
    }
}

/// `text`, of fewer than 16 bytes, padded with zeros. Overlapping loads spare a copy through memory.
#[inline]
fn pad(text: &[u8]) -> u128 {
    if let (Some(head), Some(tail)) = (text.first_chunk(), text.last_chunk()) {
        let tail = u128::from(u64::from_le_bytes(*tail)) << (8 * (text.len() - 8));
        return u128::from(u64::from_le_bytes(*head)) | tail;
    }
    text.iter().rev().fold(0u64, |padded, &byte| padded << 8 | u64::from(byte)).into()
}
