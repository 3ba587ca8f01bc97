//! Hopcroft's algorithm, in O(m log n) for m edges.
//!
//! States that cannot reach an accepting one go first, so a missing edge is the only way to fail.
//! The others start in one block for each label. A splitter block cuts every block of which only
//! some states have an edge into it on some class. The smaller half of a cut becomes a new splitter,
//! so a state is in one O(log n) times. As edges may be missing, all first blocks are splitters.
//!
//! The result is numbered breadth-first, so equal languages give equal automata.

use crate::automata::dfa::{Dfa, Edge, Label, START, State, StateId};
use crate::support::gather::Gather;
use crate::support::index::{Id, IdVec, define_id};
use crate::support::map::Map;

define_id!(BlockId);

pub fn minimize(dfa: &Dfa) -> Dfa {
    let mut minimal = merge_equivalent_states(dfa);
    // Dropping a test whose answers lead to the same state can make more states equal.
    while bypass_idle_tests(&mut minimal) {
        minimal = merge_equivalent_states(&minimal);
    }
    minimal
}

fn merge_equivalent_states(dfa: &Dfa) -> Dfa {
    // Each edge reversed: its `target` is where it comes from.
    let mut incoming: IdVec<StateId, Vec<Edge>> = IdVec::filled(Vec::new(), dfa.states.len());
    let mut class_count = 0;
    for (source, state) in dfa.states.entries() {
        for edge in &state.edges {
            incoming[edge.target].push(Edge { class: edge.class, target: source });
        }
        class_count = class_count.max(state.edges.last().map_or(0, |edge| edge.class.index() + 1));
    }
    let is_live = live_states(dfa, &incoming);
    if !is_live[START] {
        return Dfa {
            states: [State { label: Label::Plain, edges: Vec::new() }].into_iter().gather(),
        };
    }

    let mut partition = Partition::by_label(dfa, &is_live);
    let mut sources = IdVec::filled(Vec::new(), class_count);
    let mut classes = Vec::new();
    let mut splitters: Vec<BlockId> = partition.blocks.ids().gather();
    while let Some(splitter) = splitters.pop() {
        for &state in partition.members(splitter) {
            for edge in &incoming[state] {
                let sources: &mut Vec<StateId> = &mut sources[edge.class];
                if sources.is_empty() {
                    classes.push(edge.class);
                }
                sources.push(edge.target);
            }
        }
        for class in classes.drain(..) {
            partition.split(&sources[class], &mut splitters);
            sources[class].clear();
        }
    }
    quotient(dfa, &partition, &is_live)
}

fn live_states(dfa: &Dfa, incoming: &IdVec<StateId, Vec<Edge>>) -> IdVec<StateId, bool> {
    let mut is_live: IdVec<StateId, bool> =
        dfa.states.iter().map(|state| state.action().is_some()).gather();
    let mut stack: Vec<StateId> = is_live.ids().filter(|&state| is_live[state]).gather();
    while let Some(state) = stack.pop() {
        for edge in &incoming[state] {
            if !std::mem::replace(&mut is_live[edge.target], true) {
                stack.push(edge.target);
            }
        }
    }
    is_live
}

/// The states of a block lie side by side, the marked ones first.
struct Partition {
    states: Vec<StateId>,
    places: IdVec<StateId, usize>,
    block_of: IdVec<StateId, BlockId>,
    blocks: IdVec<BlockId, Block>,
    touched: Vec<BlockId>,
}

#[derive(Clone, Copy)]
struct Block {
    start: usize,
    first_unmarked: usize,
    end: usize,
}

impl Block {
    fn new(start: usize, end: usize) -> Self {
        Self { start, first_unmarked: start, end }
    }
}

impl Partition {
    fn by_label(dfa: &Dfa, is_live: &IdVec<StateId, bool>) -> Self {
        let mut groups: IdVec<BlockId, Vec<StateId>> = IdVec::default();
        let mut block_of_label = Map::default();
        for (id, state) in dfa.states.entries().filter(|&(id, _)| is_live[id]) {
            let block =
                *block_of_label.get_or_insert_with(state.label, |_| groups.push(Vec::new()));
            groups[block].push(id);
        }
        let mut this = Self {
            states: Vec::new(),
            places: IdVec::filled(0, dfa.states.len()),
            block_of: IdVec::filled(BlockId(0), dfa.states.len()),
            blocks: IdVec::default(),
            touched: Vec::new(),
        };
        for group in groups.iter() {
            let block =
                this.blocks.push(Block::new(this.states.len(), this.states.len() + group.len()));
            for &state in group {
                (this.places[state], this.block_of[state]) = (this.states.len(), block);
                this.states.push(state);
            }
        }
        this
    }

    fn members(&self, block: BlockId) -> &[StateId] {
        &self.states[self.blocks[block].start..self.blocks[block].end]
    }

    /// Parts the distinct states `marked` from the others in their blocks. The smaller half of each
    /// becomes a new block, and is added to `new_blocks`.
    fn split(&mut self, marked: &[StateId], new_blocks: &mut Vec<BlockId>) {
        let states = self.states.as_mut_slice();
        for &state in marked {
            let id = self.block_of[state];
            let block = &mut self.blocks[id];
            if block.end - block.start == 1 {
                continue;
            }
            if block.first_unmarked == block.start {
                self.touched.push(id);
            }
            let (from, to) = (self.places[state], block.first_unmarked);
            let displaced = states[to];
            (states[from], states[to]) = (displaced, state);
            (self.places[displaced], self.places[state]) = (from, to);
            block.first_unmarked += 1;
        }
        while let Some(id) = self.touched.pop() {
            let Block { start, first_unmarked: cut, end } = self.blocks[id];
            let (front, back) = (Block::new(start, cut), Block::new(cut, end));
            let (smaller, larger) =
                if cut - start <= end - cut { (front, back) } else { (back, front) };
            self.blocks[id] = larger;
            if smaller.start < smaller.end {
                let new = self.blocks.push(smaller);
                states[smaller.start..smaller.end]
                    .iter()
                    .for_each(|&state| self.block_of[state] = new);
                new_blocks.push(new);
            }
        }
    }
}

fn quotient(dfa: &Dfa, partition: &Partition, is_live: &IdVec<StateId, bool>) -> Dfa {
    let mut numbers: IdVec<BlockId, Option<StateId>> = IdVec::filled(None, partition.blocks.len());
    let mut representatives: IdVec<StateId, StateId> = IdVec::default();
    numbers[partition.block_of[START]] = Some(representatives.push(START));
    let mut minimal = Dfa::default();
    while let Some(&old) = representatives.get(minimal.states.len()) {
        let mut edges = Vec::with_capacity(dfa.states[old].edges.len());
        for &Edge { class, target } in &dfa.states[old].edges {
            if is_live[target] {
                let number = &mut numbers[partition.block_of[target]];
                edges.push(Edge {
                    class,
                    target: *number.get_or_insert_with(|| representatives.push(target)),
                });
            }
        }
        minimal.states.push(State { label: dfa.states[old].label, edges });
    }
    minimal
}

/// Makes each test with one outcome a copy of that outcome. Tells whether there was any.
fn bypass_idle_tests(dfa: &mut Dfa) -> bool {
    let mut found = false;
    for id in dfa.states.ids() {
        if let State { label: Label::Test(_), edges } = &dfa.states[id]
            && let [yes, no] = edges[..]
            && yes.target == no.target
        {
            dfa.states[id] = dfa.states[yes.target].clone();
            found = true;
        }
    }
    found
}
