//! What a lexer remembers so as not to repeat work. Dropping any of it changes no answer.

use super::bookmark::Bookmark;
use super::grammar::GrammarId;

#[derive(Clone, Default)]
pub(crate) struct Caches {
    pub lines: LineCount,
    pub failures: Failures,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct LineCount {
    /// Where the text starts that `bookmark` counts in. `None` before the first count.
    pub text_start: Option<u8>,
    pub bookmark: Bookmark,
}

/// The states that are known to fail at `pos`. `automaton::doomed` tells how they are used.
#[derive(Clone, Default)]
pub(crate) struct Failures {
    pub grammar: GrammarId,
    pub pos: usize,
    pub states: StateSet,
}

const INLINE_WORDS: usize = 16;

#[derive(Clone, Default)]
pub(crate) struct StateSet {
    inline: [u64; INLINE_WORDS],
    #[cfg(feature = "alloc")]
    #[allow(clippy::box_collection, reason = "one word keeps a lexer small")]
    spilled: Option<alloc::boxed::Box<alloc::vec::Vec<u64>>>,
    used_words: u32,
}

impl StateSet {
    pub fn is_empty(&self) -> bool {
        self.used_words == 0
    }

    fn word(&self, index: u32) -> u64 {
        #[cfg(feature = "alloc")]
        if let Some((spilled, index)) = self.spilled.as_ref().zip(spilled_index(index)) {
            return spilled.get(index).copied().unwrap_or(0);
        }
        self.inline.get(index as usize).copied().unwrap_or(0)
    }

    fn word_mut(&mut self, index: u32) -> Option<&mut u64> {
        #[cfg(feature = "alloc")]
        if let Some(index) = spilled_index(index) {
            let spilled = self.spilled.get_or_insert_default();
            spilled.resize(spilled.len().max(index + 1), 0);
            return spilled.get_mut(index);
        }
        self.inline.get_mut(index as usize)
    }

    pub fn contains(&self, state: u32) -> bool {
        self.word(state / 64) >> (state % 64) & 1 != 0
    }

    /// A state that finds no room is forgotten, which costs time but changes no token.
    #[inline(never)]
    pub fn insert(&mut self, state: u32) {
        if let Some(word) = self.word_mut(state / 64) {
            *word |= 1 << (state % 64);
            self.used_words = self.used_words.max(state / 64 + 1);
        }
    }

    pub fn for_each(&self, mut visit: impl FnMut(u32)) {
        for index in 0..self.used_words {
            let mut word = self.word(index);
            while word != 0 {
                visit(index * 64 + word.trailing_zeros());
                word &= word - 1;
            }
        }
    }
}

#[cfg(feature = "alloc")]
fn spilled_index(index: u32) -> Option<usize> {
    (index as usize).checked_sub(INLINE_WORDS)
}
