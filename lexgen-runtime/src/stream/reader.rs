use std::io::{self, ErrorKind, Read};
use std::string::ToString;
use std::vec::Vec;
use std::{fmt, vec};

use super::buffer::StreamSource;
use super::chunk::Chunk;
use super::error::StreamError;
use super::feed::{Feed, OwnedToken};
use crate::cursor::Location;
use crate::lexer::{Lex, LexErrorKind, Modal, ShortenError, Span, State};

const READ_SIZE: usize = 64 << 10;

/// A lexer over a reader: a [`Feed`] and a loop that reads. It gives the tokens and spans of the whole
/// input, however the reads cut it. Callbacks have [the limits of a feed](Feed#callbacks-that-read-ahead).
///
/// `S` is the source type of the tokens and `X` their extras; both are inferred.
///
/// ```
/// use lexgen::{Lexer, Stream};
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut stream = Stream::new("one two".as_bytes());
/// assert_eq!(stream.next_token()?, Some(Ok(Token::Word)));
/// assert_eq!(stream.next_token()?, Some(Ok(Token::Word)));
/// assert_eq!((stream.span(), stream.slice()), (4..7, "two"));
/// assert_eq!(stream.next_token::<Token>()?, None);
/// # Ok::<(), lexgen::stream::StreamError>(())
/// ```
pub struct Stream<R, S: StreamSource + ?Sized = str, X = ()> {
    reader: R,
    feed: Feed<S, X>,
    /// Where reads land.
    landing: Vec<u8>,
    /// It waits here until the text before it has been lexed.
    fault: Option<io::Error>,
}

impl<R: Read, S: StreamSource + ?Sized, X> Stream<R, S, X> {
    /// A stream at the start of `reader`, which needs no `BufReader`.
    pub fn new(reader: R) -> Self
    where
        X: Default,
    {
        Self::with_extras(reader, X::default())
    }

    /// A stream at the start of `reader` that holds `extras`.
    ///
    /// ```
    /// # use lexgen::{Lexer, Stream, stream::StreamError};
    /// #[derive(Lexer)]
    /// #[lexer(extras = u32)]
    /// enum Token {
    ///     #[token("a", |lexer| lexer.extras += 1)]
    ///     A,
    /// }
    ///
    /// let mut stream = Stream::with_extras("a".as_bytes(), 10);
    /// stream.next_token::<Token>()?;
    /// assert_eq!(*stream.extras(), 11);
    /// # Ok::<(), StreamError>(())
    /// ```
    pub fn with_extras(reader: R, extras: X) -> Self {
        Self { reader, feed: Feed::with_extras(extras), landing: vec![0; READ_SIZE], fault: None }
    }

    /// As [`Feed::max_token`].
    ///
    /// ```
    /// # use lexgen::{Lexer, Stream, stream::StreamError};
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut stream = Stream::new("lengthy".as_bytes()).max_token(4);
    /// assert!(matches!(stream.next_token::<Token>(), Err(StreamError::TokenTooLong { .. })));
    /// ```
    #[must_use]
    pub fn max_token(self, bytes: usize) -> Self {
        Self { feed: self.feed.max_token(bytes), ..self }
    }

    /// As [`Feed::read_ahead`].
    ///
    /// ```
    /// # use lexgen::{Lexer, Stream, stream::StreamError};
    /// #[derive(Lexer)]
    /// enum Token {
    ///     // A backslash, then as many bytes as its digit says, in hexadecimal.
    ///     #[regex(r"\\(?<n>[0-9a-f])", |lexer, n| lexer.bump(usize::from_str_radix(n, 16).unwrap()))]
    ///     Field,
    /// }
    ///
    /// let mut stream = Stream::new(r"\3abc\1d".as_bytes()).read_ahead(16);
    /// stream.next_token::<Token>()?;
    /// assert_eq!(stream.slice(), r"\3abc");
    /// # Ok::<(), StreamError>(())
    /// ```
    #[must_use]
    pub fn read_ahead(self, bytes: usize) -> Self {
        Self { feed: self.feed.read_ahead(bytes), ..self }
    }

    /// The next token. For tokens that borrow from the input, use [`chunk`](Self::chunk).
    ///
    /// After a [`StreamError::Io`] it may be called again, and nothing is lost. The other errors
    /// repeat.
    pub fn next_token<T>(&mut self) -> Result<Option<Result<T, T::Error>>, StreamError>
    where
        T: OwnedToken<S, X>,
    {
        loop {
            let token = self.feed.next_token()?;
            if token.is_some() || self.feed.is_finished() {
                return Ok(token);
            }
            self.read()?;
        }
    }

