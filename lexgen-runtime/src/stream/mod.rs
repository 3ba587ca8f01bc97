//! Input that comes in pieces: a [`Feed`] that you push bytes into, and with the feature `std` a
//! `Stream` that reads them. Memory follows the longest token.

mod buffer;
mod chunk;
mod error;
mod feed;
#[cfg(feature = "std")]
mod reader;
mod retry;

pub use buffer::StreamSource;
pub use chunk::Chunk;
pub use error::StreamError;
pub use feed::{Feed, OwnedToken};
#[cfg(feature = "std")]
pub use reader::Stream;
