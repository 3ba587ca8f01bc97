//! Decides what runs: each [`mode`]'s control [`flow`] and [`fast_paths`], how its [`actions`] are
//! reached, and what is inlined.

pub mod actions;
pub mod fast_paths;
pub mod flow;
pub mod groups;
mod inlining;
pub mod mode;

use crate::automata::automaton::Automaton;
use crate::automata::dfa::Dfa;
use crate::reading::grammar::{ActionId, Grammar, ModeId};
use crate::reading::pattern::NamedClass;
use crate::reading::rules::ContextId;
use crate::support::index::IdVec;
use actions::Actions;
use flow::layout::Machine;
use flow::nodes::{Node, TrackedId};
use groups::GroupsPlan;
pub use mode::ModePlan;

pub struct Plan {
    pub modes: IdVec<ModeId, ModePlan>,
    pub contexts: IdVec<ContextId, ContextPlan>,
    /// The single steps of the tracked states of all modes.
    pub tracked: IdVec<TrackedId, Node>,
    pub actions: Actions,
    pub groups: IdVec<ActionId, Option<GroupsPlan>>,
    /// Each caller of `next` gets its own copy of the whole lexer.
    pub is_inlined: bool,
    /// A rule can see the text before its token.
    pub looks_behind: bool,
    pub named_classes: Vec<NamedClass>,
}

pub struct ContextPlan {
    pub text: String,
    pub machine: Machine,
}

impl Plan {
    pub fn has_block_masks(&self) -> bool {
        self.modes.iter().any(|mode| mode.block_masks.is_ok())
    }

    /// It is not tested if its rule never wins.
    pub fn tests_context(&self, context: ContextId) -> bool {
        self.modes.iter().any(|mode| mode.contexts.contains(&context))
    }

    /// The same number, from 1, for modes that can share a block's masks; 0 if all can.
    pub fn classes_of(&self, mode: ModeId) -> usize {
        let all = || self.modes.iter().flat_map(|mode| &mode.block_masks);
        let Ok(own) = &self.modes[mode].block_masks else { return 0 };
        let first = all().position(|other| other.cuts_like(own)).unwrap_or(0);
        if all().all(|other| other.cuts_like(own)) { 0 } else { first + 1 }
    }
}

pub fn plan(grammar: &Grammar, automaton: &Automaton) -> Plan {
    let (rules, mut tracked) = (&automaton.rules, IdVec::default());
    let modes =
        automaton.modes.iter().map(|mode| mode::plan(grammar, automaton, mode, &mut tracked));
    let mut modes = modes.collect();
    let context = |(id, dfa): (ContextId, &Dfa)| {
        let guards = IdVec::filled(None, dfa.states.len());
        let machine = mode::machine(flow::build::build(dfa, &automaton.alphabet, &guards));
        ContextPlan { text: rules.contexts[id].text.clone(), machine }
    };
    let mut patterns = rules.rules.iter().flatten().map(|rule| &rule.pattern);
    Plan {
        is_inlined: inlining::choose(grammar, &mut modes),
        actions: actions::sort(grammar, &modes),
        groups: automaton
            .groups
            .entries()
            .map(|(id, all)| Some(groups::plan(id, all.as_ref()?)))
            .collect(),
        contexts: automaton.contexts.entries().map(context).collect(),
        looks_behind: patterns.any(|pattern| pattern.looks_behind()),
        named_classes: rules.named_classes.clone(),
        modes,
        tracked,
    }
}
