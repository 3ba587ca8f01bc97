use std::{fmt, io};

/// Why a stream stopped. All tokens that the input before the fault settles have been given.
///
/// ```
/// # use lexgen::{Lexer, Stream, stream::StreamError};
/// # #[derive(Lexer, Debug, PartialEq)]
/// # #[lexer(skip " ")]
/// # enum Token { #[regex("[a-z]+")] Word }
/// let error = Stream::new(&b"  \xFF"[..]).next_token::<Token>().unwrap_err();
/// assert_eq!(error.offset(), 2);
/// assert_eq!(error.to_string(), "at byte 2: the input is not valid UTF-8");
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub enum StreamError {
    /// The reader failed.
    Io {
        /// How many bytes it had given.
        offset: usize,
        /// Its error.
        source: io::Error,
    },
    /// The tokens are text, but the input is not UTF-8.
    InvalidUtf8 {
        /// The first byte that is not.
        offset: usize,
    },
    /// A token is longer than [`max_token`](super::Stream::max_token).
    TokenTooLong {
        /// Where it starts.
        offset: usize,
        /// The limit, in bytes.
        limit: usize,
    },
    /// A callback read past its match further than [`read_ahead`](super::Stream::read_ahead) allows.
    ReadAhead {
        /// Where the last token before it ended.
        offset: usize,
    },
}

impl StreamError {
    /// The offset of the fault, in bytes from the start of the stream.
    pub fn offset(&self) -> usize {
        match *self {
            Self::Io { offset, .. }
            | Self::InvalidUtf8 { offset }
            | Self::TokenTooLong { offset, .. }
            | Self::ReadAhead { offset } => offset,
        }
    }
}

impl fmt::Display for StreamError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at byte {}: ", self.offset())?;
        match self {
            Self::Io { source, .. } => write!(f, "cannot read the input: {source}"),
            Self::InvalidUtf8 { .. } => f.write_str("the input is not valid UTF-8"),
            Self::TokenTooLong { limit, .. } => {
                write!(f, "a token is longer than the limit of {limit} bytes")
            }
            Self::ReadAhead { .. } => f.write_str(
                "a callback read past its match, further than `Stream::read_ahead` allows",
            ),
        }
    }
}

impl std::error::Error for StreamError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Io { source, .. } => Some(source),
            _ => None,
        }
    }
}
