use alloc::vec::Vec;
use core::fmt;

use super::buffer::{Buffer, StreamSource};
use super::chunk::{Breach, Chunk, LEAKED, Lent};
use super::error::StreamError;
use super::retry::{ALL, Retry, Rules};
use crate::cursor::{Cursor, Grammar, Location, Window};
use crate::lexer::{Lex, LexErrorKind, Modal, PARDONS, ShortenError, Span, State, insist, shorten};

const DEFAULT_MAX_TOKEN: usize = 1024_usize.saturating_mul(1024).saturating_mul(64);

/// A lexer that is given its input piece by piece, as from an asynchronous socket. It gives the tokens
/// and spans that a [`Lexer`](struct@crate::Lexer) gives for the whole input, however that is cut.
///
/// `S` is the source type of the tokens and `X` their extras; both are inferred.
///
/// ```
/// use lexgen::{Feed, Lexer};
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut feed = Feed::new();
/// feed.push("one t");
/// assert_eq!(feed.next_token()?, Some(Ok(Token::Word)));
/// assert_eq!(feed.next_token::<Token>()?, None);
/// feed.push("wo");
/// feed.finish();
/// assert_eq!(feed.next_token()?, Some(Ok(Token::Word)));
/// assert_eq!((feed.span(), feed.slice()), (4..7, "two"));
/// # Ok::<(), lexgen::stream::StreamError>(())
/// ```
///
/// # Callbacks that read ahead
///
/// A callback sees its own match, with spans and locations counted from the start of the stream.
/// What follows may not have come yet. So a callback that calls `remainder`, `source`, `bump`
/// or `clone` stops the stream with [`StreamError::ReadAhead`], wherever the cuts fall, unless
/// [`read_ahead`](Self::read_ahead) has given it a window.
pub struct Feed<S: StreamSource + ?Sized = str, X = ()> {
    buffer: Buffer<S>,
    window: Window,
    pub(super) lent: Lent<X>,
}

impl<S: StreamSource + ?Sized, X> Feed<S, X> {
    /// A feed at the start of an input.
    pub fn new() -> Self
    where
        X: Default,
    {
        Self::with_extras(X::default())
    }

    /// A feed at the start of an input that holds `extras`.
    pub fn with_extras(extras: X) -> Self {
        Self::at(Cursor::new(0), extras)
    }

    /// A feed that goes on from `state`. Spans and locations count from its first byte.
    pub fn resume(state: State<X>) -> Self {
        let (cursor, extras) = state.into_cursor();
        Self::at(cursor, extras)
    }

    fn at(mut cursor: Cursor, extras: X) -> Self {
        (cursor.flags.is_buffer, cursor.flags.pardons) = (true, PARDONS);
        let (extras, retry) = (Some(extras), Retry::default());
        Self {
            buffer: Buffer::new(),
            window: Window::new(Location::FIRST, 0, DEFAULT_MAX_TOKEN, Grammar::PLAIN),
            lent: Lent { cursor, extras, retry, token_end: 0, breach: None },
        }
    }

    /// Limits a token to `bytes`. A longer one is a [`StreamError::TokenTooLong`], and so is one whose
    /// end takes more than one further byte to find, or whose `take` asks for more. The default is 64 MiB.
    #[must_use]
    pub fn max_token(mut self, bytes: usize) -> Self {
        self.window.max_token = bytes;
        self.lent.cursor.block.clear();
        self
    }

    /// Lets callbacks read up to `bytes` past their match.
    ///
    /// `remainder` is then always the next `bytes` bytes, rounded up to a whole character, or all
    /// that is left of the input. By this call you state that no callback needs more. A `bump` to
    /// the end of that window or past it is still a [`StreamError::ReadAhead`].
    #[must_use]
    pub fn read_ahead(mut self, bytes: usize) -> Self {
        self.window.len = bytes;
        self.lent.cursor.block.clear();
        self
    }

    /// Adds the next piece of the input. It may end anywhere, inside a character too.
    ///
    /// # Panics
    ///
    /// After [`finish`](Self::finish).
    pub fn push(&mut self, bytes: impl AsRef<[u8]>) {
        assert!(!self.buffer.is_closed, "cannot push into a feed after `finish`");
        let (cursor, text) = (&mut self.lent.cursor, self.buffer.text().as_ref());
        let Window { first, grammar, max_token, .. } = &mut self.window;
        self.buffer.discard(cursor.discard(text, first, grammar.indentation, *max_token));
        self.buffer.push(bytes.as_ref());
        if !bytes.as_ref().is_empty() {
            cursor.forget_ends();
        }
    }

