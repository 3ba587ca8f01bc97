//! Grammars as data, random grammars and an oracle. None of it shares code with the compiler.

mod body;
mod calls;
mod cuts;
mod declarations;
mod field;
mod input;
mod large;
mod layout;
mod matcher;
mod oracle;
mod random;
mod spec;
mod user_crate;

pub use calls::{Call, Limits, Trial, random_calls};
pub use cuts::Cuts;
pub use declarations::declaring_spec;
pub use fastrand::Rng;
pub use field::Value;
pub use input::random_input;
pub use large::{keyword_spec, long_literal_spec};
pub use oracle::{ErrorKind, Lexeme, Oracle, Place, Step};
pub use random::random_spec;
pub use spec::{Case, RuleSpec, Spec};
pub use user_crate::UserCrate;
