//! Which attempts wait for more input, and when to try them again.
//!
//! Only the body of `until` or `take` can be resumed, so each try reads the rest of a token from its start.
//! If that is short, it is tried whenever more has come. Else tries are paid for by the bytes that came,
//! which keeps the total linear. Half of that is held back for the moments at which the token has probably
//! ended, so that a peer that waits for an answer gets one.

use alloc::vec::Vec;

use crate::cursor::{Cursor, GrammarId, Progress};
use crate::lexer::Lex;

/// An unfinished token up to this long is tried whenever more has come.
const SHORT_TOKEN: usize = 1024;
/// Each byte pays for trying this many again, and as many more when the token has probably ended.
const TRIES_PER_BYTE: u64 = 8;
/// What an attempt has seen that has come to the end of the input.
pub(super) const ALL: usize = usize::MAX;

/// The rules that an attempt goes by. Others may need less text.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Rules {
    grammar: GrammarId,
    mode: u8,
    /// For the tokens that `grammar` does not tell apart, such as those written by hand.
    token: &'static str,
}

impl Rules {
    #[inline]
    pub fn of<'s, T: Lex<'s>>(cursor: &Cursor) -> Self {
        Self {
            grammar: T::__GRAMMAR.id,
            mode: cursor.flags.mode(),
            token: core::any::type_name::<T>(),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Stall {
    pub rules: Rules,
    /// How many bytes the attempt was shown.
    pub seen: usize,
    pub progress: Option<Progress>,
}

impl Stall {
    /// The length that `take` has told, or 0. How far a search has come depends on the cuts.
    pub fn told_len(&self) -> usize {
        self.progress
            .filter(|progress| progress.from.is_end)
            .map_or(0, |progress| progress.from.pos)
    }
}

#[derive(Clone, Default)]
pub(super) struct Retry {
    /// Where in the stream the attempts start.
    offset: usize,
    stalls: Vec<Stall>,
    /// How many bytes the tries of long tokens have read.
    spent: u64,
    /// The token has probably ended.
    pub is_urgent: bool,
    /// A bit for each pair of bytes in the first `noted` of a long token. What closes a string or a
    /// comment is mostly a pair that has not occurred in it.
    pairs: Vec<u64>,
    noted: usize,
}

impl Retry {
    pub fn note_stall(&mut self, offset: usize, stall: Stall) {
        if offset != self.offset {
            (self.offset, self.noted) = (offset, 0);
            self.stalls.clear();
        }
        self.stalls.retain(|other| other.rules != stall.rules);
        self.stalls.push(stall);
    }

    /// The last attempt at `offset`, if it has found too little there.
    #[inline]
    pub fn stall(&self, offset: usize, rules: Rules) -> Option<Stall> {
        let stalls = if offset == self.offset { &self.stalls[..] } else { &[] };
        stalls.iter().find(|stall| stall.rules == rules).copied()
    }

    pub fn has_seen_all(&self) -> bool {
        self.stalls.iter().any(|stall| stall.seen == ALL)
    }

    /// Whether to try again, now that more is `pending` than the last try has seen.
    pub fn is_due(&mut self, pending: &[u8], stall: Stall) -> bool {
        // An earlier attempt, under a higher `max_token`, may have come further than this one saw.
        let spared = stall.progress.map_or(0, |progress| progress.spared.min(stall.seen));
        match stall.told_len() {
            len if pending.len() < len => false,
            // The last byte of `take` has come.
            len if stall.seen < len => true,
            _ => stall.seen - spared <= SHORT_TOKEN || self.can_afford(pending, stall.seen, spared),
        }
    }

    fn can_afford(&mut self, pending: &[u8], seen: usize, spared: usize) -> bool {
        if self.noted == 0 {
            (self.pairs, self.noted) = (alloc::vec![0; 1024], 1);
        }
        for at in self.noted..pending.len() {
            let pair = u16::from_le_bytes([pending[at - 1], pending[at]]);
            let (word, bit) = (&mut self.pairs[usize::from(pair / 64)], 1 << (pair % 64));
            self.is_urgent |= at >= seen && *word & bit == 0;
            *word |= bit;
        }
        self.noted = pending.len();
        // A caller that keeps asking gets the token in the end.
        self.spent = self.spent.saturating_sub(SHORT_TOKEN as u64);
        let (cost, tries) =
            ((pending.len() - spared) as u64, TRIES_PER_BYTE << u8::from(self.is_urgent));
        let is_due = self.spent + cost <= tries * (self.offset + pending.len()) as u64;
        if is_due {
            (self.spent, self.is_urgent) = (self.spent + cost, false);
        }
        is_due
    }
}
