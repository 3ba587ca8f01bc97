//! What a DFA makes of runs of bytes. The parent module says why these facts suffice.

use super::leads::{self, Lead};
use crate::automata::alphabet::{Alphabet, ClassId};
use crate::automata::dfa::{Dfa, START, StateId};
use crate::plan::fast_paths::keyword_table::words::{Keyword, Word};
use crate::plan::flow::blanks::is_blank;
use crate::reading::grammar::{ActionId, Case, Grammar};
use crate::support::graph::postorder;
use crate::support::index::IdVec;
use crate::support::order::Order;
use crate::support::symbols::SymbolSet;

/// With fewer first bytes, words are not what the text is made of.
const MIN_WORD_STARTS: usize = 20;
/// A loop on more ASCII bytes than this reads text, not names.
pub const MAX_NAME_BYTES: usize = 100;
const MAX_WORD_CLASSES: usize = 16;
/// How many runs to walk for a first byte whose runs differ, and how long they may be.
const MAX_SHORT_RUNS: usize = 10;
const MAX_SHORT_RUN: usize = 4;
/// Text nests these, so they stand side by side far more often than they form one token.
const NEVER_IN_RUNS: &[u8] = b"()[]{},;";

/// A set of ASCII bytes, and all others or none.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Bytes {
    pub ascii: u128,
    pub rest: bool,
}

impl Bytes {
    pub fn union(self, other: Self) -> Self {
        Self { ascii: self.ascii | other.ascii, rest: self.rest | other.rest }
    }
}

pub fn members(set: u128) -> impl Iterator<Item = u8> {
    (0..128).filter(move |byte| set >> byte & 1 != 0)
}

pub fn set_of(bytes: impl Iterator<Item = u8>) -> u128 {
    bytes.fold(0, |set, byte| set | 1 << byte)
}

/// What is known of the runs that start with one byte.
pub struct Runs {
    pub action: Option<ActionId>,
    /// The bytes that have an edge from a state in which one may end.
    pub edges: Bytes,
}

pub struct Analysis<'a> {
    grammar: &'a Grammar,
    dfa: &'a Dfa,
    ascii_classes: Vec<ClassId>,
    class_bytes: IdVec<ClassId, Bytes>,
}

impl<'a> Analysis<'a> {
    pub fn new(grammar: &'a Grammar, alphabet: &Alphabet, dfa: &'a Dfa) -> Self {
        let bytes_of = |class: &SymbolSet| Bytes {
            ascii: set_of(
                class.symbols().map_while(|symbol| u8::try_from(symbol).ok().filter(u8::is_ascii)),
            ),
            rest: !class.is_ascii(),
        };
        let ascii_classes = (0..128).map(|symbol| alphabet.class_of(symbol)).collect();
        Self {
            grammar,
            dfa,
            ascii_classes,
            class_bytes: alphabet.classes.iter().map(bytes_of).collect(),
        }
    }

    /// The loop of the token that a space starts.
    pub fn kept_blanks(&self) -> u128 {
        self.next(START, b' ').map_or(0, |state| self.self_loop(state))
    }

    /// If all runs of `class` and `leads` that start with `first` are tokens of one action.
    pub fn runs_from(&self, first: u8, class: u128, leads: &[Lead]) -> Option<Runs> {
        let states = match leads.iter().find(|lead| lead.byte == first) {
            Some(lead) => self.targets(START, lead)?,
            None => vec![self.next(START, first)?],
        };
        self.uniform_runs(states, class, leads)
    }

    fn next(&self, state: StateId, byte: u8) -> Option<StateId> {
        let state = Some(&self.dfa.states[state]).filter(|state| !state.is_test())?;
        state.target(self.ascii_classes[usize::from(byte)])
    }

    fn edges(&self, state: StateId) -> Bytes {
        let edges = self.dfa.states[state].edges.iter();
        edges.fold(Bytes::default(), |bytes, edge| bytes.union(self.class_bytes[edge.class]))
    }

    fn self_loop(&self, id: StateId) -> u128 {
        let state = &self.dfa.states[id];
        let loops = state.edges.iter().filter(|edge| edge.target == id && state.action().is_some());
        loops.fold(0, |set, edge| set | self.class_bytes[edge.class].ascii) & !1
    }

    fn skips(&self, state: StateId) -> bool {
        self.dfa.states[state]
            .action()
            .is_some_and(|action| self.grammar.actions[action].is_plain_skip())
    }

    pub fn skipped_blanks(&self) -> u128 {
        let is_blank = |state| is_blank(self.grammar, self.dfa, state);
        set_of((1..128).filter(|&byte| self.next(START, byte).is_some_and(is_blank)))
    }

    /// The class of the loop that suits most first bytes.
    pub fn word_class(&self, blanks: u128) -> Option<u128> {
        let mut classes = Vec::new();
        for state in self.dfa.states.ids().filter(|&state| !self.skips(state)) {
            let class = self.self_loop(state) & !blanks;
            if class.count_ones() as usize >= MIN_WORD_STARTS
                && !classes.contains(&class)
                && classes.len() < MAX_WORD_CLASSES
            {
                classes.push(class);
            }
        }
        let starts = |class: u128| {
            members(class).filter(|&byte| self.runs_from(byte, class, &[]).is_some()).count()
        };
        let (count, _, class) =
            classes.into_iter().map(|class| (starts(class), class.count_ones(), class)).max()?;
        (count >= MIN_WORD_STARTS).then_some(class)
    }

