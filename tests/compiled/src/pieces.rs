//! The ways to lex a text in pieces, for a compiled lexer without its type.

use lexgen::stream::StreamError;
use lexgen::{Feed, Lexer, State, Stream};
use lexgen_testkit::{Cuts, Lexeme, Rng};

use crate::driver::{Compiled, Probe, Text, lexeme};

/// From a text, the length of its longest piece, and where to get the cuts.
type Way = fn(&[u8], usize, &mut Rng) -> Vec<Lexeme>;

pub struct InPieces {
    pub whole: Compiled,
    pub feed: Way,
    pub failing_stream: Way,
    pub resumed: Way,
    pub parallel: Way,
}

impl InPieces {
    pub(crate) const fn new<T: Probe>(name: &'static str, json: &'static str) -> Self {
        Self {
            whole: Compiled::new::<T>(name, json),
            feed: feed::<T>,
            failing_stream: failing_stream::<T>,
            resumed: resumed::<T>,
            parallel: parallel::<T>,
        }
    }
}

/// It does not always take the tokens that it could.
fn feed<T: Probe>(mut text: &[u8], longest: usize, rng: &mut Rng) -> Vec<Lexeme> {
    let (mut feed, mut lexemes) = (Feed::new(), Vec::new());
    while !feed.is_finished() {
        match text.split_off(..rng.usize(..=longest).min(text.len())) {
            Some([]) if text.is_empty() => feed.finish(),
            piece => feed.push(piece.unwrap_or_default()),
        }
        while rng.u8(..16) > 0
            && let Some(token) = feed.next_token::<T>().expect("valid input")
        {
            lexemes.push(lexeme(token, feed.span()));
        }
    }
    lexemes
}

fn failing_stream<T: Probe>(text: &[u8], longest: usize, rng: &mut Rng) -> Vec<Lexeme> {
    let (mut stream, mut lexemes) =
        (Stream::new(Cuts { text, longest, fails: true, rng: rng.fork() }), Vec::new());
    loop {
        match stream.next_token::<T>() {
            Ok(Some(token)) => lexemes.push(lexeme(token, stream.span())),
            Ok(None) => return lexemes,
            Err(error) => assert!(matches!(error, StreamError::Io { .. }), "{error}"),
        }
    }
}

/// Each lexer sees only what the one before has left, and may stop early.
fn resumed<T: Probe>(text: &[u8], longest: usize, rng: &mut Rng) -> Vec<Lexeme> {
    let (mut state, mut lexemes, mut start, mut end) = (State::default(), Vec::new(), 0, 0);
    while end < text.len() {
        end = lexgen::Source::find_boundary(
            T::Text::from_bytes(text),
            text.len().min(end + rng.usize(1..=longest)),
        );
        let mut lexer = Lexer::<T>::resume_partial(Text::from_bytes(&text[start..end]), state);
        while rng.u8(..16) > 0
            && let Some(token) = lexer.next()
        {
            lexemes.push(lexeme(token, lexer.span()).shifted(start));
        }
        (state, start) = (lexer.state(), start + lexer.span().end);
    }
    let last = Lexer::<T>::resume(Text::from_bytes(&text[start..]), state).spanned();
    lexemes.extend(last.map(|(token, span)| lexeme(token, span).shifted(start)));
    lexemes
}

fn parallel<T: Probe>(text: &[u8], longest: usize, rng: &mut Rng) -> Vec<Lexeme> {
    let pieces =
        Lexer::<T>::new(Text::from_bytes(text)).__in_pieces(rng.usize(2..6), longest, |tokens| {
            // Gives the other threads time to guess.
            if !cfg!(target_arch = "wasm32") {
                std::thread::sleep(std::time::Duration::from_micros(100));
            }
            Vec::from_iter(tokens.map(|(token, span)| lexeme(token, span)))
        });
    pieces.concat()
}
