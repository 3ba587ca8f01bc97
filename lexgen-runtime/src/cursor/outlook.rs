//! What a lexer knows of the text ahead. Attempts fail only before the end of the input, and `#[end]` rules
//! fire only there, so the two share their room.

use core::num::NonZero;

use super::grammar::GrammarId;

#[derive(Clone)]
pub(crate) enum Outlook {
    /// A cache.
    Failures(StowedFailures),
    Ends(FiredEnds),
}

impl Default for Outlook {
    fn default() -> Self {
        Self::Ends(FiredEnds::default())
    }
}

impl Outlook {
    pub fn ends(&self) -> FiredEnds {
        if let Self::Ends(ends) = self { *ends } else { FiredEnds::default() }
    }

    /// Whether this is the first time that the input ends in `mode` of `grammar`.
    pub fn note_end(&mut self, grammar: GrammarId, mode: u8) -> bool {
        let mut ends = self.ends();
        let is_first = ends.insert(grammar, mode);
        *self = Self::Ends(ends);
        is_first
    }
}

pub(super) const STOWED_WORDS: usize = 6;

/// The part of the `Failures` that is not in the block.
#[derive(Clone)]
pub(crate) struct StowedFailures {
    pub(super) grammar: NonZero<GrammarId>,
    pub(super) pos: usize,
    pub(super) words: [u64; STOWED_WORDS],
    pub(super) spilled: Spilled,
}

#[cfg(feature = "alloc")]
#[allow(clippy::box_collection, reason = "one word keeps a lexer small")]
pub(super) type Spilled = Option<alloc::boxed::Box<alloc::vec::Vec<u64>>>;
#[cfg(not(feature = "alloc"))]
pub(super) type Spilled = Option<core::convert::Infallible>;

/// The `#[end]` rules that have fired, the newest first. They count until more text comes.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct FiredEnds([Fired; 8]);

/// A bit for each of 32 modes of one grammar.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Fired {
    key: u32,
    modes: u32,
}

impl FiredEnds {
    /// Whether this is the first time that the input ends in `mode` of `grammar`.
    fn insert(&mut self, grammar: GrammarId, mode: u8) -> bool {
        let (key, bit) = ((grammar >> 32) as u32 ^ u32::from(mode / 32), 1 << (mode % 32));
        let index = self.0.iter().position(|fired| fired.key == key).unwrap_or_else(|| {
            self.0.rotate_right(1);
            self.0[0] = Fired { key, modes: 0 };
            0
        });
        let is_first = self.0[index].modes & bit == 0;
        self.0[index].modes |= bit;
        is_first
    }
}
