//! Gives every cycle one entry, as a `loop` has.
//!
//! **Applies** to a cycle that can be entered at several nodes. One of them is kept as the entry. If
//! few nodes lie between the others and it, those are copied for the ways in from outside. Otherwise
//! all jumps to the entries go through one new node that dispatches on a variable.
//!
//! **Sound** because a copy has the jumps of its original, and a dispatch leads where its jump led.

use super::nodes::{ENTRY, Jump, Node, NodeId, NodeKind, Nodes, Target, graph_of};
use crate::support::gather::Gather;
use crate::support::graph::{cycles, membership, postorder, reversed};
use crate::support::order::Order;

const MAX_COPIES_PER_CYCLE: usize = 4;
const MAX_COPIES: usize = 64;

/// Works on the nodes `nested`, and adds the new ones to them.
pub fn reduce(nodes: &mut Nodes, nested: &mut Vec<NodeId>) {
    let mut copies_left = MAX_COPIES;
    let mut regions = vec![nested.clone()];
    while let Some(region) = regions.pop() {
        for mut cycle in
            cycles(&graph_of(nodes), &region).into_iter().filter(|cycle| cycle.len() > 1)
        {
            cycle.order();
            let graph = graph_of(nodes);
            let (predecessors, is_inside) = (reversed(&graph), membership(&cycle, nodes.len()));
            let outside: Vec<NodeId> =
                nested.iter().copied().filter(|&node| !is_inside[node]).gather();
            let is_outside = membership(&outside, nodes.len());
            let is_entry = |&node: &NodeId| {
                node == ENTRY || predecessors[node].iter().any(|&from| is_outside[from])
            };
            let entries: Vec<NodeId> = cycle.iter().copied().filter(is_entry).gather();

            // A node with a scan is likely the hot one, and is better not copied.
            let looping = entries
                .iter()
                .find(|&&node| nodes[node].as_read().is_some_and(|read| read.scan.is_some()));
            let header = *looping.or(entries.first()).unwrap_or(&cycle[0]);
            let mut is_open = is_inside;
            is_open[header] = false;
            let side_doors = postorder(&graph, entries.iter().copied(), &mut is_open);
            if side_doors.len() <= MAX_COPIES_PER_CYCLE.min(copies_left) {
                copies_left -= side_doors.len();
                let copies = copy(nodes, &side_doors, &outside);
                nested.extend_from_slice(&copies);
                regions.push(copies);
                cycle.retain(|&node| node != header);
            } else {
                let dispatcher = dispatch(nodes, &entries, nested);
                nested.push(dispatcher);
            }
            regions.push(cycle);
        }
    }
}

/// Copies `originals`, and makes the nodes `outside` and the copies jump to the copies.
fn copy(nodes: &mut Nodes, originals: &[NodeId], outside: &[NodeId]) -> Vec<NodeId> {
    let copy_of = |&original: &NodeId| {
        let name = format!("copy{1}_of_{0}", nodes[original].name, nodes.len());
        nodes.push(Node { name, ..nodes[original].clone() })
    };
    let copies: Vec<NodeId> = originals.iter().map(copy_of).gather();
    for &from in outside.iter().chain(&copies) {
        for jump in nodes[from].jumps_mut() {
            if let Some(index) =
                originals.iter().position(|&original| jump.node() == Some(original))
            {
                jump.target = Target::Node(copies[index]);
            }
        }
    }
    copies
}

fn dispatch(nodes: &mut Nodes, entries: &[NodeId], nested: &[NodeId]) -> NodeId {
    let dispatcher = nodes.next_id();
    for &from in nested {
        for jump in nodes[from].jumps_mut().into_iter().filter(|jump| jump.node() != Some(from)) {
            if let Some(case) = entries.iter().position(|&entry| jump.node() == Some(entry)) {
                *jump = Jump { target: Target::Node(dispatcher), case: Some(case), ..*jump };
            }
        }
    }
    let cases = entries.iter().map(|&entry| Jump::to(Target::Node(entry))).gather();
    nodes.push(Node::new(format!("cycle{}", dispatcher.0), NodeKind::Dispatch(cases)))
}
