//! Tagged automata, after Laurikari (2000): they note where a pattern's groups start and end.
//!
//! A state is a list of threads of the NFA, in the order in which the `regex` crate prefers them.
//! Threads that last passed a tag at the same place share a register for it. A tag is noted on the
//! edge after it, once the next symbol has shown that its thread lives on. So a pattern that is never
//! in doubt has one register for each tag, and sets it once.
//!
//! The text is known to match, and is not empty.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::alphabet::{self, Alphabet, ClassId};
use crate::automata::determinize::work_allowed;
use crate::automata::dfa::{START, StateId};
use crate::automata::nfa::{self, Condition, Nfa, NfaId, NfaState};
use crate::reading::grammar::Grammar;
use crate::reading::pattern::{Look, Pattern, SetPool, TagId};
use crate::support::index::IdVec;
use crate::support::symbols::{SymbolSet, Unit};

pub struct Tagged {
    pub unit: Unit,
    pub states: IdVec<StateId, State>,
    /// The number of tags. At first all registers are unset, and the first so many stand for the tags.
    pub marks: usize,
    pub registers: usize,
}

pub enum State {
    /// `end` is where to go at the end of the token.
    Read { edges: Vec<Edge>, end: Option<StateId> },
    /// An assertion at the token's start or end. `None` cannot come about.
    Test { look: Look, at_start: bool, answers: [Option<StateId>; 2] },
    /// The value of each tag.
    Done(Vec<Value>),
}

