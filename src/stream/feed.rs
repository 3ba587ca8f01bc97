use alloc::vec::Vec;
use core::fmt;

use super::buffer::{Buffer, StreamSource};
use super::chunk::{Chunk, LEAKED, Lent, Progress};
use super::error::StreamError;
use super::retry::Retry;
use crate::cursor::{Bookmark, Cursor, Extent, Halt, Location, Memo};
use crate::lexer::generated::Grammar;
use crate::lexer::{Frame, Lex, Modal, ShortenError, Span, State, insist, shorten};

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
    frame: Frame,
    lent: Lent<X>,
    pub(super) retry: Retry,
    /// Of the last chunk.
    grammar: Grammar,
    /// How much had come when a stalled token was last tried with another grammar.
    regrammared_at: usize,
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
        Self::at(Cursor::new(0, Extent::Piece), extras)
    }

    /// A feed that goes on from `state`. Spans and locations count from its first byte.
    pub fn resume(state: State<X>) -> Self {
        let (cursor, extras) = state.into_cursor(Extent::Piece);
        Self::at(cursor, extras)
    }

    fn at(cursor: Cursor, extras: X) -> Self {
        let progress = Progress::Stalled { seen: 0 };
        Self {
            buffer: Buffer::new(),
            frame: Frame::new(Location::FIRST, 0),
            lent: Lent { cursor, extras: Some(extras), progress, max_token: 64 << 20 },
            retry: Retry::NEW,
            grammar: Grammar::PLAIN,
            regrammared_at: 0,
        }
    }

    /// Limits a token to `bytes`. A longer one is a [`StreamError::TokenTooLong`], and so is one whose
    /// end takes more than one further byte to find. The default is 64 MiB.
    #[must_use]
    pub fn max_token(mut self, bytes: usize) -> Self {
        self.lent.max_token = bytes;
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
        self.frame.window = bytes;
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
        self.discard_lexed_text();
        self.buffer.push(bytes.as_ref());
        self.retry.earn(bytes.as_ref().len());
    }

    /// Tells that the input has ended. The last tokens can then be taken.
    pub fn finish(&mut self) {
        self.buffer.is_closed = true;
    }

    /// Whether the input has ended and all its tokens have been given.
    pub fn is_finished(&self) -> bool {
        self.lent.progress == Progress::Finished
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
        Ok(if self.prepare(T::__GRAMMAR)? { Some(self.lend()) } else { None })
    }

    /// Where the last token is, from the start of the input.
    pub fn span(&self) -> Span {
        let Cursor { origin, start, end, .. } = self.lent.cursor;
        origin + start..origin + end
    }

    /// The text of the last token.
    pub fn slice(&self) -> &S {
        self.buffer.text().part(self.lent.cursor.start..self.lent.cursor.end)
    }

    /// The line and column at which the last token starts.
    pub fn location(&mut self) -> Location {
        let cursor = &mut self.lent.cursor;
        cursor.locate(self.buffer.text().as_ref(), cursor.start, &self.frame.first)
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
        T::__mode_at(if flags.mode_list == T::__GRAMMAR.mode_list { flags.mode } else { 0 })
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
        if self.mode::<T>() != mode {
            self.forget_stall();
        }
        self.lent.cursor.adopt_modes(T::__GRAMMAR.mode_list);
        self.lent.cursor.flags.mode = T::__index_of(mode);
    }

    /// The state after the last token, with which to lex what [`into_unread`](Self::into_unread) gives.
    pub fn state(&self) -> State<X>
    where
        X: Clone,
    {
        let extras = self.lent.extras.clone().expect(LEAKED);
        State::of(&self.lent.cursor, self.buffer.text().as_ref(), self.grammar, extras)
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
        self.lent.max_token.saturating_add(self.frame.window).saturating_add(1)
    }

    /// Other rules may need less text for the next token.
    fn forget_stall(&mut self) {
        if let Progress::Stalled { seen } = &mut self.lent.progress {
            *seen = 0;
        }
    }

    /// Whether a chunk of this grammar could get anywhere.
    #[inline]
    pub(super) fn prepare(&mut self, grammar: Grammar) -> Result<bool, StreamError> {
        if grammar.id != self.grammar.id || grammar.id == 0 {
            self.change_grammar(grammar);
        }
        let offset = self.span().start;
        match self.lent.progress {
            Progress::Lexing => Ok(true),
            Progress::Finished => Ok(false),
            Progress::Overread => Err(StreamError::ReadAhead { offset }),
            Progress::Stalled { seen } if seen < self.sight() => self.end_stall(seen),
            _ => Err(StreamError::TokenTooLong { offset, limit: self.lent.max_token }),
        }
    }

    fn change_grammar(&mut self, grammar: Grammar) {
        // Only once for each push, or a caller that tries two grammars in turn would never get on.
        let is_stalled = matches!(self.lent.progress, Progress::Stalled { .. });
        if is_stalled && grammar.id != self.grammar.id && self.regrammared_at != self.received() {
            self.regrammared_at = self.received();
            self.forget_stall();
        }
        self.lent.cursor.adopt_modes(grammar.mode_list);
        self.grammar = grammar;
        self.lent.cursor.block.clear();
    }

    fn end_stall(&mut self, seen: usize) -> Result<bool, StreamError> {
        let (offset, sight) = (self.span().end, self.sight());
        let pending = &self.buffer.text().as_ref()[self.lent.cursor.end..];
        let is_invalid = self.buffer.is_invalid();
        let is_due = self.buffer.is_complete()
            || pending.len() > seen
                && (is_invalid
                    || pending.len() >= sight
                    || self.retry.is_due(offset, pending, seen));
        if is_due {
            self.lent.progress = Progress::Lexing;
        } else if is_invalid {
            return Err(StreamError::InvalidUtf8 { offset: offset + pending.len() });
        }
        Ok(is_due)
    }

    #[inline]
    pub(super) fn lend<'b, T: Lex<'b, Source = S, Extras = X>>(&'b mut self) -> Chunk<'b, T> {
        // Showing no more than the limit makes a long token fail whether or not one piece held it.
        let text = self.buffer.text();
        let limit = self.lent.cursor.end.saturating_add(self.sight());
        let shown = if limit < text.len() { text.find_boundary(limit) } else { text.len() };
        let is_last = self.buffer.is_complete() && shown == text.len();
        let flags = &mut self.lent.cursor.flags;
        flags.extent = if is_last { Extent::LastPiece } else { Extent::Piece };
        flags.halt = Halt::Running;
        Chunk::new(text.part(0..shown), &self.frame, &mut self.lent)
    }

    fn discard_lexed_text(&mut self) {
        let (text, cursor) = (self.buffer.text().as_ref(), &mut self.lent.cursor);
        let mut lexed = cursor.start;
        if let Some(indentation) = cursor.indentation_at(text, cursor.start, self.grammar.tab) {
            // An `Indent` may yet span the blanks of this line.
            let line = indentation.blanks.start.min(lexed);
            if lexed - line <= self.lent.max_token {
                lexed = line;
            }
            cursor.history().indentation = indentation;
        }
        // Whether a CR ends a line depends on what follows it.
        lexed -= usize::from(text[..lexed].ends_with(b"\r"));
        // Moving no more than is dropped keeps the copying linear.
        if lexed == 0 || lexed < text.len() - lexed {
            return;
        }
        self.frame.first = cursor.locate(text, lexed, &self.frame.first);
        let behind = cursor.behind(text, lexed);
        let history = cursor.history();
        (history.behind, history.mark_len) = (behind, 0);
        (history.bookmark, history.frontier) = (Bookmark::at(self.frame.first), 0);
        history.memo = Memo::Nothing;
        history.indentation.shift(lexed);
        cursor.block.clear();
        cursor.origin += lexed;
        cursor.start -= lexed;
        cursor.end -= lexed;
        self.buffer.discard(lexed);
    }
}

impl<S: StreamSource + ?Sized, X: Default> Default for Feed<S, X> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: StreamSource + ?Sized, X: Clone> Clone for Feed<S, X> {
    fn clone(&self) -> Self {
        Self {
            buffer: self.buffer.clone(),
            frame: Frame::new(self.frame.first, self.frame.window),
            lent: self.lent.clone(),
            retry: self.retry.clone(),
            ..*self
        }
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
