use lexgen::internal::probe::{IS_DEBUG, work_of};
use lexgen_compiled_tests::DECLARING;
use lexgen_core::inspect::interpret::{Interpreter, Outcome};
use lexgen_testkit::{Lexeme, Oracle, Rng, declaring_spec, random_input};

#[test]
fn every_way_in_pieces_agrees_with_the_oracle() {
    for lexer in DECLARING {
        let (oracle, rng) = (Oracle::new(lexer.whole.spec()), &mut Rng::with_seed(3));
        for round in 0..12 {
            IS_DEBUG.set(round >= 8);
            let text = random_input(&oracle, rng, [0, 20, 150, 600][round % 4]);
            let expected = oracle.tokens(&text);
            let ways = [
                ("feed", lexer.feed),
                ("stream", lexer.failing_stream),
                ("resumed", lexer.resumed),
                ("parallel", lexer.parallel),
            ];
            for ((name, way), longest) in
                ways.into_iter().flat_map(|way| [1, 9, 200].map(|longest| (way, longest)))
            {
                let tokens = way(&text, longest, rng);
                // A resumed lexer cannot span blanks that came before its text.
                let is_same = |(token, expected): &(&Lexeme, &Lexeme)| {
                    let is_clipped = name == "resumed"
                        && token.variant == oracle.variant("Indent")
                        && token.variant.is_some();
                    token == expected
                        || is_clipped
                            && token.variant == expected.variant
                            && token.span.start > expected.span.start
                };
                let difference = tokens.iter().zip(&expected).find(|pair| !is_same(pair));
                assert!(
                    difference.is_none() && tokens.len() == expected.len(),
                    "{difference:?} by {name} with cuts up to {longest} in {}\n{}on \"{}\"",
                    lexer.whole.name,
                    oracle.spec.to_enum(),
                    text.escape_ascii()
                );
            }
        }
    }
}

/// Four times the text may take little more than four times the steps.
#[test]
#[cfg_attr(feature = "random_only", ignore = "it is slow under an emulator")]
fn feeds_and_streams_take_linear_time_however_they_are_cut() {
    for lexer in DECLARING.iter().step_by(2) {
        let (oracle, rng) = (Oracle::new(lexer.whole.spec()), &mut Rng::with_seed(5));
        // These two are the stated exceptions.
        let rules = &oracle.spec.rules;
        if rules.iter().any(|rule| {
            rule.effect.is_some() || rule.followed_by.is_some() || rule.not_followed_by.is_some()
        }) {
            continue;
        }
        for way in [lexer.feed, lexer.failing_stream] {
            let unit = random_input(&oracle, rng, 5);
            let [short, long] = [8_000, 32_000]
                .map(|len| work_of(|| drop(way(&unit.repeat(len / unit.len()), 40, rng))).steps);
            assert!(
                long <= 6 * short,
                "{short} and {long} steps on \"{}\" in\n{}",
                unit.escape_ascii(),
                oracle.spec.to_enum()
            );
        }
    }
}

#[test]
#[cfg_attr(feature = "random_only", ignore = "it runs no compiled lexer")]
fn the_interpreter_agrees_with_the_oracle_on_declarations() {
    for seed in 0..300 {
        let mut spec = declaring_spec(seed);
        spec.rules.iter_mut().for_each(|rule| rule.effect = None);
        let (analysis, oracle) = (crate::analyze(&spec), Oracle::new(spec));
        let automaton =
            analysis.automaton.as_ref().unwrap_or_else(|| panic!("{}", oracle.spec.to_enum()));
        let text = random_input(&oracle, &mut Rng::with_seed(seed), 200);
        let tokens =
            Interpreter::new(&analysis.grammar, automaton, &text).filter_map(|lexeme| match lexeme
                .outcome
            {
                Outcome::Action(action) => {
                    Some((Some(analysis.grammar.actions[action].variant?.0 as usize), lexeme.span))
                }
                _ => Some((None, lexeme.span)),
            });
        let expected = oracle.tokens(&text).into_iter().map(|lexeme| (lexeme.variant, lexeme.span));
        assert_eq!(
            Vec::from_iter(tokens),
            Vec::from_iter(expected),
            "{}on \"{}\"",
            oracle.spec.to_enum(),
            text.escape_ascii()
        );
    }
}
