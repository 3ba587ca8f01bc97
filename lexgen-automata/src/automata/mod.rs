//! From rules to minimal automata: [`nfa`], [`alphabet`], [`determinize`] and [`minimize`], which
//! [`automaton`] runs in turn.

pub mod alphabet;
pub mod automaton;
pub mod determinize;
pub mod dfa;
pub mod groups;
pub mod minimize;
pub mod nfa;
pub mod runner;
pub mod tagged;
