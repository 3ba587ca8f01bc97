//! Finds the tokens that can be read from bit masks, without the state code.
//!
//! **Applies** when many first bytes lead into a loop over one class of word bytes, as identifiers do.
//! The runtime then cuts the text into longest runs of word bytes, of operator bytes and of blanks,
//! and into lone bytes.
//!
//! **Sound** for any choice of these classes, because a run is taken for a token only if the DFA says so:
//!
//! - either every run with that first byte ends in a state that accepts, all with one action; or that
//!   very run was walked through the DFA, and is in the keyword table;
//! - and the byte after the run has no edge from any state that the run may end in.
//!
//! Blanks are dropped without a token only if lexing may resume after any of them: each leads to a
//! state that skips, and such a state goes on only as the start state would, to another that skips.

use std::fmt;

use super::keywords::Keyword;
use super::leads::{self, Lead};
use super::words::Word;
use crate::alphabet::{Alphabet, ClassId};
use crate::dfa::{Dfa, START, StateId};
use crate::grammar::{ActionId, Case, Grammar};
use crate::graph::postorder;
use crate::index::IdVec;
use crate::symbols::{SymbolSet, Unit};

/// With fewer first bytes, words are not what the text is made of.
const MIN_WORD_STARTS: usize = 20;
const MAX_WORD_CLASSES: usize = 16;
/// How many runs to walk for a first byte whose runs differ, and how long they may be.
const MAX_SHORT_RUNS: usize = 10;
const MAX_SHORT_RUN: usize = 4;
/// The runtime has 15 bits for the groups of continuations.
const MAX_GROUPS: usize = 15;
/// Text nests these, so they stand side by side far more often than they form one token.
const NEVER_IN_RUNS: &[u8] = b"()[]{},;";

pub struct Quick {
    pub words: Vec<u8>,
    pub operators: Vec<u8>,
    pub blanks: Vec<u8>,
    pub skips_blanks: bool,
    pub firsts: Vec<First>,
    /// Sets of bytes that could make a token longer than its run.
    pub continuations: Vec<SymbolSet>,
    /// Runs for the keyword table.
    pub short_tokens: Vec<Keyword>,
}

/// First bytes that are treated alike.
pub struct First {
    pub bytes: Vec<u8>,
    /// The action of a run that is not in the keyword table; `None` leaves it to the state code.
    pub action: Option<ActionId>,
    /// An index into `continuations`.
    pub continuation: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub enum NoQuick {
    NoWords,
    /// Each change of mode would classify a block for the sake of a token or two.
    TextMode,
}

impl fmt::Display for NoQuick {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoWords => "no identifier-like rule starts with many different ASCII characters",
            Self::TextMode => {
                "this mode reads long stretches of text, which vector scans serve better"
            }
        })
    }
}

/// A set of ASCII bytes, and all others or none.
#[derive(Clone, Copy, Default, PartialEq)]
struct Bytes {
    ascii: u128,
    rest: bool,
}

impl Bytes {
    fn union(self, other: Self) -> Self {
        Self { ascii: self.ascii | other.ascii, rest: self.rest | other.rest }
    }
}

fn members(set: u128) -> impl Iterator<Item = u8> {
    (0..128).filter(move |byte| set >> byte & 1 != 0)
}

fn set_of(bytes: impl Iterator<Item = u8>) -> u128 {
    bytes.fold(0, |set, byte| set | 1 << byte)
}

/// What is known of the runs that start with one byte.
struct Runs {
    action: Option<ActionId>,
    /// The bytes that have an edge from a state in which one may end.
    edges: Bytes,
}

struct Analysis<'a> {
    grammar: &'a Grammar,
    dfa: &'a Dfa,
    ascii_classes: Vec<ClassId>,
    class_bytes: IdVec<ClassId, Bytes>,
}

