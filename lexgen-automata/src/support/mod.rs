//! What every stage uses: typed indices, graphs, sets of symbols, diagnostics and limits.

pub mod diagnostic;
pub mod gather;
pub mod graph;
pub mod index;
pub mod limits;
pub mod lint;
pub mod map;
pub mod order;
pub mod symbols;
pub mod text;
pub mod tokens;
