//! Decides how each action is reached from the kind that the automaton found.
//!
//! A *direct* action only names a variant, so one comparison finds all of them, and the token comes
//! from the kind's number with no jump. **Applies** to variants without a field, and to those that
//! hold their slice and can come from a block: there the slice is taken for every direct token, which
//! is cheaper than a branch between names and keywords.
//!
//! **Sound** because taking a slice has no effect.

use super::ModePlan;
use crate::grammar::{ActionId, Grammar, ModeId, Shape};
use crate::index::IdVec;

/// How many actions without a callback are copied into each caller. The rest cost a call.
const MAX_INLINED_ACTIONS: usize = 10;

#[derive(Default)]
pub struct Actions {
    /// Direct, without a field.
    pub units: Vec<ActionId>,
    /// Direct, with the slice.
    pub slices: Vec<ActionId>,
    pub inlined: Vec<ActionId>,
    pub called: Vec<ActionId>,
}

impl Actions {
    pub fn direct_count(&self) -> usize {
        self.units.len() + self.slices.len()
    }
}

pub fn sort(grammar: &Grammar, modes: &IdVec<ModeId, ModePlan>) -> Actions {
    let mut is_in_blocks = IdVec::filled(false, grammar.actions.len());
    for mode in modes.iter() {
        let Ok(quick) = &mode.quick else { continue };
        let entries = mode.table.iter().flat_map(|table| &table.entries).map(|entry| entry.action);
        for action in quick.firsts.iter().map(|first| first.action).chain(entries).flatten() {
            is_in_blocks[action] = true;
        }
    }
    // Inlined state code knows each kind, so a jump to its action costs nothing.
    let has_look_ups = modes.iter().any(|mode| !mode.is_inlined || mode.table.is_some());
    let (mut actions, mut light_count) = (Actions::default(), 0);
    for (id, action) in grammar.actions.entries() {
        let shape = action.variant.map(|variant| grammar.variants[variant].shape);
        let only_names = action.callback.is_none() && action.change.is_none();
        let is_light = action.callback.is_none() && grammar.options.error_callback.is_none()
            || action.is_plain_skip();
        if only_names && matches!(shape, Some(Shape::Unit)) {
            if has_look_ups { actions.units.push(id) } else { actions.inlined.push(id) }
        } else if only_names && matches!(shape, Some(Shape::Payload(_))) && is_in_blocks[id] {
            actions.slices.push(id);
        } else if is_light && light_count < MAX_INLINED_ACTIONS {
            light_count += 1;
            actions.inlined.push(id);
        } else {
            actions.called.push(id);
        }
    }
    actions
}
