//! Showing and running an automaton, for the command, `export_dir` and the tests.

mod closer;
pub mod diagram;
pub mod export;
mod indentation;
pub mod interpret;
