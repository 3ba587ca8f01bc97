//! Decides what is copied where. It changes no result.
//!
//! States that stand in the function that has the actions jump straight to them. A small lexer without
//! block masks is copied into each caller of `next`, which keeps the position in a register.

use super::family::FamilyPlan;
use crate::reading::grammar::Grammar;

/// In nodes of state code, which come to about 50 bytes each.
const CALLER_BUDGET: usize = 96;
const COST_OF_CALLBACK: usize = 3;
const FUNCTION_BUDGET: usize = 512;

/// Marks the families whose states are inlined, and tells whether the whole lexer is.
pub fn choose(grammar: &Grammar, families: &mut [FamilyPlan]) -> bool {
    let mut total = 0;
    for family in families.iter_mut() {
        total += family.machine.nested.len();
        family.is_inlined = total <= FUNCTION_BUDGET;
    }
    let callbacks = grammar
        .actions
        .iter()
        .filter(|action| {
            action.callback.is_some() || action.body.is_some() || !action.groups.is_empty()
        })
        .count();
    !families.iter().any(FamilyPlan::relies_on_masks)
        && total + COST_OF_CALLBACK * callbacks <= CALLER_BUDGET
}