    /// Tells that the input has ended. The last tokens can then be taken.
    pub fn finish(&mut self) {
        self.buffer.is_closed = true;
    }

    /// Whether the input has ended and all its tokens have been given.
    pub fn is_finished(&self) -> bool {
        self.lent.retry.has_seen_all()
    }

    /// The next token, or `None` if more must be pushed or the feed has finished. For tokens that
    /// borrow from the input, use [`chunk`](Self::chunk). An error repeats.
    #[inline]
    pub fn next_token<T>(&mut self) -> Result<Option<Result<T, T::Error>>, StreamError>
    where
        T: OwnedToken<S, X>,
    {
        T::__take(self)
    }

    /// A lexer for the text that has come, or `None` if more must be pushed or the feed has finished.
    /// This is the quickest way through a feed, and lets tokens borrow.
    #[inline]
    pub fn chunk<'b, T>(&'b mut self) -> Result<Option<Chunk<'b, T>>, StreamError>
    where
        T: Lex<'b, Source = S, Extras = X>,
    {
        Ok(if self.prepare::<T>()? { Some(self.lend()) } else { None })
    }

    /// Where the last token is, from the start of the input.
    pub fn span(&self) -> Span {
        self.lent.cursor.span(true)
    }

    /// The text of the last token.
    pub fn slice(&self) -> &S {
        let text = self.buffer.text();
        text.part(self.lent.cursor.text_span(text.len()))
    }

    /// The line and column at which the last token starts.
    pub fn location(&mut self) -> Location {
        let (cursor, bytes) = (&mut self.lent.cursor, self.buffer.text().as_ref());
        cursor.locate(bytes, cursor.text_span(bytes.len()).start, &self.window.first)
    }

    /// As [`Lexer::error_kind`](crate::Lexer::error_kind), for the last token.
    pub fn error_kind(&self) -> LexErrorKind {
        LexErrorKind::of(
            self.lent.cursor.fault(self.window.grammar.indents(), self.buffer.text().len()),
        )
    }

    /// As [`Lexer::shorten`](crate::Lexer::shorten), for the last token.
    #[track_caller]
    pub fn shorten(&mut self, n: usize) {
        insist(self.try_shorten(n), n);
    }

    /// As [`Lexer::try_shorten`](crate::Lexer::try_shorten), for the last token.
    pub fn try_shorten(&mut self, n: usize) -> Result<(), ShortenError> {
        shorten(&mut self.lent.cursor, self.buffer.text(), n)
    }

    /// The user's state.
    pub fn extras(&mut self) -> &mut X {
        self.lent.extras.as_mut().expect(LEAKED)
    }

    /// The mode in which the next token of the type `T` will be read.
    pub fn mode<'s, T: Lex<'s> + Modal>(&self) -> T::Mode {
        let flags = self.lent.cursor.flags;
        T::__mode_at(if flags.mode_list == T::__GRAMMAR.mode_list { flags.mode() } else { 0 })
    }

    /// Replaces the current mode of `T`, as `goto` does.
    ///
    /// ```
    /// # use lexgen::{Feed, Lexer, stream::StreamError};
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # #[lexer(modes(Head, Body), allow(unused_mode))]
    /// # enum Token { #[token("a")] Field, #[token("a", mode(Body))] Data }
    /// let mut feed = Feed::new();
    /// feed.push("a");
    /// feed.set_mode::<Token>(TokenMode::Body);
    /// assert_eq!(feed.next_token()?, Some(Ok(Token::Data)));
    /// assert_eq!(feed.mode::<Token>(), TokenMode::Body);
    /// # Ok::<(), StreamError>(())
    /// ```
    pub fn set_mode<'s, T: Lex<'s> + Modal>(&mut self, mode: T::Mode) {
        self.lent.cursor.adopt_modes(T::__GRAMMAR.mode_list);
        self.lent.cursor.flags.set_mode(T::__index_of(mode));
    }

    /// The state after the last token, with which to lex what [`into_unread`](Self::into_unread) gives.
    ///
    /// After a [`StreamError::TokenTooLong`] or [`StreamError::ReadAhead`], do not rely on its extras or
    /// its modes: the token that was refused may have been acted on.
    pub fn state(&self) -> State<X>
    where
        X: Clone,
    {
        let extras = self.lent.extras.clone().expect(LEAKED);
        State::of(&self.lent.cursor, self.buffer.text().as_ref(), self.window.grammar, extras)
    }

    /// All that was pushed and is not yet lexed.
    pub fn into_unread(self) -> Vec<u8> {
        [self.pending(), &self.buffer.tail].concat()
    }

    fn pending(&self) -> &[u8] {
        &self.buffer.text().as_ref()[self.lent.cursor.end..]
    }

    /// How many bytes have been pushed.
    pub(super) fn received(&self) -> usize {
        self.lent.cursor.origin + self.buffer.text().len() + self.buffer.tail.len()
    }

    /// How many bytes one attempt may see.
    fn sight(&self) -> usize {
        self.window.max_token.saturating_add(self.window.len).saturating_add(1)
    }

    /// Whether a chunk of the tokens `T` could get anywhere.
    #[inline]
    pub(super) fn prepare<'s, T: Lex<'s>>(&mut self) -> Result<bool, StreamError> {
        let (grammar, sight, limit) = (T::__GRAMMAR, self.sight(), self.window.max_token);
        let Lent { cursor, retry, token_end, breach, .. } = &mut self.lent;
        if grammar.id != self.window.grammar.id || grammar.is_by_hand() {
            cursor.leave_grammar(self.window.grammar.indentation, self.buffer.text().as_ref());
            cursor.enter_grammar(grammar.indentation, self.buffer.text().as_ref());
            self.window.grammar = grammar;
            self.window.progress.set(None);
        }
        cursor.adopt_cut(grammar.cut);
        cursor.adopt_modes(grammar.mode_list);
        let offset = cursor.origin + cursor.end;
        let stall = retry.stall(offset, Rules::of::<T>(cursor));
        stall.inspect(|stall| self.window.progress.set(stall.progress));
        let (seen, told_len) = stall.map_or((0, 0), |stall| (stall.seen, stall.told_len()));
        let pending = &self.buffer.text().as_ref()[cursor.end..];
        // After a token, an attempt on nothing empties the span, as in a lexer.
        let is_new = pending.len() > seen || stall.is_none() && cursor.start < cursor.end;
        let is_invalid = self.buffer.is_invalid();
        match breach {
            Some(Breach::ReadAhead) => Err(StreamError::ReadAhead { offset: *token_end }),
            _ if seen == ALL => Ok(false),
            _ if breach.is_some() || seen >= sight || told_len > limit => {
                Err(StreamError::TokenTooLong { offset, limit })
            }
            _ if is_invalid && !is_new => {
                Err(StreamError::InvalidUtf8 { offset: offset + pending.len() })
            }
            _ if self.buffer.is_complete() || is_invalid || pending.len() >= sight => Ok(true),
            _ => Ok(is_new && stall.is_none_or(|stall| retry.is_due(pending, stall))),
        }
    }

    #[inline]
    pub(super) fn lend<'b, T: Lex<'b, Source = S, Extras = X>>(&'b mut self) -> Chunk<'b, T> {
        // Showing no more than the limit makes a long token fail whether or not one piece held it.
        let text = self.buffer.text();
        let limit = self.lent.cursor.end.saturating_add(self.sight());
        let shown = if limit < text.len() { text.find_boundary(limit) } else { text.len() };
        self.lent.cursor.reopen(!self.buffer.is_complete() || limit <= text.len());
        Chunk::new(text.part(0..shown), &self.window, &mut self.lent)
    }
}

