//! The second pass over a token, as blocks of straight code.
//!
//! The token is known to match. So a state with one way on reads nothing, a loop only looks for its
//! ways out, and the pass ends as soon as no more can change.

use super::flow::nodes::Scan;
use crate::automata::dfa::{START, StateId};
use crate::automata::groups::{Group, Groups};
use crate::automata::tagged::{Edge, Move, State, Tagged, Value};
use crate::reading::pattern::Look;
use crate::support::graph::{Graph, postorder, reversed};
use crate::support::index::IdVec;
use crate::support::order::Order;
use crate::support::symbols::{SymbolSet, Unit};

pub struct GroupsPlan {
    pub groups: Vec<Group>,
    pub pass: Option<Pass>,
}

pub struct Pass {
    pub marks: usize,
    pub registers: usize,
    /// By the state that each starts with. The first is the entry.
    pub blocks: Vec<(StateId, Block)>,
    /// Some step tests an assertion, and so may have to wait for input.
    pub has_tests: bool,
}

pub struct Block {
    pub steps: Vec<Step>,
    pub exit: Exit,
}

pub enum Step {
    Scan(Scan),
    /// Leaves by this exit if the token has ended.
    IfEnded(Exit),
    Moves(Vec<Move>),
    Bytes(usize),
    Character,
}

pub enum Exit {
    Goto(StateId),
    Return(Vec<Value>),
    /// For no and for yes.
    Test {
        look: Look,
        at_start: bool,
        answers: Box<[Exit; 2]>,
    },
    /// The last arm takes all other symbols.
    Branch(Vec<Arm>),
}

pub struct Arm {
    pub symbols: SymbolSet,
    pub block: Block,
}

/// Which result a state leads to without another move.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Nothing,
    Settled(StateId),
    Open,
}

struct Planner<'a> {
    tagged: &'a Tagged,
    fates: IdVec<StateId, Fate>,
    /// The number of edges from other states.
    ways_in: IdVec<StateId, usize>,
    wanted: Vec<StateId>,
    has_tests: bool,
}

pub fn plan(groups: &Groups) -> GroupsPlan {
    GroupsPlan { groups: groups.groups.clone(), pass: groups.pass.as_ref().map(pass) }
}

fn pass(tagged: &Tagged) -> Pass {
    let graph: Graph<StateId> = tagged.states.iter().map(State::successors).collect();
    let predecessors = reversed(&graph);
    let ways_in =
        predecessors.entries().map(|(id, from)| from.iter().filter(|&&from| from != id).count());
    let mut planner = Planner {
        tagged,
        fates: fates(tagged, &graph, &predecessors),
        ways_in: ways_in.collect(),
        wanted: vec![START],
        has_tests: false,
    };
    let (mut blocks, mut is_done) = (Vec::new(), IdVec::filled(false, graph.len()));
    while let Some(state) = planner.wanted.pop() {
        if !std::mem::replace(&mut is_done[state], true) {
            blocks.push((state, planner.block(state)));
        }
    }
    blocks.order_by_key(|block| block.0);
    Pass { marks: tagged.marks, registers: tagged.registers, blocks, has_tests: planner.has_tests }
}

fn fates(
    tagged: &Tagged,
    graph: &Graph<StateId>,
    predecessors: &Graph<StateId>,
) -> IdVec<StateId, Fate> {
    let mut fates = IdVec::filled(Fate::Nothing, graph.len());
    let mut open = postorder(graph, [START], &mut IdVec::filled(true, graph.len()));
    while let Some(id) = open.pop() {
        let fate = match &tagged.states[id] {
            State::Done(_) => Fate::Settled(id),
            State::Read { edges, .. } if edges.iter().any(|edge| !edge.moves.is_empty()) => {
                Fate::Open
            }
            _ => graph[id].iter().fold(Fate::Nothing, |fate, &next| match (fate, fates[next]) {
                (Fate::Nothing, other) | (other, Fate::Nothing) => other,
                (a, b) if a == b => a,
                _ => Fate::Open,
            }),
        };
        if std::mem::replace(&mut fates[id], fate) != fate {
            open.extend(&predecessors[id]);
        }
    }
    fates
}

