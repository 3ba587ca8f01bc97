//! Whether block masks pay on this text.
//!
//! Where they give a word, they spare the states a branch that is often mispredicted. A token that they leave
//! pays for both, and each block has to be made. No grammar tells a log, where they leave many, from a
//! program with few keywords, but a count does. When it runs into debt, the masks *rest* for a stretch of
//! text. None of this changes a token.

use crate::vector::has_shuffles;

/// In what a given word saves. That is less where lines count: they are often records, which follow one
/// pattern, so that the states' branches are predicted anyway.
const COST_OF_LEFT_TOKEN: i32 = 1;
const COST_OF_LEFT_TOKEN_IN_LINES: i32 = 3;
const COST_OF_BLOCK: i32 = 1;
const COST_OF_BLOCK_BY_BYTES: i32 = 3;
const MAX_CREDIT: i32 = 1024;
const MAX_DEBT: i32 = if IS_PROBED { 6 } else { 48 };

/// In bytes. Each trial that fails doubles the rest, so that a long comment costs a program little, and the
/// trials cost a log little.
const MIN_REST: u32 = if IS_PROBED { 4 } else { 256 };
const MAX_REST: u32 = if IS_PROBED { 32 } else { 0xFFFF };
/// A short text could not show that masks pay.
const FIRST_REST: usize = if IS_PROBED { 0 } else { MIN_REST as usize };

/// The project's tests have short texts, which are to meet each change.
const IS_PROBED: bool = cfg!(feature = "__probe");

#[derive(Clone, Copy)]
pub(crate) struct Trial {
    rest_end: usize,
    rest: u32,
    credit: i32,
}

impl Trial {
    pub const NEW: Self = Self { rest_end: FIRST_REST, rest: MIN_REST, credit: 0 };

    #[inline(always)]
    pub fn rests_at(&self, pos: usize) -> bool {
        pos < self.rest_end
    }

    /// A token of one byte costs the states no more.
    #[inline(always)]
    pub fn count_given(&mut self, len: usize) {
        self.credit = self.credit.wrapping_add(i32::from(len > 1));
    }

    #[inline(always)]
    pub fn count_left(&mut self, is_free_form: bool) {
        let cost = if is_free_form { COST_OF_LEFT_TOKEN } else { COST_OF_LEFT_TOKEN_IN_LINES };
        self.credit = self.credit.wrapping_sub(cost);
    }

    /// For a block at `pos`.
    #[inline(always)]
    pub fn count_block(&mut self, pos: usize) {
        let cost = if has_shuffles() { COST_OF_BLOCK } else { COST_OF_BLOCK_BY_BYTES };
        self.credit = self.credit.wrapping_sub(cost);
        if self.credit > MAX_CREDIT {
            (self.rest, self.credit) = (MIN_REST, MAX_CREDIT);
        } else if self.credit < -MAX_DEBT {
            count!(rests, 1);
            let rest = MAX_REST.min(2 * self.rest);
            *self = Self { rest_end: pos.saturating_add(rest as usize), rest, credit: 0 };
        }
    }

    /// The source has lost its first `count` bytes.
    #[cfg(feature = "alloc")]
    pub fn discard(&mut self, count: usize) {
        self.rest_end = self.rest_end.saturating_sub(count);
    }
}

#[test]
fn masks_rest_ever_longer_while_they_leave_most_tokens() {
    let (mut trial, mut pos, mut rests) = (Trial::NEW, FIRST_REST, std::vec::Vec::new());
    while rests.len() < 10 {
        trial.count_given(5);
        trial.count_left(false);
        trial.count_block(pos);
        let end = (pos..).find(|&pos| !trial.rests_at(pos)).unwrap();
        rests.extend((end > pos).then_some((end - pos) as u32));
        pos = end + 64;
    }
    assert_eq!([rests[0], rests[1], rests[9]], [2 * MIN_REST, 4 * MIN_REST, MAX_REST]);

    for _ in 0..1000 {
        (0..10).for_each(|_| trial.count_given(5));
        trial.count_left(false);
        trial.count_block(pos);
        assert!(!trial.rests_at(pos));
    }
    assert_eq!(trial.rest, MIN_REST);
}
