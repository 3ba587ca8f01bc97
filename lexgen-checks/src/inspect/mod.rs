//! Showing and running an automaton, for the command, `export_dir` and the tests.

pub mod diagram;
pub mod export;
#[cfg(feature = "tools")]
pub mod interpret;
#[cfg(feature = "tools")]
pub mod opener;
