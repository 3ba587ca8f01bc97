//! The first bytes that most tokens have: a blank, or a letter.
//!
//! rustc makes a `match` a jump through a table, and tests its ranges only after that. A processor predicts a
//! plain branch better, and learns sooner that it was wrong. The order of arms changes no result.

use super::nodes::{ENTRY, NodeKind, Nodes};
use crate::support::symbols::SymbolSet;

/// With fewer arms there is no table.
const MIN_ARMS: usize = 5;
const MIN_LETTERS: usize = 20;

pub fn put_first(nodes: &mut Nodes) {
    let NodeKind::Read(read) = &mut nodes[ENTRY].kind else { return };
    let arms = &mut read.arms;
    if arms.len() < MIN_ARMS {
        return;
    }
    let letters = SymbolSet::range(b'a'.into(), b'z'.into())
        .union(&SymbolSet::range(b'A'.into(), b'Z'.into()));
    let count = |&at: &usize| arms[at].symbols.intersection(&letters).len();
    if let Some(letters) = (0..arms.len()).max_by_key(count).filter(|at| count(at) >= MIN_LETTERS) {
        arms[..=letters].rotate_right(1);
        read.likely_arms = 1;
    }
    if let Some(blanks) = arms.iter().position(|arm| arm.symbols.contains(b' '.into())) {
        read.likely_arms += usize::from(blanks >= read.likely_arms);
        arms[..=blanks].rotate_right(1);
    }
}
