//! The model-based test, on each kind of grammar. `scripts/test-model` runs it on many more.

use std::path::Path;

use lexgen_compiled_tests::{
    Compiled, Contestant, DECLARING, Failure, LANGUAGES, RANDOM, SMALLER, run,
};
use lexgen_testkit::{Rng, Trial, random_calls, random_input};

/// Where a failure is left, for the script to shrink its grammars.
const FAILURE: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/failure.json");

fn report(failure: &Failure) -> ! {
    let note = failure.trial.write(Path::new(FAILURE)).map_or("", |()| FAILURE);
    panic!("{note}\n{}", failure.report)
}

/// Each grammar changes to the next that reads the same type of text.
fn check(grammars: &'static [Compiled], rounds: usize) {
    let all = Vec::from_iter(grammars.iter().map(Contestant::new));
    for (index, first) in all.iter().enumerate() {
        let mut others = all.iter().cycle().skip(index + 1);
        let second = others.find(|other| other.oracle.spec.is_bytes == first.oracle.spec.is_bytes);
        let (pair, rng) = ([first, second.unwrap()], &mut Rng::with_seed(index as u64));
        for round in 0..rounds {
            let len = [0, 10, 30, 100, 200, 5, 600][round % 7];
            let mut text = random_input(&first.oracle, rng, len);
            if round % 3 == 0 {
                text.extend(random_input(&pair[1].oracle, rng, len / 2));
            }
            let calls = random_calls(rng, [0, 8, 30, 100][round % 4]);
            run(pair, &text, &calls, round % 5 == 0).unwrap_or_else(|failure| report(&failure));
        }
    }
}

#[test]
fn plain_grammars_agree_with_the_model() {
    check(RANDOM, 28);
}

#[test]
fn declaring_grammars_agree_with_the_model() {
    check(DECLARING, 56);
}

#[test]
#[cfg_attr(feature = "random_only", ignore = "they are left out")]
fn benchmark_grammars_agree_with_the_model() {
    check(LANGUAGES, 14);
}

/// It fails if a smaller pair does, and leaves that in the file.
#[test]
#[ignore = "scripts/test-model runs it after a failure"]
fn no_smaller_grammar_fails() {
    let Trial { text, calls, is_debug, .. } = Trial::read(Path::new(FAILURE));
    for pair in SMALLER.as_chunks().0 {
        let [first, second] = pair.each_ref().map(Contestant::new);
        run([&first, &second], &text, &calls, is_debug).unwrap_or_else(|failure| report(&failure));
    }
}
