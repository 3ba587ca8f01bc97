//! The keyword table: a short token's kind by a perfect hash of its text, without a branch.

use core::hint::select_unpredictable;

use super::input::{Automaton, Input};
use crate::vector::{padded, rest};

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

/// The keywords, and the hash that the compiler found for them. It computes the same.
pub struct KeywordTable<K: 'static, const BUCKETS: usize> {
    /// For the first and second 8 bytes. The second is 0 if the first 8 tell all entries apart.
    pub multipliers: [u64; 2],
    pub displacements: [u16; BUCKETS],
    /// Whether some entry ignores case. Only wide keys can.
    pub ignores_case: bool,
    /// A host's token may hold a NUL, which the table could not tell from its padding. No keyword has one.
    pub meets_nul: bool,
    pub entries: &'static [Keyword<K>],
    /// Keywords that are too long for a slot, or share one. Their slot's kind is `UNDECIDED`.
    pub overflow: &'static [Keyword<K>],
}

impl<K: Automaton, const BUCKETS: usize> KeywordTable<K, BUCKETS> {
    /// What generated code leaves out.
    pub const PLAIN: Self = Self {
        multipliers: [0; 2],
        displacements: [0; BUCKETS],
        ignores_case: false,
        meets_nul: false,
        entries: &[],
        overflow: &[],
    };

    #[inline(always)]
    const fn slot<const SLOTS: usize>(&self, key: [u64; 2]) -> usize {
        let fold =
            if self.ignores_case { const { u64::from_le_bytes([FOLD; 8]) } } else { u64::MAX };
        let low = (key[0] & fold).wrapping_mul(self.multipliers[0]);
        let hash = low.wrapping_add((key[1] & fold).wrapping_mul(self.multipliers[1]));
        let top = (hash >> const { 64 - BUCKETS.ilog2() - SLOTS.ilog2() }) as usize;
        if BUCKETS == 1 { top } else { (top ^ self.displacements[top / SLOTS] as usize) % SLOTS }
    }
}

#[inline(always)]
pub(super) const fn halves(bytes: &[u8; 16]) -> [u64; 2] {
    let bytes = u128::from_le_bytes(*bytes);
    [bytes as u64, (bytes >> 64) as u64]
}

/// A text of this length or more is no keyword of a slot.
const LENGTHS: usize = 64;

/// `SLOTS` and `BUCKETS` are powers of two. A wide key has 16 bytes, and `WIDE_SLOTS` is then `SLOTS`.
/// Otherwise that is 0, a key has 8 bytes, and that of a longer text has 0 for its second byte.
#[repr(C)]
pub struct Keywords<K: 'static, const SLOTS: usize, const WIDE_SLOTS: usize, const BUCKETS: usize> {
    kinds: [K; SLOTS],
    /// The first half of each key: its text, padded with zeros and masked by `cases`.
    lows: [u64; SLOTS],
    highs: [u64; WIDE_SLOTS],
    cases: [[u64; WIDE_SLOTS]; 2],
    /// For each half and each length, the mask that makes a text's key.
    masks: [[u64; 2 * LENGTHS + 1]; 2],
    table: KeywordTable<K, BUCKETS>,
}

/// A table of any size, or none.
pub trait Table<K> {
    /// The kind of the first `len` bytes of `text`, or `default`. There are fewer than 64, and the part
    /// that makes their key must not end in NUL.
    fn get(&self, text: [u64; 2], len: usize, default: K) -> K;
}

impl<K> Table<K> for () {
    #[inline(always)]
    fn get(&self, _: [u64; 2], _: usize, default: K) -> K {
        default
    }
}

impl<K: Automaton, const SLOTS: usize, const WIDE_SLOTS: usize, const BUCKETS: usize> Table<K>
    for Keywords<K, SLOTS, WIDE_SLOTS, BUCKETS>
{
    #[inline(always)]
    fn get(&self, text: [u64; 2], len: usize, default: K) -> K {
        let mut key = [
            text[0] & self.masks[0][len],
            if Self::IS_WIDE { text[1] & self.masks[1][len] } else { 0 },
        ];
        let slot = self.table.slot::<SLOTS>(key);
        if self.table.ignores_case {
            key = [key[0] & self.cases[0][slot], key[1] & self.cases[1][slot]];
        }
        let high = if Self::IS_WIDE { key[1] ^ self.highs[slot] } else { 0 };
        let is_hit = (key[0] ^ self.lows[slot]) | high == 0;
        if cfg!(debug_assertions) {
            return if is_hit { self.kinds[slot] } else { default };
        }
        select_unpredictable(is_hit, self.kinds[slot], default)
    }
}

