//! Tagged automata, after Laurikari (2000): they note where a pattern's groups start and end.
//!
//! A state that reads is a list of threads of the NFA, in the order in which the `regex` crate prefers
//! them. A thread that can do nothing that a better one cannot is dropped. Threads that last passed a tag
//! at the same place share a register for it. A tag behind a choice is noted only after the next symbol,
//! once that has shown that its thread lives on. So a pattern that is never in doubt has one register for
//! each tag, and sets it once.
//!
//! The result is a plain [`Dfa`], which is minimised and planned like any other: moves are states, and
//! the end of the token is a class. The text is known to match, and is not empty.

use std::collections::VecDeque;

use crate::automata::alphabet::{self, Alphabet, ClassId};
use crate::automata::determinize::work_allowed;
use crate::automata::dfa::{Dfa, Edge, Label, MovesId, START, State, StateId, YES};
use crate::automata::nfa::{self, Condition, Nfa, NfaId, NfaState};
use crate::reading::grammar::{Grammar, RuleId};
use crate::reading::pattern::{Pattern, SetPool, TagId};
use crate::support::gather::{Collection, Gather};
use crate::support::index::IdVec;
use crate::support::limits::{Limit, Limits};
use crate::support::map::{Map, Set};

pub struct Tagged {
    pub dfa: Dfa,
    pub alphabet: Alphabet,
    /// The moves of one list are made all at once.
    pub moves: IdVec<MovesId, Vec<Move>>,
    /// At first all are unset. In the end the first ones hold the tags.
    pub registers: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Move {
    pub register: usize,
    pub value: Value,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Value {
    Here,
    BeforeSymbol,
    Register(usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Thread {
    state: NfaId,
    /// One for each tag.
    registers: Vec<usize>,
}

/// Where a thread's ε-moves end: it reads, accepts, or meets a test that is open.
#[derive(Clone, Copy)]
struct Arrival {
    state: NfaId,
    thread: usize,
    /// An index into `Closure::passages`.
    last_passage: Option<usize>,
}

#[derive(Default)]
struct Closure {
    /// The best first.
    arrivals: Vec<Arrival>,
    /// A tag that was passed, and the passage before.
    passages: Vec<(usize, Option<usize>)>,
}

type Facts = [(Condition, bool)];

/// The state that something leads to, if any.
type Target = Result<Option<StateId>, Limit>;

struct Construction<'a> {
    nfa: Nfa,
    tags: &'a [TagId],
    result: Tagged,
    done: Label,
    by_threads: Map<Vec<Thread>, StateId>,
    /// The states that do not read, by their label and successor.
    chains: Map<(Label, Option<StateId>), StateId>,
    move_ids: Map<Vec<Move>, MovesId>,
    /// For a tag and the number of one of its values.
    registers: Map<(usize, usize), usize>,
    queue: VecDeque<(StateId, Vec<Thread>)>,
    limits: Limits,
    move_count: usize,
    work: usize,
}

/// Notes only `tags`. The error is the limit that it reaches.
pub fn build(
    grammar: &Grammar,
    rule: RuleId,
    pool: &SetPool,
    pattern: &Pattern,
    tags: &[TagId],
) -> Result<Tagged, Limit> {
    let (nfa, start) = nfa::of_pattern(grammar, pool, pattern).ok_or(Limit::NfaStates)?;
    let mut alphabet = alphabet::build(&nfa, grammar.unit());
    alphabet.end = Some(alphabet.classes.push(Default::default()));
    let (dfa, moves, by_threads, chains, move_ids, queue, move_count, work) = Default::default();
    let mut this = Construction {
        nfa,
        tags,
        result: Tagged { dfa, alphabet, moves, registers: 0 },
        done: Label::Accept(grammar.rules[rule].action),
        registers: (0..tags.len()).map(|tag| ((tag, 0), tag)).gather(),
        limits: grammar.options.limits,
        by_threads,
        chains,
        move_ids,
        queue,
        move_count,
        work,
    };
    this.at_start(&[Thread { state: start, registers: (0..tags.len()).gather() }], &[])?;
    while let Some((id, threads)) = this.queue.pop_front() {
        let closure = this.closure(threads.iter().map(|thread| thread.state), &[]);
        let mut edges = this.edges(&threads, &closure)?;
        let end = this.result.alphabet.end.zip(this.at_end(&threads, &[])?);
        edges.add_all(end.map(|(class, target)| Edge { class, target }));
        this.result.dfa.states[id].edges = edges;
    }
    Ok(Tagged { registers: this.registers.len(), ..this.result })
}

impl Construction<'_> {
    fn add(&mut self, label: Label, edges: Vec<Edge>) -> Result<StateId, Limit> {
        let Limits { dfa_states, group_moves, .. } = self.limits;
        if self.move_count > group_moves {
            return Err(Limit::GroupMoves);
        }
        // Each move is in at most one state.
        let reading = self.result.dfa.states.len().saturating_sub(self.move_count);
        if reading > dfa_states || self.work > work_allowed(dfa_states) {
            return Err(Limit::DfaStates);
        }
        Ok(self.result.dfa.states.push(State { label, edges }))
    }

    /// Assertions stand only at the edges of a pattern. There this asks one that `facts` leave open.
    fn test(
        &mut self,
        condition: Condition,
        facts: &Facts,
        answer: &dyn Fn(&mut Self, &Facts) -> Target,
    ) -> Target {
        let id = self.add(Label::Test(condition), Vec::new())?;
        let mut target = |holds| answer(self, &[facts, &[(condition, holds)]].concat());
        self.result.dfa.states[id] = State::test(condition, target(true)?, target(false)?);
        Ok(Some(id))
    }

    fn at_start(&mut self, threads: &[Thread], facts: &Facts) -> Target {
        let closure = self.closure(threads.iter().map(|thread| thread.state), facts);
        for arrival in &closure.arrivals {
            if let NfaState::Test { condition, .. } = self.nfa.states[arrival.state] {
                return self.test(condition, facts, &|this, facts| this.at_start(threads, facts));
            }
        }
        let id = self.add(Label::Plain, Vec::new())?;
        self.result.dfa.states[id].edges = self.edges(threads, &closure)?;
        Ok(Some(id))
    }

    /// Puts the values of the best thread that accepts into the first registers.
    fn at_end(&mut self, threads: &[Thread], facts: &Facts) -> Target {
        let closure = self.closure(threads.iter().map(|thread| thread.state), facts);
        for &arrival in &closure.arrivals {
            match self.nfa.states[arrival.state] {
                NfaState::Test { condition, .. } => {
                    return self.test(condition, facts, &|this, facts| this.at_end(threads, facts));
                }
                NfaState::Accept => {
                    let values = closure.values(arrival, threads, Value::Here).into_iter();
                    let moves =
                        values.enumerate().map(|(register, value)| Move { register, value });
                    let done = self.link(self.done, None)?;
                    return self.chain(moves.gather(), done).map(Some);
                }
                _ => {}
            }
        }
        Ok(None)
    }

    fn closure(&mut self, states: impl Iterator<Item = NfaId>, facts: &Facts) -> Closure {
        let (mut closure, mut visited, mut stack) =
            (Closure::default(), Set::default(), Vec::new());
        for (thread, state) in states.enumerate() {
            stack.push(Arrival { state, thread, last_passage: None });
            while let Some(mut at) = stack.pop() {
                self.work += 1;
                match self.nfa.states[at.state] {
                    _ if !visited.insert(at.state) => {}
                    NfaState::Split(ref branches) => {
                        stack.add_all(branches.iter().rev().map(|&state| Arrival { state, ..at }));
                    }
                    NfaState::Tag { tag, next } => {
                        if let Some(mark) = self.mark(tag) {
                            closure.passages.push((mark, at.last_passage));
                            at.last_passage = Some(closure.passages.len() - 1);
                        }
                        stack.push(Arrival { state: next, ..at });
                    }
                    NfaState::Test { condition, next, .. }
                        if facts.contains(&(condition, true)) =>
                    {
                        stack.push(Arrival { state: next, ..at });
                    }
                    NfaState::Test { condition, .. } if facts.contains(&(condition, false)) => {}
                    _ => closure.arrivals.push(at),
                }
            }
        }
        closure
    }

    fn mark(&self, tag: TagId) -> Option<usize> {
        self.tags.binary_search(&tag).ok()
    }

    fn edges(&mut self, threads: &[Thread], closure: &Closure) -> Result<Vec<Edge>, Limit> {
        let Alphabet { classes, members, .. } = &self.result.alphabet;
        let mut by_class = IdVec::<ClassId, _>::filled(Vec::new(), classes.len());
        self.work += classes.len() / 8;
        for (index, arrival) in closure.arrivals.iter().enumerate() {
            let NfaState::Consume { set, next } = self.nfa.states[arrival.state] else { continue };
            self.work += members[set].len();
            members[set].iter().for_each(|&class| by_class[class].push((index, next)));
        }
        let (mut edges, mut targets) = (Vec::new(), Map::default());
        for (class, survivors) in by_class.entries().filter(|(_, survivors)| !survivors.is_empty())
        {
            let target = match targets.get(&survivors.as_slice()) {
                Some(&target) => target,
                None => self.after_symbol(threads, closure, survivors)?,
            };
            targets.insert(survivors.as_slice(), target);
            edges.push(Edge { class, target });
        }
        Ok(edges)
    }

    /// `survivors` are the arrivals that take the symbol, each with where that leads.
    fn after_symbol(
        &mut self,
        threads: &[Thread],
        closure: &Closure,
        survivors: &[(usize, NfaId)],
    ) -> Result<StateId, Limit> {
        let ahead = self.closure(survivors.iter().map(|&(_, next)| next), &[]).arrivals;
        let mut useful = Vec::of(ahead.iter().map(|arrival| survivors[arrival.thread]));
        useful.dedup();
        self.work += useful.len() * self.tags.len();

        // The `n`th distinct value of a tag gets its `n`th register, so that equal states look equal.
        let mut distinct = vec![Map::default(); self.tags.len()];
        let (mut next_threads, mut moves) = (Vec::new(), Vec::new());
        for (arrival, mut state) in useful {
            let mut values =
                closure.values(closure.arrivals[arrival], threads, Value::BeforeSymbol);
            while let NfaState::Tag { tag, next } = self.nfa.states[state] {
                self.mark(tag).inspect(|&mark| values[mark] = Value::Here);
                state = next;
            }
            let registers = values.into_iter().enumerate().map(|(mark, value)| {
                let (number, count) = (distinct[mark].len(), self.registers.len());
                *distinct[mark].get_or_insert_with(value, |_| {
                    let register = *self.registers.get_or_insert_with((mark, number), |_| count);
                    moves.push(Move { register, value });
                    register
                })
            });
            next_threads.push(Thread { state, registers: registers.gather() });
        }
        if let Some(&id) = self.by_threads.get(&next_threads) {
            return self.chain(moves, id);
        }
        let id = self.add(Label::Plain, Vec::new())?;
        self.by_threads.insert(next_threads.clone(), id);
        self.queue.push_back((id, next_threads));
        self.chain(moves, id)
    }

    /// States that make `moves` and lead to `next`: one for all copies, which must read their registers
    /// first, and one for each position, so that chains share their tails.
    fn chain(&mut self, mut moves: Vec<Move>, mut next: StateId) -> Result<StateId, Limit> {
        moves.retain(|each| each.value != Value::Register(each.register));
        let (copies, positions): (Vec<_>, Vec<_>) =
            moves.iter().partition(|each| matches!(each.value, Value::Register(_)));
        let lists = positions.into_iter().rev().map(|each| vec![each]).chain([copies]);
        for list in lists.filter(|list| !list.is_empty()) {
            let all = &mut self.result.moves;
            let id = *self.move_ids.get_or_insert_with(list, |list| all.push(list.clone()));
            next = self.link(Label::Moves(id), Some(next))?;
        }
        Ok(next)
    }

    fn link(&mut self, label: Label, next: Option<StateId>) -> Result<StateId, Limit> {
        if let Some(&id) = self.chains.get(&(label, next)) {
            return Ok(id);
        }
        self.move_count += self.result.moves_of(label).len();
        let id = self.add(label, Vec::of(next.map(|target| Edge { class: YES, target })))?;
        self.chains.insert((label, next), id);
        Ok(id)
    }
}

impl Closure {
    /// The value of each tag, where those that were passed get `passed`.
    fn values(&self, arrival: Arrival, threads: &[Thread], passed: Value) -> Vec<Value> {
        let registers = threads[arrival.thread].registers.iter().copied();
        let mut values = Vec::of(registers.map(Value::Register));
        for passage in std::iter::successors(arrival.last_passage, |&at| self.passages[at].1) {
            values[self.passages[passage].0] = passed;
        }
        values
    }
}

impl Tagged {
    fn moves_of(&self, label: Label) -> &[Move] {
        if let Label::Moves(id) = label { &self.moves[id] } else { &[] }
    }

    /// A short token after which `mark` is unset. It follows an unset register from state to state.
    pub fn text_without(&self, mark: usize) -> Option<Vec<u8>> {
        #[derive(Clone, Copy)]
        struct Visit {
            state: StateId,
            register: usize,
            from: Option<usize>,
            class: Option<ClassId>,
        }
        let mut visits = vec![Visit { state: START, register: mark, from: None, class: None }];
        let (mut seen, mut index) = (Set::default(), 0);
        loop {
            let Visit { state, register, .. } = *visits.get(index)?;
            let State { label, ref edges } = self.dfa.states[state];
            if matches!(label, Label::Accept(_)) && register == mark {
                break;
            }
            let moves = self.moves_of(label).iter();
            let kept = moves.clone().all(|each| each.register != register).then_some(register);
            let copies = moves.filter(|each| each.value == Value::Register(register));
            for register in copies.map(|each| each.register).chain(kept) {
                for edge in edges.iter().filter(|edge| seen.insert((edge.target, register))) {
                    let class = Some(edge.class).filter(|_| label == Label::Plain);
                    visits.push(Visit { state: edge.target, register, from: Some(index), class });
                }
            }
            index += 1;
        }
        let path = std::iter::successors(Some(visits[index]), |visit| Some(visits[visit.from?]));
        let mut classes = Vec::of(path.filter_map(|visit| visit.class));
        classes.reverse();
        Some(self.alphabet.spell(&classes))
    }
}
