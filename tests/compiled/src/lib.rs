//! The lexers that the build script made, each behind the same interface, and the model-based test.
//!
//! `CASES` has each case twice, once from each front end. `LANGUAGES` has the benchmark's grammars.
//! `LARGE` has 2,000 keywords, and long literals. `RANDOM` has random grammars, named by their seeds.
//! So has `DECLARING`, with groups, closers, indentation and callbacks. `SMALLER` has pairs with which
//! to try a failure again.

// clippy takes two skip rules with an option in common for one attribute given twice.
#![allow(clippy::duplicated_attributes)]

#[macro_use]
mod macros;

mod driver;
mod model;

pub use driver::{Compiled, Lexers};
pub use model::{Contestant, Failure, run};

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
