//! The plan of one mode.

use rustc_hash::FxHashSet;

use super::fast_paths::block_masks::{self, BlockMasks, NoBlockMasks};
use super::fast_paths::keyword_table::extract::extract;
use super::fast_paths::keyword_table::perfect_hash::{self, Table};
use super::fast_paths::{literal_runs, vector_scans};
use super::flow::layout::{self, Machine};
use super::flow::nodes::{Node, NodeKind, Nodes, TrackedId};
use super::flow::{anchors, blanks, build, doomed, numbering};
use crate::automata::automaton::{Automaton, ModeAutomaton};
use crate::automata::dfa::Label;
use crate::automata::nfa::Condition;
use crate::reading::grammar::{ActionId, Grammar};
use crate::reading::rules::ContextId;
use crate::support::index::IdVec;
use crate::support::symbols::SymbolSet;

pub struct ModePlan {
    pub machine: Machine,
    /// How many states are left without the keywords.
    pub state_count: usize,
    pub has_tests: bool,
    /// Skipped bytes that need no attempt of their own.
    pub blanks: Option<SymbolSet>,
    /// Those that its states test.
    pub contexts: FxHashSet<ContextId>,
    pub tracked_count: usize,
    pub keyword_count: usize,
    /// The actions whose tokens may turn out to be keywords.
    pub hosts: Vec<ActionId>,
    /// The length of the longest keyword that has spellings outside ASCII.
    pub longest_unicode_keyword: Option<usize>,
    pub table: Option<Table>,
    pub block_masks: Result<BlockMasks, NoBlockMasks>,
    /// Its states are copied into the function that has the actions.
    pub is_inlined: bool,
}

/// Adds the mode's tracked states to `tracked`.
pub fn plan(
    grammar: &Grammar,
    automaton: &Automaton,
    mode: &ModeAutomaton,
    tracked: &mut IdVec<TrackedId, Node>,
) -> ModePlan {
    let alphabet = &automaton.alphabet;
    let extraction = extract(grammar, automaton, mode);
    let dfa = anchors::sink(extraction.rest.as_ref().unwrap_or(&mode.minimal), alphabet);
    let tracked_before = tracked.len();
    let mut nodes = build::build(&dfa, alphabet, &doomed::track(&dfa, alphabet, tracked));
    let numbers = numbering::in_minimal(&dfa, &mode.minimal);
    for node in nodes.iter_mut().chain(&mut tracked.as_mut()[tracked_before..]) {
        if let NodeKind::Read(read) = &mut node.kind {
            read.is_blank = blanks::is_blank(grammar, &dfa, read.state);
            read.state = numbers[read.state];
        }
    }
    let block_masks = block_masks::find(grammar, alphabet, &dfa, &extraction.keywords);
    let short_tokens = block_masks.as_ref().map_or(&[][..], |masks| &masks.short_tokens);
    let unicode = extraction.keywords.iter().filter(|keyword| keyword.word.has_unicode_spellings());
    let contexts = dfa.states.iter().filter_map(|state| match state.label {
        Label::Test(Condition::Context(context)) => Some(context),
        _ => None,
    });
    ModePlan {
        machine: machine(nodes),
        state_count: dfa.states.len(),
        blanks: blanks::leading(grammar, alphabet, &dfa),
        has_tests: dfa.has_tests(),
        contexts: contexts.collect(),
        tracked_count: tracked.len() - tracked_before,
        keyword_count: extraction.keywords.len(),
        longest_unicode_keyword: unicode.map(|keyword| keyword.word.text.len()).max(),
        table: perfect_hash::build(&extraction.keywords, short_tokens),
        hosts: extraction.hosts,
        block_masks,
        is_inlined: false,
    }
}

pub fn machine(mut nodes: Nodes) -> Machine {
    vector_scans::add(&mut nodes);
    literal_runs::join(&mut nodes);
    layout::lay_out(nodes)
}
