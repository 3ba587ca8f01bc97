//! Finds each planned state in the minimal DFA, so that code and diagrams use the same numbers.
//!
//! The two differ where keywords have left and where anchors have moved. A state then stands for
//! several, and gets the number of the one that is most like it.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::automata::dfa::{Dfa, START, StateId};
use crate::support::index::IdVec;

pub fn in_minimal(planned: &Dfa, minimal: &Dfa) -> IdVec<StateId, StateId> {
    if planned == minimal {
        return planned.states.ids().collect();
    }
    let mut numbers = IdVec::filled(START, planned.states.len());
    let mut likenesses = IdVec::filled(0, planned.states.len());
    let (mut open, mut seen) = (VecDeque::from([(START, START)]), FxHashSet::default());
    while let Some((own_id, other_id)) = open.pop_front() {
        let (own, other) = (&planned.states[own_id], &minimal.states[other_id]);
        let mut visit = |pair| open.extend(seen.insert(pair).then_some(pair));
        if own.is_test() && own.label != other.label {
            own.successors().for_each(|next| visit((next, other_id)));
        } else if other.is_test() && own.label != other.label {
            other.successors().for_each(|next| visit((own_id, next)));
        } else {
            let loops_alike = own.successors().any(|next| next == own_id)
                == other.successors().any(|next| next == other_id);
            let likeness = 1 + 2 * u8::from(own.label == other.label) + u8::from(loops_alike);
            if likeness > likenesses[own_id] {
                (numbers[own_id], likenesses[own_id]) = (other_id, likeness);
            }
            for edge in &own.edges {
                other.target(edge.class).into_iter().for_each(|next| visit((edge.target, next)));
            }
        }
    }
    numbers
}