pub fn find(
    grammar: &Grammar,
    alphabet: &Alphabet,
    dfa: &Dfa,
    keywords: &[Keyword],
) -> Result<Quick, NoQuick> {
    let bytes_of = |class: &SymbolSet| Bytes {
        ascii: set_of(
            class.symbols().take_while(|&symbol| symbol < 128).map(|symbol| symbol as u8),
        ),
        rest: !class.is_ascii(),
    };
    let ascii_classes = (0..128).map(|symbol| alphabet.class_of(symbol)).collect();
    let analysis = Analysis {
        grammar,
        dfa,
        ascii_classes,
        class_bytes: alphabet.classes.iter().map(bytes_of).collect(),
    };

    let skipped = analysis.skipped_blanks();
    let words = analysis.word_class(skipped).ok_or(NoQuick::NoWords)?;
    if words.count_ones() > 100 && grammar.modes.len() > 1 {
        return Err(NoQuick::TextMode);
    }
    let kept = analysis.next(START, b' ').map_or(0, |state| analysis.self_loop(state) & !words);
    let blanks = if skipped == 0 { kept } else { skipped };
    let operators = analysis.operator_class(words | blanks);

    // The smaller automaton does not know the spellings of keywords that are not ASCII.
    let rest = keywords.iter().any(|keyword| keyword.word.has_unicode_spellings());
    let leads = analysis.word_leads(alphabet, words, rest);
    let [mut words_list, operators_list, blanks_list]: [Vec<u8>; 3] =
        [words, operators, blanks].map(|set| members(set).collect());
    words_list.extend(leads.iter().map(|lead| lead.byte));
    if alphabet.unit == Unit::Char && !leads.is_empty() {
        words_list.extend(0x80..=0xBF);
    }
    let mut quick = Quick {
        words: words_list,
        operators: operators_list,
        blanks: blanks_list,
        skips_blanks: skipped != 0,
        firsts: Vec::new(),
        continuations: Vec::new(),
        short_tokens: Vec::new(),
    };
    let keyword_starts = set_of(
        keywords
            .iter()
            .map(|keyword| keyword.word.text[0].to_ascii_lowercase())
            .filter(u8::is_ascii),
    );
    let mut groups: Vec<Bytes> = Vec::new();
    // NUL is left out everywhere, since the keyword table pads with it.
    let ascii_runs = members(!skipped & !1).map(|byte| {
        let class = [words, operators, blanks]
            .into_iter()
            .find(|class| class >> byte & 1 != 0)
            .unwrap_or(0);
        let leads = if class == words { &leads[..] } else { &[] };
        let runs = analysis
            .uniform_runs(analysis.next(START, byte).into_iter().collect(), class, leads)
            .or_else(|| {
                let may_be_keyword = keyword_starts >> byte.to_ascii_lowercase() & 1 != 0;
                if may_be_keyword {
                    None
                } else {
                    analysis.short_runs(byte, class, &mut quick.short_tokens)
                }
            });
        (byte, class, runs)
    });
    let wide_runs = leads.iter().map(|lead| {
        (
            lead.byte,
            words,
            analysis
                .targets(START, lead)
                .and_then(|states| analysis.uniform_runs(states, words, &leads)),
        )
    });
    for (byte, class, runs) in ascii_runs.chain(wide_runs) {
        let Some(Runs { action, edges }) = runs else { continue };
        let continuation =
            group_for(Bytes { ascii: edges.ascii & !class, rest: edges.rest | rest }, &mut groups);
        match quick
            .firsts
            .iter_mut()
            .find(|first| (first.action, first.continuation) == (action, continuation))
        {
            Some(first) => first.bytes.push(byte),
            None => quick.firsts.push(First { bytes: vec![byte], action, continuation }),
        }
    }
    let symbols = |group: Bytes| {
        members(group.ascii).chain((128..=255).filter(|_| group.rest)).map(u32::from).collect()
    };
    quick.continuations = groups.into_iter().map(symbols).collect();
    Ok(quick)
}

/// A group that holds `bytes`. A larger one only sends more tokens to the state code.
fn group_for(bytes: Bytes, groups: &mut Vec<Bytes>) -> Option<usize> {
    if bytes == Bytes::default() {
        return None;
    }
    if !groups.contains(&bytes) && groups.len() < MAX_GROUPS {
        groups.push(bytes);
    }
    let distance = |group: Bytes| {
        (group.ascii ^ bytes.ascii).count_ones() + u32::from(group.rest != bytes.rest)
    };
    let nearest = (0..groups.len()).min_by_key(|&index| distance(groups[index]))?;
    groups[nearest] = groups[nearest].union(bytes);
    Some(nearest)
}

impl Analysis<'_> {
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

    fn skipped_blanks(&self) -> u128 {
        let may_resume = |first: StateId| {
            let mut states = vec![first];
            let mut index = 0;
            while let Some(&state) = states.get(index) {
                let edges = &self.dfa.states[state].edges;
                if !self.skips(state)
                    || edges
                        .iter()
                        .any(|edge| self.dfa.states[START].target(edge.class) != Some(edge.target))
                {
                    return false;
                }
                for edge in edges {
                    if !states.contains(&edge.target) {
                        states.push(edge.target);
                    }
                }
                index += 1;
            }
            true
        };
        set_of((1..128).filter(|&byte| self.next(START, byte).is_some_and(may_resume)))
    }

    /// The class of the loop that suits most first bytes.
    fn word_class(&self, blanks: u128) -> Option<u128> {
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
        let starts =
            |class: u128| members(class).filter(|&byte| self.is_uniform(byte, class)).count();
        let (count, _, class) =
            classes.into_iter().map(|class| (starts(class), class.count_ones(), class)).max()?;
        (count >= MIN_WORD_STARTS).then_some(class)
    }

    /// The bytes of the tokens that consist of several bytes of punctuation. A byte that can also open
    /// something longer, such as a comment, stays out, so that the next byte alone tells that it does.
    fn operator_class(&self, taken: u128) -> u128 {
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
    fn word_leads(
        &self,
        alphabet: &Alphabet,
        words: u128,
        has_unicode_keywords: bool,
    ) -> Vec<Lead> {
        let firsts = members(words).filter(|&byte| self.is_uniform(byte, words));
        let mut states: Vec<StateId> = firsts.filter_map(|byte| self.next(START, byte)).collect();
        states.sort();
        states.dedup();
        let keeps_runs = |leads: &[Lead]| {
            states.iter().all(|&state| self.uniform_runs(vec![state], words, leads).is_some())
        };
        let mut leads = leads::all(alphabet, has_unicode_keywords);
        leads.retain(|lead| keeps_runs(std::slice::from_ref(lead)));
        if keeps_runs(&leads) { leads } else { Vec::new() }
    }

    fn is_uniform(&self, first: u8, class: u128) -> bool {
        self.uniform_runs(self.next(START, first).into_iter().collect(), class, &[]).is_some()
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
    fn short_runs(&self, first: u8, class: u128, tokens: &mut Vec<Keyword>) -> Option<Runs> {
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
