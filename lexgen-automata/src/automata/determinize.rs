//! Subset construction.
//!
//! A DFA state is a list of NFA states, best rule first. Within a lazy rule the list keeps the order
//! of preference, so that a match can cut off the paths behind it; within others it is sorted. When
//! the ε-closure meets a condition that matters, the state becomes a test of that condition, and
//! each answer gets a closure of its own.

use std::rc::Rc;

use crate::automata::alphabet::{Alphabet, ClassId};
use crate::automata::dfa::{Dfa, Edge, Label, NO, State, StateId, YES};
use crate::automata::nfa::{Condition, FragmentId, Nfa, NfaId, NfaState, Policy};
use crate::support::gather::Collection;
use crate::support::index::{Id, IdVec};
use crate::support::map::{Map, Set};

/// Few states can still be much work, if their lists are long. So each state allowed also allows
/// this many NFA states to be visited.
const WORK_PER_STATE: usize = 200;

pub(super) fn work_allowed(max_states: usize) -> usize {
    max_states.max(1000).saturating_mul(WORK_PER_STATE)
}

#[derive(Default)]
pub struct Subsets {
    pub dfa: Dfa,
    /// For each state, the fragments that match there, best first. A rule whose condition was not
    /// tested because a better rule had matched is among them.
    pub matches: IdVec<StateId, Vec<FragmentId>>,
    /// If there are more states than in the NFA, the fragment that did most to multiply them.
    pub multiplier: Option<FragmentId>,
}

/// The limit was reached, and this fragment did most to get there.
pub struct Explosion(pub FragmentId);

type List = Rc<[NfaId]>;

#[derive(Clone, Copy)]
struct Fact {
    condition: Condition,
    holds: bool,
}

/// What a state's edges are built from.
#[derive(Clone)]
enum Source {
    Read(List),
    Test { seeds: List, facts: Vec<Fact>, condition: Condition },
}

/// What one fragment adds to the states' lists. Each distinct part of a list counts once.
#[derive(Clone, Copy, Default)]
struct Share {
    entries: usize,
    /// Entries whose NFA state is in an earlier part too. A rule that is merely long has none.
    repeats: usize,
}

struct Construction<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    subsets: Subsets,
    sources: IdVec<StateId, Source>,
    by_seeds: Map<List, StateId>,
    by_closure: Map<List, StateId>,
    /// The number of the closure that visited each NFA state last.
    visited: IdVec<NfaId, u64>,
    closures: u64,
    stack: Vec<NfaId>,
    /// For each class, the NFA states that it leads to from the current state.
    moves: IdVec<ClassId, Vec<NfaId>>,
    work: usize,
}

/// `fragments` are in the NFA's order.
pub fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    fragments: &[FragmentId],
    max_states: usize,
) -> Result<Subsets, Explosion> {
    let mut this = Construction {
        nfa,
        alphabet,
        subsets: Subsets::default(),
        sources: IdVec::default(),
        by_seeds: Map::default(),
        by_closure: Map::default(),
        visited: IdVec::filled(0, nfa.states.len()),
        closures: 0,
        stack: Vec::new(),
        moves: IdVec::filled(Vec::new(), alphabet.classes.len()),
        work: 0,
    };
    let starts = Vec::of(fragments.iter().map(|&fragment| nfa.fragments[fragment].start));
    this.state_for(&starts.into(), Vec::new());

    let max_work = work_allowed(max_states);
    let mut next = 0;
    while let Some(source) = this.sources.get(next).cloned() {
        this.subsets.dfa.states[StateId::new(next)].edges = match source {
            Source::Read(list) => this.read_edges(&list, max_work),
            Source::Test { seeds, facts, condition } => this.test_edges(&seeds, &facts, condition),
        };
        if this.sources.len() > max_states || this.work > max_work {
            return Err(Explosion(this.culprit(|share| share.entries).unwrap_or(fragments[0])));
        }
        next += 1;
    }
    if this.sources.len() > nfa.states.len() {
        this.subsets.multiplier = this.culprit(|share| (share.repeats, share.entries));
    }
    Ok(this.subsets)
}

