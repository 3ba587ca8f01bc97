//! Shortest inputs that reach given states.
//!
//! With tests in the automaton, a path may assume answers that no input gives: nothing is followed
//! by both `x` and `y`. So the search runs the automaton together with each context that it has
//! made an assumption about, until all of these have come true.

use std::collections::VecDeque;

use crate::automata::alphabet::ClassId;
use crate::automata::automaton::Automaton;
use crate::automata::dfa::{Dfa, Label, NO, START, StateId, YES};
use crate::automata::nfa::Condition;
use crate::reading::pattern::{Neighbour, word_characters};
use crate::reading::rules::ContextId;
use crate::support::gather::Collection;
use crate::support::graph;
use crate::support::index::IdVec;
use crate::support::map::Set;
use crate::support::order::distinct;
use crate::support::symbols::{SymbolSet, Unit};

/// Past this many steps, the states not yet reached are taken to be reachable.
const MAX_STEPS: usize = 300_000;

pub struct Witness {
    pub state: StateId,
    /// `None` if the search has found none. Then any path to `state` is taken to serve.
    pub example: Option<Example>,
}

#[derive(Clone)]
pub struct Example {
    pub token: Vec<u8>,
    /// What must follow the token.
    pub after: Vec<u8>,
}

/// A witness for each of the `wanted` states that some input reaches, shortest first.
pub fn find(automaton: &Automaton, dfa: &Dfa, wanted: &[StateId]) -> Vec<Witness> {
    if wanted.is_empty() {
        return Vec::new();
    }
    let mut search = Search {
        automaton,
        dfa,
        is_wanted: graph::membership(wanted, dfa.states.len()),
        witnesses: Vec::new(),
    };
    if !dfa.has_tests() || !search.run() {
        // States are numbered breadth-first, so these come shortest first too.
        let rest = wanted.iter().filter(|&&state| search.is_wanted[state]);
        search.witnesses.add_all(rest.map(|&state| Witness { state, example: None }));
    }
    search.witnesses
}

struct Search<'a> {
    automaton: &'a Automaton,
    dfa: &'a Dfa,
    is_wanted: IdVec<StateId, bool>,
    witnesses: Vec<Witness>,
}

