//! The plan of one family of modes. A grammar without modes has one family.

use super::fast_paths::block_masks::{self, BlockMasks};
use super::fast_paths::keyword_table::extract::{outcomes, takes_nul};
use super::fast_paths::keyword_table::perfect_hash::{self, Table};
use super::fast_paths::keyword_table::words::{Keyword, Word};
use super::fast_paths::lone_bytes::{self, LoneBytes};
use super::fast_paths::{fixed_shapes, vector_scans};
use super::flow::layout::{self, Machine};
use super::flow::nodes::{Node, NodeKind, Nodes, TrackedId};
use super::flow::{blanks, build, doomed, likely, merge, numbering};
use super::kinship::Family;
use super::mode::Mode;
use super::verdicts::{Choices, Verdict};
use crate::automata::alphabet::Alphabet;
use crate::automata::automaton::Automaton;
use crate::automata::dfa::{Label, START};
use crate::automata::nfa::Condition;
use crate::reading::grammar::{ActionId, Grammar, ModeId};
use crate::reading::rules::ContextId;
use crate::support::gather::{Collection, Gather};
use crate::support::index::IdVec;
use crate::support::map::{Map, Set};
use crate::support::order::distinct;
use crate::support::symbols::SymbolSet;

pub struct FamilyPlan {
    pub modes: Vec<ModeId>,
    pub machine: Machine,
    /// How many states are left without the keywords.
    pub state_count: usize,
    /// It tests more than the mode.
    pub has_tests: bool,
    /// Skipped bytes that need no attempt of their own.
    pub blanks: Option<SymbolSet>,
    /// Those that its states test.
    pub contexts: Set<ContextId>,
    pub tracked_count: usize,
    pub keyword_count: usize,
    /// The actions whose tokens may turn out to be keywords.
    pub hosts: Vec<ActionId>,
    pub hosts_take_nul: bool,
    /// The length of the longest keyword that has spellings outside ASCII.
    pub longest_unicode_keyword: Option<usize>,
    pub table: Option<Table>,
    pub block_masks: Option<BlockMasks>,
    pub lone_bytes: Option<LoneBytes>,
    /// Its states are copied into the function that has the actions.
    pub is_inlined: bool,
}

impl FamilyPlan {
    /// Its states see only the tokens that masks leave.
    pub fn relies_on_masks(&self) -> bool {
        self.block_masks.as_ref().is_some_and(|masks| masks.are_always_on)
    }

    /// Those of its keyword table.
    pub fn verdicts(&self) -> impl Iterator<Item = Verdict> {
        self.table.iter().flat_map(|table| {
            let overflow = table.overflow.iter().map(|keyword| keyword.action);
            table.entries.iter().flat_map(|entry| entry.action).chain(overflow)
        })
    }
}

/// Adds the family's tracked states to `tracked`.
pub fn plan(
    grammar: &Grammar,
    automaton: &Automaton,
    family: &Family<'_>,
    tracked: &mut IdVec<TrackedId, Node>,
    choices: &mut Choices,
) -> FamilyPlan {
    let (alphabet, Family { modes, words, cut, .. }) = (&automaton.alphabet, family);
    let dfa = merge::merge(&Vec::of(modes.iter().map(|mode| (mode.id, &mode.dfa))), alphabet);
    let tracked_before = tracked.len();
    let mut nodes = build::build(&dfa, alphabet, &doomed::track(&dfa, alphabet, tracked));
    let numbers =
        |mode: &&Mode| numbering::in_minimal(&dfa, mode.id, &automaton.modes[mode.id].minimal);
    let numbers = Vec::of(modes.iter().map(numbers));
    for node in nodes.iter_mut().chain(&mut tracked.as_mut()[tracked_before..]) {
        if let NodeKind::Read(read) = &mut node.kind {
            read.state = numbers.iter().find_map(|numbers| numbers[read.state]).unwrap_or(START);
        }
    }
    fixed_shapes::add_shortcuts(&mut nodes);
    likely::put_first(&mut nodes);
    let keywords = keywords(alphabet, family, choices);
    let block_masks = cut.map(|cut| block_masks::find(grammar, automaton, modes, cut, choices));
    let short_tokens = block_masks.as_ref().map_or(&[][..], |masks| &masks.short_tokens);
    let unicode = words.iter().filter(|word| word.has_unicode_spellings());
    let contexts = dfa.states.iter().filter_map(|state| match state.label {
        Label::Test(Condition::Context(context)) => Some(context),
        _ => None,
    });
    let hosts = distinct(modes.iter().flat_map(|mode| &mode.hosts).copied().gather());
    let blanks = blanks::leading(alphabet, &dfa);
    let is_alone = modes.len() == grammar.modes.len() && grammar.indentation.is_none();
    let lone_bytes =
        match is_alone && !block_masks.as_ref().is_some_and(|masks| masks.are_always_on) {
            true => lone_bytes::find(grammar, alphabet, &dfa, &hosts, blanks.as_ref()),
            false => None,
        };
    FamilyPlan {
        modes: modes.iter().map(|mode| mode.id).gather(),
        machine: machine(nodes),
        state_count: dfa.states.len(),
        blanks,
        has_tests: modes.iter().any(|mode| mode.dfa.has_tests()),
        contexts: contexts.gather(),
        tracked_count: tracked.len() - tracked_before,
        keyword_count: words.len(),
        longest_unicode_keyword: unicode.map(|word| word.text.len()).max(),
        table: perfect_hash::build(&keywords, short_tokens),
        hosts_take_nul: modes.iter().any(|mode| takes_nul(&mode.dfa, alphabet, &hosts)),
        hosts,
        block_masks,
        lone_bytes,
        is_inlined: false,
    }
}

/// In a mode that lacks a keyword, the word is what its states make of it.
fn keywords(
    alphabet: &Alphabet,
    family: &Family<'_>,
    choices: &mut Choices,
) -> Vec<Keyword<Verdict>> {
    let actions_in = |mode: &&Mode| {
        let own = Map::of(mode.keywords.iter().map(|each| (&each.word, each.action)));
        let by_states = |word| match outcomes(&mode.dfa, alphabet, word, false)[..] {
            [action] => action,
            _ => None,
        };
        Vec::of(family.words.iter().map(|word| own.get(word).copied().or_else(|| by_states(word))))
    };
    let actions = Vec::of(family.modes.iter().map(actions_in));
    let ids = Vec::of(family.modes.iter().map(|mode| mode.id));
    let keyword = |(index, &word): (usize, &&Word)| {
        let action = choices.verdict(&ids, &Vec::of(actions.iter().map(|all| all[index])))?;
        Some(Keyword { word: word.clone(), action })
    };
    family.words.iter().enumerate().filter_map(keyword).gather()
}

pub fn machine(mut nodes: Nodes) -> Machine {
    vector_scans::add(&mut nodes);
    fixed_shapes::replace_chains(&mut nodes);
    layout::lay_out(nodes)
}
