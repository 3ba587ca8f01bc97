//! What the compiler behind `lexgen-rs` can tell of an automaton: its [`checks`], and ways to [`inspect`] it.
//! **Not for users**: all of it may change in any release.

#![forbid(unsafe_code)]

pub mod checks;
pub mod inspect;

use lexgen_automata::{automata, reading, support};
