//! Any input, calls and cuts into compiled lexers, against the oracle.

#![no_main]

use std::cell::OnceCell;

use lexgen_compiled_tests::{LANGUAGES, RANDOM, exercise};
use lexgen_testkit::{Cuts, Oracle, Rng};

thread_local! {
    static ORACLES: Vec<OnceCell<Oracle>> = LANGUAGES.iter().chain(RANDOM).map(|_| OnceCell::new()).collect();
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, seed, bytes @ ..] = data else { return };
    let index = usize::from(*choice) % (LANGUAGES.len() + RANDOM.len());
    let compiled = LANGUAGES.iter().chain(RANDOM).nth(index).unwrap();
    ORACLES.with(|oracles| {
        let oracle = oracles[index].get_or_init(|| Oracle::new(compiled.spec()));
        // In a box of its own size, so that the sanitizer sees a read outside it.
        let text: Box<[u8]> = if oracle.spec.is_bytes {
            bytes.into()
        } else {
            String::from_utf8_lossy(bytes).as_bytes().into()
        };
        let (mut rng, expected) = (Rng::with_seed((*seed).into()), oracle.tokens(&text));
        assert_eq!(compiled.tokens(&text), expected, "{}", compiled.name);
        exercise(compiled, oracle, &text, &mut rng);
        let streamed = (compiled.stream)(&mut Cuts {
            text: &text,
            longest: usize::from(*seed) + 1,
            fails: false,
            rng,
        });
        assert_eq!(streamed, expected, "{} as a stream", compiled.name);
    });
});
