//! Whether more input must come. Only these methods change the answer.

use super::{Cursor, Flags};

/// What the source is to the input.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Supply {
    /// It is all that is left.
    Whole,
    /// The same, and `next` has come to its end.
    Spent,
    /// More may follow.
    Open,
    /// The running attempt has tested what has not come, so its result is void.
    Starved,
    /// A token was given up for want of input. Another attempt may need less.
    Waiting,
}

impl Cursor {
    #[inline(always)]
    pub fn is_partial(&self) -> bool {
        !matches!(self.flags.supply, Supply::Whole | Supply::Spent)
    }

    #[inline(always)]
    pub fn is_starved(&self) -> bool {
        matches!(self.flags.supply, Supply::Starved)
    }

    #[inline(always)]
    pub fn is_waiting(&self) -> bool {
        matches!(self.flags.supply, Supply::Waiting)
    }

    /// Whether `next` has given `None` here, since the last `reopen`.
    #[cfg(feature = "alloc")]
    pub fn has_halted(&self) -> bool {
        matches!(self.flags.supply, Supply::Spent | Supply::Waiting) && self.start == self.end
    }

    /// Starts afresh.
    #[inline(always)]
    pub fn reopen(&mut self, is_partial: bool) {
        self.flags.supply = if is_partial { Supply::Open } else { Supply::Whole };
    }

    /// After a callback that has not had to wait.
    #[inline(always)]
    pub fn restore_supply(&mut self, before: Flags) {
        (self.flags.supply, self.flags.pardons) = (before.supply, before.pardons);
    }

    /// Of a source that is whole.
    #[inline(always)]
    pub fn finish(&mut self) {
        self.flags.supply = Supply::Spent;
    }

    /// A test has looked past the end of the source.
    #[inline(always)]
    pub fn starve(&mut self) {
        if self.is_partial() {
            self.flags.supply = Supply::Starved;
        }
    }

    /// Of a source that is partial. A running callback's token will be given up.
    #[inline]
    pub fn wait(&mut self) {
        self.flags.supply = Supply::Waiting;
    }

    /// Gives up the current token until more input has come.
    // It is inlined, since a call would let the lexer's address escape, and keep all of it in memory.
    #[cold]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn stall(&mut self) {
        self.end = self.start;
        self.forget_fault();
        self.wait();
    }
}
