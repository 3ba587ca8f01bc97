//! Random grammars through NFA, DFA and minimal DFA, against the oracle.

#![no_main]

#[path = "../../lexgen-core/tests/stages/compare.rs"]
mod compare;

use lexgen_testkit::{Oracle, Rng, random_input, random_spec};

libfuzzer_sys::fuzz_target!(|input: (u64, &str)| {
    let (seed, text) = input;
    let oracle = Oracle::new(random_spec(seed));
    let Some(stages) = compare::Stages::new(&oracle) else { return };
    stages.compare(text.as_bytes());
    stages.compare(&random_input(&oracle, &mut Rng::with_seed(seed), 150));
});