    /// A lexer for the text that has been read, after reading more if the last chunk was used up.
    /// `None` at the end. This is the quickest way through a stream, and lets tokens borrow.
    ///
    /// ```
    /// # use lexgen::{Lexer, Stream};
    /// #[derive(Lexer)]
    /// #[lexer(skip " +")]
    /// enum Token<'s> {
    ///     #[regex("[a-z]+")]
    ///     Word(&'s str),
    /// }
    ///
    /// let mut stream = Stream::new("one two".as_bytes());
    /// let mut letters = 0;
    /// while let Some(chunk) = stream.chunk::<Token>()? {
    ///     for token in chunk {
    ///         let Ok(Token::Word(word)) = token else { panic!("not a word") };
    ///         letters += word.len();
    ///     }
    /// }
    /// assert_eq!(letters, 6);
    /// # Ok::<(), lexgen::stream::StreamError>(())
    /// ```
    pub fn chunk<'b, T>(&'b mut self) -> Result<Option<Chunk<'b, T>>, StreamError>
    where
        T: Lex<'b, Source = S, Extras = X>,
    {
        while !self.feed.prepare::<T>()? {
            if self.feed.is_finished() {
                return Ok(None);
            }
            self.read()?;
        }
        Ok(Some(self.feed.lend()))
    }

    /// Where the last token is, from the start of the stream.
    pub fn span(&self) -> Span {
        self.feed.span()
    }

    /// The text of the last token.
    pub fn slice(&self) -> &S {
        self.feed.slice()
    }

    /// The line and column at which the last token starts.
    ///
    /// ```
    /// # use lexgen::{Lexer, Stream, stream::StreamError};
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut stream = Stream::new("  one".as_bytes());
    /// stream.next_token::<Token>()?;
    /// assert_eq!(stream.location().to_string(), "1:3");
    /// # Ok::<(), StreamError>(())
    /// ```
    pub fn location(&mut self) -> Location {
        self.feed.location()
    }

    /// As [`Lexer::error_kind`](crate::Lexer::error_kind), for the last token.
    pub fn error_kind(&self) -> LexErrorKind {
        self.feed.error_kind()
    }

    /// As [`Lexer::shorten`](crate::Lexer::shorten), for the last token.
    #[track_caller]
    pub fn shorten(&mut self, n: usize) {
        self.feed.shorten(n);
    }

    /// As [`Lexer::try_shorten`](crate::Lexer::try_shorten), for the last token.
    pub fn try_shorten(&mut self, n: usize) -> Result<(), ShortenError> {
        self.feed.try_shorten(n)
    }

    /// The user's state.
    pub fn extras(&mut self) -> &mut X {
        self.feed.extras()
    }

    /// As [`Feed::mode`].
    pub fn mode<'s, T: Lex<'s> + Modal>(&self) -> T::Mode {
        self.feed.mode::<T>()
    }

    /// As [`Feed::set_mode`].
    pub fn set_mode<'s, T: Lex<'s> + Modal>(&mut self, mode: T::Mode) {
        self.feed.set_mode::<T>(mode);
    }

    /// As [`Feed::state`].
    pub fn state(&self) -> State<X>
    where
        X: Clone,
    {
        self.feed.state()
    }

    /// The reader, and the bytes that it has given and that are not yet lexed.
    ///
    /// ```
    /// # use lexgen::{Lexer, Stream};
    /// # #[derive(Lexer)]
    /// # enum Token { #[regex("[a-z]+\n")] Header }
    /// use std::io::{self, Read};
    ///
    /// let mut stream = Stream::new(&b"head\n\xFF\xFE"[..]);
    /// stream.next_token::<Token>()?;
    /// let (reader, unread) = stream.into_parts();
    /// let mut body = Vec::new();
    /// io::Cursor::new(unread).chain(reader).read_to_end(&mut body)?;
    /// assert_eq!(body, b"\xFF\xFE");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn into_parts(self) -> (R, Vec<u8>) {
        (self.reader, self.feed.into_unread())
    }

    /// Reports a waiting fault, or reads once.
    fn read(&mut self) -> Result<(), StreamError> {
        if let Some(source) = self.fault.take() {
            return Err(StreamError::Io { offset: self.feed.received(), source });
        }
        match self.reader.read(&mut self.landing) {
            Ok(0) => self.feed.finish(),
            Ok(len) => self.feed.push(&self.landing[..len]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => {
                // After these two the caller asks again. After others it may well give up.
                if !matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) {
                    self.feed.lent.retry.is_urgent = true;
                }
                self.fault = Some(error);
            }
        }
        Ok(())
    }
}

impl<R: Clone, S: StreamSource + ?Sized, X: Clone> Clone for Stream<R, S, X> {
    fn clone(&self) -> Self {
        Self {
            reader: self.reader.clone(),
            feed: self.feed.clone(),
            landing: vec![0; READ_SIZE],
            fault: self.fault.as_ref().map(|error| io::Error::new(error.kind(), error.to_string())),
        }
    }
}

impl<R, S: StreamSource + ?Sized, X: fmt::Debug> fmt::Debug for Stream<R, S, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("feed", &self.feed).finish_non_exhaustive()
    }
}
