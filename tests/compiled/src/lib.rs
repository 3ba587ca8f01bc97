//! The lexers that the build script made, each behind the same interface.
//!
//! `CASES` has each case twice, once from each front end. `LANGUAGES` has the benchmark's grammars.
//! `LARGE` has 2,000 keywords, and long literals. `RANDOM` has random grammars, named by their seeds.
//! So has `DECLARING`, with groups, closers, indentation and callbacks.

// clippy takes two skip rules with an option in common for one attribute given twice.
#![allow(clippy::duplicated_attributes)]

#[macro_use]
mod driver;
mod exercise;
mod pieces;

pub use driver::{Compiled, Driver};
pub use exercise::exercise;
pub use pieces::InPieces;

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