impl Construction<'_> {
    fn read_edges(&mut self, list: &[NfaId], max_work: usize) -> Vec<Edge> {
        let mut classes = Vec::new();
        for &state in list {
            let NfaState::Consume { set, next } = self.nfa.states[state] else { continue };
            let members = self.alphabet.members[set].as_slice();
            self.work += members.len();
            if self.work > max_work {
                return Vec::new();
            }
            for &class in members {
                let seeds = &mut self.moves[class];
                if seeds.is_empty() {
                    classes.push(class);
                }
                seeds.push(next);
            }
        }
        classes.sort_unstable();

        let mut edges: Vec<Edge> = Vec::with_capacity(classes.len());
        let mut previous = Vec::new();
        for class in classes {
            let mut seeds = std::mem::take(&mut self.moves[class]);
            // Neighbouring classes mostly move alike, and comparing is cheaper than hashing.
            let target = match edges.last() {
                Some(edge) if seeds == previous => edge.target,
                _ if self.work > max_work => break,
                _ => self.state_after(&seeds),
            };
            edges.push(Edge { class, target });
            std::mem::swap(&mut seeds, &mut previous);
            seeds.clear();
            self.moves[class] = seeds;
        }
        edges
    }

    fn test_edges(&mut self, seeds: &List, facts: &[Fact], condition: Condition) -> Vec<Edge> {
        let edge = |(class, holds)| {
            let facts = [facts, &[Fact { condition, holds }]].concat();
            Edge { class, target: self.state_for(seeds, facts) }
        };
        [(YES, true), (NO, false)].map(edge).into()
    }

    fn state_after(&mut self, seeds: &[NfaId]) -> StateId {
        if let Some(&state) = self.by_seeds.get(seeds) {
            return state;
        }
        let seeds = List::from(seeds);
        let state = self.state_for(&seeds, Vec::new());
        self.by_seeds.insert(seeds, state);
        state
    }

    fn state_for(&mut self, seeds: &List, facts: Vec<Fact>) -> StateId {
        let list = match self.closure(seeds, &facts) {
            Ok(list) => List::from(list),
            Err(condition) => {
                let source = Source::Test { seeds: seeds.clone(), facts, condition };
                return self.add(Label::Test(condition), Vec::new(), source);
            }
        };
        if let Some(&state) = self.by_closure.get(&list) {
            return state;
        }
        let mut matches = Vec::new();
        for &state in list.iter() {
            if !matches!(self.nfa.states[state], NfaState::Consume { .. }) {
                matches.push(self.nfa.owners[state]);
            }
        }
        matches.dedup();
        let label = matches
            .first()
            .map_or(Label::Plain, |&best| Label::Accept(self.nfa.fragments[best].action));
        let state = self.add(label, matches, Source::Read(list.clone()));
        self.by_closure.insert(list, state);
        state
    }

    fn add(&mut self, label: Label, matches: Vec<FragmentId>, source: Source) -> StateId {
        self.subsets.matches.push(matches);
        self.sources.push(source);
        self.subsets.dfa.states.push(State { label, edges: Vec::new() })
    }

    /// The states that read or accept, or else the first condition that `facts` leave open.
    fn closure(&mut self, seeds: &[NfaId], facts: &[Fact]) -> Result<Vec<NfaId>, Condition> {
        let nfa = self.nfa;
        self.closures += 1;
        let mut list = Vec::with_capacity(seeds.len() + 4);
        let mut best_rank = None;
        let mut rest = seeds;
        while let Some(&first) = rest.first() {
            let owner = nfa.owners[first];
            let fragment = &nfa.fragments[owner];
            let (own, others) =
                rest.split_at(rest.partition_point(|&seed| nfa.owners[seed].0 == owner.0));
            rest = others;
            self.stack.clear();
            self.stack.extend_from_slice(own);
            self.stack.reverse();

            let is_beaten = fragment.policy == Policy::All
                && best_rank.is_some_and(|best| best > fragment.rank);
            let (listed, mut is_vetoed) = (list.len(), false);
            while let Some(state) = self.stack.pop() {
                self.work += 1;
                if std::mem::replace(&mut self.visited[state], self.closures) == self.closures {
                    continue;
                }
                match &nfa.states[state] {
                    NfaState::Consume { .. } => list.push(state),
                    NfaState::Split(branches) => {
                        let mut branches = branches.as_slice();
                        while let [others @ .., last] = branches {
                            self.stack.push(*last);
                            branches = others;
                        }
                    }
                    &NfaState::Tag { next, .. } => self.stack.push(next),
                    NfaState::Veto => is_vetoed = true,
                    NfaState::Test { .. } if is_beaten => list.push(state),
                    &NfaState::Test { condition, expected, next } => {
                        let fact = facts
                            .iter()
                            .find(|fact| fact.condition == condition)
                            .ok_or(condition)?;
                        if fact.holds == expected {
                            self.stack.push(next);
                        }
                    }
                    NfaState::Accept if is_vetoed => {}
                    NfaState::Accept => {
                        if fragment.policy == Policy::First {
                            list.clear();
                        }
                        list.push(state);
                        best_rank.get_or_insert(fragment.rank);
                        if fragment.policy != Policy::All {
                            break;
                        }
                    }
                }
            }
            if fragment.policy != Policy::Preferred {
                list[listed..].sort_unstable_by_key(|state| state.0);
            }
        }
        Ok(list)
    }

    /// The fragment whose share is greatest by `measure`.
    fn culprit<K: Ord>(&self, measure: impl Fn(Share) -> K) -> Option<FragmentId> {
        let owners = &self.nfa.owners;
        let mut parts = Set::default();
        let mut is_listed = IdVec::<NfaId, bool>::filled(false, self.nfa.states.len());
        let mut shares = IdVec::filled(Share::default(), self.nfa.fragments.len());
        for Source::Read(list) | Source::Test { seeds: list, .. } in self.sources.iter() {
            for part in list.chunk_by(|&a, &b| owners[a] == owners[b]) {
                if !parts.insert(part) {
                    continue;
                }
                let share = &mut shares[owners[part[0]]];
                share.entries += part.len();
                for &state in part {
                    share.repeats += usize::from(std::mem::replace(&mut is_listed[state], true));
                }
            }
        }
        shares.ids().filter(|&id| shares[id].entries > 0).max_by_key(|&id| measure(shares[id]))
    }
}
