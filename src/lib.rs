//! A lexer generator. Annotate an enum, and its patterns are compiled into one minimal automaton
//! that runs as plain Rust code, in time linear in the input.
//!
//! ```
//! use lexgen::Lexer;
//!
//! #[derive(Lexer, Debug, PartialEq)]
//! #[lexer(skip r"[ \t\r\n]+")]
//! enum Token<'s> {
//!     #[token("for")]
//!     For,
//!     #[regex("[a-z][a-z0-9]*")]
//!     Name(&'s str),
//!     #[regex(r"[0-9]+(\.[0-9]+)?")]
//!     Number(f64),
//! }
//!
//! let mut lexer = Token::lexer("for x 2.5");
//! assert_eq!(lexer.next(), Some(Ok(Token::For)));
//! assert_eq!(lexer.next(), Some(Ok(Token::Name("x"))));
//! assert_eq!(lexer.next(), Some(Ok(Token::Number(2.5))));
//! assert_eq!((lexer.span(), lexer.slice()), (6..9, "2.5"));
//! assert_eq!(lexer.next(), None);
//! ```
//!
//! The struct [`Lexer`](struct@Lexer) has the methods; the derive of the same name has the
//! reference of the attributes.
//!
//! # Cargo features
//!
//! | Feature | Default | Gives |
//! |---|---|---|
//! | `derive` | yes | `#[derive(Lexer)]`. Code from `lexgen-build` does not need it. |
//! | `std` | yes | `Stream`, which lexes from `std::io::Read`. Implies `alloc`. |
//! | `alloc` | yes | `Feed`, fields such as `Cow` and `Box<str>`, and a higher [`MAX_MODE_DEPTH`] and [`MAX_INDENT_DEPTH`]. |
//! | `rayon` | no | `Lexer::par_pieces`, which lexes one text on all cores. Implies `std`. |
//! | `forbid_unsafe` | no | No `unsafe` in this crate, at a cost in build time and speed. |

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
#[cfg(feature = "derive")]
pub use lexgen_macro::Lexer;
#[cfg(feature = "rayon")]
pub use parallel::Piece;
pub use source::Source;
#[cfg(feature = "alloc")]
pub use stream::Feed;
#[cfg(feature = "std")]
pub use stream::Stream;

/// Makes tests of the examples in the manual.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/migration.md")]
    mod migration {}
    #[doc = include_str!("../docs/parsing.md")]
    mod parsing {}
    #[doc = include_str!("../docs/recipes.md")]
    mod recipes {}
    #[doc = include_str!("../docs/reference.md")]
    mod reference {}
    #[doc = include_str!("../docs/tutorial.md")]
    mod tutorial {}
}
