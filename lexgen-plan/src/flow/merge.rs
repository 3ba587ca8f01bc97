//! One minimal automaton for several modes.
//!
//! Its start reads a symbol, and only then tests the mode, if the modes differ on that symbol. So most
//! tokens take no branch on the mode, and a state that two modes agree on is there once.
//!
//! **Sound** because each answer leads to the state that its mode would be in. If a mode has none, a
//! symbol has been read in vain, but an error covers one symbol anyway.

use crate::automata::alphabet::{Alphabet, ClassId};
use crate::automata::dfa::{Dfa, Edge, Label, MovesId, START, State, StateId};
use crate::automata::minimize::minimize;
use crate::automata::nfa::{Condition, ModeSet};
use crate::reading::grammar::ModeId;
use crate::support::gather::{Collection, Gather};
use crate::support::index::Id;
use crate::support::order::grouped;

/// The start of each of the `automata` reads a symbol.
pub fn merge(automata: &[(ModeId, &Dfa)], alphabet: &Alphabet) -> Dfa {
    if let [(_, only)] = automata {
        return (*only).clone();
    }
    let mut joint = minimize(&side_by_side(automata));
    let starts = Vec::of(
        automata.iter().map(|&(mode, _)| (mode, joint.states[START].target(ClassId(mode.0)))),
    );
    let edge = |class| {
        let target = |start: Option<StateId>| joint.states[start?].target(class);
        let mut ways = grouped(starts.iter().map(|&(mode, start)| (target(start), mode)));
        // The last way needs no test.
        let last = ways.iter().position(|way| way.0.is_none()).unwrap_or(0);
        let mut rest = ways.remove(last).0;
        for (target, modes) in ways {
            let condition = Condition::Mode(ModeSet::of(&modes));
            rest = Some(joint.states.push(State::test(condition, target, rest)));
        }
        Some(Edge { class, target: rest? })
    };
    let edges = alphabet.classes.ids().filter_map(edge).gather();
    joint.states[START] = State { label: Label::Plain, edges };
    minimize(&joint)
}

/// All their states, under a start that leads to each mode's by its number.
fn side_by_side(automata: &[(ModeId, &Dfa)]) -> Dfa {
    let mut all = Dfa::default();
    // No other state has this label, so none merges with it.
    all.states.push(State { label: Label::Moves(MovesId(0)), edges: Vec::new() });
    for &(mode, dfa) in automata {
        let offset = all.states.len();
        let shift =
            |edge: &Edge| Edge { target: StateId::new(offset + edge.target.index()), ..*edge };
        all.states[START].edges.push(shift(&Edge { class: ClassId(mode.0), target: START }));
        for State { label, edges } in dfa.states.iter() {
            all.states.push(State { label: *label, edges: edges.iter().map(shift).gather() });
        }
    }
    all
}
