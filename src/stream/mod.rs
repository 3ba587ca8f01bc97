//! Lexing from [`std::io::Read`], in memory that follows the longest token.

mod buffer;
mod chunk;
mod error;

use std::io::Read;

pub use buffer::StreamSource;
pub use chunk::Chunk;
pub use error::StreamError;

use crate::cursor::{Cursor, Window};
use crate::location::Bookmark;
use crate::{Lex, Location, Span};
use buffer::Buffer;

/// The text kept before a token, for anchors and word boundaries: one character.
const LOOK_BEHIND: usize = 4;
/// An unfinished token up to this long is tried again after every read.
const SHORT_TOKEN: usize = 1024;
/// For a longer one, each byte read pays for trying this many again, which keeps the total linear.
const RETRY_CREDIT: usize = 16;

/// A lexer over a reader. It gives the tokens and spans that a [`Lexer`](struct@crate::Lexer) gives for the whole input,
/// however the reads cut it.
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
///
/// # Callbacks that read ahead
///
/// A callback sees its own match, with spans and locations counted from the start of the stream.
/// What follows may not have been read yet. So a callback that calls `remainder`, `source`, `bump`
/// or `clone` stops the stream with [`StreamError::ReadAhead`], wherever the cuts fall, unless
/// [`read_ahead`](Self::read_ahead) has given it a window.
pub struct Stream<R, S: StreamSource + ?Sized = str, X = ()> {
    reader: R,
    buffer: Buffer<S>,
    state: State<X>,
    max_token: usize,
    retry_credit: usize,
}

/// What a [`Chunk`] borrows and gives back.
struct State<X> {
    cursor: Cursor,
    /// `None` while a chunk has them.
    extras: Option<X>,
    progress: Progress,
}

