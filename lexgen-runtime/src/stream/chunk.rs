use core::fmt;
use core::ops::{Deref, DerefMut};

use super::retry::{ALL, Retry, Rules, Stall};
use crate::cursor::{Cursor, Flags, Phase, Slot, Window};
use crate::lexer::{Lex, Lexer, Span};
use crate::source::Source;

pub(super) const LEAKED: &str = "a chunk of this stream was leaked, and the extras with it";

/// What a [`Chunk`] borrows and gives back.
#[derive(Clone)]
pub(super) struct Lent<X> {
    pub cursor: Cursor,
    /// `None` while a chunk has them.
    pub extras: Option<X>,
    pub retry: Retry,
    /// Where in the stream the last token ends.
    pub token_end: usize,
    pub breach: Option<Breach>,
}

/// The limit that the token at the cursor has broken.
#[derive(Clone, Copy)]
pub(super) enum Breach {
    ReadAhead,
    MaxToken,
}

/// An iterator over the tokens that a buffer settles, from [`Feed::chunk`](super::Feed::chunk)
/// or a stream's. It dereferences to a lexer, for spans, slices, modes
/// and extras. Dropping it early loses nothing.
///
/// That lexer cannot see past the buffer, so the limits on
/// [callbacks](super::Feed#callbacks-that-read-ahead) hold for it too, and peeking and
/// checkpoints count as reading ahead. Its own `next` keeps to `max_token` only within one byte and
/// the window.
///
/// ```
/// # use lexgen::{Lexer, Stream, stream::StreamError};
/// # #[derive(Lexer, Debug, PartialEq)]
/// # #[lexer(skip " ")]
/// # enum Token { #[regex("[a-z]+")] Word }
/// let mut stream = Stream::new("one two".as_bytes());
/// let mut chunk = stream.chunk::<Token>()?.unwrap();
/// assert_eq!(chunk.next(), Some(Ok(Token::Word)));
/// assert_eq!(chunk.slice(), "one");
/// # Ok::<(), StreamError>(())
/// ```
pub struct Chunk<'b, T: Lex<'b>> {
    /// `None` only while being dropped.
    lexer: Option<Lexer<'b, T>>,
    window: &'b Window,
    lent: &'b mut Lent<T::Extras>,
}

impl<'b, T: Lex<'b>> Chunk<'b, T> {
    #[inline]
    pub(super) fn new(
        source: &'b T::Source,
        window: &'b Window,
        lent: &'b mut Lent<T::Extras>,
    ) -> Self {
        let cursor = Cursor { history: Slot::new(lent.cursor.history.take()), ..lent.cursor };
        let extras = lent.extras.take().expect(LEAKED);
        Self { lexer: Some(Lexer::at(source, Some(window), cursor, extras)), window, lent }
    }

    /// As [`Lexer::fill`]. It reads fewer tokens than fit only when the chunk is used up.
    pub fn fill(&mut self, tokens: &mut [Result<T, T::Error>], spans: &mut [Span]) -> usize {
        let read = |(token, span): (&mut _, &mut _)| {
            (*token, *span) = (self.next()?, self.span());
            Some(())
        };
        tokens.iter_mut().zip(spans).map_while(read).count()
    }
}

impl<'b, T: Lex<'b>> Iterator for Chunk<'b, T> {
    type Item = Result<T, T::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (Some(lexer), None) = (&mut self.lexer, self.lent.breach) else { return None };
        let Cursor { end: offset, flags, .. } = lexer.cursor;
        let token = lexer.next();
        let Cursor { start, end, origin, .. } = lexer.cursor;
        if !keeps_to(lexer, self.window) {
            self.lent.stop(Breach::ReadAhead, offset, flags);
        } else if token.is_none() {
            self.lent.note_halt(lexer, self.window);
        } else if end - start > self.window.max_token {
            self.lent.stop(Breach::MaxToken, start, flags);
        } else {
            self.lent.token_end = origin + end;
            return token;
        }
        None
    }
}

/// It also fails if a callback or the caller has put some other lexer in this one's place.
#[inline]
fn keeps_to<'b, T: Lex<'b>>(lexer: &Lexer<'b, T>, window: &Window) -> bool {
    !window.is_exceeded() && lexer.window.is_some_and(|own| core::ptr::eq(own, window))
}

impl<X> Lent<X> {
    #[cold]
    fn stop(&mut self, breach: Breach, pos: usize, flags: Flags) {
        (self.breach, self.cursor.start, self.cursor.end) = (Some(breach), pos, pos);
        // The attempt has left the token before.
        let phase = match flags.phase {
            Phase::Ended => Phase::Start,
            Phase::Indented => Phase::Inside,
            phase => phase,
        };
        self.cursor.flags = flags;
        self.cursor.flags.phase = phase;
    }

    /// For a lexer whose `next` has given `None`.
    fn note_halt<'b, T: Lex<'b>>(&mut self, lexer: &mut Lexer<'b, T>, window: &Window) {
        let (cursor, is_partial) = (&lexer.cursor, lexer.cursor.is_partial());
        let seen = if is_partial { lexer.source.len() - cursor.end } else { ALL };
        let offset = cursor.origin + cursor.end;
        let progress = window.progress.get(offset, cursor.flags.mode());
        self.retry.note_stall(offset, Stall { rules: Rules::of::<T>(cursor), seen, progress });
        lexer.cursor.reopen(is_partial);
    }
}

impl<'b, T: Lex<'b>> Drop for Chunk<'b, T> {
    #[inline]
    fn drop(&mut self) {
        let Some(mut lexer) = self.lexer.take() else { return };
        let lent = &mut *self.lent;
        // The caller may have used the chunk as a lexer.
        if lent.breach.is_none() && !keeps_to(&lexer, self.window) {
            let is_own = lexer.window.is_some_and(|own| core::ptr::eq(own, self.window));
            let last = if is_own { &lexer.cursor } else { &lent.cursor };
            lent.token_end = last.origin + last.end;
            lent.stop(Breach::ReadAhead, last.end, last.flags);
        } else if lexer.cursor.has_halted() {
            lent.note_halt(&mut lexer, self.window);
        } else if lent.breach.is_none() && lexer.cursor.start < lexer.cursor.end {
            lent.token_end = lexer.span().end;
        }
        match lent.breach {
            // No more is lexed, so it does not matter that the block is an older one.
            Some(_) => lent.cursor.history = lexer.cursor.history,
            None => lent.cursor = lexer.cursor,
        }
        lent.extras = Some(lexer.extras);
    }
}

impl<'b, T: Lex<'b>> fmt::Debug for Chunk<'b, T>
where
    Lexer<'b, T>: fmt::Debug,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Chunk").field(&**self).finish()
    }
}

impl<'b, T: Lex<'b>> Deref for Chunk<'b, T> {
    type Target = Lexer<'b, T>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        self.lexer.as_ref().expect("a chunk has its lexer until it is dropped")
    }
}

impl<'b, T: Lex<'b>> DerefMut for Chunk<'b, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.lexer.as_mut().expect("a chunk has its lexer until it is dropped")
    }
}