#[derive(Clone)]
pub struct Edge {
    pub symbols: SymbolSet,
    /// Made all at once, before the symbol is passed.
    pub moves: Vec<Move>,
    pub target: StateId,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Move {
    pub register: usize,
    pub value: Value,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Value {
    Position,
    Register(usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Thread {
    state: NfaId,
    /// One for each tag.
    registers: Vec<usize>,
}

/// A thread after its ε-moves.
#[derive(Clone)]
struct Arrival {
    state: NfaId,
    values: Rc<[Value]>,
}

/// Assertions stand only at the edges of a pattern.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Start,
    Inside,
    End,
}

struct TooLarge;

struct Construction<'a> {
    nfa: Nfa,
    alphabet: Alphabet,
    tags: &'a [TagId],
    result: Tagged,
    by_threads: FxHashMap<Vec<Thread>, StateId>,
    by_values: FxHashMap<Rc<[Value]>, StateId>,
    queue: VecDeque<(StateId, Vec<Thread>)>,
    max_states: usize,
    work: usize,
}

/// Notes only `tags`. `None` if it is too large.
pub fn build(
    grammar: &Grammar,
    pool: &SetPool,
    pattern: &Pattern,
    tags: &[TagId],
) -> Option<Tagged> {
    let ((nfa, start), unit) = (nfa::of_pattern(grammar, pool, pattern)?, grammar.unit());
    let mut this = Construction {
        alphabet: alphabet::build(&nfa, unit),
        nfa,
        tags,
        result: Tagged { unit, states: IdVec::default(), marks: tags.len(), registers: tags.len() },
        by_threads: FxHashMap::default(),
        by_values: FxHashMap::default(),
        queue: VecDeque::new(),
        max_states: grammar.options.limits.dfa_states,
        work: 0,
    };
    let first = Thread { state: start, registers: (0..tags.len()).collect() };
    this.at_edge(&[first], Place::Start, &[]).ok()?;
    while let Some((id, threads)) = this.queue.pop_front() {
        let arrivals = this.closure(&threads, Place::Inside, &[]).unwrap_or_default();
        let (edges, end) =
            (this.edges(&arrivals).ok()?, this.at_edge(&threads, Place::End, &[]).ok()?);
        this.result.states[id] = State::Read { edges, end };
    }
    Some(this.result)
}

impl Construction<'_> {
    fn add(&mut self) -> Result<StateId, TooLarge> {
        self.spend(0)?;
        Ok(self.result.states.push(State::Done(Vec::new())))
    }

    fn spend(&mut self, work: usize) -> Result<(), TooLarge> {
        self.work += work;
        let max_work = work_allowed(self.max_states);
        if self.result.states.len() > self.max_states || self.work > max_work {
            Err(TooLarge)
        } else {
            Ok(())
        }
    }

    /// The state for `threads` at the start or the end, after the tests that `facts` leave open.
    fn at_edge(
        &mut self,
        threads: &[Thread],
        place: Place,
        facts: &[(Look, bool)],
    ) -> Result<Option<StateId>, TooLarge> {
        let arrivals = match self.closure(threads, place, facts) {
            Ok(arrivals) => arrivals,
            Err(look) => {
                let id = self.add()?;
                let [no, yes] = [false, true]
                    .map(|holds| self.at_edge(threads, place, &[facts, &[(look, holds)]].concat()));
                self.result.states[id] =
                    State::Test { look, at_start: place == Place::Start, answers: [no?, yes?] };
                return Ok(Some(id));
            }
        };
        if place == Place::Start {
            let id = self.add()?;
            self.result.states[id] = State::Read { edges: self.edges(&arrivals)?, end: None };
            return Ok(Some(id));
        }
        let Some(Arrival { values, .. }) = arrivals.first() else { return Ok(None) };
        if !self.by_values.contains_key(values) {
            let id = self.add()?;
            self.result.states[id] = State::Done(values.to_vec());
            self.by_values.insert(values.clone(), id);
        }
        Ok(Some(self.by_values[values]))
    }

    /// At the end, the best thread that accepts; elsewhere, all that read. Or else an open question.
    fn closure(
        &mut self,
        threads: &[Thread],
        place: Place,
        facts: &[(Look, bool)],
    ) -> Result<Vec<Arrival>, Look> {
        let seed = |thread: &Thread| Arrival {
            state: thread.state,
            values: thread.registers.iter().copied().map(Value::Register).collect(),
        };
        let mut stack = Vec::from_iter(threads.iter().rev().map(seed));
        let (mut arrivals, mut visited) = (Vec::new(), FxHashSet::default());
        while let Some(Arrival { state, mut values }) = stack.pop() {
            self.work += 1;
            match self.nfa.states[state] {
                _ if !visited.insert(state) => {}
                NfaState::Consume { .. } if place != Place::End => {
                    arrivals.push(Arrival { state, values })
                }
                NfaState::Accept if place == Place::End => {
                    return Ok(vec![Arrival { state, values }]);
                }
                NfaState::Split(ref branches) => {
                    stack.extend(
                        branches
                            .iter()
                            .rev()
                            .map(|&state| Arrival { state, values: values.clone() }),
                    );
                }
                NfaState::Tag { tag, next } => {
                    if let Some(mark) = self.tags.iter().position(|&noted| noted == tag) {
                        Rc::make_mut(&mut values)[mark] = Value::Position;
                    }
                    stack.push(Arrival { state: next, values });
                }
                NfaState::Test { condition: Condition::Look(look), next, .. }
                    if place != Place::Inside
                        && facts.iter().find(|fact| fact.0 == look).ok_or(look)?.1 =>
                {
                    stack.push(Arrival { state: next, values });
                }
                _ => {}
            }
        }
        Ok(arrivals)
    }

    fn edges(&mut self, arrivals: &[Arrival]) -> Result<Vec<Edge>, TooLarge> {
        let mut by_class = IdVec::<ClassId, _>::filled(Vec::new(), self.alphabet.classes.len());
        self.spend(by_class.len() / 8)?;
        for Arrival { state, values } in arrivals {
            let NfaState::Consume { set, next } = self.nfa.states[*state] else { continue };
            self.spend(self.alphabet.members[set].len() * values.len().div_ceil(8))?;
            for &class in &self.alphabet.members[set] {
                by_class[class].push(Arrival { state: next, values: values.clone() });
            }
        }
        let mut edges: Vec<Edge> = Vec::new();
        for (class, survivors) in by_class.entries().filter(|(_, survivors)| !survivors.is_empty())
        {
            let mut survivors = survivors.clone();
            let mut seen = FxHashSet::default();
            survivors.retain(|survivor| seen.insert(survivor.state));
            let (threads, moves) = self.allocate(&survivors);
            let (target, symbols) = (self.state_for(threads)?, &self.alphabet.classes[class]);
            match edges.iter_mut().find(|edge| edge.target == target && edge.moves == moves) {
                Some(edge) => edge.symbols = edge.symbols.union(symbols),
                None => edges.push(Edge { symbols: symbols.clone(), moves, target }),
            }
        }
        Ok(edges)
    }

    /// Gives the `n`th distinct value of each tag its `n`th register, so that equal states look equal.
    fn allocate(&mut self, survivors: &[Arrival]) -> (Vec<Thread>, Vec<Move>) {
        let (mut registers, mut moves) = (FxHashMap::default(), Vec::new());
        let mut counts = vec![0; self.tags.len()];
        let mut register_for = |(mark, &value): (usize, &Value)| {
            *registers.entry((mark, value)).or_insert_with(|| {
                let register = counts[mark] * self.tags.len() + mark;
                counts[mark] += 1;
                self.result.registers = self.result.registers.max(register + 1);
                moves.extend(
                    (value != Value::Register(register)).then_some(Move { register, value }),
                );
                register
            })
        };
        let thread = |Arrival { state, values }: &Arrival| Thread {
            state: *state,
            registers: values.iter().enumerate().map(&mut register_for).collect(),
        };
        (survivors.iter().map(thread).collect(), moves)
    }

    fn state_for(&mut self, threads: Vec<Thread>) -> Result<StateId, TooLarge> {
        if !self.by_threads.contains_key(&threads) {
            let id = self.add()?;
            self.by_threads.insert(threads.clone(), id);
            self.queue.push_back((id, threads.clone()));
        }
        Ok(self.by_threads[&threads])
    }
}

impl State {
    pub fn successors(&self) -> Vec<StateId> {
        match self {
            Self::Read { edges, end } => edges.iter().map(|edge| edge.target).chain(*end).collect(),
            Self::Test { answers, .. } => answers.iter().flatten().copied().collect(),
            Self::Done(_) => Vec::new(),
        }
    }
}

impl Tagged {
    /// A short token after which `mark` is unset. It follows an unset register from state to state.
    pub fn text_without(&self, mark: usize) -> Option<Vec<u8>> {
        struct Visit {
            state: StateId,
            register: usize,
            from: Option<usize>,
            symbol: Option<u32>,
        }
        let mut visits = vec![Visit { state: START, register: mark, from: None, symbol: None }];
        let (mut seen, mut index) = (FxHashSet::default(), 0);
        while let Some(&Visit { state, register, .. }) = visits.get(index) {
            let unset = Value::Register(register);
            let mut visit = |state, register, symbol| {
                visits.extend(seen.insert((state, register)).then_some(Visit {
                    state,
                    register,
                    from: Some(index),
                    symbol,
                }));
            };
            match &self.states[state] {
                State::Done(values) if values[mark] == unset => break,
                State::Read { edges, end } => {
                    end.inspect(|&end| visit(end, register, None));
                    for Edge { symbols, moves, target } in edges {
                        let copies = moves
                            .iter()
                            .filter(|each| each.value == unset)
                            .map(|each| each.register);
                        let kept = Some(register)
                            .filter(|_| moves.iter().all(|each| each.register != register));
                        copies
                            .chain(kept)
                            .for_each(|register| visit(*target, register, symbols.example()));
                    }
                }
                other => {
                    other.successors().into_iter().for_each(|next| visit(next, register, None))
                }
            }
            index += 1;
        }
        let path =
            std::iter::successors(Some(visits.get(index)?), |visit| Some(&visits[visit.from?]));
        let mut text = Vec::new();
        for symbol in Vec::from_iter(path.filter_map(|visit| visit.symbol)).into_iter().rev() {
            self.unit.encode(symbol, &mut text);
        }
        Some(text)
    }
}
