//! The lexer that users hold, and what turns an automaton's result into their token.

#[allow(missing_docs)]
mod actions;
mod base;
mod bump;
mod callback;
#[allow(missing_docs)]
mod calls;
mod frame;
#[allow(missing_docs)]
mod glue;
mod located;
mod location;
mod lookahead;
mod modes;
mod morph;
mod spanned;
mod state;

pub use base::{Lex, Lexer, Span};
pub use bump::BumpError;
pub use callback::{Filter, FilterResult, Skip, skip};
#[cfg(feature = "alloc")]
pub(crate) use frame::Frame;
pub use located::{LexError, Located, Message};
pub use lookahead::Checkpoint;
pub use modes::{MAX_MODE_DEPTH, Modal, ModeError};
pub use spanned::SpannedIter;
pub use state::State;

/// What generated code calls.
pub(crate) mod generated {
    pub use super::actions::*;
    pub use super::base::Grammar;
    pub use super::calls::*;
    pub use super::glue::*;
}
