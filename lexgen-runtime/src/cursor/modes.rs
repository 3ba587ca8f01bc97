//! The current mode and the newest saved ones, in one word.
//!
//! Each has a byte, the current one the lowest. Any change of mode is then a rotation and an exclusive
//! or, so it can come from a table, with no branch. Older modes wait in the history's stack.

use super::carried::MAX_MODE_DEPTH;
use super::{Cursor, Flags};

/// A byte that holds no mode. No mode has its top bit.
const EMPTY: u8 = 0xFF;
const SAVED_IN_WORD: usize = 7;
/// How many modes move to or from the stack at once, so that a push and a pop in turn move none.
const BATCH: usize = 4;

#[derive(Clone, Copy)]
pub struct Modes(u64);

#[derive(Clone, Copy)]
pub enum ModeChange {
    Stay,
    Goto(u8),
    Push(u8),
    GotoAndPush(u8, u8),
    Pop,
}

/// A change of mode, as it is made from one mode.
#[derive(Clone, Copy)]
pub(crate) struct Shift {
    pub flip: u64,
    pub turn: u8,
}

impl ModeChange {
    #[inline(always)]
    pub(crate) const fn shift_from(self, current: u8) -> Shift {
        const fn push(current: u8, back: u8, mode: u8) -> Shift {
            Shift { flip: ((current ^ back) as u64) << 8 | (EMPTY ^ mode) as u64, turn: 8 }
        }
        match self {
            Self::Stay => Shift { flip: 0, turn: 0 },
            Self::Goto(mode) => Shift { flip: (current ^ mode) as u64, turn: 0 },
            Self::Push(mode) => push(current, current, mode),
            Self::GotoAndPush(back, mode) => push(current, back, mode),
            Self::Pop => Shift { flip: ((current ^ EMPTY) as u64) << 56, turn: 56 },
        }
    }
}

impl Default for Modes {
    #[inline(always)]
    fn default() -> Self {
        Self(!0xFF)
    }
}

impl Modes {
    #[inline(always)]
    pub(crate) fn current(self) -> u8 {
        self.0 as u8
    }

    /// The newest first.
    pub(crate) fn saved(self) -> impl Iterator<Item = u8> {
        self.0.to_le_bytes().into_iter().skip(1).take_while(|&mode| mode != EMPTY)
    }

    #[inline(always)]
    pub(crate) fn shifted(self, Shift { flip, turn }: Shift) -> Self {
        Self(self.0.rotate_left(turn.into()) ^ flip)
    }

    /// It is not after a push into a full word, or a pop from one with no saved mode.
    #[inline(always)]
    pub(crate) fn is_valid(self) -> bool {
        self.0 as i8 >= 0
    }
}

impl Flags {
    #[inline(always)]
    pub fn mode(&self) -> u8 {
        self.modes.current()
    }

    #[inline(always)]
    pub fn set_mode(&mut self, mode: u8) {
        self.modes.0 = self.modes.0 & !0xFF | u64::from(mode);
    }
}

impl Cursor {
    pub fn mode_depth(&self) -> usize {
        let older = self.history.as_ref().map_or(0, |history| history.carried.older_modes.len());
        older + self.flags.modes.saved().count()
    }

    /// Nothing changes if there is no mode to pop, or no room for another.
    #[inline(always)]
    pub fn change_mode(&mut self, change: ModeChange) -> bool {
        let shift = change.shift_from(self.flags.mode());
        self.try_shift(shift) || self.move_modes() && self.try_shift(shift)
    }

    #[inline(always)]
    fn try_shift(&mut self, shift: Shift) -> bool {
        let modes = self.flags.modes.shifted(shift);
        if modes.is_valid() {
            self.flags.modes = modes;
        }
        modes.is_valid()
    }

    /// Moves the oldest modes of a full word to the stack, or fills one that has no saved mode from there.
    /// Tells whether any has moved.
    #[cold]
    #[inline(never)]
    pub fn move_modes(&mut self) -> bool {
        let (before, older) = (self.flags.modes.0, &mut self.history().carried.older_modes);
        let mut bytes = before.to_le_bytes();
        if bytes[1] == EMPTY {
            bytes[1..=BATCH].fill_with(|| older.pop().unwrap_or(EMPTY));
        } else {
            for mode in bytes.iter_mut().rev().take(BATCH) {
                let Some(()) = older.push(*mode, MAX_MODE_DEPTH - SAVED_IN_WORD) else { break };
                *mode = EMPTY;
            }
        }
        self.flags.modes = Modes(u64::from_le_bytes(bytes));
        self.flags.modes.0 != before
    }

    /// Starts in the initial mode, if the current one would mean another in `mode_list`.
    #[inline(always)]
    pub fn adopt_modes(&mut self, mode_list: u32) {
        if mode_list != 0 && mode_list != self.flags.mode_list {
            (self.flags.mode_list, self.flags.modes) = (mode_list, Modes::default());
            if let Some(history) = &mut *self.history {
                history.carried.older_modes = Default::default();
            }
        }
    }
}
