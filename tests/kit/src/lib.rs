//! Grammars as data, random grammars and an oracle. None of it shares code with the compiler.

mod input;
mod matcher;
mod oracle;
mod random;
mod spec;

pub use fastrand::Rng;
pub use input::random_input;
pub use oracle::{Lexeme, Oracle, Place};
pub use random::random_spec;
pub use spec::{Case, RuleSpec, Spec};
