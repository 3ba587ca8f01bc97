//! Any input, with random calls and cuts, into compiled lexers, against the model.

#![no_main]

use std::cell::OnceCell;

use lexgen_compiled_tests::{Compiled, Contestant, DECLARING, LANGUAGES, RANDOM, run};
use lexgen_testkit::{Rng, random_calls};

thread_local! {
    static ALL: Vec<(&'static Compiled, OnceCell<Contestant>)> =
        LANGUAGES.iter().chain(RANDOM).chain(DECLARING).map(|each| (each, OnceCell::new())).collect();
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[first, second, seed, ref bytes @ ..] = data else { return };
    ALL.with(|all| {
        let pair = [first, second].map(|choice| {
            let (compiled, contestant) = &all[usize::from(choice) % all.len()];
            contestant.get_or_init(|| Contestant::new(compiled))
        });
        // In a box of its own size, so that the sanitizer sees a read outside it.
        let text: Box<[u8]> = match pair[0].oracle.spec.is_bytes {
            true => bytes.into(),
            false => String::from_utf8_lossy(bytes).as_bytes().into(),
        };
        let calls = random_calls(&mut Rng::with_seed(seed.into()), usize::from(seed % 64));
        if let Err(failure) = run(pair, &text, &calls, seed % 5 == 0) {
            panic!("{}", failure.report);
        }
    });
});
