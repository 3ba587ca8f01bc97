//! Decides how each action is reached from the kind that the automaton found.
//!
//! A *direct* action only names a variant, so one comparison finds all of them, and the token comes
//! from the kind's number with no jump. **Applies** to variants without a field. If it can come from a
//! block, an action may also change the mode, by the mode table, and its variant may hold its slice.
//! That is then taken for every direct token, which is cheaper than a branch between names and keywords.
//!
//! A direct action is *plain* if it neither changes the mode nor ends a line. If few bytes start any other
//! token, one branch spares the plain ones the mode table. With more, that branch would too often be wrong.
//!
//! **Sound** because taking a slice has no effect, and a change that could fail goes the slow way.

use super::family::FamilyPlan;
use super::fast_paths::usual_lines::UsualLines;
use super::verdicts::{Choices, Verdict, has_room_for_table};
use crate::reading::grammar::{ActionId, Grammar, ModeChange, Shape};
use crate::support::gather::Collection;
use crate::support::index::IdVec;
use crate::support::order::{Order, distinct};

/// Such as a quote and the two braces.
const FEW_BYTES: usize = 3;

#[derive(Default)]
pub struct Actions {
    /// The plain ones come first.
    pub direct: Vec<ActionId>,
    pub plain_count: usize,
    pub others: Vec<ActionId>,
    /// Those that the states jump to: the others, and some direct ones.
    pub with_arms: Vec<ActionId>,
    /// What the direct ones do to the mode.
    pub changes: Vec<Changing>,
    /// The one that only skips, if it can come from a block.
    pub skip: Option<ActionId>,
    /// A block can give one of the `others` besides that.
    pub blocks_give_others: bool,
}

pub struct Changing {
    pub change: ModeChange,
    pub actions: Vec<ActionId>,
}

pub fn sort(
    grammar: &Grammar,
    families: &[FamilyPlan],
    choices: &Choices,
    lines: Option<&UsualLines>,
) -> Actions {
    let mut is_in_tables = IdVec::filled(false, grammar.actions.len());
    let mut given = Vec::new();
    for family in families {
        let Some(masks) = &family.block_masks else { continue };
        let verdicts = masks.firsts.iter().flat_map(|first| first.verdict).chain(family.verdicts());
        for action in verdicts.flat_map(|verdict| choices.actions(verdict)) {
            given.push(action);
            is_in_tables[action] =
                grammar.actions[action].change.is_none() || has_room_for_table(grammar);
        }
    }
    // The runtime gives these as it does the tokens of a block.
    let levels =
        grammar.indentation.iter().flat_map(|indentation| [indentation.indent, indentation.dedent]);
    levels
        .chain(lines.and_then(|lines| lines.empty_line))
        .for_each(|action| is_in_tables[action] = true);
    let lone_bytes = families.iter().flat_map(|family| &family.lone_bytes);
    lone_bytes.flat_map(|lone| &lone.tokens).for_each(|token| is_in_tables[token.action] = true);
    // Inlined states know each kind, so a jump to its action costs nothing. Not so after a table.
    let relies_on_masks = families.iter().any(FamilyPlan::relies_on_masks);
    let has_look_ups = families.iter().any(|family| !family.is_inlined || !family.hosts.is_empty());
    let mut actions = Actions::default();
    for (id, action) in grammar.actions.entries() {
        let is_looked_up = grammar.is_bare(id) && (has_look_ups || relies_on_masks);
        let fits_tables = action.only_names()
            && matches!(grammar.shape_of(id), Some(Shape::Unit | Shape::Slice(_)));
        let is_direct = is_looked_up || is_in_tables[id] && fits_tables;
        if is_direct { &mut actions.direct } else { &mut actions.others }.push(id);
        // An arm of its own would wait until the callback for errors could run.
        let could_wait = action.change.is_some() && grammar.options.error_callback.is_some();
        let has_arm = !is_direct || !(is_looked_up || relies_on_masks || could_wait);
        actions.with_arms.add_all(has_arm.then_some(id));
        if action.is_plain_skip() && is_in_tables[id] {
            actions.skip = Some(id);
        }
    }
    actions.blocks_give_others =
        given.iter().any(|id| actions.others.contains(id) && actions.skip != Some(*id));
    let newline = grammar.indentation.as_ref().map(|indentation| indentation.newline);
    let is_plain = |id: ActionId| {
        grammar.actions[id].change.is_none() && grammar.actions[id].variant != newline
    };
    actions.direct.order_by_key(|&id| !is_plain(id));
    let needs_more = |verdict: Option<Verdict>| match verdict {
        Some(Verdict::Action(id)) => !is_plain(id) && grammar.actions[id].only_names(),
        verdict => verdict.is_some(),
    };
    let mut bytes = Vec::<u8>::new();
    for family in families {
        let Some(masks) = &family.block_masks else { continue };
        for first in masks.firsts.iter().filter(|first| needs_more(first.verdict)) {
            bytes.extend_from_slice(&first.bytes);
        }
        let entries = family.table.as_ref().map_or(&[][..], |table| &table.entries).iter();
        bytes.add_all(
            entries.filter(|entry| needs_more(entry.action)).map(|entry| entry.word.text[0]),
        );
    }
    if distinct(bytes).len() <= FEW_BYTES {
        actions.plain_count = actions.direct.iter().filter(|&&id| is_plain(id)).count();
    }
    for &id in &actions.direct {
        let Some(change) = grammar.actions[id].change else { continue };
        match actions.changes.iter_mut().find(|known| known.change == change) {
            Some(known) => known.actions.push(id),
            None => actions.changes.push(Changing { change, actions: vec![id] }),
        }
    }
    actions
}
