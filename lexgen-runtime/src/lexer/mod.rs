//! The public API: the lexer that users hold. What generated code calls is in `internal`.

mod bump;
mod errors;
mod excerpt;
mod lex_and_lexer;
mod line_and_column;
mod located;
mod lookahead;
mod lossless;
mod modes;
mod morph;
mod shorten;
mod shown;
mod skip_and_filter;
mod spanned;
mod state;

pub use bump::BumpError;
pub(crate) use bump::PARDONS;
pub use errors::{LexError, LexErrorKind, Message};
pub use lex_and_lexer::{Lex, Lexer, Span};
pub use located::Located;
pub use lookahead::Checkpoint;
pub use lossless::Lossless;
pub use modes::{Modal, ModeError};
pub use shorten::ShortenError;
#[cfg(feature = "alloc")]
pub(crate) use shorten::{insist, shorten};
pub use skip_and_filter::{Filter, FilterResult, Skip, skip};
pub use spanned::SpannedIter;
pub use state::State;
