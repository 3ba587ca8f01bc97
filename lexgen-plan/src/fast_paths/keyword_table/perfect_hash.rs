//! A perfect hash for the keyword table.
//!
//! The top bits of a multiplicative hash choose a slot. With few keys, some multiplier gives each its
//! own. With more, the bits above choose a bucket, whose displacement moves its keys to free slots.
//! The runtime computes the same hash, and checks while the user's crate compiles that no two entries
//! collide.

use super::words::{Keyword, Word};
use crate::reading::grammar::Case;
use crate::support::gather::Gather;
use crate::support::map::{Map, Set};
use crate::support::order::Order;
use crate::verdicts::Verdict;

/// The bytes of a wide key. A word must be shorter, to be told from a longer text.
const WIDE_BYTES: usize = 16;
/// A narrow key is quicker. That of a longer text has 0 for its second byte.
const NARROW_BYTES: usize = 8;
/// Keys are narrow if no more words than this are too long for them.
const MAX_LONG_WORDS: usize = 6;
/// A table without displacements is quicker, but must be sparse: its size grows with the square.
const MAX_SPARSE_SLOTS: usize = 2048;
const TRIES_PER_SPARSE_SIZE: usize = 400;
const TRIES_PER_SIZE: usize = 32;
/// Displacements are `u16`.
const MAX_SLOTS: usize = 1 << 16;

pub struct Table {
    pub entries: Vec<Entry>,
    /// Searched in turn when an entry has no action.
    pub overflow: Vec<Keyword<Verdict>>,
    pub folds: bool,
    pub is_wide: bool,
    pub hash: Hash,
}

pub struct Hash {
    pub multipliers: [u64; 2],
    pub slots: usize,
    pub displacements: Vec<u16>,
}

pub struct Entry {
    pub word: Word,
    /// `None` for the common start of words that are in the overflow.
    pub action: Option<Verdict>,
}

pub fn prefix(text: &[u8]) -> &[u8] {
    &text[..text.len().min(WIDE_BYTES)]
}

/// What is hashed.
pub fn key(text: &[u8], folds: bool) -> u128 {
    let mask = if folds { !0x20 } else { 0xFF };
    prefix(text).iter().rev().fold(0, |key, &byte| key << 8 | u128::from(byte & mask))
}

/// `extras` are only there to speed things up, and are left out where they do not fit.
pub fn build(keywords: &[Keyword<Verdict>], extras: &[Keyword<Verdict>]) -> Option<Table> {
    let folds = keywords.iter().any(|keyword| keyword.word.case != Case::Sensitive);
    let long_words = keywords.iter().filter(|keyword| keyword.word.text.len() > NARROW_BYTES);
    let is_wide = folds || long_words.count() > MAX_LONG_WORDS;
    let is_long =
        |text: &[u8]| if is_wide { text.len() >= WIDE_BYTES } else { text.len() > NARROW_BYTES };
    let stem = |text: &[u8]| match is_wide || !is_long(text) {
        true => prefix(text).to_vec(),
        false => [&[text[0], 0], &text[2..NARROW_BYTES]].concat(),
    };
    let mut sharers: Map<u128, usize> = Map::default();
    keywords.iter().for_each(|keyword| {
        *sharers.get_or_insert_with(key(&stem(&keyword.word.text), folds), |_| 0) += 1
    });

    let (mut entries, mut overflow, mut keys) = (Vec::new(), Vec::new(), Vec::new());
    let mut taken = Set::default();
    for (index, keyword) in keywords.iter().chain(extras).enumerate() {
        let Keyword { word, action } = keyword;
        let text = stem(&word.text);
        let key = key(&text, folds);
        let mut entry = Entry { word: word.clone(), action: Some(*action) };
        if index < keywords.len() && (is_long(&word.text) || sharers.get(&key) > Some(&1)) {
            overflow.push(keyword.clone());
            let word = match folds {
                true => Word { text: text.to_ascii_lowercase(), case: Case::IgnoreAscii },
                false => Word { text, case: Case::Sensitive },
            };
            entry = Entry { word, action: None };
        }
        if taken.insert(key) {
            entries.push(entry);
            keys.push(key);
        }
    }
    (!keys.is_empty()).then(|| Table {
        entries,
        overflow,
        folds,
        is_wide,
        hash: search(&keys, is_wide),
    })
}

fn search(keys: &[u128], is_wide: bool) -> Hash {
    let mut first_halves = Set::default();
    let needs_second_half = !keys.iter().all(|&key| first_halves.insert(key as u64));
    let mut seed = 0;
    let mut next_multipliers =
        || [random(&mut seed) | 1, if needs_second_half { random(&mut seed) | 1 } else { 0 }];

    // From this size on, about one try in 150 succeeds.
    let mut slots = (keys.len() * keys.len() / 10).max(keys.len()).next_power_of_two().max(2);
    while slots <= MAX_SPARSE_SLOTS >> (2 * u32::from(is_wide)) {
        for multipliers in (0..TRIES_PER_SPARSE_SIZE).map(|_| next_multipliers()) {
            let mut is_taken = vec![false; slots];
            if keys.iter().all(|&key| {
                !std::mem::replace(&mut is_taken[top_bits(key, multipliers, slots)], true)
            }) {
                return Hash { multipliers, slots, displacements: vec![0] };
            }
        }
        slots *= 2;
    }
    slots = (keys.len() + keys.len() / 8).next_power_of_two().max(2);
    // Each try succeeds with a fixed chance, which grows with the table.
    loop {
        for multipliers in (0..TRIES_PER_SIZE).map(|_| next_multipliers()) {
            if let Some(displacements) = displace(keys, multipliers, slots) {
                return Hash { multipliers, slots, displacements };
            }
        }
        slots = MAX_SLOTS.min(slots * 2);
    }
}

/// The hash, cut to below `limit`, which is a power of two.
fn top_bits(key: u128, [first, second]: [u64; 2], limit: usize) -> usize {
    let hash =
        (key as u64).wrapping_mul(first).wrapping_add(((key >> 64) as u64).wrapping_mul(second));
    (hash >> (64 - limit.ilog2())) as usize
}

/// SplitMix64, so that every run gives the same code.
fn random(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mixed = (*state ^ *state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ mixed >> 31
}

fn displace(keys: &[u128], multipliers: [u64; 2], slots: usize) -> Option<Vec<u16>> {
    let mut buckets = vec![Vec::new(); (slots / 2).max(2)];
    for &key in keys {
        let top = top_bits(key, multipliers, buckets.len() * slots);
        if buckets[top / slots].contains(&(top % slots)) {
            return None;
        }
        buckets[top / slots].push(top % slots);
    }
    let mut order: Vec<usize> = (0..buckets.len()).gather();
    order.order_by_key(|&bucket| std::cmp::Reverse(buckets[bucket].len()));
    let (mut is_taken, mut displacements) = (vec![false; slots], vec![0; buckets.len()]);
    for bucket in order {
        let fits = |displacement: &usize| {
            buckets[bucket].iter().all(|slot| !is_taken[slot ^ displacement])
        };
        let displacement = (0..slots).find(fits)?;
        buckets[bucket].iter().for_each(|slot| is_taken[slot ^ displacement] = true);
        displacements[bucket] = displacement as u16;
    }
    Some(displacements)
}
