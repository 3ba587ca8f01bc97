//! Nests a graph into blocks and loops along its dominator tree.
//!
//! A node with one way in stands where that jump is. A node with several follows a labelled block,
//! inside its immediate dominator, that they `break` out of. A node that is jumped back to is a
//! labelled `loop`.
//!
//! rustc is slow on a huge function and can overflow its stack on deep nesting. So only the nodes
//! nearest the start are nested. All that the others reach forms the *far* part: flat `match`es on a
//! state variable, in functions of bounded size. It never jumps back.

use super::nodes::{ENTRY, Node, NodeId, Nodes, Route, graph_of};
use super::reduce::reduce;
use crate::support::gather::Gather;
use crate::support::graph::{membership, postorder, reachable};
use crate::support::index::IdVec;
use crate::support::order::Order;

const MAX_NESTED_NODES: usize = 512;
const MAX_DEPTH: usize = 72;

pub struct Machine {
    /// The nested part starts at `ENTRY`.
    pub nodes: Nodes,
    pub nested: Vec<NodeId>,
    /// In order. All their jumps are `Route::Far`.
    pub far: Vec<(NodeId, Node)>,
}

pub fn lay_out(flat: Nodes) -> Machine {
    let graph = graph_of(&flat);
    let mut used = reachable(&graph, [ENTRY]);
    // The numbers are breadth-first, so every node of a prefix is reached within it.
    used.order();
    let mut count = used.len().min(MAX_NESTED_NODES);
    loop {
        let (mut nodes, mut nested) = (flat.clone(), used[..count].to_vec());
        reduce(&mut nodes, &mut nested);
        if nest(&mut nodes, &nested) <= MAX_DEPTH || count == 1 {
            let mut far = reachable(&graph, used[count..].iter().copied());
            far.order();
            let far = far.into_iter().map(|id| (id, flat[id].clone())).gather();
            return Machine { nodes, nested, far };
        }
        count = count * 2 / 3;
    }
}

/// Routes the jumps among `nested`, whose cycles have one entry each, and returns the depth.
fn nest(nodes: &mut Nodes, nested: &[NodeId]) -> usize {
    let graph = graph_of(nodes);
    let mut order = postorder(&graph, [ENTRY], &mut membership(nested, nodes.len()));
    order.reverse();
    let mut ranks = IdVec::filled(None, nodes.len());
    order.iter().enumerate().for_each(|(rank, &node)| ranks[node] = Some(rank));

    // Back edges change no dominator in such a graph, so one pass in this order finds them all.
    let mut dominators: IdVec<NodeId, NodeId> = IdVec::filled(ENTRY, nodes.len());
    let mut ways_in = IdVec::filled(0, nodes.len());
    for &from in &order {
        for &to in graph[from].iter().filter(|&&to| ranks[to].is_some()) {
            if ranks[to] <= ranks[from] {
                nodes[to].is_loop = true;
                continue;
            }
            let (mut a, mut b) = (from, if ways_in[to] == 0 { from } else { dominators[to] });
            while a != b {
                if ranks[a] > ranks[b] { a = dominators[a] } else { b = dominators[b] }
            }
            dominators[to] = a;
            ways_in[to] += 1;
        }
    }

    for &from in &order {
        if ways_in[from] > 1 {
            nodes[dominators[from]].followers.push(from);
        }
        for jump in nodes[from].jumps_mut() {
            jump.route = match jump.node().filter(|&to| ranks[to].is_some()) {
                None => Route::Far,
                Some(to) if ranks[to] <= ranks[from] => Route::Continue,
                Some(to) if ways_in[to] > 1 => Route::Break,
                Some(_) => Route::Inline,
            };
        }
    }

    // The depth of a node's own code: inside its loop, and inside the blocks of its followers.
    let mut depths: IdVec<NodeId, usize> = IdVec::filled(0, nodes.len());
    for &node in &order {
        let parent = dominators[node];
        let closed_blocks = nodes[parent].followers.iter().position(|&follower| follower == node);
        let outer = closed_blocks.map_or(depths[parent] + 1, |index| depths[parent] - index - 1);
        depths[node] = outer + usize::from(nodes[node].is_loop) + nodes[node].followers.len();
    }
    depths.iter().copied().max().unwrap_or(0)
}
