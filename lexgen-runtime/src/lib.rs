//! The runtime of `lexgen-rs`, which re-exports it. Depend on that crate, not this one.

#![no_std]
#![warn(missing_docs)]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

/// `for` is not yet allowed in a `const fn`.
macro_rules! each {
    ($index:ident in $from:expr, $to:expr, $body:block) => {
        let mut $index = $from;
        while $index < $to {
            $body
            $index += 1;
        }
    };
}

/// Visits each range of a set that is written as for `ByteSet::new`.
macro_rules! each_range {
    ($low:ident, $high:ident in $text:expr, $body:block) => {
        let mut at = 0;
        while at < $text.len() {
            let last = if at + 2 < $text.len() && $text[at + 1] == b'-' { at + 2 } else { at };
            let ($low, $high) = ($text[at] as usize, $text[last] as usize);
            $body
            at = last + 1;
        }
    };
}

/// The items of the first branch whose condition holds.
macro_rules! first_of {
    ($condition:meta => { $($item:item)* } $($rest:tt)*) => {
        $(#[cfg($condition)] $item)*
        #[cfg(not($condition))]
        first_of! { $($rest)* }
    };
    () => {};
}

#[macro_use]
#[allow(missing_docs)]
mod probe;

// The layers, from the bottom up. Each imports only from those before it.
mod hint;

pub mod source;

#[allow(missing_docs, reason = "what is public is so for generated code")]
mod vector;

#[allow(missing_docs, reason = "what is public is so for generated code")]
mod cursor;

#[allow(missing_docs, reason = "what is public is so for generated code")]
mod automaton;

mod lexer;

#[doc(hidden)]
pub mod internal;

#[cfg(feature = "alloc")]
pub mod stream;

#[cfg(feature = "rayon")]
mod parallel;

pub use cursor::{Location, MAX_INDENT_DEPTH, MAX_MODE_DEPTH};
pub use lexer::{
    BumpError, Checkpoint, Filter, FilterResult, Lex, LexError, LexErrorKind, Lexer, Located,
    Lossless, Message, Modal, ModeError, ShortenError, Skip, Span, SpannedIter, State, skip,
};
#[cfg(feature = "rayon")]
pub use parallel::Piece;
pub use source::Source;
#[cfg(feature = "alloc")]
pub use stream::Feed;
#[cfg(feature = "std")]
pub use stream::Stream;
