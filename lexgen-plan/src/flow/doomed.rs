//! Finds the states that the runtime must track to stay linear.
//!
//! **Applies** when an attempt can pass an accepting state and then go round a cycle of states that
//! do not accept, since only then can it read without bound and still go back.
//!
//! The edges from an accepting state towards such a cycle get a guard. All states that an attempt
//! can pass from there until it accepts again are tracked, and get a function that takes one step.
//!
//! **Sound** because a guard only ends an attempt that those steps show would fail. It lies right
//! after a match, so the attempt has that match to go back to.

use super::build::{Guards, kind_of};
use super::nodes::{Jump, Node, Target, TrackedId};
use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::{Dfa, StateId};
use crate::support::gather::Gather;
use crate::support::graph::{cycles, membership, postorder, reversed};
use crate::support::index::{Id, IdVec};
use crate::support::order::Order;

/// Adds this automaton's tracked states to `steps`.
pub fn track(dfa: &Dfa, alphabet: &Alphabet, steps: &mut IdVec<TrackedId, Node>) -> Guards {
    let graph = dfa.graph();
    let is_undecided: IdVec<StateId, bool> =
        dfa.states.iter().map(|state| state.action().is_none()).gather();
    let accepting = dfa.states.ids().filter(|&state| !is_undecided[state]);
    let exits = accepting.flat_map(|state| graph[state].iter().copied());
    let past_a_match = postorder(&graph, exits, &mut is_undecided.clone());

    let on_cycles = cycles(&graph, &past_a_match).concat();
    let mut is_past_a_match = membership(&past_a_match, graph.len());
    let leading_to_cycles = postorder(&reversed(&graph), on_cycles, &mut is_past_a_match);
    let mut tracked =
        postorder(&graph, leading_to_cycles.iter().copied(), &mut is_undecided.clone());
    tracked.order();

    let mut numbers = IdVec::filled(None, dfa.states.len());
    for (offset, &state) in tracked.iter().enumerate() {
        numbers[state] = Some(TrackedId::new(steps.len() + offset));
    }
    for &state in &tracked {
        let jump = |to: StateId| Jump::to(numbers[to].map_or(Target::Untracked, Target::Tracked));
        steps.push(Node::new(String::new(), kind_of(dfa, alphabet, state, false, &jump)));
    }
    let mut guards = IdVec::filled(None, dfa.states.len());
    leading_to_cycles.iter().for_each(|&state| guards[state] = numbers[state]);
    guards
}
