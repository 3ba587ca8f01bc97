//! Moves the tests that open an attempt behind its first symbol.
//!
//! **Applies** when a rule starts with an assertion, so that the start state is a test.
//!
//! **Pays** because only the symbols that such a rule can start with are then tested, and the start
//! state reads again, as the other fast paths need.
//!
//! **Sound** because the moved tests still look at the token's start. If one fails, a symbol has
//! been read in vain, but an error covers one symbol anyway.

use crate::automata::alphabet::{Alphabet, ClassId};
use crate::automata::dfa::{Dfa, Edge, Label, NO, START, State, StateId, YES};
use crate::automata::minimize::minimize;
use crate::automata::nfa::Condition;

pub fn sink(dfa: &Dfa, alphabet: &Alphabet) -> Dfa {
    let mut sunk = dfa.clone();
    if !dfa.states[START].is_test() {
        return sunk;
    }
    let edge = |class| Some(Edge { class, target: after(dfa, START, class, &mut sunk)? });
    let edges = alphabet.classes.ids().filter_map(edge).collect();
    sunk.states[START] = State { label: Label::Plain, edges };
    minimize(&sunk)
}

/// The state after `class`, from `from`. It recurses once for each kind of assertion at most.
fn after(dfa: &Dfa, from: StateId, class: ClassId, sunk: &mut Dfa) -> Option<StateId> {
    let state = &dfa.states[from];
    let Label::Test(Condition::Look(look)) = state.label else { return state.target(class) };
    let edge = |answer| {
        Some(Edge { class: answer, target: after(dfa, state.target(answer)?, class, sunk)? })
    };
    let edges = [YES, NO].into_iter().filter_map(edge).collect();
    Some(sunk.states.push(State { label: Label::Test(Condition::LookAtStart(look)), edges }))
}
