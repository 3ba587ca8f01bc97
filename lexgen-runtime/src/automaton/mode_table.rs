//! The mode table: what a kind is in each mode, and how its token changes the mode.
//!
//! Modes that share their block masks and keywords read a token without a look at the mode. One entry of
//! this table then corrects its kind and makes its change, with no branch. So no token waits for the mode
//! that the one before has left.

use super::input::Automaton;
use crate::cursor::{ModeChange, Modes, Shift};

/// A kind and its index, which a constant cannot get from a trait.
#[derive(Clone, Copy)]
pub struct Numbered<K>(pub K, pub usize);

/// The kinds whose tokens make one change.
pub struct Changing<'a, K>(pub ModeChange, pub &'a [Numbered<K>]);

/// A kind that stands for others. In a mode without a case, the states must tell.
pub struct ByMode<'a, K>(pub Numbered<K>, pub &'a [Case<'a, K>]);

/// Some modes, and the kind in them.
pub struct Case<'a, K>(pub &'a [u8], pub Numbered<K>);

/// By kind and by mode. `MODES` is a power of two. The arrays are apart, so that one index serves them all.
pub struct ModeTable<K, const KINDS: usize, const MODES: usize> {
    flips: [[u64; MODES]; KINDS],
    kinds: [[K; MODES]; KINDS],
    turns: [[u8; MODES]; KINDS],
    has_stack: bool,
    has_choices: bool,
}

impl<K: Automaton, const KINDS: usize, const MODES: usize> ModeTable<K, KINDS, MODES> {
    /// If there are `choices`, then `changes` has every other kind.
    pub const fn new(changes: &[Changing<'_, K>], choices: &[ByMode<'_, K>]) -> Self {
        let (mut flips, mut turns) = ([[0; MODES]; KINDS], [[0; MODES]; KINDS]);
        let (mut kinds, mut has_stack) = ([[K::UNDECIDED; MODES]; KINDS], false);
        each!(index in 0, changes.len(), {
            let (Changing(change, members), mut row) = (&changes[index], ([0; MODES], [0; MODES]));
            each!(mode in 0, MODES, {
                Shift { flip: row.0[mode], turn: row.1[mode] } = change.shift_from(mode as u8);
            });
            has_stack |= row.1[0] != 0;
            each!(at in 0, members.len(), {
                let Numbered(kind, number) = members[at];
                (flips[number], turns[number], kinds[number]) = (row.0, row.1, [kind; MODES]);
            });
        });
        each!(index in 0, choices.len(), {
            let ByMode(Numbered(_, own), cases) = choices[index];
            each!(case in 0, cases.len(), {
                let Case(modes, Numbered(kind, number)) = cases[case];
                each!(at in 0, modes.len(), {
                    let mode = modes[at] as usize;
                    (flips[own][mode], turns[own][mode]) = (flips[number][mode], turns[number][mode]);
                    kinds[own][mode] = kind;
                });
            });
        });
        Self { flips, kinds, turns, has_stack, has_choices: !choices.is_empty() }
    }

    #[inline(always)]
    pub fn get(&self, kind: K, modes: Modes) -> (K, Modes) {
        let index = kind.index() * MODES + usize::from(modes.current()) % MODES;
        let turn = if self.has_stack { self.turns.as_flattened()[index] } else { 0 };
        let shift = Shift { flip: self.flips.as_flattened()[index], turn };
        (
            if self.has_choices { self.kinds.as_flattened()[index] } else { kind },
            modes.shifted(shift),
        )
    }
}
