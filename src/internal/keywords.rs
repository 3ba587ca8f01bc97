//! Finding a short token's kind by a perfect hash of its text, without a branch.

use core::hint::select_unpredictable;

use super::{Input, Kind};
use crate::vector::{Vector, padded};

/// Clears the bit that tells the cases of an ASCII letter apart.
const FOLD: u8 = !0x20;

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
    /// Whether some entry ignores case. Only wide keys can.
    pub folds: bool,
}

impl KeywordHash {
    #[inline(always)]
    const fn slot<const SLOTS: usize, const BUCKETS: usize>(
        self,
        key: [u64; 2],
        displacements: &[u16; BUCKETS],
    ) -> usize {
        let fold = if self.folds { u64::from_le_bytes([FOLD; 8]) } else { u64::MAX };
        let low = (key[0] & fold).wrapping_mul(self.multipliers[0]);
        let hash = low.wrapping_add((key[1] & fold).wrapping_mul(self.multipliers[1]));
        let top = (hash >> (64 - BUCKETS.ilog2() - SLOTS.ilog2())) as usize;
        if BUCKETS == 1 { top } else { (top ^ displacements[top / SLOTS] as usize) % SLOTS }
    }
}

#[inline(always)]
const fn halves(bytes: u128) -> [u64; 2] {
    [bytes as u64, (bytes >> 64) as u64]
}

/// `SLOTS` and `BUCKETS` are powers of two. A wide key has 16 bytes, and `WIDE_SLOTS` is then `SLOTS`.
/// Otherwise that is 0, a key has 8 bytes, and that of a longer text has 0 for its second byte.
#[repr(C)]
pub struct Keywords<K: 'static, const SLOTS: usize, const WIDE_SLOTS: usize, const BUCKETS: usize> {
    kinds: [K; SLOTS],
    /// The first half of each key: its text, padded with zeros and masked by `cases`.
    lows: [u64; SLOTS],
    highs: [u64; WIDE_SLOTS],
    cases: [[u64; WIDE_SLOTS]; 2],
    /// For each half, at 256 plus a text's length, the mask that makes its key.
    masks: [[u64; 512]; 2],
    displacements: [u16; BUCKETS],
    hash: KeywordHash,
    entries: &'static [Keyword<K>],
    /// Keywords that are too long for a slot, or share one. Their slot's kind is `UNKNOWN`.
    overflow: &'static [Keyword<K>],
}

/// A table of any size, or none.
pub trait Table<K> {
    /// The kind of the text from `start` to `end`, or `default`. It starts with `bytes`, and the part
    /// that makes its key must not end in NUL. Both offsets are below 256.
    fn get(&self, bytes: &[u8; 16], start: usize, end: usize, default: K) -> K;
}

impl<K: Kind> Table<K> for () {
    #[inline(always)]
    fn get(&self, _: &[u8; 16], _: usize, _: usize, default: K) -> K {
        default
    }
}

impl<K: Kind, const SLOTS: usize, const WIDE_SLOTS: usize, const BUCKETS: usize> Table<K>
    for Keywords<K, SLOTS, WIDE_SLOTS, BUCKETS>
{
    #[inline(always)]
    fn get(&self, bytes: &[u8; 16], start: usize, end: usize, default: K) -> K {
        let [low, high] = halves(u128::from_le_bytes(*bytes));
        let length = 256 + end - start;
        let mut key = [
            low & self.masks[0][length],
            if Self::IS_WIDE { high & self.masks[1][length] } else { 0 },
        ];
        let slot = self.hash.slot::<SLOTS, BUCKETS>(key, &self.displacements);
        if self.hash.folds {
            key = [key[0] & self.cases[0][slot], key[1] & self.cases[1][slot]];
        }
        let is_hit = (key[0] ^ self.lows[slot])
            | if Self::IS_WIDE { key[1] ^ self.highs[slot] } else { 0 }
            == 0;
        select_unpredictable(is_hit, self.kinds[slot], default)
    }
}

impl<K: Kind, const SLOTS: usize, const WIDE_SLOTS: usize, const BUCKETS: usize>
    Keywords<K, SLOTS, WIDE_SLOTS, BUCKETS>
{
    const IS_WIDE: bool = WIDE_SLOTS > 0;
    const KEY_BYTES: usize = if Self::IS_WIDE { 16 } else { 8 };

    pub const fn new(
        hash: KeywordHash,
        displacements: [u16; BUCKETS],
        entries: &'static [Keyword<K>],
        overflow: &'static [Keyword<K>],
    ) -> Self {
        // No key is 0, so none matches an empty slot.
        let (kinds, lows, highs) = ([K::UNKNOWN; SLOTS], [0; SLOTS], [0; WIDE_SLOTS]);
        let (cases, masks) = (
            [[u64::MAX; WIDE_SLOTS]; 2],
            [[if Self::IS_WIDE { u64::MAX } else { !0xFF00 }; 512]; 2],
        );
        let mut table =
            Self { kinds, lows, highs, cases, masks, displacements, hash, entries, overflow };
        each!(len in 1, Self::KEY_BYTES + 1, {
            [table.masks[0][256 + len], table.masks[1][256 + len]] = halves(u128::MAX >> (128 - 8 * len));
        });
        each!(index in 0, entries.len(), {
            let Keyword { text, any_case, kind, .. } = entries[index];
            let (mut padded, mut case) = ([0; 16], [0xFF; 16]);
            each!(at in 0, text.len(), {
                if any_case && text[at].is_ascii_lowercase() {
                    case[at] = FOLD;
                }
                padded[at] = text[at] & case[at];
            });
            let key = halves(u128::from_le_bytes(padded));
            let slot = hash.slot::<SLOTS, BUCKETS>(key, &displacements);
            assert!(table.lows[slot] == 0, "keywords collide; regenerate this lexer");
            (table.lows[slot], table.kinds[slot]) = (key[0], kind);
            if Self::IS_WIDE {
                table.highs[slot] = key[1];
                [table.cases[0][slot], table.cases[1][slot]] = halves(u128::from_le_bytes(case));
            }
        });
        table
    }

    /// The kind of the current token, which the automaton took for a `host`.
    #[inline(always)]
    pub fn refine(&self, input: &Input<'_, '_>, host: K) -> K {
        let (start, end) = (input.cursor.start, input.cursor.end);
        let Some(text @ [_, ..]) = input.bytes.get(start..end) else { return host };
        // No keyword has a NUL, which the table could not tell from its padding.
        if text[text.len().min(Self::KEY_BYTES) - 1] == 0 {
            return host;
        }
        let bytes = padded(input.bytes, start);
        let kind = self.get(&bytes, 0, text.len().min(255), host);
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
