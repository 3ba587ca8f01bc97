//! Whether block masks pay on this text.
//!
//! Where they give tokens, they spare the states branches that are often mispredicted. A token that they leave
//! pays for both. No grammar tells a log or a listing, where they leave many, from a program, but a count does:
//! each byte that they pass earns one, and each token that they leave has a cost. When they are in debt, they
//! *rest* for a stretch of text. A token that they give counts nothing, and none of this changes a token.

use crate::vector::has_shuffles;

/// In bytes, as all here.
const COST_OF_DOUBTED_RUN: usize = 20;
/// It is left only after a look into the keyword table, so a wrong prediction is found late.
const COST_OF_UNKNOWN_RUN: usize = 60;
const COST_OF_MORPH: usize = 20;
const COST_OF_BLOCK_BY_BYTES: usize = 16;
const MAX_CREDIT: u32 = 4096;
const MAX_DEBT: u32 = if IS_PROBED { 16 } else { 256 };

/// Each trial that fails doubles the rest, so that a table of strings costs a program little, and the
/// trials cost a log little.
const MIN_REST: u32 = if IS_PROBED { 4 } else { 256 };
const MAX_REST: u32 = if IS_PROBED { 32 } else { 0xFFFF };
/// A shorter text could not show that masks pay.
const SHORT_TEXT: usize = if IS_PROBED { 0 } else { 256 };

/// The project's tests have short texts, which are to meet each change.
const IS_PROBED: bool = cfg!(feature = "__probe");

#[derive(Clone, Copy)]
pub(crate) struct Trial {
    rest_end: usize,
    /// The position at which the masks will have paid for themselves. It wraps.
    due: u32,
    rest: u32,
}

impl Trial {
    pub const NEW: Self = Self { rest_end: SHORT_TEXT, due: 0, rest: MIN_REST };

    #[inline(always)]
    pub fn rests_at(&self, pos: usize) -> bool {
        pos < self.rest_end
    }

    /// The states have read these bytes, so they earn nothing.
    #[inline(always)]
    pub fn count_missed(&mut self, len: usize) {
        self.due = self.due.wrapping_add(len as u32);
    }

    /// A run's first byte, or the one after it, has left it to the states.
    #[inline(always)]
    pub fn count_doubted(&mut self) {
        self.count_missed(COST_OF_DOUBTED_RUN);
    }

    /// A run is neither in the keyword table, nor told by its first byte.
    #[inline(always)]
    pub fn count_unknown(&mut self) {
        self.count_missed(COST_OF_UNKNOWN_RUN);
    }

    /// After a `morph`, the masks must find their place again.
    #[inline(always)]
    pub fn count_morph(&mut self) {
        self.count_missed(COST_OF_MORPH);
    }

    /// Before a block at `pos` is made. If a rest starts instead, this gives its end.
    #[inline(always)]
    pub fn review(&mut self, pos: usize) -> Option<usize> {
        if !has_shuffles() {
            self.count_missed(COST_OF_BLOCK_BY_BYTES);
        }
        let balance = (pos as u32).wrapping_sub(self.due) as i32;
        if balance > MAX_CREDIT as i32 {
            (self.rest, self.due) = (MIN_REST, (pos as u32).wrapping_sub(MAX_CREDIT));
        } else if balance < -(MAX_DEBT as i32) {
            count!(rests, 1);
            let rest = MAX_REST.min(2 * self.rest);
            let end = pos.saturating_add(rest as usize);
            *self = Self { rest_end: end, due: end as u32, rest };
            return Some(end);
        }
        None
    }

    /// The source has lost its first `count` bytes.
    #[cfg(feature = "alloc")]
    pub fn discard(&mut self, count: usize) {
        self.rest_end = self.rest_end.saturating_sub(count);
        self.due = self.due.wrapping_sub(count as u32);
    }
}

#[test]
fn masks_rest_ever_longer_while_they_leave_most_tokens() {
    let (mut trial, mut pos, mut rests) = (Trial::NEW, 0, std::vec::Vec::new());
    while rests.len() < 10 {
        trial.count_doubted();
        trial.count_unknown();
        trial.count_missed(8);
        pos += 64;
        if let Some(end) = trial.review(pos) {
            assert!(trial.rests_at(end - 1) && !trial.rests_at(end));
            rests.push((end - core::mem::replace(&mut pos, end)) as u32);
        }
    }
    assert_eq!([rests[0], rests[1], rests[9]], [2 * MIN_REST, 4 * MIN_REST, MAX_REST]);

    for _ in 0..1000 {
        trial.count_doubted();
        trial.count_missed(8);
        pos += 64;
        assert_eq!(trial.review(pos), None);
    }
    assert_eq!(trial.rest, MIN_REST);
}
