//! What generated code calls. Not for users: it changes in any release.
//!
//! All of it is safe to call with any arguments. Wrong ones give wrong tokens or a panic.

mod action;
pub(crate) mod block;
mod char_set;
pub(crate) mod doomed;
mod input;
mod keywords;
mod look;
mod scan;
mod work;

pub use action::{Action, CallbackResult, SkipResult, action, call, choose, may_call_back};
pub use block::{Block, Quick};
pub use char_set::CharSet;
pub use doomed::Step;
pub use input::{Attempt, Found, Input, Kind, input, input_and_block, slice, source};
pub use keywords::{Keyword, KeywordHash, Keywords, Table};
pub use work::{Work, has_blocks, work};

pub use crate::__require_interface as require_interface;
pub use crate::cursor::Cursor;

/// Generated code opens with this, so that a stale copy fails with a plain message. The number goes
/// up with every change to this module that old generated code would notice.
#[doc(hidden)]
#[macro_export]
macro_rules! __require_interface {
    (2) => {};
    ($other:tt) => {
        ::core::compile_error!(
            "this lexer was generated for another version of the lexgen runtime; regenerate it \
             with the lexgen-build or lexgen command of the same version as lexgen-rs"
        );
    };
}

/// `Token::lexer` is inherent, so a program that imports `Lex` only to call it would be warned of
/// an unused import. Generated code therefore calls `token.__use_import()`, which resolves to `Lex`
/// if that is in scope, and else, one autoref later, to this trait.
pub trait NotImported {
    fn __use_import(&self) {}
}

impl<T> NotImported for T {}
