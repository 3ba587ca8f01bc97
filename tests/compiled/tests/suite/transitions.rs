//! Every transition of each benchmark grammar's minimal DFA, through the compiled lexer.

use lexgen_compiled_tests::{Compiled, LANGUAGES};
use lexgen_core::automata::automaton::Automaton;
use lexgen_core::inspect::interpret::{Interpreter, Outcome};
use lexgen_core::reading::grammar::{Grammar, ModeId};
use lexgen_core::support::index::Id;
use lexgen_testkit::Lexeme;

/// The blanks before and after a probe: it is all of the input, starts a block, or meets a block's edge.
const PADDINGS: [[usize; 2]; 4] = [[0, 0], [1, 90], [57, 90], [62, 90]];

#[test]
fn every_transition_gives_the_automatons_tokens() {
    for compiled in LANGUAGES {
        let analysis = crate::analyze(&compiled.spec());
        let (grammar, automaton) = (&analysis.grammar, analysis.automaton.as_ref().unwrap());
        grammar.modes.ids().for_each(|mode| cover(compiled, grammar, automaton, mode));
    }
}

fn cover(compiled: &Compiled, grammar: &Grammar, automaton: &Automaton, mode: ModeId) {
    let (dfa, alphabet) = (&automaton.modes[mode].minimal, &automaton.alphabet);
    let compare = |text: &[u8]| {
        let expected =
            Interpreter::new(grammar, automaton, text).in_mode(mode).filter_map(|lexeme| {
                let variant = match lexeme.outcome {
                    Outcome::Action(action) => Some(grammar.actions[action].variant?.index()),
                    _ => None,
                };
                Some(Lexeme::new(variant, lexeme.span))
            });
        let is_same = expected.eq(compiled.tokens_in_mode(text, mode.index()));
        assert!(is_same, "{} on \"{}\"", compiled.name, text.escape_ascii());
    };
    let paths = dfa.shortest_paths();
    // A big grammar has a hundred thousand transitions, so its paddings take turns.
    let step = if dfa.states.len() > 1000 { 2 } else { 1 };
    for state in dfa.states.ids() {
        // Missing edges count too: they are the transitions to the dead state.
        for class in alphabet.classes.ids() {
            let probe = alphabet.spell(&[paths.to(state), vec![class]].concat());
            for [before, after] in PADDINGS.into_iter().skip(class.index() % step).step_by(step) {
                let opening: &[u8] = if before > 0 { b"," } else { b"" };
                compare(&[opening, &b" ".repeat(before), &probe, &b" ".repeat(after)].concat());
            }
        }
    }
}