#[derive(Clone, Copy)]
enum Progress {
    /// The buffer may hold more tokens.
    Lexing,
    /// The attempt at the cursor read this many bytes, all that it was shown, and needs more.
    Stalled {
        seen: usize,
    },
    /// A callback of the token at this offset read too far.
    Overread {
        offset: usize,
    },
    Finished,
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
        let cursor = Cursor { window: Some(Window::default()), ..Cursor::new(0) };
        let state = State { cursor, extras: Some(extras), progress: Progress::Stalled { seen: 0 } };
        Self { reader, buffer: Buffer::new(), state, max_token: 64 << 20, retry_credit: 0 }
    }

    /// Limits a token to `bytes`, counting what must be read past it to find its end.
    /// A longer one is a [`StreamError::TokenTooLong`]. The default is 64 MiB.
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
    pub fn max_token(mut self, bytes: usize) -> Self {
        self.max_token = bytes;
        self
    }

    /// Lets callbacks read up to `bytes` past their match.
    ///
    /// `remainder` is then always the next `bytes` bytes, rounded up to a whole character, or all
    /// that is left of the input. By this call you state that no callback needs more. A `bump` to
    /// the end of that window or past it is still a [`StreamError::ReadAhead`].
    ///
    /// ```
    /// # use lexgen::{Lexer, Stream, stream::StreamError};
    /// #[derive(Lexer)]
    /// enum Token {
    ///     // A digit, then that many bytes.
    ///     #[regex("[0-9]", |lexer| lexer.bump(lexer.slice().parse().unwrap()))]
    ///     Field,
    /// }
    ///
    /// let mut stream = Stream::new("3abc1d".as_bytes()).read_ahead(10);
    /// stream.next_token::<Token>()?;
    /// assert_eq!(stream.slice(), "3abc");
    /// # Ok::<(), StreamError>(())
    /// ```
    #[must_use]
    pub fn read_ahead(mut self, bytes: usize) -> Self {
        self.state.cursor.window = Some(Window { size: bytes, ..Window::default() });
        self
    }

    /// The next token. For tokens that borrow from the input, use [`chunk`](Self::chunk).
    ///
    /// After a [`StreamError::Io`] it may be called again, and nothing is lost. The other errors
    /// repeat.
    pub fn next_token<T>(&mut self) -> Result<Option<Result<T, T::Error>>, StreamError>
    where
        T: OwnedToken<S, X>,
    {
        T::__read(self)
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
        match self.state.progress {
            Progress::Finished => return Ok(None),
            Progress::Overread { offset } => return Err(StreamError::ReadAhead { offset }),
            Progress::Stalled { seen } => self.refill(seen)?,
            Progress::Lexing => {}
        }
        // Showing no more than the limit makes a long token fail whether or not one read held it.
        let text = self.buffer.text();
        let limit = self.state.cursor.end.saturating_add(self.sight());
        let shown = text.find_boundary(limit.min(text.len()));
        self.state.cursor.partial = !self.buffer.is_complete() || shown < text.len();
        Ok(Some(Chunk::new(text.part(0..shown), &mut self.state)))
    }

    /// Where the last token is, from the start of the stream.
    pub fn span(&self) -> Span {
        let Cursor { origin, start, end, .. } = self.state.cursor;
        origin + start..origin + end
    }

    /// The text of the last token.
    pub fn slice(&self) -> &S {
        self.buffer.text().part(self.state.cursor.start..self.state.cursor.end)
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
        let bookmark = self.state.cursor.bookmark.get_or_insert(Bookmark::START);
        bookmark.locate(self.buffer.text().as_ref(), self.state.cursor.start)
    }

    /// The user's state.
    pub fn extras(&mut self) -> &mut X {
        self.state.extras.as_mut().expect(chunk::LEAKED)
    }

    /// How many bytes one attempt may see.
    fn sight(&self) -> usize {
        let window = self.state.cursor.window.map_or(0, |window| window.size);
        self.max_token.saturating_add(window).saturating_add(1)
    }

    /// Gets more text for an attempt that has `seen` too little.
    fn refill(&mut self, seen: usize) -> Result<(), StreamError> {
        if seen >= self.sight() {
            let offset = self.span().start;
            return Err(StreamError::TokenTooLong { offset, limit: self.max_token });
        }
        self.discard_lexed_text();
        loop {
            let pending = self.buffer.text().len() - self.state.cursor.end;
            let is_due = pending <= SHORT_TOKEN.max(self.retry_credit) || pending >= self.sight();
            if self.buffer.is_complete() || (pending > seen && (is_due || self.buffer.has_fault()))
            {
                self.retry_credit = self.retry_credit.saturating_sub(pending);
                self.state.progress = Progress::Lexing;
                return Ok(());
            }
            let read = self.buffer.read(&mut self.reader, self.state.cursor.origin)?;
            self.retry_credit = self.retry_credit.saturating_add(read * RETRY_CREDIT);
        }
    }

    fn discard_lexed_text(&mut self) {
        let (text, cursor) = (self.buffer.text(), &mut self.state.cursor);
        let wanted = cursor.start.saturating_sub(LOOK_BEHIND);
        let lexed = (0..=wanted).rfind(|&offset| text.is_boundary(offset)).unwrap_or(0);
        // Moving no more than is dropped keeps the copying linear.
        if lexed == 0 || lexed < text.len() - lexed {
            return;
        }
        let location = cursor.bookmark.unwrap_or(Bookmark::START).locate(text.as_ref(), lexed);
        cursor.bookmark = Some(Bookmark::at(location));
        cursor.doomed = Default::default();
        cursor.origin += lexed;
        cursor.start -= lexed;
        cursor.end -= lexed;
        self.buffer.discard(lexed);
    }
}

/// A type of token that borrows nothing from its source `S`, and has the extras `X`.
/// It is implemented for all such types.
///
/// ```
/// # use lexgen::{Lexer, Stream, stream::StreamError};
/// # #[derive(Lexer, Debug, PartialEq)]
/// # #[lexer(skip " ")]
/// # enum Token { #[regex("[a-z]+")] Word }
/// fn is_empty<T: lexgen::stream::OwnedToken<str, ()>>(reader: impl std::io::Read) -> bool {
///     matches!(Stream::new(reader).next_token::<T>(), Ok(None))
/// }
///
/// assert!(is_empty::<Token>("  ".as_bytes()));
/// ```
pub trait OwnedToken<S: StreamSource + ?Sized, X>: Sized {
    /// The same as [`Lex::Error`].
    type Error;

    #[doc(hidden)]
    fn __read(
        stream: &mut Stream<impl Read, S, X>,
    ) -> Result<Option<Result<Self, Self::Error>>, StreamError>;
}

impl<T, S: StreamSource + ?Sized, X, E> OwnedToken<S, X> for T
where
    T: for<'b> Lex<'b, Source = S, Extras = X, Error = E>,
{
    type Error = E;

    fn __read(stream: &mut Stream<impl Read, S, X>) -> Result<Option<Result<T, E>>, StreamError> {
        while let Some(mut chunk) = stream.chunk::<T>()? {
            if let Some(token) = chunk.next() {
                return Ok(Some(token));
            }
        }
        Ok(None)
    }
}
