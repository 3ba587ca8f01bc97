//! The lexers that the build script made, each behind the same interface.
//!
//! `CASES` has each case twice, once from each front end. `LANGUAGES` has the benchmark's grammars.
//! `RANDOM` has random grammars, named by their seeds.

#[macro_use]
mod driver;
mod exercise;

pub use driver::{Compiled, Driver};
pub use exercise::{Cuts, exercise};

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

/// The benchmark's grammar of this name.
pub fn language(name: &str) -> lexgen_testkit::Spec {
    let path = format!("{}/../../bench/grammars/{name}.json", env!("CARGO_MANIFEST_DIR"));
    lexgen_testkit::Spec::from_json(
        &std::fs::read_to_string(path).expect("a grammar of the benchmark"),
    )
}
