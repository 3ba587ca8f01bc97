//! What a lexer remembers of its attempts, so as not to repeat them.

use super::small_vec::SmallVec;

/// Identifies a grammar, since `morph` may bring another.
pub(crate) type GrammarId = u64;

/// Failures matter only before the end of the input, and `#[end]` rules only at it.
#[derive(Clone, Default)]
pub(crate) enum Memo {
    #[default]
    Nothing,
    Failures(Failures),
    /// The newest first.
    Ends([Ended; 6]),
}

/// The states that are known to fail at `pos`. `automaton::doomed` tells how they are used.
#[derive(Clone, Default)]
pub(crate) struct Failures {
    pub grammar: GrammarId,
    pub pos: usize,
    pub states: StateSet,
}

/// A bit for each mode of a grammar whose `#[end]` has fired.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ended {
    grammar: GrammarId,
    modes: [u64; 2],
}

impl Memo {
    /// Whether this is the first time that the input ends in `mode` of `grammar`.
    pub fn end(&mut self, grammar: GrammarId, mode: u8) -> bool {
        let mut all = if let Self::Ends(all) = *self { all } else { Default::default() };
        let index = all.iter().position(|ended| ended.grammar == grammar).unwrap_or_else(|| {
            all.rotate_right(1);
            all[0] = Ended { grammar, modes: [0; 2] };
            0
        });
        let (word, bit) = (&mut all[index].modes[usize::from(mode / 64) % 2], 1 << (mode % 64));
        let is_first = *word & bit == 0;
        *word |= bit;
        *self = Self::Ends(all);
        is_first
    }
}

#[derive(Clone, Default)]
pub(crate) struct StateSet {
    words: SmallVec<u64, 16>,
    used_words: u32,
}

impl StateSet {
    pub fn is_empty(&self) -> bool {
        self.used_words == 0
    }

    pub fn contains(&self, state: u32) -> bool {
        self.words.get(state as usize / 64) >> (state % 64) & 1 != 0
    }

    /// A state that finds no room is forgotten, which costs time but changes no token.
    #[inline(never)]
    pub fn insert(&mut self, state: u32) {
        if let Some(word) = self.words.get_mut(state as usize / 64) {
            *word |= 1 << (state % 64);
            self.used_words = self.used_words.max(state / 64 + 1);
        }
    }

    pub fn for_each(&self, mut visit: impl FnMut(u32)) {
        for index in 0..self.used_words {
            let mut word = self.words.get(index as usize);
            while word != 0 {
                visit(index * 64 + word.trailing_zeros());
                word &= word - 1;
            }
        }
    }
}
