//! The first half of the compiler behind `lexgen-rs`: [`reading`] a grammar, and its [`automata`]. **Not for
//! users**: all of it may change in any release.
//!
//! `lexgen-core` has the rest. As two crates, they keep two cores busy in a user's first build.

#![forbid(unsafe_code)]

pub mod automata;
pub mod reading;
pub mod support;
