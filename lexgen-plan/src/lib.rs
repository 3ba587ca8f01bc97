//! Decides what runs: which modes are a [`family`], each family's control [`flow`] and [`fast_paths`], how
//! the [`actions`] are reached, and what is inlined.
//!
//! This is a stage of the compiler behind `lexgen-rs`. **Not for users**: all of it may change in any release.

#![forbid(unsafe_code)]

pub mod actions;
pub mod family;
pub mod fast_paths;
pub mod flow;
pub mod groups;
mod inlining;
pub mod kinship;
pub mod mode;
pub mod verdicts;

use lexgen_automata::{automata, reading, support};

use crate::automata::automaton::Automaton;
use crate::automata::dfa::Dfa;
use crate::reading::grammar::{ActionId, Grammar, INITIAL, ModeId};
use crate::reading::rules::ContextId;
use crate::support::gather::{Collection, Gather};
use crate::support::index::IdVec;
use actions::Actions;
pub use family::FamilyPlan;
use fast_paths::block_masks::{self, BlockMasks};
use fast_paths::usual_lines::{self, UsualLines};
use flow::layout::Machine;
use flow::nodes::{Node, TrackedId};
use groups::Pass;
use kinship::Family;
use mode::Mode;
use verdicts::Choices;

pub struct Plan<'a> {
    pub automaton: &'a Automaton,
    pub families: Vec<FamilyPlan>,
    pub choices: Choices,
    pub contexts: IdVec<ContextId, Machine>,
    /// The single steps of the tracked states of all modes.
    pub tracked: IdVec<TrackedId, Node>,
    pub actions: Actions,
    pub passes: IdVec<ActionId, Option<Pass<'a>>>,
    /// Each caller of `next` gets its own copy of the whole lexer.
    pub is_inlined: bool,
    pub usual_lines: Option<UsualLines>,
}

impl Plan<'_> {
    /// A rule can see the text before its token.
    pub fn looks_behind(&self) -> bool {
        self.automaton.rules.rules.iter().flatten().any(|rule| rule.pattern.looks_behind())
    }

    pub fn has_block_masks(&self) -> bool {
        self.families.iter().any(|family| family.block_masks.is_some())
    }

    pub fn relies_on_masks(&self) -> bool {
        self.families.iter().any(FamilyPlan::relies_on_masks)
    }

    /// It is not tested if its rule never wins.
    pub fn tests_context(&self, context: ContextId) -> bool {
        self.families.iter().any(|family| family.contexts.contains(&context))
            || self.is_of_closer(context)
    }

    pub fn is_of_closer(&self, context: ContextId) -> bool {
        self.automaton.rules.closers.iter().any(|closer| closer.both().contains(&Some(context)))
    }

    pub fn has_mode_table(&self) -> bool {
        !self.actions.changes.is_empty() || !self.choices.cases.is_empty()
    }

    pub fn family_of(&self, mode: ModeId) -> &FamilyPlan {
        let mut families = self.families.iter();
        families.find(|family| family.modes.contains(&mode)).expect("each mode is in a family")
    }

    /// The first masks, if all others cut a block as they do.
    pub fn common_masks(&self) -> Option<&BlockMasks> {
        let mut all = self.families.iter().flat_map(|family| &family.block_masks);
        all.next().filter(|first| all.all(|other| other.classes == first.classes))
    }
}

pub fn plan<'a>(grammar: &Grammar, automaton: &'a Automaton) -> Plan<'a> {
    let (alphabet, mut tracked, mut choices) =
        (&automaton.alphabet, IdVec::default(), Choices::default());
    let modes = Vec::of(grammar.modes.ids().map(|mode| Mode::new(grammar, automaton, mode)));
    let mut families = kinship::families(grammar, automaton, &modes);
    keep_main_masks(grammar, automaton, &mut families);
    let plan = |family| family::plan(grammar, automaton, family, &mut tracked, &mut choices);
    let mut families = Vec::of(families.iter().map(plan));
    let context = |dfa: &Dfa| {
        family::machine(flow::build::build(dfa, alphabet, &IdVec::filled(None, dfa.states.len())))
    };
    let pass = |id| Some(groups::plan(id, automaton.groups[id].as_ref()?.pass.as_ref()?));
    let lines = |indentation| usual_lines::find(grammar, indentation, alphabet, &modes);
    let usual_lines = grammar.indentation.as_ref().map(lines);
    let is_inlined = inlining::choose(grammar, &mut families);
    for family in families.iter_mut().filter(|_| is_inlined) {
        family.lone_bytes = family.lone_bytes.take().and_then(|lone| lone.when_inlined(grammar));
    }
    Plan {
        automaton,
        is_inlined,
        actions: actions::sort(grammar, &families, &choices, usual_lines.as_ref()),
        passes: grammar.actions.ids().map(pass).gather(),
        contexts: automaton.contexts.iter().map(context).gather(),
        usual_lines,
        families,
        choices,
        tracked,
    }
}

/// A lexer has one block, which each change of family would make again. So only one family gets masks on trial,
/// and only if none has masks that are always on. One that is not the first and has no keywords is likely left soon.
fn keep_main_masks(grammar: &Grammar, automaton: &Automaton, families: &mut [Family<'_>]) {
    if families.len() == 1 {
        return;
    }
    let are_always_on = |Family { modes, cut, .. }: &Family<'_>| {
        let find = |cut| block_masks::find(grammar, automaton, modes, cut, &mut Choices::default());
        cut.is_some_and(|cut| find(cut).are_always_on)
    };
    let mut are_main = Vec::of(families.iter().map(are_always_on));
    let is_candidate = |Family { modes, words, cut, .. }: &Family<'_>| {
        cut.is_some() && (modes[0].id == INITIAL || !words.is_empty())
    };
    if let Some(first) = families.iter().position(is_candidate) {
        are_main[first] |= !are_main.contains(&true);
    }
    for (family, is_main) in families.iter_mut().zip(are_main) {
        family.cut.take_if(|_| !is_main);
    }
}
