//! Thompson's construction.
//!
//! Each rule and each context becomes a fragment with consecutive states, built backwards from its
//! accepting state. Fragments are laid out from the highest rank down, and the branches of a split
//! are in the order in which the `regex` crate prefers them. So a list of states in the order of
//! discovery is also in order of preference.

use std::cmp::Reverse;

use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

use crate::reading::grammar::{ActionId, Grammar, MAX_MODES, ModeId, RuleId};
use crate::reading::pattern::{Look, Pattern, Repeat, SetId, SetPool, TagId};
use crate::reading::rules::{ContextId, Rank, Rules, Translated};
use crate::support::diagnostic::Diagnostic;
use crate::support::gather::{Collection, Gather};
use crate::support::index::{IdVec, define_id};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::support::order::{Order, distinct};
use crate::support::symbols::SymbolSet;

define_id!(NfaId);
define_id!(FragmentId);

#[derive(Default)]
pub struct Nfa {
    pub states: IdVec<NfaId, NfaState>,
    /// The fragment of each state.
    pub owners: IdVec<NfaId, FragmentId>,
    pub fragments: IdVec<FragmentId, Fragment>,
    pub contexts: IdVec<ContextId, FragmentId>,
    pub pool: SetPool,
}

pub enum NfaState {
    Consume {
        set: SetId,
        next: NfaId,
    },
    Split(Vec<NfaId>),
    Test {
        condition: Condition,
        expected: bool,
        next: NfaId,
    },
    /// Only in the automaton from which groups are read.
    Tag {
        tag: TagId,
        next: NfaId,
    },
    Accept,
    /// The rule's `except` has matched, so its `Accept` does not count here.
    Veto,
}

/// A fact about a place in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Condition {
    Look(Look),
    /// The assertion holds where the token started.
    LookAtStart(Look),
    /// The context matches from here.
    Context(ContextId),
    /// In an automaton that serves several modes: the lexer is in one of these.
    Mode(ModeSet),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModeSet([u8; MAX_MODES / 8]);

impl ModeSet {
    pub fn of(modes: &[ModeId]) -> Self {
        let mut set = Self::default();
        modes.iter().for_each(|&ModeId(mode)| set.0[mode as usize / 8] |= 1 << (mode % 8));
        set
    }

    pub fn contains(self, ModeId(mode): ModeId) -> bool {
        self.0[mode as usize / 8] >> (mode % 8) & 1 != 0
    }

    pub fn modes(self) -> impl Iterator<Item = ModeId> {
        (0..MAX_MODES as u32).map(ModeId).filter(move |&mode| self.contains(mode))
    }
}

pub struct Fragment {
    pub start: NfaId,
    /// The rule, or for a context the first rule that uses it.
    pub rule: RuleId,
    pub action: ActionId,
    pub rank: Rank,
    pub policy: Policy,
}

/// Which of a fragment's matches count.
#[derive(Clone, Copy, PartialEq)]
pub enum Policy {
    All,
    /// A match ends all paths that are less preferred: a lazy rule.
    Preferred,
    /// A match ends all paths: a context, of which it only matters whether it matches.
    First,
}

struct TooLarge;

struct Builder<'a> {
    grammar: &'a Grammar,
    nfa: Nfa,
    /// How many more states may be built.
    budget: usize,
    /// The number of states and the rule of the largest fragment so far.
    largest: (usize, RuleId),
    /// The rule to blame, once the limit is reached.
    culprit: Option<RuleId>,
}

