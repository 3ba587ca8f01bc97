//! Showing and running an automaton, for the command, `export_dir` and the tests.

#[cfg(feature = "tools")]
mod closer;
pub mod diagram;
pub mod export;
#[cfg(feature = "tools")]
pub mod interpret;
