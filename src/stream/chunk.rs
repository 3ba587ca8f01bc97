use core::fmt;
use core::ops::{Deref, DerefMut};

use crate::cursor::{Cursor, Extent, Halt};
use crate::lexer::{Frame, Lex, Lexer, Span};
use crate::source::Source;

pub(super) const LEAKED: &str = "a chunk of this stream was leaked, and the extras with it";

/// What a [`Chunk`] borrows and gives back.
#[derive(Clone)]
pub(super) struct Lent<X> {
    pub cursor: Cursor,
    /// `None` while a chunk has them.
    pub extras: Option<X>,
    pub progress: Progress,
    pub max_token: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Progress {
    /// The buffer may hold more tokens.
    Lexing,
    /// The attempt at the cursor read this many bytes, all that it was shown, and needs more.
    Stalled {
        seen: usize,
    },
    /// A callback of the token at the cursor read too far.
    Overread,
    /// The token at the cursor is too long.
    TooLong,
    Finished,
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
    frame: &'b Frame,
    lent: &'b mut Lent<T::Extras>,
}

impl<'b, T: Lex<'b>> Chunk<'b, T> {
    #[inline]
    pub(super) fn new(
        source: &'b T::Source,
        frame: &'b Frame,
        lent: &'b mut Lent<T::Extras>,
    ) -> Self {
        let cursor = Cursor { history: lent.cursor.history.take(), ..lent.cursor };
        let extras = lent.extras.take().expect(LEAKED);
        Self { lexer: Some(Lexer::at(source, Some(frame), cursor, extras)), frame, lent }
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
        let (Some(lexer), Progress::Lexing) = (&mut self.lexer, self.lent.progress) else {
            return None;
        };
        let offset = lexer.cursor.end;
        let token = lexer.next();
        let Cursor { start, end, .. } = lexer.cursor;
        if self.frame.is_overread() || !has_frame(lexer, self.frame) {
            (self.lent.progress, self.lent.cursor.end) = (Progress::Overread, offset);
            return None;
        }
        if token.is_none() {
            self.lent.progress = halted(lexer);
        } else if end - start > self.lent.max_token {
            (self.lent.progress, self.lent.cursor.end) = (Progress::TooLong, start);
            return None;
        }
        token
    }
}

/// Without it, a callback or the caller has put some other lexer in this one's place.
#[inline]
fn has_frame<'b, T: Lex<'b>>(lexer: &Lexer<'b, T>, frame: &Frame) -> bool {
    lexer.frame.is_some_and(|own| core::ptr::eq(own, frame))
}

/// For a lexer whose `next` has given `None`.
fn halted<'b, T: Lex<'b>>(lexer: &Lexer<'b, T>) -> Progress {
    match lexer.cursor.flags.extent {
        Extent::Piece => Progress::Stalled { seen: lexer.source.len() - lexer.cursor.start },
        _ => Progress::Finished,
    }
}

impl<'b, T: Lex<'b>> Drop for Chunk<'b, T> {
    #[inline]
    fn drop(&mut self) {
        let Some(lexer) = self.lexer.take() else { return };
        let (lent, Cursor { start, end, flags, .. }) = (&mut *self.lent, &lexer.cursor);
        if !has_frame(&lexer, self.frame) {
            lent.progress = Progress::Overread;
        } else if self.frame.is_overread() && lent.progress != Progress::Overread {
            (lent.progress, lent.cursor.end) = (Progress::Overread, *end);
        } else if lent.progress == Progress::Lexing && flags.halt != Halt::Running && start == end {
            // The caller has used the chunk as a lexer.
            lent.progress = halted(&lexer);
        }
        match lent.progress {
            Progress::Overread | Progress::TooLong => {
                lent.cursor =
                    Cursor { start: lent.cursor.end, history: lexer.cursor.history, ..lent.cursor };
            }
            _ => lent.cursor = lexer.cursor,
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
