//! Algorithms on directed graphs. None of them recurses.

use crate::support::gather::Gather;
use crate::support::index::{Id, IdVec};

/// The successors of each node.
pub type Graph<I> = IdVec<I, Vec<I>>;

pub fn reversed<I: Id>(graph: &Graph<I>) -> Graph<I> {
    let mut reversed = IdVec::filled(Vec::new(), graph.len());
    for (from, successors) in graph.entries() {
        successors.iter().for_each(|&to| reversed[to].push(from));
    }
    reversed
}

/// The nodes that `roots` reach, themselves included, each after all that it discovered.
/// It goes only through nodes that `is_open`, and closes them.
pub fn postorder<I: Id>(
    graph: &Graph<I>,
    roots: impl IntoIterator<Item = I>,
    is_open: &mut IdVec<I, bool>,
) -> Vec<I> {
    let (mut order, mut stack) = (Vec::new(), Vec::new());
    for root in roots {
        if std::mem::take(&mut is_open[root]) {
            stack.push((root, graph[root].iter()));
        }
        while let Some((node, successors)) = stack.last_mut() {
            match successors.next() {
                Some(&next) if std::mem::take(&mut is_open[next]) => {
                    stack.push((next, graph[next].iter()))
                }
                Some(_) => {}
                None => {
                    order.push(*node);
                    stack.pop();
                }
            }
        }
    }
    order
}

/// The same, through all nodes.
pub fn reachable<I: Id>(graph: &Graph<I>, roots: impl IntoIterator<Item = I>) -> Vec<I> {
    postorder(graph, roots, &mut IdVec::filled(true, graph.len()))
}

pub fn membership<I: Id>(nodes: &[I], len: usize) -> IdVec<I, bool> {
    let mut is_member = IdVec::filled(false, len);
    nodes.iter().for_each(|&node| is_member[node] = true);
    is_member
}

/// The strongly connected components among `nodes` that have a cycle, by Kosaraju's algorithm.
pub fn cycles<I: Id + PartialEq>(graph: &Graph<I>, nodes: &[I]) -> Vec<Vec<I>> {
    let mut is_open = membership(nodes, graph.len());
    let order = postorder(graph, nodes.iter().copied(), &mut is_open.clone());
    let backwards = reversed(graph);
    let components =
        order.into_iter().rev().map(|root| postorder(&backwards, [root], &mut is_open));
    let has_cycle = |component: &Vec<I>| match component[..] {
        [] => false,
        [only] => graph[only].contains(&only),
        _ => true,
    };
    components.filter(has_cycle).gather()
}
