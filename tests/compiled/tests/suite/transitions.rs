//! Every transition of each benchmark grammar's minimal DFA, through the compiled lexer.

use lexgen_compiled_tests::{LANGUAGES, language};
use lexgen_core::grammar::ModeId;
use lexgen_core::index::Id;
use lexgen_core::interpret::{Interpreter, Outcome};
use lexgen_testkit::Lexeme;

/// The blanks before and after a probe: it is all of the input, starts a block, or meets a block's edge.
const PADDINGS: [[usize; 2]; 4] = [[0, 0], [1, 90], [57, 90], [62, 90]];

#[test]
fn every_transition_gives_the_automatons_tokens() {
    for compiled in LANGUAGES {
        let analysis = crate::analyze(&language(compiled.name));
        let (grammar, automaton) = (&analysis.grammar, analysis.automaton.as_ref().unwrap());
        let (dfa, alphabet) = (&automaton.modes[ModeId(0)].minimal, &automaton.alphabet);
        let interpret = |text: &[u8]| {
            let lexemes = Interpreter::new(grammar, automaton, text).filter_map(|lexeme| {
                let variant = match lexeme.outcome {
                    Outcome::Action(action) => Some(grammar.actions[action].variant?.index()),
                    _ => None,
                };
                Some(Lexeme { variant, span: lexeme.span })
            });
            lexemes.collect::<Vec<_>>()
        };
        let paths = dfa.shortest_paths();
        // Missing edges count too: they are the transitions to the dead state.
        for (state, class) in dfa
            .states
            .ids()
            .flat_map(|state| alphabet.classes.ids().map(move |class| (state, class)))
        {
            let probe = alphabet.spell(&[paths.to(state), vec![class]].concat());
            // A big grammar has a hundred thousand transitions, so its paddings take turns.
            let step = if dfa.states.len() > 1000 { 2 } else { 1 };
            for [before, after] in PADDINGS.into_iter().skip(class.index() % step).step_by(step) {
                let opening: &[u8] = if before > 0 { b"," } else { b"" };
                let text = [opening, &b" ".repeat(before), &probe, &b" ".repeat(after)].concat();
                assert_eq!(
                    compiled.tokens(&text),
                    interpret(&text),
                    "{} on \"{}\"",
                    compiled.name,
                    text.escape_ascii()
                );
            }
        }
    }
}
