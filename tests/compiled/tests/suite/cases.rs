use lexgen_compiled_tests::CASES;
use lexgen_testkit::{Case, Cuts, Rng};

fn check(file: &str) {
    let json = std::fs::read_to_string(format!("{}/cases/{file}.json", env!("CARGO_MANIFEST_DIR")))
        .unwrap();
    for case in Case::list(&json) {
        let name = format!("{file}/{}", case.name);
        let front_ends: Vec<_> = CASES.iter().filter(|compiled| compiled.name == name).collect();
        assert_eq!(front_ends.len(), 2, "{name}");
        for compiled in front_ends {
            let (text, variants) = (case.input.as_bytes(), case.spec.variants());
            let tokens = compiled.tokens(text);
            let named = tokens.iter().map(|lexeme| {
                [
                    lexeme.variant.map_or("ERROR", |index| variants[index]),
                    &case.input[lexeme.span.clone()],
                ]
            });
            assert_eq!(case.tokens, named.collect::<Vec<_>>(), "{name}");
            let streamed = compiled.streamed(&mut Cuts {
                text,
                longest: 1,
                fails: false,
                rng: Rng::with_seed(0),
            });
            assert_eq!(streamed, tokens, "{name} as a stream");
        }
    }
}

#[test]
fn basics() {
    check("basics");
}

#[test]
fn pitfalls() {
    check("pitfalls");
}

#[test]
fn features() {
    check("features");
}

#[test]
fn regressions() {
    check("regressions");
}
