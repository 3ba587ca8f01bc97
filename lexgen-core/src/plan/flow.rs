//! A DFA as a graph of pieces of code that work on bytes.

use super::doomed::{TrackedId, Tracking};
use super::labels;
use super::scans::Scan;
use crate::alphabet::Alphabet;
use crate::dfa::{Dfa, Label, NO, StateId, Transition, YES};
use crate::grammar::ActionId;
use crate::graph::Graph;
use crate::index::{IdVec, define_id};
use crate::nfa::Condition;
use crate::symbols::{SymbolSet, Unit};

define_id!(
    /// The first nodes have the numbers of their states.
    NodeId
);

pub const ENTRY: NodeId = NodeId(0);

pub type Nodes = IdVec<NodeId, Node>;

#[derive(Clone)]
pub struct Node {
    /// What was read to get here, as part of a label.
    pub name: String,
    pub kind: NodeKind,
    /// Set by layout: something jumps back here.
    pub is_loop: bool,
    /// Set by layout: the nodes that follow this one's labelled blocks, innermost first.
    pub followers: Vec<NodeId>,
}

#[derive(Clone)]
pub enum NodeKind {
    Read(Read),
    /// Several ASCII bytes in a row, with no way out but failure.
    Literal {
        text: Vec<u8>,
        next: Jump,
    },
    Test {
        condition: Condition,
        yes: Option<Jump>,
        no: Option<Jump>,
    },
    /// The one entry of a cycle that had several. The jump here says which is meant.
    Dispatch(Vec<Jump>),
}

#[derive(Clone)]
pub struct Read {
    pub accept: Option<ActionId>,
    /// The match must be saved, since a successor may fail.
    pub saves: bool,
    pub scan: Option<Scan>,
    /// On one byte.
    pub arms: Vec<Arm>,
    /// On one character outside ASCII, in a `str` lexer.
    pub wide_arms: Vec<Arm>,
    /// The wide arms take every such character.
    pub is_wide_total: bool,
}

#[derive(Clone)]
pub struct Arm {
    pub symbols: SymbolSet,
    pub jump: Jump,
}

#[derive(Clone, Copy)]
pub struct Jump {
    pub target: Target,
    /// Fail instead if this tracked state is doomed.
    pub guard: Option<TrackedId>,
    /// Which way a `Dispatch` target is to go on.
    pub case: Option<usize>,
    /// Set by layout.
    pub route: Route,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Node(NodeId),
    /// A state that accepts and has no edges.
    Accept(ActionId),
    /// In the single steps of tracked states: another one, or a state that accepts.
    Tracked(TrackedId),
    Untracked,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    Inline,
    Break,
    Continue,
    /// Through a state variable, to the part of the automaton that is not nested.
    Far,
}

impl Jump {
    pub fn to(target: Target) -> Self {
        Self { target, guard: None, case: None, route: Route::Far }
    }

    pub fn node(&self) -> Option<NodeId> {
        if let Target::Node(node) = self.target { Some(node) } else { None }
    }
}

impl Node {
    pub fn new(name: String, kind: NodeKind) -> Self {
        Self { name, kind, is_loop: false, followers: Vec::new() }
    }

    pub fn as_read(&self) -> Option<&Read> {
        if let NodeKind::Read(read) = &self.kind { Some(read) } else { None }
    }

    pub fn jumps_mut(&mut self) -> Vec<&mut Jump> {
        match &mut self.kind {
            NodeKind::Read(read) => {
                read.arms.iter_mut().chain(&mut read.wide_arms).map(|arm| &mut arm.jump).collect()
            }
            NodeKind::Literal { next, .. } => vec![next],
            NodeKind::Test { yes, no, .. } => yes.iter_mut().chain(no).collect(),
            NodeKind::Dispatch(cases) => cases.iter_mut().collect(),
        }
    }

    /// The target of each jump, with repeats.
    pub fn successors(&self) -> Vec<NodeId> {
        match &self.kind {
            NodeKind::Read(read) => {
                read.arms.iter().chain(&read.wide_arms).filter_map(|arm| arm.jump.node()).collect()
            }
            NodeKind::Literal { next, .. } => Vec::from_iter(next.node()),
            NodeKind::Test { yes, no, .. } => yes.iter().chain(no).filter_map(Jump::node).collect(),
            NodeKind::Dispatch(cases) => cases.iter().filter_map(Jump::node).collect(),
        }
    }
}

pub fn graph_of(nodes: &Nodes) -> Graph<NodeId> {
    nodes.iter().map(Node::successors).collect()
}

pub fn build(dfa: &Dfa, alphabet: &Alphabet, tracking: &Tracking) -> Nodes {
    let node = |(from, name): (StateId, String)| {
        let jump = |to: StateId| {
            let target = match dfa.states[to].action() {
                Some(action) if dfa.states[to].edges.is_empty() => Target::Accept(action),
                _ => Target::Node(NodeId(to.0)),
            };
            Jump { guard: dfa.states[from].action().and(tracking.guards[to]), ..Jump::to(target) }
        };
        Node::new(name, kind_of(dfa, alphabet, from, true, &jump))
    };
    dfa.states.ids().zip(labels::names(dfa, alphabet)).map(node).collect()
}

/// With `may_split_characters`, a loop that takes every character outside ASCII takes their bytes one
/// by one. No other arm matches such a byte, so the loop is never left inside a character.
pub fn kind_of(
    dfa: &Dfa,
    alphabet: &Alphabet,
    from: StateId,
    may_split_characters: bool,
    jump: &dyn Fn(StateId) -> Jump,
) -> NodeKind {
    let state = &dfa.states[from];
    if let Label::Test(condition) = state.label {
        return NodeKind::Test {
            condition,
            yes: state.target(YES).map(jump),
            no: state.target(NO).map(jump),
        };
    }
    let wide = match alphabet.unit {
        Unit::Char => SymbolSet::range(0x80, char::MAX.into()),
        Unit::Byte => SymbolSet::default(),
    };
    let (mut arms, mut wide_arms) = (Vec::new(), Vec::new());
    for Transition { symbols, target } in state.transitions(alphabet) {
        let (mut bytes, mut characters) = match symbols.is_ascii() {
            true => (symbols, SymbolSet::default()),
            false => (symbols.difference(&wide), symbols.intersection(&wide)),
        };
        if may_split_characters && target == from && !wide.is_empty() && characters == wide {
            (bytes, characters) =
                (bytes.union(&SymbolSet::range(0x80, 0xFF)), SymbolSet::default());
        }
        for (arms, symbols) in [(&mut arms, bytes), (&mut wide_arms, characters)] {
            if !symbols.is_empty() {
                arms.push(Arm { symbols, jump: jump(target) });
            }
        }
    }
    // The last arm may need no test, so let it be the costliest.
    wide_arms.sort_by_key(|arm: &Arm| arm.symbols.ranges().len());
    let is_wide_total = wide_arms.iter().map(|arm| arm.symbols.len()).sum::<usize>() == wide.len();
    let saves =
        state.action().is_some() && state.successors().any(|to| dfa.states[to].action().is_none());
    NodeKind::Read(Read {
        accept: state.action(),
        saves,
        scan: None,
        arms,
        wide_arms,
        is_wide_total,
    })
}