pub fn build(grammar: &Grammar, rules: &Rules, diagnostics: &mut Vec<Diagnostic>) -> Nfa {
    let limits = grammar.options.limits;
    let (mut builder, mut ranked) = (Builder::new(grammar, &rules.pool), Vec::new());
    for (id, rule) in rules.rules.entries().filter_map(|(id, rule)| Some((id, rule.as_ref()?))) {
        let depths = grammar.rules[id].modes.iter().filter_map(|&mode| grammar.depth_in(id, mode));
        let depths = distinct(depths.gather());
        ranked.add_all(depths.into_iter().map(|depth| (id, rule, Rank { depth, ..rule.rank })));
    }
    ranked.order_by_key(|&(.., rank)| Reverse(rank));
    for (id, rule, rank) in ranked {
        let policy = if rule.pattern.is_lazy() { Policy::Preferred } else { Policy::All };
        builder.fragment(id, rank, policy, |builder| builder.rule(rule));
    }
    for context in rules.contexts.iter() {
        let fragment = builder.fragment(context.rule, Rank::default(), Policy::First, |builder| {
            let accept = builder.push(NfaState::Accept)?;
            builder.pattern(&context.pattern, accept)
        });
        builder.nfa.contexts.push(fragment);
    }
    diagnostics.add_all(builder.culprit.map(|rule| {
        let span = grammar.span_of(rule);
        limits.exceeded(Limit::NfaStates, &grammar.describe_rule(rule), span)
    }));
    builder.nfa
}

/// The automaton of one pattern, and its start. `None` if it is too large.
pub fn of_pattern(grammar: &Grammar, pool: &SetPool, pattern: &Pattern) -> Option<(Nfa, NfaId)> {
    let mut builder = Builder::new(grammar, pool);
    let start = builder.push(NfaState::Accept).and_then(|accept| builder.pattern(pattern, accept));
    Some((builder.nfa, start.ok()?))
}

