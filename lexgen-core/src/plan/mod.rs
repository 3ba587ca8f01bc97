//! Decides what runs. Each optimisation has a module that says when it applies and why it is sound.
//!
//! They first work on a mode's minimal DFA: [`keywords`] takes literals out of it, [`anchors`] moves
//! its first tests, [`doomed`] finds the states to track, and [`quick`] the tokens that need no state
//! code. Then [`flow`] turns it into a graph of code, [`scans`] and [`literals`] let nodes read many
//! bytes, and [`reduce`] and [`layout`] nest it into blocks and loops. Last, `inlining` and [`actions`]
//! choose what callers get a copy of.

pub mod actions;
pub mod anchors;
pub mod doomed;
pub mod flow;
mod inlining;
pub mod keywords;
mod labels;
pub mod layout;
mod leads;
pub mod literals;
pub mod perfect_hash;
pub mod quick;
pub mod reduce;
mod runs;
pub mod scans;
pub mod words;

use crate::automaton::{Automaton, ModeAutomaton};
use crate::dfa::Dfa;
use crate::grammar::{ActionId, Grammar, ModeId};
use crate::index::IdVec;
use crate::rules::ContextId;
use actions::Actions;
use doomed::{TrackedId, Tracking};
use flow::Node;
use layout::Machine;
use perfect_hash::Table;
use quick::{NoQuick, Quick};

pub struct Plan {
    pub modes: IdVec<ModeId, ModePlan>,
    pub contexts: IdVec<ContextId, Machine>,
    /// The single steps of the tracked states of all modes.
    pub tracked: IdVec<TrackedId, Node>,
    pub actions: Actions,
    /// Each caller of `next` gets its own copy of the path that most tokens take.
    pub is_inlined: bool,
}

impl Plan {
    /// Whether `fill` gets a loop of its own over a block's tokens.
    pub fn has_bulk_path(&self) -> bool {
        self.modes.len() == 1
            && self.modes.iter().all(|mode| mode.quick.is_ok())
            && self.actions.direct_count() > 0
    }
}

pub struct ModePlan {
    pub machine: Machine,
    /// How many states are left without the keywords.
    pub state_count: usize,
    pub has_tests: bool,
    pub tracked_count: usize,
    pub keyword_count: usize,
    /// The actions whose tokens may turn out to be keywords.
    pub hosts: Vec<ActionId>,
    /// The length of the longest keyword that has spellings outside ASCII.
    pub longest_unicode_keyword: Option<usize>,
    pub table: Option<Table>,
    pub quick: Result<Quick, NoQuick>,
    /// The state code is part of that path.
    pub is_inlined: bool,
}

pub fn plan(grammar: &Grammar, automaton: &Automaton) -> Plan {
    let mut tracked = IdVec::default();
    let mut modes = automaton
        .modes
        .iter()
        .map(|mode| plan_mode(grammar, automaton, mode, &mut tracked))
        .collect();
    let contexts = automaton
        .contexts
        .iter()
        .map(|dfa| machine(automaton, dfa, &Tracking::none(dfa)))
        .collect();
    let is_inlined = inlining::choose(&mut modes);
    let actions = actions::sort(grammar, &modes);
    Plan { modes, contexts, tracked, actions, is_inlined }
}

fn plan_mode(
    grammar: &Grammar,
    automaton: &Automaton,
    mode: &ModeAutomaton,
    tracked: &mut IdVec<TrackedId, Node>,
) -> ModePlan {
    let extraction = keywords::extract(grammar, automaton, mode);
    let dfa = anchors::sink(extraction.rest.as_ref().unwrap_or(&mode.minimal), &automaton.alphabet);
    let tracked_before = tracked.len();
    let tracking = doomed::track(&dfa, &automaton.alphabet, tracked);
    let quick = quick::find(grammar, &automaton.alphabet, &dfa, &extraction.keywords);
    let short_tokens = quick.as_ref().map_or(&[][..], |quick| &quick.short_tokens);
    let unicode = extraction.keywords.iter().filter(|keyword| keyword.word.has_unicode_spellings());
    ModePlan {
        machine: machine(automaton, &dfa, &tracking),
        state_count: dfa.states.len(),
        has_tests: dfa.has_tests(),
        tracked_count: tracked.len() - tracked_before,
        keyword_count: extraction.keywords.len(),
        longest_unicode_keyword: unicode.map(|keyword| keyword.word.text.len()).max(),
        table: perfect_hash::build(&extraction.keywords, short_tokens),
        hosts: extraction.hosts,
        quick,
        is_inlined: false,
    }
}

fn machine(automaton: &Automaton, dfa: &Dfa, tracking: &Tracking) -> Machine {
    let mut nodes = flow::build(dfa, &automaton.alphabet, tracking);
    scans::add(&mut nodes);
    literals::join(&mut nodes);
    layout::lay_out(nodes)
}
