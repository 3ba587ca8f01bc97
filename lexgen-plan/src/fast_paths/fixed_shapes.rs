//! Fixed shapes: tests a row of bytes in one step, each against its own set, as in a word or a date.
//!
//! **Applies** to a chain of states that read ASCII. If it has no way out but failure, and nothing else
//! leads into the middle, the shape *replaces* it. That also keeps a very long literal from nesting. If other
//! rules share its start, as numbers do that of a date, the shape is a *shortcut* and the states stay.
//!
//! **Sound** because every text of the shape leads the states to one place, with one last match. Where a
//! replaced chain fails, the code passes the bytes that did fit, so the attempt ends where the states would
//! have ended it. A shortcut would pass guards, so the runtime takes it only where none could fire.

use crate::flow::nodes::{
    ENTRY, Jump, Match, Node, NodeId, NodeKind, Nodes, Read, Shape, Shortcut, Target, graph_of,
};
use crate::support::gather::{Collection, Gather};
use crate::support::graph::{Graph, cycles, membership, reachable, reversed};
use crate::support::index::IdVec;
use crate::support::symbols::SymbolSet;

const MIN_LENGTH: usize = 3;
/// Each token that comes to a shortcut pays for its test, so it must spare more.
const MIN_SHORTCUT: usize = 4;
const MAX_SHORTCUTS: usize = 16;
/// Of the states that a shortcut may be in at once, and of those that may start one.
const MAX_PLACES: usize = 4;
const MAX_HEADS: usize = 512;

fn is_lane(bytes: &SymbolSet) -> bool {
    !bytes.is_empty() && bytes.is_ascii() && bytes.ranges().len() <= Shape::MAX_RANGES
}

/// The only way on from a state that does not accept.
fn link(node: &Node) -> Option<(&SymbolSet, Jump)> {
    let is_plain =
        |read: &&Read| read.accept.is_none() && read.scan.is_none() && read.wide_arms.is_empty();
    let [arm] = &node.as_read().filter(is_plain)?.arms[..] else { return None };
    is_lane(&arm.symbols).then_some((&arm.symbols, arm.jump))
}

/// `nodes` are numbered breadth-first, so the head of a chain comes before the rest.
pub fn replace_chains(nodes: &mut Nodes) {
    let predecessors = reversed(&graph_of(nodes));
    let mut is_absorbed = IdVec::filled(false, nodes.len());
    for head in nodes.ids() {
        let (mut links, mut at) = (Vec::new(), Some(head).filter(|_| !is_absorbed[head]));
        let mut classes = 0;
        while let Some((id, (bytes, next))) = at.and_then(|id| Some((id, link(&nodes[id])?))) {
            classes += usize::from(bytes.len() > 1);
            if classes > 0 && links.len() >= Shape::MAX_LENGTH {
                break;
            }
            links.push((id, bytes.clone(), next));
            at = next.node().filter(|&inner| inner != ENTRY && predecessors[inner].len() == 1);
        }
        // A literal needs no vector, so the first byte of a name does not join one.
        if classes == 1 {
            links.pop_if(|(_, bytes, _)| bytes.len() > 1);
        }
        if let Some(&(.., next)) = links.last().filter(|_| links.len() >= MIN_LENGTH) {
            links.iter().for_each(|&(id, ..)| is_absorbed[id] = true);
            let shape = Shape(links.into_iter().map(|(_, bytes, _)| bytes).gather());
            nodes[head].kind = NodeKind::Shape { shape, next };
        }
    }
}

/// Where the states may be after some lanes, and the last match that they have passed.
#[derive(Clone, Copy, PartialEq)]
struct Place {
    target: Target,
    passed: Option<Match>,
}

struct Chains<'a> {
    nodes: &'a Nodes,
    /// The most bytes that can be read from a state before a cycle or a test.
    heights: IdVec<NodeId, usize>,
    /// The fewest nodes on a way from the start.
    depths: IdVec<NodeId, usize>,
}

/// For the automaton of tokens, whose `nodes` are numbered breadth-first.
pub fn add_shortcuts(nodes: &mut Nodes) {
    let graph = graph_of(nodes);
    let (chains, predecessors) = (Chains::new(nodes, &graph), reversed(&graph));
    let (mut shortcuts, mut is_spared) = (Vec::new(), IdVec::filled(false, nodes.len()));
    let mut is_head = is_spared.clone();
    for head in nodes.ids().take(MAX_HEADS).filter(|&head| head != ENTRY) {
        is_spared[head] &= predecessors[head].iter().all(|&from| is_spared[from] || is_head[from]);
        if is_spared[head] || link(&nodes[head]).is_some() || shortcuts.len() == MAX_SHORTCUTS {
            continue;
        }
        if let Some((shortcut, inner)) = chains.shortcut(head) {
            inner.into_iter().for_each(|id| is_spared[id] = true);
            is_head[head] = true;
            shortcuts.push((head, shortcut));
        }
    }
    for (head, shortcut) in shortcuts {
        if let NodeKind::Read(read) = &mut nodes[head].kind {
            read.shortcut = Some(shortcut);
        }
    }
}

