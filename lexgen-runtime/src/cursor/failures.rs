//! The states that are known to fail, a cache. `automaton::doomed` tells how they are used.
//!
//! Ordinary input never needs them, so they have no room of their own in a lexer. The first 384 wait where
//! the `#[end]` rules will be noted, and the next 640 in the block's copy of the text. While any is there, no
//! block is made: the states find the tokens alone, at worst to the end of the text. Few grammars have that
//! many states that can fail.

use core::num::NonZero;

use super::Cursor;
use super::grammar::GrammarId;
use super::outlook::{Outlook, STOWED_WORDS, Spilled, StowedFailures};
use crate::vector::LENT_WORDS;

const INLINE_WORDS: usize = STOWED_WORDS + LENT_WORDS;

/// The states of `grammar` that fail at `pos`.
#[derive(Clone, Default)]
pub(crate) struct Failures {
    pub grammar: GrammarId,
    pub pos: usize,
    pub states: StateSet,
}

impl Cursor {
    pub fn take_failures(&mut self) -> Failures {
        let (lent, outlook) = (self.block.lent(), &mut self.history().outlook);
        let stowed = match core::mem::take(outlook) {
            Outlook::Failures(stowed) => stowed,
            ends => {
                *outlook = ends;
                return Failures::default();
            }
        };
        let mut inline = [0; INLINE_WORDS];
        inline[..STOWED_WORDS].copy_from_slice(&stowed.words);
        inline[STOWED_WORDS..].copy_from_slice(&lent);
        let states = StateSet::of(inline, stowed.spilled);
        Failures { grammar: stowed.grammar.get(), pos: stowed.pos, states }
    }

    /// In place of the old ones. Once an `#[end]` rule has fired, no text is left for them to save.
    pub fn keep_failures(&mut self, Failures { grammar, pos, states }: Failures) {
        let (mut words, mut lent) = ([0; STOWED_WORDS], [0; LENT_WORDS]);
        words.copy_from_slice(&states.inline[..STOWED_WORDS]);
        lent.copy_from_slice(&states.inline[STOWED_WORDS..]);
        self.block.lend(lent);
        let outlook = &mut self.history().outlook;
        if outlook.ends() == Default::default() {
            let spilled = states.spilled;
            *outlook = NonZero::new(grammar).map_or_else(Outlook::default, |grammar| {
                Outlook::Failures(StowedFailures { grammar, pos, words, spilled })
            });
        }
    }

    #[cfg(feature = "alloc")]
    pub fn forget_failures(&mut self) {
        self.frontier = 0;
        self.keep_failures(Failures::default());
    }
}

#[derive(Clone, Default)]
pub(crate) struct StateSet {
    inline: [u64; INLINE_WORDS],
    spilled: Spilled,
    used_words: u32,
}

impl StateSet {
    fn of(inline: [u64; INLINE_WORDS], spilled: Spilled) -> Self {
        let used_words = inline.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        #[cfg(feature = "alloc")]
        let used_words = spilled.as_ref().map_or(used_words, |words| INLINE_WORDS + words.len());
        Self { inline, spilled, used_words: used_words as u32 }
    }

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

#[test]
fn each_state_comes_back_from_where_it_was_stowed() {
    let limit = if cfg!(feature = "alloc") { 1200 } else { 1024 };
    let mut cursor = Cursor::new(0);
    for state in (0..limit).rev() {
        let mut failures = Failures { grammar: 1, pos: 7, ..Failures::default() };
        failures.states.insert(state);
        cursor.keep_failures(failures);
        let (failures, mut states) = (cursor.clone().take_failures(), std::vec::Vec::new());
        failures.states.for_each(|state| states.push(state));
        assert_eq!((failures.grammar, failures.pos, &states[..]), (1, 7, &[state][..]));
    }
}

#[test]
fn failures_do_not_replace_the_end_rules_that_have_fired() {
    let mut cursor = Cursor::new(0);
    assert!(cursor.history().outlook.note_end(1 << 32, 0));
    cursor.keep_failures(Failures { grammar: 1, ..Failures::default() });
    assert!(!cursor.history().outlook.note_end(1 << 32, 0));
}
