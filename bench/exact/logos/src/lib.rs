//! The rules of ../src/plain, for logos. Greedy patterns stand for `until` and for lazy repeats.

pub mod go;
pub mod javascript;
pub mod python;
