//! The text that a stream has read and not yet discarded.

use std::io::{self, Read};
use std::string::String;
use std::vec::Vec;

use super::StreamError;
use crate::{Source, Span};

const READ_SIZE: usize = 64 << 10;

/// A source type that a stream can fill: `str` or `[u8]`.
///
/// ```
/// # use lexgen::{Lexer, Stream, stream::StreamError};
/// #[derive(Lexer)]
/// #[lexer(utf8 = false)]
/// enum Token {
///     #[token(b"\xFF")]
///     Marker,
/// }
///
/// let mut stream: Stream<_, [u8]> = Stream::new(&b"\xFF"[..]);
/// stream.next_token::<Token>()?;
/// assert_eq!(stream.slice(), b"\xFF");
/// # Ok::<(), StreamError>(())
/// ```
pub trait StreamSource: Source + AsRef<[u8]> + Storage + 'static {}

impl StreamSource for str {}
impl StreamSource for [u8] {}

/// Not exported, which seals [`StreamSource`].
pub trait Storage {
    type Owned: Default + AsRef<Self>;

    /// Appends the valid start of `bytes`.
    fn append(text: &mut Self::Owned, bytes: &[u8]) -> Appended;
    fn discard(text: &mut Self::Owned, len: usize);
    fn part(&self, span: Span) -> &Self;
}

pub struct Appended {
    len: usize,
    /// The rest is wrong, not just unfinished.
    is_invalid: bool,
}

impl Storage for str {
    type Owned = String;

    fn append(text: &mut String, bytes: &[u8]) -> Appended {
        let (valid, is_invalid) = match str::from_utf8(bytes) {
            Ok(valid) => (valid, false),
            Err(error) => {
                let valid = str::from_utf8(&bytes[..error.valid_up_to()]).unwrap_or_default();
                (valid, error.error_len().is_some())
            }
        };
        text.push_str(valid);
        Appended { len: valid.len(), is_invalid }
    }

    fn discard(text: &mut String, len: usize) {
        text.drain(..len);
    }

    fn part(&self, span: Span) -> &str {
        &self[span]
    }
}

impl Storage for [u8] {
    type Owned = Vec<u8>;

    fn append(text: &mut Vec<u8>, bytes: &[u8]) -> Appended {
        text.extend_from_slice(bytes);
        Appended { len: bytes.len(), is_invalid: false }
    }

    fn discard(text: &mut Vec<u8>, len: usize) {
        text.drain(..len);
    }

    fn part(&self, span: Span) -> &[u8] {
        &self[span]
    }
}

pub(super) struct Buffer<S: StreamSource + ?Sized> {
    text: S::Owned,
    /// Where reads land. Its first `unfinished` bytes are the start of a character.
    landing: Vec<u8>,
    unfinished: usize,
    status: Status,
}

/// A fault waits here until the text before it has been lexed.
enum Status {
    Open,
    Complete,
    InvalidUtf8,
    Failed(io::Error),
}

impl<S: StreamSource + ?Sized> Buffer<S> {
    pub fn new() -> Self {
        let landing = std::vec![0; READ_SIZE];
        Self { text: Default::default(), landing, unfinished: 0, status: Status::Open }
    }

    pub fn text(&self) -> &S {
        self.text.as_ref()
    }

    pub fn is_complete(&self) -> bool {
        matches!(self.status, Status::Complete)
    }

    pub fn has_fault(&self) -> bool {
        matches!(self.status, Status::InvalidUtf8 | Status::Failed(_))
    }

    pub fn discard(&mut self, len: usize) {
        S::discard(&mut self.text, len);
    }

    /// Reports a waiting fault, or reads once and returns how much the text grew. `origin` is the
    /// offset of the text in the stream.
    pub fn read(&mut self, reader: &mut impl Read, origin: usize) -> Result<usize, StreamError> {
        let offset = origin + self.text().len();
        if let Status::InvalidUtf8 = self.status {
            return Err(StreamError::InvalidUtf8 { offset });
        }
        if let Status::Failed(source) = std::mem::replace(&mut self.status, Status::Open) {
            return Err(StreamError::Io { offset: offset + self.unfinished, source });
        }
        match reader.read(&mut self.landing[self.unfinished..]) {
            Ok(0) if self.unfinished == 0 => self.status = Status::Complete,
            Ok(0) => self.status = Status::InvalidUtf8,
            Ok(read) => return Ok(self.land(self.unfinished + read)),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => self.status = Status::Failed(error),
        }
        Ok(0)
    }

    fn land(&mut self, len: usize) -> usize {
        let appended = S::append(&mut self.text, &self.landing[..len]);
        if appended.is_invalid {
            self.status = Status::InvalidUtf8;
        }
        self.landing.copy_within(appended.len..len, 0);
        self.unfinished = len - appended.len;
        appended.len
    }
}
