//! Runs the NFA, the DFA and the minimal DFA of one grammar beside the oracle. A fuzz target uses it too.

use std::collections::HashSet;

use lexgen_core::automata::automaton::Automaton;
use lexgen_core::automata::dfa::Dfa;
use lexgen_core::automata::nfa::{Fragment, NfaState, Policy};
use lexgen_core::automata::runner::Runner;
use lexgen_core::inspect::interpret::{Interpreter, Outcome};
use lexgen_core::reading::grammar::{ActionId, Grammar};
use lexgen_core::reading::rules::EmptyMatch;
use lexgen_core::support::index::Id;
use lexgen_testkit::{Lexeme, Oracle};

pub struct Stages<'a> {
    oracle: &'a Oracle,
    grammar: Grammar,
    automaton: Automaton,
}

impl<'a> Stages<'a> {
    /// `None` if the grammar is past a limit, as a few random ones are.
    pub fn new(oracle: &'a Oracle) -> Option<Self> {
        let text = oracle.spec.to_enum();
        let analysis = lexgen_core::analyze(&syn::parse_str(&text).unwrap(), EmptyMatch::Refuse);
        let mut errors = analysis.diagnostics.iter().filter(|it| it.is_error());
        assert!(
            errors.all(|it| it.message.contains("the limit is")),
            "{text}{:?}",
            analysis.diagnostics
        );
        let automaton = analysis.automaton?;
        automaton.modes.iter().for_each(|mode| assert!(is_minimal(&mode.minimal), "{text}"));
        Some(Self { oracle, grammar: analysis.grammar, automaton })
    }

    pub fn compare(&self, text: &[u8]) {
        let Self { oracle, grammar, automaton } = self;
        let context = || format!("{}on \"{}\"", oracle.spec.to_enum(), text.escape_ascii());
        let (runner, mut tokens) = (Runner::new(automaton, text), Vec::new());
        for lexeme in Interpreter::new(grammar, automaton, text) {
            let (mode, start) = (&automaton.modes[lexeme.mode], lexeme.span.start);
            let best = |dfa| {
                runner.attempt(dfa, start, &mut drop).best.map(|best| (best.end, best.action))
            };
            assert_eq!(best(&mode.subsets.dfa), best(&mode.minimal), "the DFA of {}", context());
            let fragments = mode.fragments.iter().map(|&id| &automaton.nfa.fragments[id]);
            assert_eq!(
                self.simulate(&runner, fragments, start),
                best(&mode.minimal),
                "the NFA of {}",
                context()
            );

            let variant = match lexeme.outcome {
                Outcome::Action(action) => {
                    grammar.actions[action].variant.map(|variant| Some(variant.index()))
                }
                _ => Some(None),
            };
            tokens.extend(variant.map(|variant| Lexeme::new(variant, lexeme.span)));
        }
        assert_eq!(tokens, oracle.tokens(text), "{}", context());
    }

    fn simulate<'f>(
        &self,
        runner: &Runner<'_>,
        fragments: impl Iterator<Item = &'f Fragment>,
        start: usize,
    ) -> Option<(usize, ActionId)> {
        let matches = fragments
            .filter_map(|fragment| Some((self.last_end(runner, fragment, start)?, fragment)));
        matches
            .max_by_key(|(end, fragment)| (*end, fragment.rank))
            .map(|(end, fragment)| (end, fragment.action))
    }

    /// Follows all paths of one rule at once, in order of preference.
    fn last_end(&self, runner: &Runner<'_>, fragment: &Fragment, start: usize) -> Option<usize> {
        let (nfa, mut open, mut pos, mut end) =
            (&self.automaton.nfa, vec![fragment.start], start, None);
        while !open.is_empty() {
            let (symbol, mut seen, mut moved) = (runner.symbol_at(pos), HashSet::new(), Vec::new());
            let (mut accepts, mut is_vetoed) = (false, false);
            while let Some(id) = open.pop().filter(|_| !accepts || fragment.policy == Policy::All) {
                match &nfa.states[id] {
                    _ if !seen.insert(id) => {}
                    NfaState::Consume { set, next } => moved.extend(
                        symbol
                            .filter(|&(symbol, _)| nfa.pool.sets[*set].contains(symbol))
                            .map(|_| *next),
                    ),
                    NfaState::Split(branches) => open.extend(branches.iter().rev()),
                    NfaState::Test { condition, expected, next } => open.extend(
                        (runner.holds(*condition, start, pos) == *expected).then_some(next),
                    ),
                    NfaState::Accept => accepts = true,
                    NfaState::Veto => is_vetoed = true,
                    NfaState::Tag { .. } => unreachable!("only the automata of groups have tags"),
                }
            }
            end = (accepts && !is_vetoed).then_some(pos).or(end);
            pos += symbol.map_or(0, |(_, len)| len);
            open = moved.into_iter().rev().collect();
        }
        end
    }
}

/// Moore's algorithm, which is slow and plain, finds no two states alike.
fn is_minimal(dfa: &Dfa) -> bool {
    let mut blocks = vec![0; dfa.states.len()];
    loop {
        let mut numbers = std::collections::HashMap::new();
        let refined = Vec::from_iter(dfa.states.iter().map(|state| {
            let edges = Vec::from_iter(
                state.edges.iter().map(|edge| (edge.class, blocks[edge.target.index()])),
            );
            let count = numbers.len();
            *numbers.entry((state.label, edges)).or_insert(count)
        }));
        if refined == blocks {
            return numbers.len() == dfa.states.len();
        }
        blocks = refined;
    }
}
