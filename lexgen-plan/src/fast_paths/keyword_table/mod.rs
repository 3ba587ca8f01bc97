//! The keyword table: [`extract`] takes fixed [`words`] out of the automaton, and [`perfect_hash`] gives
//! each a slot.

pub mod extract;
pub mod perfect_hash;
pub mod words;
