//! Decides how each action is reached from the kind that the automaton found.
//!
//! A *direct* action only names a variant, so one comparison finds all of them, and the token comes
//! from the kind's number with no jump. **Applies** to variants without a field, and to those that
//! hold their slice and can come from a block: there the slice is taken for every direct token, which
//! is cheaper than a branch between names and keywords.
//!
//! **Sound** because taking a slice has no effect.

use super::mode::ModePlan;
use crate::reading::grammar::{ActionId, Grammar, ModeId, Shape};
use crate::support::index::IdVec;

#[derive(Default)]
pub struct Actions {
    /// Direct, without a field.
    pub units: Vec<ActionId>,
    /// Direct, with the slice.
    pub slices: Vec<ActionId>,
    pub others: Vec<ActionId>,
}

impl Actions {
    pub fn direct_count(&self) -> usize {
        self.units.len() + self.slices.len()
    }
}

pub fn sort(grammar: &Grammar, modes: &IdVec<ModeId, ModePlan>) -> Actions {
    let mut is_in_blocks = IdVec::filled(false, grammar.actions.len());
    for mode in modes.iter() {
        let Ok(masks) = &mode.block_masks else { continue };
        let entries = mode.table.iter().flat_map(|table| &table.entries).map(|entry| entry.action);
        for action in masks.firsts.iter().map(|first| first.action).chain(entries).flatten() {
            is_in_blocks[action] = true;
        }
    }
    // Inlined state code knows each kind, so a jump to its action costs nothing.
    let has_look_ups = modes
        .iter()
        .any(|mode| !mode.is_inlined || mode.table.is_some() || mode.block_masks.is_ok());
    let mut actions = Actions::default();
    for (id, action) in grammar.actions.entries() {
        let shape = action.variant.map(|variant| &grammar.variants[variant].shape);
        let only_names = action.only_names();
        if only_names && matches!(shape, Some(Shape::Unit)) && has_look_ups {
            actions.units.push(id);
        } else if only_names && matches!(shape, Some(Shape::Slice(_))) && is_in_blocks[id] {
            actions.slices.push(id);
        } else {
            actions.others.push(id);
        }
    }
    actions
}
