//! The second pass over a token, which finds its groups.
//!
//! It is planned like any automaton, but the token is known to match. So a state with one way on reads
//! nothing, a loop only looks for its ways out, and the pass ends as soon as no register can change.

use super::fast_paths::vector_scans;
use super::flow::build;
use super::flow::layout::{Machine, lay_out};
use super::flow::nodes::{ENTRY, Node, NodeId, NodeKind, Nodes, Step, graph_of};
use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::{Dfa, Edge, Label, State};
use crate::automata::minimize::minimize;
use crate::automata::tagged::Tagged;
use crate::reading::grammar::ActionId;
use crate::support::gather::Gather;
use crate::support::graph::{postorder, reversed};
use crate::support::index::IdVec;

pub struct Pass<'a> {
    pub tagged: &'a Tagged,
    pub machine: Machine,
    /// It tests an assertion, and so may have to wait for input.
    pub has_tests: bool,
}

pub fn plan(action: ActionId, tagged: &Tagged) -> Pass<'_> {
    let mut dfa = minimize(&end_early(&tagged.dfa, action));
    widen_loops(&mut dfa, &tagged.alphabet);
    let mut nodes = build::build(&dfa, &tagged.alphabet, &IdVec::filled(None, dfa.states.len()));
    vector_scans::add(&mut nodes);
    nodes.ids().for_each(|id| pass_unread(id, &mut nodes[id]));
    join_steps(&mut nodes);
    Pass { tagged, machine: lay_out(nodes), has_tests: dfa.has_tests() }
}

fn end_early(dfa: &Dfa, action: ActionId) -> Dfa {
    let moving = dfa.states.ids().filter(|&id| matches!(dfa.states[id].label, Label::Moves(_)));
    let mut is_settled = IdVec::filled(true, dfa.states.len());
    postorder(&reversed(&dfa.graph()), moving, &mut is_settled);
    let done = State { label: Label::Accept(action), edges: Vec::new() };
    let states = dfa.states.entries().map(|(id, state)| if is_settled[id] { &done } else { state });
    Dfa { states: states.cloned().gather() }
}

/// A symbol that cannot come may as well stay in the loop.
fn widen_loops(dfa: &mut Dfa, alphabet: &Alphabet) {
    for id in dfa.states.ids() {
        let state = &mut dfa.states[id];
        if state.successors().any(|next| next == id) {
            let edge = |class| {
                let target = state.target(class).or((Some(class) != alphabet.end).then_some(id))?;
                Some(Edge { class, target })
            };
            state.edges = alphabet.classes.ids().filter_map(edge).gather();
        }
    }
}

fn pass_unread(id: NodeId, node: &mut Node) {
    let Some(read) = node.as_read() else { return };
    let mut jumps = read.arms.iter().chain(&read.wide_arms).map(|arm| arm.jump);
    let (steps, next) = match (read.at_token_end, jumps.clone().next()) {
        (Some(next), _) if jumps.all(|jump| jump.node() == Some(id)) => {
            (vec![Step::ToTokenEnd], next)
        }
        (None, Some(next)) if jumps.all(|jump| jump.target == next.target) => {
            let symbol = if read.wide_arms.is_empty() { Step::Bytes(1) } else { Step::Character };
            (read.scan.iter().cloned().map(Step::Scan).chain([symbol]).gather(), next)
        }
        _ => return,
    };
    node.kind = NodeKind::Steps { steps, next };
}

/// `nodes` are numbered breadth-first, so the head of a chain comes before the rest.
fn join_steps(nodes: &mut Nodes) {
    let predecessors = reversed(&graph_of(nodes));
    for head in nodes.ids() {
        let NodeKind::Steps { mut steps, mut next } = nodes[head].kind.clone() else { continue };
        while let Some(inner) = next.node().filter(|&id| id != ENTRY && predecessors[id].len() == 1)
            && let NodeKind::Steps { steps: more, next: after } = &mut nodes[inner].kind
            && !more.is_empty()
        {
            for step in more.drain(..) {
                match (steps.last_mut(), step) {
                    (Some(Step::Bytes(count)), Step::Bytes(added)) => *count += added,
                    (_, step) => steps.push(step),
                }
            }
            next = *after;
        }
        nodes[head].kind = NodeKind::Steps { steps, next };
    }
}