impl Planner<'_> {
    fn block(&mut self, mut id: StateId) -> Block {
        let mut steps = Vec::new();
        while let (State::Read { edges, end }, Fate::Open) =
            (&self.tagged.states[id], self.fates[id])
        {
            let mut edges = edges.clone();
            steps.extend(self.scan(id, &mut edges).map(Step::Scan));
            // The costliest needs no test.
            edges.order_by_key(|edge| edge.symbols.ranges().len());
            let Some(last) = edges.last() else { return Block { steps, exit: self.exit(*end) } };
            steps.extend(end.map(|end| Step::IfEnded(self.exit(Some(end)))));
            if edges.len() > 1 {
                let arm = |edge: &Edge| Arm {
                    symbols: edge.symbols.clone(),
                    block: self.take(edge, Vec::new()),
                };
                return Block { steps, exit: Exit::Branch(edges.iter().map(arm).collect()) };
            }
            let goes_on = self.fates[last.target] == Fate::Open && self.ways_in[last.target] == 1;
            if !goes_on || self.keeps_loop(last.target) {
                return self.take(last, steps);
            }
            self.pass_symbol(last, &mut steps);
            id = last.target;
        }
        Block { steps, exit: self.exit(Some(id)) }
    }

    fn keeps_loop(&self, id: StateId) -> bool {
        let State::Read { edges, .. } = &self.tagged.states[id] else { return false };
        let mut edges = edges.clone();
        self.scan(id, &mut edges);
        edges.iter().any(|edge| edge.target == id)
    }

    /// A scan for the state's loop. If it passes all that the loop does, that leaves `edges`.
    fn scan(&self, id: StateId, edges: &mut Vec<Edge>) -> Option<Scan> {
        let index = edges.iter().position(|edge| edge.target == id && edge.moves.is_empty())?;
        let stays = edges.remove(index);
        let mut leaves = SymbolSet::from_iter(
            edges.iter().flat_map(|edge| edge.symbols.ranges().iter().copied()),
        );
        let mut is_whole = true;
        if self.is_wide(&leaves) {
            leaves = leaves.intersection(&SymbolSet::ascii()).union(&SymbolSet::range(0x80, 0xFF));
            is_whole = stays.symbols.is_ascii();
        }
        let fits = |set: &SymbolSet| set.ranges().len() <= Scan::MAX_RANGES;
        if !is_whole || !fits(&leaves) {
            edges.push(stays);
        }
        (fits(&leaves) && !edges.is_empty()).then_some(Scan::Until(leaves))
    }

    fn is_wide(&self, symbols: &SymbolSet) -> bool {
        self.tagged.unit == Unit::Char && !symbols.is_ascii()
    }

    fn take(&mut self, edge: &Edge, mut steps: Vec<Step>) -> Block {
        self.pass_symbol(edge, &mut steps);
        let exit = self.exit(Some(edge.target));
        while !matches!(exit, Exit::Goto(_))
            && matches!(steps.last(), Some(Step::Bytes(_) | Step::Character))
        {
            steps.pop();
        }
        Block { steps, exit }
    }

    fn pass_symbol(&self, edge: &Edge, steps: &mut Vec<Step>) {
        steps.extend((!edge.moves.is_empty()).then(|| Step::Moves(edge.moves.clone())));
        match steps.last_mut() {
            _ if self.is_wide(&edge.symbols) => steps.push(Step::Character),
            Some(Step::Bytes(count)) => *count += 1,
            _ => steps.push(Step::Bytes(1)),
        }
    }

    /// Tests nest no deeper than there are kinds of assertion.
    fn exit(&mut self, state: Option<StateId>) -> Exit {
        let id = match state.map(|id| (id, self.fates[id])) {
            Some((_, Fate::Settled(id)) | (id, Fate::Open)) => id,
            _ => return Exit::Return(vec![Value::Position; self.tagged.marks]),
        };
        match self.tagged.states[id] {
            State::Done(ref values) => Exit::Return(values.clone()),
            State::Test { look, at_start, answers } => {
                self.has_tests = true;
                Exit::Test {
                    look,
                    at_start,
                    answers: Box::new(answers.map(|answer| self.exit(answer))),
                }
            }
            State::Read { .. } => {
                self.wanted.push(id);
                Exit::Goto(id)
            }
        }
    }
}
