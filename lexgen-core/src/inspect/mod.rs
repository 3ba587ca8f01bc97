//! Showing and running an automaton, for the command, `export_dir` and the tests.

pub mod diagram;
pub mod export;
pub mod interpret;
