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
use crate::reading::pattern::Look;
use crate::support::gather::Gather;

pub fn sink(dfa: &Dfa, alphabet: &Alphabet) -> Dfa {
    let mut sunk = dfa.clone();
    if !dfa.states[START].is_test() {
        return sunk;
    }
    let edge = |class| Some(Edge { class, target: after(dfa, START, class, &mut sunk)? });
    let edges = alphabet.classes.ids().filter_map(edge).gather();
    sunk.states[START] = State { label: Label::Plain, edges };
    minimize(&sunk)
}

/// A sunk automaton as it is where no line starts, if that is another.
pub fn in_mid_line(sunk: &Dfa) -> Option<Dfa> {
    let is_anchor = |state: &State| {
        matches!(
            state.label,
            Label::Test(Condition::LookAtStart(Look::TextStart | Look::LineStart { .. }))
        )
    };
    let mut dfa = sunk.states.iter().any(is_anchor).then(|| sunk.clone())?;
    for state in dfa.states.iter_mut().filter(|state| is_anchor(state)) {
        let edges = |target| [YES, NO].map(|class| Edge { class, target }).into();
        state.edges = state.target(NO).map(edges).unwrap_or_default();
    }
    Some(minimize(&dfa))
}

/// The state after `class`, from `from`. It recurses once for each kind of assertion at most.
fn after(dfa: &Dfa, from: StateId, class: ClassId, sunk: &mut Dfa) -> Option<StateId> {
    let state = &dfa.states[from];
    let Label::Test(Condition::Look(look)) = state.label else { return state.target(class) };
    let [yes, no] = [YES, NO].map(|answer| after(dfa, state.target(answer)?, class, sunk));
    Some(sunk.states.push(State::test(Condition::LookAtStart(look), yes, no)))
}