impl<K: Automaton, const SLOTS: usize, const WIDE_SLOTS: usize, const BUCKETS: usize>
    Keywords<K, SLOTS, WIDE_SLOTS, BUCKETS>
{
    const IS_WIDE: bool = WIDE_SLOTS > 0;
    const KEY_BYTES: usize = if Self::IS_WIDE { 16 } else { 8 };

    pub const fn new(table: KeywordTable<K, BUCKETS>) -> Self {
        // No key is 0, so none matches an empty slot.
        let (kinds, lows, highs) = ([K::UNDECIDED; SLOTS], [0; SLOTS], [0; WIDE_SLOTS]);
        let cases = [[u64::MAX; WIDE_SLOTS]; 2];
        let masks = [[if Self::IS_WIDE { u64::MAX } else { !0xFF00 }; 2 * LENGTHS + 1]; 2];
        let mut all = Self { kinds, lows, highs, cases, masks, table };
        each!(len in 1, Self::KEY_BYTES + 1, {
            let mask = (u128::MAX >> (128 - 8 * len)).to_le_bytes();
            [all.masks[0][LENGTHS + len], all.masks[1][LENGTHS + len]] = halves(&mask);
        });
        each!(index in 0, all.table.entries.len(), {
            let Keyword { text, any_case, kind, .. } = all.table.entries[index];
            let (mut padded, mut case) = ([0; 16], [0xFF; 16]);
            each!(at in 0, text.len(), {
                if any_case && text[at].is_ascii_lowercase() {
                    case[at] = FOLD;
                }
                padded[at] = text[at] & case[at];
            });
            let key = halves(&padded);
            let slot = all.table.slot::<SLOTS>(key);
            assert!(all.lows[slot] == 0, "keywords collide; regenerate this lexer");
            (all.lows[slot], all.kinds[slot]) = (key[0], kind);
            if Self::IS_WIDE {
                all.highs[slot] = key[1];
                [all.cases[0][slot], all.cases[1][slot]] = halves(&case);
            }
        });
        all
    }

    /// The kind of the current token, which the states took for a `host`.
    #[inline(always)]
    pub fn refine(&self, input: &mut Input<'_, K>, host: K) -> K {
        let (bytes, start, len) = (input.bytes, input.start, input.end - input.start);
        let text = if cfg!(debug_assertions) {
            key_by_bytes(bytes, start, if len < Self::KEY_BYTES { len } else { Self::KEY_BYTES })
        } else {
            halves(&padded(bytes, start))
        };
        let kind = self.get(text, LENGTHS + if len < LENGTHS { len } else { LENGTHS }, host);
        if self.table.meets_nul
            && kind.index() != host.index()
            && bytes[start + if len < Self::KEY_BYTES { len } else { Self::KEY_BYTES } - 1] == 0
        {
            return host;
        }
        if kind.index() == K::UNDECIDED.index() && !self.table.overflow.is_empty() {
            return self.search_overflow(&bytes[start..start + len], host);
        }
        kind
    }

    fn search_overflow(&self, text: &[u8], host: K) -> K {
        self.table.overflow.iter().find(|word| word.matches(text)).map_or(host, |word| word.kind)
    }

    /// Corrects the states' `kind` where a keyword is spelled with the Kelvin sign or the long s, the
    /// only two characters outside ASCII that fold into it. The states do not know these spellings.
    /// `longest` is the length of the longest keyword.
    #[inline(always)]
    pub fn refine_unicode(&self, input: &mut Input<'_, K>, kind: K, longest: usize) -> K {
        let mut ahead = input.bytes[input.start..].iter().take(longest);
        let words = rest(input.bytes, input.start)
            .and_then(|rest| rest.as_chunks().0.get(..longest.div_ceil(8)));
        match words.map(|words| words.iter().fold(0, |all, word| all | u64::from_le_bytes(*word))) {
            Some(all) if all & 0x8080_8080_8080_8080 == 0 => kind,
            _ if kind.index() == K::STOP.index() => kind,
            _ if !ahead.any(|byte| matches!(byte, 0xC5 | 0xE2)) => kind,
            _ => input.call(|input| self.search_unicode(input, kind)),
        }
    }

    #[cold]
    fn search_unicode(&self, input: &mut Input<'_, K>, mut kind: K) -> K {
        let (start, mut is_error) = (input.start, kind.index() == K::NO_MATCH.index());
        for word in self.table.entries.iter().chain(self.table.overflow).filter(|word| word.unicode)
        {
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
                    input.end = input.end.max(end);
                }
            } else if is_error || end >= input.end {
                (kind, is_error) = (input.accept(word.kind, end), false);
            }
        }
        kind
    }
}

/// A debug build runs this loop in less time than the calls that read an array.
#[inline]
fn key_by_bytes(bytes: &[u8], start: usize, len: usize) -> [u64; 2] {
    let (mut key, mut pos) = (0u128, start + len);
    while pos > start {
        pos -= 1;
        key = key << 8 | bytes[pos] as u128;
    }
    [key as u64, (key >> 64) as u64]
}
