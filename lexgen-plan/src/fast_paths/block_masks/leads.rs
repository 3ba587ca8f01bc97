//! Bytes outside ASCII, for block masks.
//!
//! **Applies** where all characters that start with one byte are letters of a word, as most of
//! Cyrillic, Han and Hangul are in a Unicode identifier. That lead byte, and all continuation bytes,
//! then count as word bytes.
//!
//! **Sound** because a run starts at a character, and ends before any lead byte that is not in it. So
//! it holds whole characters, and all of them are checked on the DFA, class by class.

use crate::automata::alphabet::{Alphabet, ClassId};
use crate::fast_paths::keyword_table::words::third_spelling;
use crate::support::gather::Collection;
use crate::support::symbols::Unit;

pub struct Lead {
    pub byte: u8,
    /// Those of the symbols that start with it.
    pub classes: Vec<ClassId>,
}

fn first_byte(symbol: u32, unit: Unit) -> u8 {
    match unit {
        Unit::Byte => symbol as u8,
        // A set holds the surrogates along with U+D7FF.
        Unit::Char => {
            char::from_u32(symbol).unwrap_or('\u{D7FF}').encode_utf8(&mut [0; 4]).as_bytes()[0]
        }
    }
}

/// With `has_unicode_keywords`, the leads of `k` and `s` are left out, since only the state code's
/// caller knows these spellings.
pub fn all(alphabet: &Alphabet, has_unicode_keywords: bool) -> Vec<Lead> {
    let mut leads = Vec::of((0..=u8::MAX).map(|byte| Lead { byte, classes: Vec::new() }));
    for (class, symbols) in alphabet.classes.entries() {
        for range in symbols.ranges().iter().filter(|range| range.high >= 0x80) {
            let [low, high] =
                [range.low.max(0x80), range.high].map(|symbol| first_byte(symbol, alphabet.unit));
            for lead in &mut leads[low.into()..=high.into()] {
                if lead.classes.last() != Some(&class) {
                    lead.classes.push(class);
                }
            }
        }
    }
    let spellings = ['k', 's'].into_iter().filter_map(|letter| third_spelling(letter.into()));
    let taken = Vec::of(
        spellings.filter(|_| has_unicode_keywords).map(|symbol| first_byte(symbol, Unit::Char)),
    );
    leads.retain(|lead| !lead.classes.is_empty() && !taken.contains(&lead.byte));
    leads
}