impl Nfa {
    /// The fragments of a mode's rules, best first.
    pub fn rule_fragments(&self, grammar: &Grammar, mode: ModeId) -> Vec<FragmentId> {
        let is_wanted = |fragment: &Fragment| {
            fragment.policy != Policy::First
                && grammar.depth_in(fragment.rule, mode) == Some(fragment.rank.depth)
        };
        self.fragments
            .entries()
            .filter(|(_, fragment)| is_wanted(fragment))
            .map(|(id, _)| id)
            .gather()
    }
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar, pool: &SetPool) -> Self {
        let nfa = Nfa { pool: pool.clone(), ..Nfa::default() };
        let budget = grammar.options.limits.nfa_states;
        Self { grammar, nfa, budget, largest: (0, RuleId(0)), culprit: None }
    }

    /// A fragment that does not fit matches nothing, so that the others can still be checked.
    fn fragment(
        &mut self,
        rule: RuleId,
        rank: Rank,
        policy: Policy,
        body: impl FnOnce(&mut Self) -> Result<NfaId, TooLarge>,
    ) -> FragmentId {
        let first = self.nfa.states.len();
        let result = body(self);
        self.largest = self.largest.max((self.nfa.states.len() - first, rule));
        let start = result.unwrap_or_else(|TooLarge| {
            self.culprit.get_or_insert(self.largest.1);
            self.nfa.states.truncate(first);
            self.nfa.states.push(NfaState::Split(Vec::new()))
        });
        let action = self.grammar.rules[rule].action;
        let id = self.nfa.fragments.push(Fragment { start, rule, action, rank, policy });
        for _ in first..self.nfa.states.len() {
            self.nfa.owners.push(id);
        }
        id
    }

    fn push(&mut self, state: NfaState) -> Result<NfaId, TooLarge> {
        self.budget = self.budget.saturating_sub(1);
        if self.budget == 0 { Err(TooLarge) } else { Ok(self.nfa.states.push(state)) }
    }

    fn rule(&mut self, rule: &Translated) -> Result<NfaId, TooLarge> {
        // `except` goes first, so that its veto is known by the time the rule would accept.
        let except = rule.except.as_ref().map(|except| {
            let veto = self.push(NfaState::Veto)?;
            self.pattern(except, veto)
        });
        let except = except.transpose()?;
        let mut next = self.push(NfaState::Accept)?;
        for (context, expected) in [(rule.not_followed_by, false), (rule.followed_by, true)] {
            if let Some(context) = context {
                next = self.push(NfaState::Test {
                    condition: Condition::Context(context),
                    expected,
                    next,
                })?;
            }
        }
        let start = self.pattern(&rule.pattern, next)?;
        except.map_or(Ok(start), |except| self.push(NfaState::Split(vec![except, start])))
    }

    /// The state from which `pattern` leads to `next`.
    fn pattern(&mut self, pattern: &Pattern, next: NfaId) -> Result<NfaId, TooLarge> {
        match pattern {
            &Pattern::Set(set, unit)
                if unit == self.grammar.unit() || self.nfa.pool.sets[set].is_ascii() =>
            {
                self.push(NfaState::Consume { set, next })
            }
            &Pattern::Set(set, _) => self.utf8(set, next),
            &Pattern::Look(look, _) => {
                self.push(NfaState::Test { condition: Condition::Look(look), expected: true, next })
            }
            &Pattern::Tag(tag) => self.push(NfaState::Tag { tag, next }),
            Pattern::Concat(parts) => {
                parts.iter().try_rfold(next, |next, part| self.pattern(part, next))
            }
            Pattern::Alternate(branches) => {
                let starts = branches
                    .iter()
                    .map(|branch| self.pattern(branch, next))
                    .collect::<Result<_, _>>()?;
                self.push(NfaState::Split(starts))
            }
            Pattern::Repeat(repeat) => self.repeat(repeat, next),
        }
    }

    fn repeat(&mut self, repeat: &Repeat, next: NfaId) -> Result<NfaId, TooLarge> {
        let Repeat { inner, min, max, is_greedy, .. } = repeat;
        let choice =
            |more| NfaState::Split(if *is_greedy { vec![more, next] } else { vec![next, more] });
        let (mut start, mut copies) = (next, *min);
        match max {
            Some(max) => {
                for _ in *min..*max {
                    let more = self.pattern(inner, start)?;
                    start = self.push(choice(more))?;
                }
            }
            None => {
                let again = self.push(NfaState::Split(Vec::new()))?;
                let body = self.pattern(inner, again)?;
                self.nfa.states[again] = choice(body);
                start = match min {
                    // `x*` is `(x+)?` if `x` can be empty, or an empty pass would lose its turn.
                    0 if inner.min_len() == 0 => self.push(choice(body))?,
                    0 => again,
                    _ => body,
                };
                copies = min.saturating_sub(1);
            }
        }
        for _ in 0..copies {
            start = self.pattern(inner, start)?;
        }
        Ok(start)
    }

    /// The UTF-8 encodings of a set of characters, as a trie whose equal tails are shared.
    fn utf8(&mut self, set: SetId, next: NfaId) -> Result<NfaId, TooLarge> {
        let class = self.nfa.pool.sets[set].to_class();
        let sequences =
            class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
        self.trie(&sequences.gather::<Vec<_>>(), 0, next, &mut Map::default())
    }

    /// `sequences` agree on their first `depth` bytes.
    fn trie(
        &mut self,
        sequences: &[Utf8Sequence],
        depth: usize,
        next: NfaId,
        shared: &mut Map<Vec<(NfaId, SymbolSet)>, NfaId>,
    ) -> Result<NfaId, TooLarge> {
        if sequences.first().is_some_and(|sequence| sequence.len() == depth) {
            return Ok(next);
        }
        let mut edges: Vec<(NfaId, SymbolSet)> = Vec::new();
        for group in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
            let range = group[0].as_slice()[depth];
            let bytes = SymbolSet::range(range.start.into(), range.end.into());
            let target = self.trie(group, depth + 1, next, shared)?;
            match edges.iter_mut().find(|edge| edge.0 == target) {
                Some(edge) => edge.1 = edge.1.union(&bytes),
                None => edges.push((target, bytes)),
            }
        }
        if let Some(&state) = shared.get(&edges) {
            return Ok(state);
        }
        let mut branches = Vec::new();
        for (next, bytes) in &edges {
            let set = self.nfa.pool.intern(bytes.clone());
            branches.push(self.push(NfaState::Consume { set, next: *next })?);
        }
        let state =
            if let [only] = branches[..] { only } else { self.push(NfaState::Split(branches))? };
        shared.insert(edges, state);
        Ok(state)
    }
}
