use std::ops::{Deref, DerefMut};

use super::{Progress, State};
use crate::cursor::Cursor;
use crate::{Lex, Lexer, Source, Span};

pub(super) const LEAKED: &str = "a chunk of this stream was leaked, and the extras with it";

/// An iterator over the tokens that a stream's buffer settles, from
/// [`Stream::chunk`](super::Stream::chunk). It dereferences to a lexer, for spans, slices, modes
/// and extras. Dropping it early loses nothing.
///
/// That lexer cannot see past the buffer, so the limits on
/// [callbacks](super::Stream#callbacks-that-read-ahead) hold for it too, and peeking and
/// checkpoints count as reading ahead.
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
    state: &'b mut State<T::Extras>,
}

impl<'b, T: Lex<'b>> Chunk<'b, T> {
    pub(super) fn new(source: &'b T::Source, state: &'b mut State<T::Extras>) -> Self {
        let mut cursor = std::mem::replace(&mut state.cursor, Cursor::new(0));
        cursor.modes.adopt(T::__MODES);
        if let Some(window) = &mut cursor.window {
            (window.end, window.is_full, window.stalls) = (0, true, 0);
        }
        let extras = state.extras.take().expect(LEAKED);
        Self { lexer: Some(Lexer::resume(source, cursor, extras)), state }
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
        let (Some(lexer), Progress::Lexing) = (&mut self.lexer, self.state.progress) else {
            return None;
        };
        let offset = lexer.span().end;
        let token = lexer.next();
        // Any other stall met a callback that called `next` itself. Without a window, the callback
        // has put some other lexer in this one's place.
        let own_stalls = u8::from(token.is_none());
        let stalled_inside = lexer.cursor.window.is_none_or(|window| window.stalls > own_stalls);
        if stalled_inside || *lexer.overread.get_mut() {
            self.state.progress = Progress::Overread { offset };
            return None;
        }
        if token.is_none() {
            self.state.progress = match lexer.cursor.partial {
                true => Progress::Stalled { seen: lexer.source.len() - lexer.cursor.start },
                false => Progress::Finished,
            };
        }
        token
    }
}

impl<'b, T: Lex<'b>> Drop for Chunk<'b, T> {
    fn drop(&mut self) {
        let Some(mut lexer) = self.lexer.take() else { return };
        if *lexer.overread.get_mut() && !matches!(self.state.progress, Progress::Overread { .. }) {
            self.state.progress = Progress::Overread { offset: lexer.span().end };
        }
        self.state.cursor = lexer.cursor;
        self.state.extras = Some(lexer.extras);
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
