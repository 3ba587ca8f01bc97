//! Finds each planned state in the minimal DFA, so that code and diagrams use the same numbers.
//!
//! The two differ where keywords have left and where anchors have moved. A state then stands for
//! several, and gets the number of the one that is most like it.

use std::collections::VecDeque;

use crate::automata::dfa::{Dfa, Label, NO, START, State, StateId, YES};
use crate::automata::nfa::Condition;
use crate::reading::grammar::ModeId;
use crate::support::gather::Gather;
use crate::support::index::IdVec;
use crate::support::map::Set;

/// `None` for a state that `mode` never enters.
pub fn in_minimal(planned: &Dfa, mode: ModeId, minimal: &Dfa) -> IdVec<StateId, Option<StateId>> {
    let is_same = |(a, b): (&State, &State)| a.edges == b.edges && a.action() == b.action();
    if planned.states.len() == minimal.states.len()
        && planned.states.iter().zip(minimal.states.iter()).all(is_same)
    {
        return planned.states.ids().map(Some).gather();
    }
    let mut numbers = IdVec::filled(None, planned.states.len());
    let mut likenesses = IdVec::filled(0, planned.states.len());
    let (mut open, mut seen) = (VecDeque::from([(START, START)]), Set::default());
    while let Some((own_id, other_id)) = open.pop_front() {
        let (own, other) = (&planned.states[own_id], &minimal.states[other_id]);
        let mut visit = |pair| open.extend(seen.insert(pair).then_some(pair));
        if let Label::Test(Condition::Mode(modes)) = own.label {
            let next = own.target(if modes.contains(mode) { YES } else { NO });
            next.into_iter().for_each(|next| visit((next, other_id)));
        } else if own.is_test() && own.label != other.label {
            own.successors().for_each(|next| visit((next, other_id)));
        } else if other.is_test() && own.label != other.label {
            other.successors().for_each(|next| visit((own_id, next)));
        } else {
            let loops_alike = own.successors().any(|next| next == own_id)
                == other.successors().any(|next| next == other_id);
            let likeness = 1 + 2 * u8::from(own.action() == other.action()) + u8::from(loops_alike);
            if likeness > likenesses[own_id] {
                (numbers[own_id], likenesses[own_id]) = (Some(other_id), likeness);
            }
            for edge in &own.edges {
                other.target(edge.class).into_iter().for_each(|next| visit((edge.target, next)));
            }
        }
    }
    numbers
}
