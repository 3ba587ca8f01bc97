//! From a DFA's states to nodes.

use super::labels;
use super::nodes::{Arm, Jump, Node, NodeId, NodeKind, Nodes, Read, Step, Target, TrackedId};
use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::{Dfa, Label, NO, StateId, Transition, YES};
use crate::support::gather::Gather;
use crate::support::index::IdVec;
use crate::support::order::Order;
use crate::support::symbols::{SymbolSet, Unit};

/// For each state, its number if edges into it from accepting states need a guard.
pub type Guards = IdVec<StateId, Option<TrackedId>>;

pub fn build(dfa: &Dfa, alphabet: &Alphabet, guards: &Guards) -> Nodes {
    let node = |(from, name): (StateId, String)| {
        let jump = |to: StateId| {
            let target = match dfa.states[to].action() {
                Some(action) if dfa.states[to].edges.is_empty() => Target::Accept(action),
                _ => Target::Node(NodeId(to.0)),
            };
            Jump { guard: dfa.states[from].action().and(guards[to]), ..Jump::to(target) }
        };
        Node::new(name, kind_of(dfa, alphabet, from, true, &jump))
    };
    dfa.states.ids().zip(labels::names(dfa, alphabet)).map(node).gather()
}

/// With `may_split_characters`, a loop that takes every character outside ASCII takes their bytes one
/// by one. No other arm matches such a byte, so the loop is never left inside a character.
pub fn kind_of(
    dfa: &Dfa,
    alphabet: &Alphabet,
    from: StateId,
    may_split_characters: bool,
    jump: &dyn Fn(StateId) -> Jump,
) -> NodeKind {
    let state = &dfa.states[from];
    if let Label::Test(condition) = state.label {
        return NodeKind::Test {
            condition,
            yes: state.target(YES).map(jump),
            no: state.target(NO).map(jump),
        };
    }
    if let (Label::Moves(moves), Some(next)) = (state.label, state.target(YES)) {
        return NodeKind::Steps { steps: vec![Step::Moves(moves)], next: jump(next) };
    }
    let wide = match alphabet.unit {
        Unit::Char => SymbolSet::range(0x80, char::MAX.into()),
        Unit::Byte => SymbolSet::default(),
    };
    let (mut arms, mut wide_arms) = (Vec::new(), Vec::new());
    for Transition { symbols, target } in state.transitions(alphabet) {
        let (mut bytes, mut characters) = match symbols.is_ascii() {
            true => (symbols, SymbolSet::default()),
            false => (symbols.difference(&wide), symbols.intersection(&wide)),
        };
        if may_split_characters && target == from && !wide.is_empty() && characters == wide {
            (bytes, characters) =
                (bytes.union(&SymbolSet::range(0x80, 0xFF)), SymbolSet::default());
        }
        for (arms, symbols) in [(&mut arms, bytes), (&mut wide_arms, characters)] {
            if !symbols.is_empty() {
                arms.push(Arm { symbols, jump: jump(target) });
            }
        }
    }
    // The last arm may need no test, so let it be the costliest.
    wide_arms.order_by_key(|arm: &Arm| arm.symbols.ranges().len());
    let is_wide_total = wide_arms.iter().map(|arm| arm.symbols.len()).sum::<usize>() == wide.len();
    let saves =
        state.action().is_some() && state.successors().any(|to| dfa.states[to].action().is_none());
    NodeKind::Read(Read {
        state: from,
        accept: state.action(),
        is_blank: state.is_blank(),
        saves,
        scan: None,
        shortcut: None,
        arms,
        likely_arms: 0,
        wide_arms,
        is_wide_total,
        at_token_end: alphabet.end.and_then(|end| state.target(end)).map(jump),
    })
}
