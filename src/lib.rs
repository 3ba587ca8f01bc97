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
//! | `forbid_unsafe` | no | No `unsafe` in the runtime, at a cost in build time and speed. |

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "derive")]
pub use lexgen_macro::Lexer;
// It is a crate of its own so that it need not wait for the derive to be built.
#[doc(inline)]
pub use lexgen_runtime::*;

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
