//! Decides what is copied into each caller of `next`.
//!
//! **Applies** while the copy stays small. It keeps the position in a register from token to token,
//! which matters most where tokens are short. It changes no result.

use super::ModePlan;
use crate::grammar::ModeId;
use crate::index::IdVec;

/// In nodes of state code, which come to about 50 bytes each.
const BUDGET: usize = 36;
const COST_OF_BLOCKS: usize = 6;

/// Marks the modes whose state code is inlined, and tells whether the whole path is.
pub fn choose(modes: &mut IdVec<ModeId, ModePlan>) -> bool {
    let cost = |mode: &ModePlan| if mode.quick.is_ok() { COST_OF_BLOCKS } else { 1 };
    let Some(mut left) = BUDGET.checked_sub(modes.iter().map(cost).sum()) else { return false };
    for mode in modes.iter_mut().filter(|mode| mode.quick.is_err()) {
        if let Some(rest) = left.checked_sub(mode.machine.nested.len() + mode.machine.far.len()) {
            (left, mode.is_inlined) = (rest, true);
        }
    }
    true
}
