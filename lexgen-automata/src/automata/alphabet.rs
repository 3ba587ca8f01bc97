//! The symbols, cut into the fewest classes that no set of the NFA can tell apart.
//!
//! The ends of all ranges cut the symbols into intervals. All intervals start in one class, and
//! each set splits every class that it covers in part.

use crate::automata::nfa::{Nfa, NfaState};
use crate::reading::pattern::SetId;
use crate::support::gather::{Collection, Gather};
use crate::support::index::{Id, IdVec, define_id};
use crate::support::map::Map;
use crate::support::symbols::{SymbolRange, SymbolSet, Unit};

define_id!(
    /// Classes are numbered in the order of their least symbols.
    ClassId
);

pub struct Alphabet {
    pub unit: Unit,
    pub classes: IdVec<ClassId, SymbolSet>,
    /// The classes that make up each set that the NFA uses, in order.
    pub members: IdVec<SetId, Vec<ClassId>>,
    /// In the automaton of a rule's groups: the last class, which has no symbol and ends the token.
    pub end: Option<ClassId>,
    /// The first symbol of each interval, and its class.
    starts: Vec<u32>,
    interval_classes: Vec<ClassId>,
}

pub fn build(nfa: &Nfa, unit: Unit) -> Alphabet {
    let sets = &nfa.pool.sets;
    let mut is_used = IdVec::filled(false, sets.len());
    for state in nfa.states.iter() {
        if let NfaState::Consume { set, .. } = *state {
            is_used[set] = true;
        }
    }
    let used: Vec<SetId> = sets.ids().filter(|&set| is_used[set]).gather();

    let end = unit.all().len() as u32;
    let ranges = used.iter().flat_map(|&set| sets[set].ranges());
    let mut starts: Vec<u32> =
        ranges.flat_map(|range| [range.low, range.high + 1]).chain([0]).gather();
    starts.sort_unstable();
    starts.dedup();
    starts.retain(|&start| start < end);
    let intervals = |set: SetId| {
        let index = |symbol| starts.partition_point(|&start| start < symbol);
        sets[set].ranges().iter().flat_map(move |range| index(range.low)..index(range.high + 1))
    };

    // `split_into[part]` is the new part for what the current set covers of `part`.
    let mut parts = vec![0; starts.len()];
    let mut split_into = vec![0];
    for &set in &used {
        let first_new = split_into.len();
        for interval in intervals(set) {
            let part = parts[interval];
            if split_into[part] < first_new {
                split_into[part] = split_into.len();
                split_into.push(0);
            }
            parts[interval] = split_into[part];
        }
    }

    let mut class_of_part = Map::default();
    let mut ranges: IdVec<ClassId, Vec<SymbolRange>> = IdVec::default();
    let mut interval_classes = Vec::new();
    for (interval, &part) in parts.iter().enumerate() {
        let class = *class_of_part.get_or_insert_with(part, |_| ranges.push(Vec::new()));
        let high = starts.get(interval + 1).unwrap_or(&end) - 1;
        ranges[class].push(SymbolRange { low: starts[interval], high });
        interval_classes.push(class);
    }

    let mut members = IdVec::filled(Vec::new(), sets.len());
    for &set in &used {
        // A class first appears in its least interval, so this keeps each once, in order.
        for class in intervals(set).map(|interval| interval_classes[interval]) {
            if members[set].last().is_none_or(|last: &ClassId| last.index() < class.index()) {
                members[set].push(class);
            }
        }
    }
    let classes = ranges.into_vec().into_iter().map(SymbolSet::from_iter).gather();
    Alphabet { unit, classes, members, end: None, starts, interval_classes }
}

impl Alphabet {
    pub fn class_of(&self, symbol: u32) -> ClassId {
        self.interval_classes[self.starts.partition_point(|&start| start <= symbol) - 1]
    }

    /// The text of one readable symbol of each class in turn.
    pub fn spell(&self, classes: &[ClassId]) -> Vec<u8> {
        let symbols = classes.iter().filter_map(|&class| self.classes[class].example());
        self.unit.encode(&Vec::of(symbols))
    }
}