/// A symbol that stands for all that no rule or assertion can tell from it.
#[derive(Clone, Copy)]
struct Letter {
    symbol: u32,
    class: ClassId,
    neighbour: Neighbour,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Situation {
    state: StateId,
    /// The token has ended in `state`, and only assumptions are still open.
    has_ended: bool,
    before: Neighbour,
    assumptions: Vec<Assumption>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Assumption {
    context: ContextId,
    state: StateId,
    matches: bool,
}

struct Visit {
    situation: Situation,
    symbols: Vec<u32>,
    /// How many of the symbols are the token's. Until it ends, all are.
    token_len: usize,
}

impl Situation {
    /// The token has ended, and nothing more must follow it. At the end of the input, a context that
    /// is still open does not match.
    fn is_settled(&self, after: Neighbour) -> bool {
        let comes_true = |open: &Assumption| after == Neighbour::Edge && !open.matches;
        self.has_ended && self.assumptions.iter().all(comes_true)
    }
}

impl Search<'_> {
    /// Whether the search was complete.
    fn run(&mut self) -> bool {
        use Neighbour::*;
        let (letters, unit) = (letters(self.automaton), self.automaton.alphabet.unit);
        let start = |before| Visit {
            situation: Situation {
                state: START,
                has_ended: false,
                before,
                assumptions: Vec::new(),
            },
            symbols: Vec::new(),
            token_len: 0,
        };
        let mut queue = VecDeque::from(
            [Edge, LineFeed, CarriageReturn, AsciiWord, UnicodeWord, Other].map(start),
        );
        let (mut seen, mut steps) = (Set::default(), 0);
        while let Some(visit) = queue.pop_front() {
            let token_len = visit.token_len;
            for letter in [None].into_iter().chain(letters.iter().copied().map(Some)) {
                let after = letter.map_or(Edge, |letter| letter.neighbour);
                let symbol = letter.map(|letter| letter.symbol);
                let symbols = || Vec::of(visit.symbols.iter().copied().chain(symbol));
                for situation in self.decide(&visit.situation, after) {
                    steps += 1 + visit.symbols.len() / 64;
                    if situation.is_settled(after) {
                        if std::mem::take(&mut self.is_wanted[situation.state]) {
                            let symbols = symbols();
                            let token = unit.encode(&symbols[..token_len]);
                            let example =
                                Some(Example { token, after: unit.encode(&symbols[token_len..]) });
                            self.witnesses.push(Witness { state: situation.state, example });
                        }
                    } else if let Some(situation) =
                        letter.and_then(|letter| self.read(situation, letter))
                        && seen.insert(situation.clone())
                    {
                        let token_len = token_len + usize::from(!situation.has_ended);
                        queue.push_back(Visit { situation, symbols: symbols(), token_len });
                    }
                }
            }
            if steps > MAX_STEPS {
                return false;
            }
        }
        true
    }

    /// Each way that the tests at this place can go, given what comes `after` it.
    fn decide(&self, situation: &Situation, after: Neighbour) -> Vec<Situation> {
        let (mut open, mut decided) = (vec![situation.clone()], Vec::new());
        while let Some(mut situation) = open.pop() {
            let state = &self.dfa.states[situation.state];
            let Label::Test(condition) = state.label else {
                let Some(assumptions) = self.settle(&situation, after) else { continue };
                situation.assumptions = assumptions;
                if !situation.has_ended && self.is_wanted[situation.state] {
                    decided.push(Situation { has_ended: true, ..situation.clone() });
                }
                decided.push(situation);
                continue;
            };
            for (class, holds) in [(YES, true), (NO, false)] {
                let Some(target) = state.target(class) else { continue };
                let mut next = Situation { state: target, ..situation.clone() };
                match condition {
                    Condition::Context(context) => {
                        next.assumptions.push(Assumption { context, state: START, matches: holds })
                    }
                    Condition::Look(look) | Condition::LookAtStart(look)
                        if look.holds(next.before, after) == holds => {}
                    _ => continue,
                }
                open.push(next);
            }
        }
        decided
    }

    /// The assumptions that stay open once the contexts' own tests are taken. `None` if one fails.
    fn settle(&self, situation: &Situation, after: Neighbour) -> Option<Vec<Assumption>> {
        let mut open = Vec::new();
        for &assumption in &situation.assumptions {
            let states = &self.automaton.contexts[assumption.context].states;
            let mut current = Some(assumption.state);
            while let Some(state) = current.map(|state| &states[state])
                && let Label::Test(Condition::Look(look)) = state.label
            {
                current = state.target(if look.holds(situation.before, after) { YES } else { NO });
            }
            match current {
                Some(state) if states[state].label == Label::Plain => {
                    open.push(Assumption { state, ..assumption })
                }
                _ if current.is_some() == assumption.matches => {}
                _ => return None,
            }
        }
        Some(open)
    }

    fn read(&self, mut situation: Situation, letter: Letter) -> Option<Situation> {
        if !situation.has_ended {
            situation.state = self.dfa.states[situation.state].target(letter.class)?;
        }
        let mut assumptions = Vec::new();
        for assumption in situation.assumptions {
            match self.automaton.contexts[assumption.context].states[assumption.state]
                .target(letter.class)
            {
                Some(state) => assumptions.push(Assumption { state, ..assumption }),
                None if assumption.matches => return None,
                None => {}
            }
        }
        let assumptions = distinct(assumptions);
        Some(Situation { before: letter.neighbour, assumptions, ..situation })
    }
}

fn letters(automaton: &Automaton) -> Vec<Letter> {
    let (words, ascii) = (word_characters(), SymbolSet::ascii());
    let line_ends = [b'\n', b'\r'].map(|byte| SymbolSet::single(byte.into()));
    let others =
        Unit::Char.all().difference(&words).difference(&line_ends[0]).difference(&line_ends[1]);
    // A byte outside ASCII may belong to a word or not.
    let high_bytes = SymbolSet::range(0x80, 0xFF);
    let (unicode_words, others) = match automaton.alphabet.unit {
        Unit::Char => (words.difference(&ascii), others),
        Unit::Byte => (high_bytes.clone(), others.union(&high_bytes)),
    };
    let [line_feed, carriage_return] = line_ends;
    let kinds = [
        (Neighbour::AsciiWord, words.intersection(&ascii)),
        (Neighbour::Other, others),
        (Neighbour::UnicodeWord, unicode_words),
        (Neighbour::LineFeed, line_feed),
        (Neighbour::CarriageReturn, carriage_return),
    ];
    let mut letters = Vec::new();
    for (neighbour, members) in &kinds {
        for (class, symbols) in automaton.alphabet.classes.entries() {
            let symbol = symbols.intersection(members).example();
            letters.add_all(symbol.map(|symbol| Letter { symbol, class, neighbour: *neighbour }));
        }
    }
    letters
}
