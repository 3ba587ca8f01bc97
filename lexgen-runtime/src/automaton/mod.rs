//! What a generated automaton runs on. It sees bytes and a cursor, and knows no type of token.

mod block_masks;
mod char_set;
mod closer;
mod doomed;
mod input;
mod keywords;
mod lone_bytes;
mod look;
mod mode_table;
mod scans;
mod shapes;
#[cfg(test)]
mod tests;
mod text_search;

pub use block_masks::{BlockMasks, Run, Runs};
pub use char_set::CharSet;
pub use closer::{Closer, Ends, Undecided};
pub use doomed::Step;
pub use input::{Automaton, Input, Kind, Masks, Pass};
pub use keywords::{Keyword, KeywordTable, Keywords};
pub use lone_bytes::LoneBytes;
pub use look::{Context, WordEdge};
pub use mode_table::{ByMode, Case, Changing, ModeTable, Numbered};
pub(crate) use scans::repeats;
pub use shapes::Shape;