    /// The bytes outside `words` that, with a letter after them, are a token that goes on like a word.
    pub fn word_marks(&self, words: u128) -> u128 {
        let is_mark = |&byte: &u8| {
            let state = [byte, b'a', b'a']
                .into_iter()
                .try_fold(START, |state, byte| self.next(state, byte));
            let length = state.map_or(0, |state| self.self_loop(state).count_ones() as usize);
            (MIN_WORD_STARTS..=MAX_NAME_BYTES).contains(&length)
        };
        set_of(members(!words).filter(is_mark))
    }

    /// The bytes of the tokens that consist of several bytes of punctuation. A byte that can also open
    /// something longer, such as a comment, stays out, so that the next byte alone tells that it does.
    pub fn operator_class(&self, taken: u128) -> u128 {
        let graph = self.dfa.graph();
        let punctuation = set_of((0..128).filter(u8::is_ascii_punctuation)) & !taken;
        let (mut used, mut openers) = (0, set_of(NEVER_IN_RUNS.iter().copied()));
        for byte in members(punctuation) {
            let Some(first) = self.next(START, byte) else { continue };
            let states = postorder(&graph, [first], &mut IdVec::filled(true, graph.len()));
            let reads = states.into_iter().filter(|&state| !self.dfa.states[state].is_test());
            let edges = reads.fold(Bytes::default(), |edges, state| edges.union(self.edges(state)));
            if edges.rest || edges.ascii & !punctuation != 0 {
                openers |= 1 << byte;
            } else if edges.ascii != 0 {
                used |= edges.ascii | 1 << byte;
            }
        }
        used & !openers
    }

    /// Where `lead` can take `state`, if each of its symbols has an edge.
    fn targets(&self, state: StateId, lead: &Lead) -> Option<Vec<StateId>> {
        let state = Some(&self.dfa.states[state]).filter(|state| !state.is_test())?;
        lead.classes.iter().map(|&class| state.target(class)).collect()
    }

    /// The bytes outside ASCII that can join `words` without spoiling the runs of any first byte.
    pub fn word_leads(
        &self,
        alphabet: &Alphabet,
        words: u128,
        has_unicode_keywords: bool,
    ) -> Vec<Lead> {
        let firsts = members(words).filter(|&byte| self.runs_from(byte, words, &[]).is_some());
        let mut states: Vec<StateId> = firsts.filter_map(|byte| self.next(START, byte)).collect();
        states.order();
        states.dedup();
        let keeps_runs = |leads: &[Lead]| {
            states.iter().all(|&state| self.uniform_runs(vec![state], words, leads).is_some())
        };
        let mut leads = leads::all(alphabet, has_unicode_keywords);
        leads.retain(|lead| keeps_runs(std::slice::from_ref(lead)));
        if keeps_runs(&leads) { leads } else { Vec::new() }
    }

    /// If all runs of `class` and `leads` that go on from `states` are tokens of one action.
    fn uniform_runs(&self, mut states: Vec<StateId>, class: u128, leads: &[Lead]) -> Option<Runs> {
        const MAX_STATES: usize = 64;
        let action = self.dfa.states[*states.first()?].action()?;
        let (mut edges, mut index) = (Bytes::default(), 0);
        while let Some(&id) = states.get(index) {
            let state = &self.dfa.states[id];
            if state.action() != Some(action)
                || class & !self.edges(id).ascii != 0
                || index == MAX_STATES
            {
                return None;
            }
            edges = edges.union(self.edges(id));
            let in_class =
                state.edges.iter().filter(|edge| self.class_bytes[edge.class].ascii & class != 0);
            let mut targets: Vec<StateId> = in_class.map(|edge| edge.target).collect();
            for lead in leads {
                targets.extend(self.targets(id, lead)?);
            }
            for target in targets {
                if !states.contains(&target) {
                    states.push(target);
                }
            }
            index += 1;
        }
        Some(Runs { action: Some(action), edges })
    }

    /// Adds the shortest runs of `class` that start with `first` and are tokens to `tokens`.
    pub fn short_runs(&self, first: u8, class: u128, tokens: &mut Vec<Keyword>) -> Option<Runs> {
        let mut level = vec![(vec![first], self.next(START, first)?)];
        let (mut walked, mut edges) = (1, None::<Bytes>);
        for _ in 0..MAX_SHORT_RUN {
            for (text, state) in &level {
                if let Some(action) = self.dfa.states[*state].action() {
                    edges = Some(edges.unwrap_or_default().union(self.edges(*state)));
                    tokens.push(Keyword {
                        word: Word { text: text.clone(), case: Case::Sensitive },
                        action,
                    });
                }
            }
            let longer = |(text, state): &(Vec<u8>, StateId), byte| {
                Some(([&text[..], &[byte]].concat(), self.next(*state, byte)?))
            };
            level = level
                .iter()
                .flat_map(|run| members(class).filter_map(move |byte| longer(run, byte)))
                .collect();
            walked += level.len();
            if walked > MAX_SHORT_RUNS {
                break;
            }
        }
        Some(Runs { action: None, edges: edges? })
    }
}
