use core::fmt;

/// Why a feed or a stream stopped. All tokens that the input before the fault settles have been given.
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
    #[cfg(feature = "std")]
    Io {
        /// How many bytes it had given.
        offset: usize,
        /// Its error.
        source: std::io::Error,
    },
    /// The tokens are text, but the input is not UTF-8.
    InvalidUtf8 {
        /// The first byte that is not.
        offset: usize,
    },
    /// A token is longer than [`max_token`](super::Feed::max_token).
    TokenTooLong {
        /// Where it starts.
        offset: usize,
        /// The limit, in bytes.
        limit: usize,
    },
    /// A callback read past its match further than [`read_ahead`](super::Feed::read_ahead) allows.
    ReadAhead {
        /// Where the last token before it ended.
        offset: usize,
    },
}

impl StreamError {
    /// The offset of the fault, in bytes from the start of the stream.
    pub fn offset(&self) -> usize {
        match *self {
            #[cfg(feature = "std")]
            Self::Io { offset, .. } => offset,
            Self::InvalidUtf8 { offset }
            | Self::TokenTooLong { offset, .. }
            | Self::ReadAhead { offset } => offset,
        }
    }
}

impl fmt::Display for StreamError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at byte {}: ", self.offset())?;
        match self {
            #[cfg(feature = "std")]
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

impl core::error::Error for StreamError {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self {
            #[cfg(feature = "std")]
            Self::Io { source, .. } => Some(source),
            _ => None,
        }
    }
}
