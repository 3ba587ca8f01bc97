//! Takes keywords out of the automaton.
//!
//! **Applies** to a rule that matches a few fixed words, with or without regard to case, each of which
//! some other rule, its *host*, matches too. The automaton is built again without such rules. A token
//! that it gives to a host is then looked up in a table. A rule whose tokens are all one symbol is no host.
//!
//! **Sound** because each word is checked on both automata, in all its spellings and with all answers
//! to the tests on its way. The full one must always give it one action, the keyword's, and the smaller one
//! must always accept it. So both find tokens of the same length, and differ only on the table's words.
//!
//! Under Unicode case folding `k` and `s` have a third spelling, which a host often lacks. The runtime
//! matches those itself, so here the full automaton alone is checked on them.

use super::perfect_hash;
use super::words::{Keyword, Word, third_spelling, words_of};
use crate::automata::alphabet::Alphabet;
use crate::automata::automaton::{Automaton, ModeAutomaton};
use crate::automata::determinize::determinize;
use crate::automata::dfa::{Dfa, NO, START, StateId, YES};
use crate::automata::minimize::minimize;
use crate::automata::nfa::{Fragment, FragmentId};
use crate::reading::grammar::{ActionId, Case, Grammar};
use crate::support::gather::{Collection, Gather};
use crate::support::graph::reachable;
use crate::support::map::{Map, Set};
use crate::support::order::distinct;

pub const MAX_KEYWORDS: usize = 16_000;

#[derive(Default)]
pub struct Extraction {
    pub keywords: Vec<Keyword>,
    pub hosts: Vec<ActionId>,
    /// The minimal automaton of the other rules, if any keyword left.
    pub rest: Option<Dfa>,
}

struct Candidate {
    fragment: FragmentId,
    keywords: Vec<Keyword>,
}

pub fn extract(grammar: &Grammar, automaton: &Automaton, mode: &ModeAutomaton) -> Extraction {
    let Automaton { nfa, alphabet, .. } = automaton;
    let mut candidates = candidates(automaton, mode);
    // A rule that must stay can become a host, so this repeats until all that left may.
    while !candidates.is_empty() {
        let leaving: Set<_> = candidates.iter().map(|candidate| candidate.fragment).gather();
        let staying: Vec<_> =
            mode.fragments.iter().copied().filter(|id| !leaving.contains(id)).gather();
        let Ok(subsets) = determinize(nfa, alphabet, &staying, grammar.options.limits.dfa_states)
        else {
            break;
        };
        let rest = minimize(&subsets.dfa);

        let mut hosts = Vec::new();
        let later_edges = rest.states.iter().skip(1).flat_map(|state| &state.edges);
        let long =
            distinct(later_edges.filter_map(|edge| rest.states[edge.target].action()).gather());
        // The paths for skipped blanks do no look-up. Nor is one worth it for a rule of one symbol, such
        // as `.`, since the first jump tells as much.
        let can_host = |action: &Option<ActionId>| {
            action
                .is_some_and(|host| !grammar.actions[host].is_plain_skip() && long.contains(&host))
        };
        candidates.retain(|candidate| {
            candidate.keywords.iter().all(|Keyword { word, .. }| {
                let outcomes = outcomes(&rest, alphabet, word, false);
                hosts.add_all(outcomes.iter().filter_map(|&outcome| outcome));
                outcomes.iter().all(can_host)
            })
        });
        if candidates.len() == leaving.len() {
            let (hosts, mut seen) = (distinct(hosts), Set::default());
            let keywords = candidates.iter().flat_map(|candidate| &candidate.keywords);
            let keywords = keywords.filter(|keyword| seen.insert(&keyword.word)).cloned();
            return Extraction { keywords: keywords.gather(), hosts, rest: Some(rest) };
        }
    }
    Extraction::default()
}

/// The rules of a few words, each of which has one winner. That may be a rule that overrides it in this mode.
fn candidates(automaton: &Automaton, mode: &ModeAutomaton) -> Vec<Candidate> {
    let alphabet = &automaton.alphabet;
    let (mut candidates, mut count) = (Vec::new(), 0);
    let mut prefixes = Map::default();
    for &fragment in &mode.fragments {
        let Fragment { rule, .. } = automaton.nfa.fragments[fragment];
        let Some(rule) = automaton.rules.rules[rule].as_ref() else { continue };
        if rule.rank.has_context || rule.except.is_some() || rule.pattern.is_lazy() {
            continue;
        }
        let Some(words) = words_of(&rule.pattern, &automaton.rules.pool, alphabet.unit) else {
            continue;
        };
        let keyword = |word: &Word| match outcomes(&mode.minimal, alphabet, word, true)[..] {
            [Some(action)] => Some(Keyword { word: word.clone(), action }),
            _ => None,
        };
        // Words with one hash must share a slot, so they may differ only in case or after 16 bytes.
        let fits_table = |word: &Word| {
            let prefix = perfect_hash::prefix(&word.text).to_ascii_lowercase();
            *prefixes.get_or_insert_with(perfect_hash::key(&word.text, true), |_| prefix.clone())
                == prefix
        };
        if count + words.len() <= MAX_KEYWORDS
            && let Some(keywords) = words.iter().map(keyword).gather_some()
            && words.iter().all(fits_table)
        {
            count += words.len();
            candidates.push(Candidate { fragment, keywords });
        }
    }
    candidates
}

/// Whether a token of one of the `hosts` can hold a NUL.
pub fn takes_nul(dfa: &Dfa, alphabet: &Alphabet, hosts: &[ActionId]) -> bool {
    let reads = dfa.states.iter().filter(|state| !state.is_test());
    let after_nul =
        reachable(&dfa.graph(), reads.filter_map(|state| state.target(alphabet.class_of(0))));
    after_nul
        .into_iter()
        .filter_map(|id| dfa.states[id].action())
        .any(|action| hosts.contains(&action))
}

/// Each distinct action that `dfa` may give to a spelling of `word`; `None` for no match.
pub fn outcomes(
    dfa: &Dfa,
    alphabet: &Alphabet,
    word: &Word,
    with_unicode: bool,
) -> Vec<Option<ActionId>> {
    let mut states = past_tests(dfa, vec![Some(START)]);
    for symbol in alphabet.unit.decode(&word.text) {
        let mut spellings = vec![symbol];
        if word.case != Case::Sensitive && (symbol as u8).is_ascii_lowercase() {
            spellings.push(symbol ^ 0x20);
            spellings.add_all(
                third_spelling(symbol).filter(|_| with_unicode && word.has_unicode_spellings()),
            );
        }
        let mut next = Vec::new();
        for spelling in spellings {
            let class = alphabet.class_of(spelling);
            next.add_all(states.iter().map(|state| dfa.states[(*state)?].target(class)));
        }
        states = past_tests(dfa, next);
    }
    distinct(states.into_iter().map(|state| dfa.states[state?].action()).gather())
}

/// Replaces each test by both its answers. `None` is the dead state.
fn past_tests(dfa: &Dfa, mut open: Vec<Option<StateId>>) -> Vec<Option<StateId>> {
    let mut states = Vec::new();
    while let Some(id) = open.pop() {
        match id.map(|id| &dfa.states[id]) {
            Some(test) if test.is_test() => {
                open.add_all([YES, NO].map(|answer| test.target(answer)))
            }
            _ if states.contains(&id) => {}
            _ => states.push(id),
        }
    }
    states
}
