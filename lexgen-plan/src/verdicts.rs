//! What a table that serves several modes says of a token.

use crate::reading::grammar::{ActionId, Grammar, ModeId};
use crate::support::gather::Gather;
use crate::support::index::{IdVec, define_id};
use crate::support::order::grouped;

define_id!(ChoiceId);

/// The mode table has 13 bytes for each kind in each mode.
const MAX_TABLE_ENTRIES: usize = 1 << 14;

/// Without room for the mode table, no modes share a table, and no direct token changes the mode.
pub fn has_room_for_table(grammar: &Grammar) -> bool {
    grammar.actions.len() * grammar.modes.len().next_power_of_two() <= MAX_TABLE_ENTRIES
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Action(ActionId),
    /// The modes differ. In one that has no case, the states must tell.
    ByMode(ChoiceId),
}

#[derive(PartialEq)]
pub struct Case {
    pub modes: Vec<ModeId>,
    pub action: ActionId,
}

#[derive(Default)]
pub struct Choices {
    pub cases: IdVec<ChoiceId, Vec<Case>>,
}

impl Case {
    /// From what each of the `modes` says.
    pub fn all(modes: &[ModeId], actions: &[Option<ActionId>]) -> Vec<Self> {
        let pairs = modes.iter().zip(actions).filter_map(|(&mode, &action)| Some((action?, mode)));
        grouped(pairs).into_iter().map(|(action, modes)| Self { modes, action }).gather()
    }
}

impl Choices {
    /// From what each of the `modes` says. `None` if none can tell.
    pub fn verdict(&mut self, modes: &[ModeId], actions: &[Option<ActionId>]) -> Option<Verdict> {
        if actions.iter().all(|&action| action == actions[0]) {
            return actions[0].map(Verdict::Action);
        }
        let cases = Case::all(modes, actions);
        let known = self.cases.ids().find(|&id| self.cases[id] == cases);
        Some(Verdict::ByMode(known.unwrap_or_else(|| self.cases.push(cases))))
    }

    /// All that `verdict` can come to.
    pub fn actions(&self, verdict: Verdict) -> Vec<ActionId> {
        match verdict {
            Verdict::Action(action) => vec![action],
            Verdict::ByMode(choice) => self.cases[choice].iter().map(|case| case.action).gather(),
        }
    }
}
