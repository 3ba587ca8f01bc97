//! Counts for the tests, which must not depend on a clock. Only debug builds keep them.

use super::Input;
use crate::{Lex, Lexer};

#[derive(Clone, Copy, Debug, Default)]
pub struct Work {
    /// Bytes looked at, repeats included.
    pub steps: u64,
    /// Vectors tested by scans.
    pub scans: u64,
    /// Tokens taken straight from a block's tables.
    pub block_tokens: u64,
    /// Attempts tried out beside the doomed states.
    pub trials: u64,
}

#[cfg_attr(not(debug_assertions), allow(unused_variables))]
pub fn work<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>) -> Option<Work> {
    #[cfg(debug_assertions)]
    return Some(lexer.cursor.work);
    #[cfg(not(debug_assertions))]
    None
}

/// Whether this processor can classify blocks.
pub fn has_blocks() -> bool {
    crate::vector::has_runs()
}

impl Input<'_, '_> {
    #[inline(always)]
    #[cfg_attr(not(debug_assertions), allow(unused_variables))]
    pub(super) fn tally(&mut self, change: impl FnOnce(&mut Work)) {
        #[cfg(debug_assertions)]
        change(&mut self.cursor.work);
    }

    #[inline(always)]
    pub(super) fn count(&mut self, steps: usize) {
        self.tally(|work| work.steps += steps as u64);
    }
}
