//! Literal runs: compares a run of fixed bytes in one step.
//!
//! **Applies** to a chain of states that each take one ASCII byte and do not accept, where nothing
//! else leads into the middle. It also keeps a very long literal from nesting.
//!
//! **Sound** because the chain can only be passed or fail. On failure the code passes the bytes that
//! did match, so the attempt ends where the states would have ended it.

use crate::plan::flow::nodes::{ENTRY, Jump, Node, NodeKind, Nodes, graph_of};
use crate::support::graph::reversed;
use crate::support::index::IdVec;

const MIN_LENGTH: usize = 3;

fn link(node: &Node) -> Option<(u8, Jump)> {
    let read = node
        .as_read()
        .filter(|read| read.accept.is_none() && read.scan.is_none() && read.wide_arms.is_empty())?;
    let [arm] = &read.arms[..] else { return None };
    Some((arm.symbols.as_single().filter(|&byte| byte < 0x80)? as u8, arm.jump))
}

/// `nodes` are numbered breadth-first, so the head of a chain comes before the rest.
pub fn join(nodes: &mut Nodes) {
    let predecessors = reversed(&graph_of(nodes));
    let mut is_absorbed = IdVec::filled(false, nodes.len());
    for head in nodes.ids() {
        let Some((byte, mut next)) = link(&nodes[head]).filter(|_| !is_absorbed[head]) else {
            continue;
        };
        let mut text = vec![byte];
        while let Some(inner) =
            next.node().filter(|&inner| inner != ENTRY && predecessors[inner].len() == 1)
            && let Some((byte, jump)) = link(&nodes[inner])
        {
            is_absorbed[inner] = true;
            text.push(byte);
            next = jump;
        }
        if text.len() >= MIN_LENGTH {
            nodes[head].kind = NodeKind::Literal { text, next };
        }
    }
}
