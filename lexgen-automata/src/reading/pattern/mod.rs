//! Patterns as trees over sets of symbols, with flags and subpatterns resolved.
//!
//! regex-syntax parses the text and has the Unicode tables. The translation is this crate's own,
//! since it needs subpatterns, ASCII-only case folding, and the place of each assertion.

mod class;
mod parse;
mod translate;
mod tree;

pub use class::word_characters;
pub use parse::source_of;
pub use translate::{Role, Translator};
pub use tree::*;
