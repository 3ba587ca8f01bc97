//! A DFA as a graph of pieces of code that work on bytes.

use crate::automata::dfa::{MovesId, StateId};
use crate::automata::nfa::Condition;
use crate::reading::grammar::ActionId;
use crate::support::gather::{Collection, Gather};
use crate::support::graph::Graph;
use crate::support::index::{IdVec, define_id};
use crate::support::symbols::SymbolSet;

define_id!(
    /// A state that the runtime tracks to stay linear.
    TrackedId
);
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
    Shape {
        shape: Shape,
        next: Jump,
    },
    Test {
        condition: Condition,
        yes: Option<Jump>,
        no: Option<Jump>,
    },
    /// In the second pass over a token: what needs no look at the text.
    Steps {
        steps: Vec<Step>,
        next: Jump,
    },
    /// The one entry of a cycle that had several. The jump here says which is meant.
    Dispatch(Vec<Jump>),
}

#[derive(Clone)]
pub enum Step {
    Scan(Scan),
    Moves(MovesId),
    Bytes(usize),
    Character,
    ToTokenEnd,
}

#[derive(Clone)]
pub struct Read {
    /// What `lexgen graph` calls it.
    pub state: StateId,
    pub accept: Option<ActionId>,
    /// It skips its match, and lexing may resume here as well as read on.
    pub is_blank: bool,
    /// The match must be saved, since a successor may fail.
    pub saves: bool,
    pub scan: Option<Scan>,
    pub shortcut: Option<Shortcut>,
    /// On one byte.
    pub arms: Vec<Arm>,
    /// So many of the first arms are tested one by one, before the jump to the others.
    pub likely_arms: usize,
    /// On one character outside ASCII, in a `str` lexer.
    pub wide_arms: Vec<Arm>,
    /// The wide arms take every such character.
    pub is_wide_total: bool,
    /// In the second pass over a token.
    pub at_token_end: Option<Jump>,
}

impl Read {
    /// Whether an attempt can succeed here without another symbol.
    pub fn may_end(&self) -> bool {
        self.accept.is_some() || self.at_token_end.is_some()
    }
}

/// The set of each byte in a row.
#[derive(Clone, PartialEq)]
pub struct Shape(pub Vec<SymbolSet>);

impl Shape {
    /// The runtime's limit for one byte.
    pub const MAX_RANGES: usize = 4;
    /// Unless it is a literal.
    pub const MAX_LENGTH: usize = 64;

    pub fn as_literal(&self) -> Option<Vec<u8>> {
        self.0.iter().map(|bytes| Some(bytes.as_single()? as u8)).gather_some()
    }
}

/// Where the states would come to on a text of this shape.
#[derive(Clone)]
pub struct Shortcut {
    pub shape: Shape,
    /// The last match on the way, if it must be saved.
    pub passed: Option<Match>,
    pub jump: Jump,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Match {
    pub action: ActionId,
    /// From the start of the shape.
    pub len: usize,
}

/// What a vector scan passes.
#[derive(Clone)]
pub enum Scan {
    While(SymbolSet),
    /// The rest of a word, which is seldom empty.
    WhileMany(SymbolSet),
    /// One small range, such as the digits.
    WhileFew(SymbolSet),
    Until(SymbolSet),
    /// Only the end of a line stops it, as in a comment.
    UntilLineEnd(SymbolSet),
    UntilPair(SymbolSet, SymbolSet),
}

impl Scan {
    /// The runtime's limit. Each range costs up to three instructions for 16 bytes.
    pub const MAX_RANGES: usize = 6;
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

impl Target {
    pub fn node(self) -> Option<NodeId> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }
}

impl Jump {
    pub fn to(target: Target) -> Self {
        Self { target, guard: None, case: None, route: Route::Far }
    }

    pub fn node(&self) -> Option<NodeId> {
        self.target.node()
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
                let arms = read.arms.iter_mut().chain(&mut read.wide_arms);
                let shortcut = read.shortcut.iter_mut().map(|shortcut| &mut shortcut.jump);
                arms.map(|arm| &mut arm.jump).chain(&mut read.at_token_end).chain(shortcut).gather()
            }
            NodeKind::Shape { next, .. } | NodeKind::Steps { next, .. } => vec![next],
            NodeKind::Test { yes, no, .. } => yes.iter_mut().chain(no).gather(),
            NodeKind::Dispatch(cases) => cases.iter_mut().gather(),
        }
    }

    /// The target of each jump, with repeats.
    pub fn successors(&self) -> Vec<NodeId> {
        match &self.kind {
            NodeKind::Read(read) => {
                let arms = read.arms.iter().chain(&read.wide_arms);
                let shortcut = read.shortcut.iter().map(|shortcut| &shortcut.jump);
                let jumps = arms.map(|arm| &arm.jump).chain(&read.at_token_end).chain(shortcut);
                jumps.filter_map(Jump::node).gather()
            }
            NodeKind::Shape { next, .. } | NodeKind::Steps { next, .. } => Vec::of(next.node()),
            NodeKind::Test { yes, no, .. } => yes.iter().chain(no).filter_map(Jump::node).gather(),
            NodeKind::Dispatch(cases) => cases.iter().filter_map(Jump::node).gather(),
        }
    }
}

pub fn graph_of(nodes: &Nodes) -> Graph<NodeId> {
    nodes.iter().map(Node::successors).gather()
}
