//! The first stages of the compiler behind `lexgen-rs`: [`reading`] a grammar, and its [`automata`]. **Not for
//! users**: all of it may change in any release.

#![forbid(unsafe_code)]

pub mod automata;
pub mod reading;
pub mod support;
