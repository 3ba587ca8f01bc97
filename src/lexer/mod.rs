//! The lexer that users hold, and what turns an automaton's result into their token.

#[allow(missing_docs)]
mod actions;
mod base;
mod bump;
mod callback;
#[allow(missing_docs)]
mod calls;
#[allow(missing_docs)]
mod fields;
mod frame;
#[allow(missing_docs)]
mod glue;
#[allow(missing_docs)]
mod indentation;
mod located;
mod location;
mod lookahead;
mod modes;
mod morph;
mod shorten;
mod spanned;
mod state;
mod until;

pub use base::{Lex, Lexer, Span};
pub use bump::BumpError;
pub use callback::{Filter, FilterResult, Skip, skip};
#[cfg(feature = "alloc")]
pub(crate) use frame::Frame;
pub use indentation::MAX_INDENT_DEPTH;
pub use located::{LexError, Located, Message};
pub use lookahead::Checkpoint;
pub use modes::{MAX_MODE_DEPTH, Modal, ModeError};
pub use shorten::ShortenError;
#[cfg(feature = "alloc")]
pub(crate) use shorten::{insist, shorten};
pub use spanned::SpannedIter;
pub use state::State;

/// What generated code calls.
pub(crate) mod generated {
    pub use super::actions::*;
    pub use super::base::Grammar;
    pub use super::calls::*;
    pub use super::fields::*;
    pub use super::glue::*;
    pub use super::indentation::{Indenting, Role, decide_indented, end_line};
    pub use super::until::*;
}