impl<S: StreamSource + ?Sized, X: Default> Default for Feed<S, X> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: StreamSource + ?Sized, X: Clone> Clone for Feed<S, X> {
    fn clone(&self) -> Self {
        let Window { first, len, max_token, grammar, .. } = self.window;
        let window = Window::new(first, len, max_token, grammar);
        Self { buffer: self.buffer.clone(), window, lent: self.lent.clone() }
    }
}

impl<S: StreamSource + ?Sized, X: fmt::Debug> fmt::Debug for Feed<S, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Feed")
            .field("span", &self.span())
            .field("received", &self.received())
            .field("extras", self.lent.extras.as_ref().expect(LEAKED))
            .finish_non_exhaustive()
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
    fn __take(feed: &mut Feed<S, X>) -> Result<Option<Result<Self, Self::Error>>, StreamError>;
}

impl<T, S: StreamSource + ?Sized, X, E> OwnedToken<S, X> for T
where
    T: for<'b> Lex<'b, Source = S, Extras = X, Error = E>,
{
    type Error = E;

    #[inline]
    fn __take(feed: &mut Feed<S, X>) -> Result<Option<Result<T, E>>, StreamError> {
        while let Some(mut chunk) = feed.chunk::<T>()? {
            if let Some(token) = chunk.next() {
                return Ok(Some(token));
            }
        }
        Ok(None)
    }
}