impl<'a> Chains<'a> {
    fn new(nodes: &'a Nodes, graph: &Graph<NodeId>) -> Self {
        let order = reachable(graph, [ENTRY]);
        let is_on_cycle = membership(&cycles(graph, &order).concat(), nodes.len());
        let (heights, depths) = (IdVec::filled(0, nodes.len()), IdVec::filled(0, nodes.len()));
        let mut chains = Self { nodes, heights, depths };
        for id in order.into_iter().filter(|&id| !is_on_cycle[id]) {
            let arms = nodes[id].as_read().into_iter().flat_map(|read| &read.arms);
            chains.heights[id] =
                arms.map(|arm| chains.height(arm.jump.target) + 1).max().unwrap_or(0);
        }
        for (from, successors) in graph.entries() {
            for &to in successors.iter().filter(|&&to| to != ENTRY) {
                if chains.depths[to] == 0 {
                    chains.depths[to] = chains.depths[from] + 1;
                }
            }
        }
        chains
    }

    fn height(&self, target: Target) -> usize {
        target.node().map_or(0, |id| self.heights[id])
    }

    /// Follows the longest chains from `head`, up to where a token has become another or a fixed part has
    /// ended. It also gives the states that the shortcut passes.
    fn shortcut(&self, head: NodeId) -> Option<(Shortcut, Vec<NodeId>)> {
        let first = self.nodes[head].as_read()?.accept.map(|action| Match { action, len: 0 });
        let mut places = vec![Place { target: Target::Node(head), passed: first }];
        let (mut lanes, mut inner) = (Vec::new(), Vec::new());
        while lanes.len() < Shape::MAX_LENGTH && places.len() <= MAX_PLACES {
            let (lane, next) = self.step(&places, lanes.len() + 1)?;
            lanes.push(lane);
            if let [Place { target, passed }] = next[..]
                && lanes.len() >= MIN_SHORTCUT
                && (self.is_landmark(&places, next[0]) || self.is_last_stop(&next))
            {
                // A part that may be shorter is seldom at its longest. Nor is one word among many likely.
                let is_fixed = |id: NodeId| self.depths[id] == self.depths[head] + lanes.len();
                let wide_lanes = lanes.iter().filter(|lane| lane.len() > Shape::MAX_RANGES).count();
                let is_likely = target.node().is_none_or(is_fixed) && 2 * wide_lanes >= lanes.len();
                let passed = passed.filter(|passed| (1..lanes.len()).contains(&passed.len));
                let shortcut = Shortcut { shape: Shape(lanes), passed, jump: Jump::to(target) };
                return is_likely.then_some((shortcut, inner));
            }
            inner.add_all(next.iter().flat_map(|place| place.target.node()));
            places = next;
        }
        None
    }

    /// The bytes that take all `places` down their longest chains, as the lane number `len`, and where to.
    fn step(&self, places: &[Place], len: usize) -> Option<(SymbolSet, Vec<Place>)> {
        let (mut lane, mut ways) = (SymbolSet::ascii(), Vec::new());
        for place in places {
            let (read, height) =
                (self.nodes[place.target.node()?].as_read()?, self.height(place.target));
            let arms = read.arms.iter().filter(|arm| self.height(arm.jump.target) + 1 == height);
            lane = lane.intersection(
                &arms.clone().flat_map(|arm| arm.symbols.ranges()).copied().collect(),
            );
            ways.add_all(arms.map(|arm| (arm, place.passed)));
        }
        let mut next = Vec::new();
        for (arm, passed) in ways {
            let target = arm.jump.target;
            let action = match target {
                Target::Accept(action) => Some(action),
                _ => self.nodes[target.node()?].as_read().and_then(|read| read.accept),
            };
            let place =
                Place { target, passed: action.map(|action| Match { action, len }).or(passed) };
            if !arm.symbols.intersection(&lane).is_empty() && !next.contains(&place) {
                next.push(place);
            }
        }
        is_lane(&lane).then_some((lane, next))
    }

    /// The chain ends with the next byte, which leads to several places, as after a hash in a string.
    fn is_last_stop(&self, places: &[Place]) -> bool {
        self.height(places[0].target) == 1
            && self.step(places, 0).is_none_or(|(_, next)| next.len() > 1)
    }

    fn is_landmark(&self, before: &[Place], here: Place) -> bool {
        let is_link =
            |place: &Place| place.target.node().is_some_and(|id| link(&self.nodes[id]).is_some());
        let action = |place: &Place| place.passed.map(|passed| passed.action);
        before.iter().all(|place| action(place) != action(&here))
            || before.iter().all(is_link) && !is_link(&here)
    }
}
