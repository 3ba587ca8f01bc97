//! The text that has come and is not yet discarded.

use alloc::string::String;
use alloc::vec::Vec;

use crate::lexer::Span;
use crate::source::Source;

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
    type Owned: Clone + Default + AsRef<Self>;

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
    /// What follows the text: the start of a character, or all from the first byte that is not UTF-8.
    pub tail: Vec<u8>,
    is_invalid: bool,
    pub is_closed: bool,
}

impl<S: StreamSource + ?Sized> Buffer<S> {
    pub fn new() -> Self {
        Self { text: Default::default(), tail: Vec::new(), is_invalid: false, is_closed: false }
    }

    #[inline]
    pub fn text(&self) -> &S {
        self.text.as_ref()
    }

    /// The text is all that is left of the input.
    pub fn is_complete(&self) -> bool {
        self.is_closed && self.tail.is_empty()
    }

    /// What follows the text is not UTF-8.
    pub fn is_invalid(&self) -> bool {
        self.is_invalid || self.is_closed && !self.tail.is_empty()
    }

    pub fn discard(&mut self, len: usize) {
        if len > 0 {
            S::discard(&mut self.text, len);
        }
    }

    pub fn push(&mut self, mut bytes: &[u8]) {
        while !self.tail.is_empty() && !self.is_invalid {
            let Some(&byte) = bytes.split_off_first() else { return };
            self.tail.push(byte);
            let appended = S::append(&mut self.text, &self.tail);
            self.tail.drain(..appended.len);
            self.is_invalid = appended.is_invalid;
        }
        if !self.is_invalid {
            let appended = S::append(&mut self.text, bytes);
            (bytes, self.is_invalid) = (&bytes[appended.len..], appended.is_invalid);
        }
        self.tail.extend_from_slice(bytes);
    }
}

impl<S: StreamSource + ?Sized> Clone for Buffer<S> {
    fn clone(&self) -> Self {
        Self { text: self.text.clone(), tail: self.tail.clone(), ..*self }
    }
}
