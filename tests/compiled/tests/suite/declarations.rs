use lexgen::internal::probe::work_of;
use lexgen_compiled_tests::DECLARING;
use lexgen_core::inspect::interpret::{Interpreter, Outcome};
use lexgen_testkit::{Cuts, Oracle, Rng, declaring_spec, random_input};

/// Four times the text may take little more than four times the steps.
#[test]
#[cfg_attr(feature = "random_only", ignore = "it is slow under an emulator")]
fn streams_take_linear_time_however_they_are_cut() {
    for lexer in DECLARING.iter().step_by(2) {
        let (oracle, rng) = (Oracle::new(lexer.spec()), &mut Rng::with_seed(5));
        // These two are the stated exceptions.
        let rules = &oracle.spec.rules;
        if rules.iter().any(|rule| {
            rule.effect.is_some() || rule.followed_by.is_some() || rule.not_followed_by.is_some()
        }) {
            continue;
        }
        for _ in 0..2 {
            let unit = random_input(&oracle, rng, 5);
            let [short, long] = [8_000, 32_000].map(|len| {
                let text = &unit.repeat(len / unit.len());
                let mut cuts = Cuts { text, longest: 40, fails: false, rng: rng.fork() };
                work_of(|| drop(lexer.streamed(&mut cuts))).steps
            });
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
        // The command adds these, and has a test of its own.
        spec.indentation = None;
        spec.rules.retain(|rule| rule.body.is_none());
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
