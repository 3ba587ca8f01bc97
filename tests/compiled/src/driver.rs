//! Compiled lexers without their types, so that the code that tests them is compiled once.

use std::io::Read;
use std::marker::PhantomData;

use lexgen::stream::{Chunk, StreamError, StreamSource};
use lexgen::{Checkpoint, Feed, Lex, LexErrorKind, Lexer, Location, Span, State, Stream};
use lexgen_testkit::{Call, Lexeme, Spec};

pub struct Compiled {
    pub name: &'static str,
    /// The grammar. A seed would give another one where `usize` has 32 bits.
    pub(crate) json: &'static str,
    pub(crate) lexers: Lexers,
}

pub enum Lexers {
    Str(&'static dyn Grammar<str>),
    Bytes(&'static dyn Grammar<[u8]>),
}

impl Compiled {
    pub fn spec(&self) -> Spec {
        Spec::from_json(self.json)
    }

    pub fn tokens(&self, text: &[u8]) -> Vec<Lexeme> {
        self.tokens_in_mode(text, 0)
    }

    pub fn tokens_in_mode(&self, text: &[u8], mode: usize) -> Vec<Lexeme> {
        with_grammar!(self, grammar => {
            let mut lexer = grammar.start(Text::from_bytes(text));
            lexer.change_mode(Call::SetMode(mode));
            std::iter::from_fn(|| lexer.next()).collect()
        })
    }

    /// Callbacks may read a few bytes ahead.
    pub fn streamed(&self, reader: &mut dyn Read) -> Vec<Lexeme> {
        with_grammar!(self, grammar => {
            let (mut stream, mut lexemes) = (Stream::new(reader).read_ahead(3), Vec::new());
            while grammar.read_chunk(&mut stream, &mut lexemes).expect("a sound reader") {}
            lexemes
        })
    }
}

pub trait Text: StreamSource + Sync {
    fn from_bytes(bytes: &[u8]) -> &Self;
    fn grammar(compiled: &Compiled) -> Option<&'static dyn Grammar<Self>>;
}

impl Text for str {
    fn from_bytes(bytes: &[u8]) -> &str {
        str::from_utf8(bytes).expect("the input of a `str` lexer is UTF-8")
    }

    fn grammar(compiled: &Compiled) -> Option<&'static dyn Grammar<Self>> {
        if let Lexers::Str(grammar) = compiled.lexers { Some(grammar) } else { None }
    }
}

impl Text for [u8] {
    fn from_bytes(bytes: &[u8]) -> &[u8] {
        bytes
    }

    fn grammar(compiled: &Compiled) -> Option<&'static dyn Grammar<Self>> {
        if let Lexers::Bytes(grammar) = compiled.lexers { Some(grammar) } else { None }
    }
}

/// What differs from one enum to the next. `probe!` implements it.
pub trait Probe: Sync + 'static {
    type Text: Text + ?Sized;
    type Token<'s>: Lex<'s, Source = Self::Text, Extras = u32, Error = ()>;

    fn lexeme(token: Result<Self::Token<'_>, ()>, span: Span) -> Lexeme;

    /// The mode and the depth.
    fn modes<'s>(_: &Lexer<'s, Self::Token<'s>>) -> [usize; 2] {
        [0; 2]
    }

    fn change_mode<'s>(_: &mut Lexer<'s, Self::Token<'s>>, _: Call) -> bool {
        false
    }

    /// The mode, after any change.
    fn mode_of_feed(_: &mut Feed<Self::Text, u32>, _: Option<usize>) -> usize {
        0
    }

    /// Only some grammars have it, since it is slow to compile.
    fn pieces<'s>(_: Lexer<'s, Self::Token<'s>>, _: usize, _: usize) -> Option<Vec<Lexeme>> {
        None
    }
}

/// A type of token to `morph` through, from any grammar to any other. It leaves the modes alone.
pub struct Hub<S: ?Sized>(PhantomData<S>);

impl<'s, S: Text + ?Sized> Lex<'s> for Hub<S> {
    type Extras = u32;
    type Source = S;
    type Error = ();

    fn lex(_: &mut Lexer<'s, Self>) -> Option<Result<Self, ()>> {
        None
    }
}

pub type AnyLexer<'s, S> = Box<dyn Driver<'s, S> + 's>;
type Fed = Result<Option<Vec<Lexeme>>, StreamError>;

pub trait Grammar<S: Text + ?Sized>: Sync {
    fn start<'s>(&self, text: &'s S) -> AnyLexer<'s, S>;
    fn resume<'s>(&self, rest: &'s S, state: State<u32>, is_partial: bool) -> AnyLexer<'s, S>;
    fn morph<'s>(&self, lexer: Lexer<'s, Hub<S>>) -> AnyLexer<'s, S>;
    /// Up to `count` tokens from the next chunk, if there is one.
    fn take_chunk(&self, feed: &mut Feed<S, u32>, count: usize) -> Fed;
    /// Whether there was one.
    fn read_chunk(
        &self,
        stream: &mut Stream<&mut dyn Read, S, u32>,
        lexemes: &mut Vec<Lexeme>,
    ) -> Result<bool, StreamError>;
    fn mode_of_feed(&self, feed: &mut Feed<S, u32>, new: Option<usize>) -> usize;
}

impl<P: Probe> Grammar<P::Text> for P {
    fn start<'s>(&self, text: &'s P::Text) -> AnyLexer<'s, P::Text> {
        driver::<P>(Lexer::new(text))
    }

    fn resume<'s>(
        &self,
        rest: &'s P::Text,
        state: State<u32>,
        is_partial: bool,
    ) -> AnyLexer<'s, P::Text> {
        driver::<P>(if is_partial { Lexer::resume_partial } else { Lexer::resume }(rest, state))
    }

    fn morph<'s>(&self, lexer: Lexer<'s, Hub<P::Text>>) -> AnyLexer<'s, P::Text> {
        driver::<P>(lexer.morph())
    }

    fn take_chunk(&self, feed: &mut Feed<P::Text, u32>, count: usize) -> Fed {
        let Some(chunk) = feed.chunk()? else { return Ok(None) };
        Ok(Some(drain::<P>(chunk, count)))
    }

    fn read_chunk(
        &self,
        stream: &mut Stream<&mut dyn Read, P::Text, u32>,
        lexemes: &mut Vec<Lexeme>,
    ) -> Result<bool, StreamError> {
        let Some(chunk) = stream.chunk()? else { return Ok(false) };
        lexemes.append(&mut drain::<P>(chunk, usize::MAX));
        Ok(true)
    }

    fn mode_of_feed(&self, feed: &mut Feed<P::Text, u32>, new: Option<usize>) -> usize {
        <P as Probe>::mode_of_feed(feed, new)
    }
}

fn drain<'s, P: Probe>(mut chunk: Chunk<'s, P::Token<'s>>, count: usize) -> Vec<Lexeme> {
    let mut lexemes = Vec::new();
    while lexemes.len() < count
        && let Some(token) = chunk.next()
    {
        lexemes.push(P::lexeme(token, chunk.span()));
    }
    lexemes
}

pub trait Driver<'s, S: Text + ?Sized> {
    fn next(&mut self) -> Option<Lexeme>;
    fn fill(&mut self, capacity: usize) -> Vec<Lexeme>;
    fn peek(&self) -> Option<Lexeme>;
    fn pieces(&self, count: usize, warm_up: usize) -> Option<Vec<Lexeme>>;
    /// Makes any of the other calls, and tells whether it succeeded.
    fn call(&mut self, call: Call) -> bool;
    fn change_mode(&mut self, call: Call) -> bool;
    fn span(&self) -> Span;
    fn error_kind(&self) -> LexErrorKind;
    fn modes(&self) -> [usize; 2];
    fn location(&mut self) -> Location;
    fn state(&self) -> State<u32>;
    fn hub(&self) -> Lexer<'s, Hub<S>>;
}

struct Typed<'s, P: Probe> {
    lexer: Lexer<'s, P::Token<'s>>,
    checkpoint: Option<Checkpoint<'s, P::Token<'s>>>,
}

fn driver<'s, P: Probe>(lexer: Lexer<'s, P::Token<'s>>) -> AnyLexer<'s, P::Text> {
    Box::new(Typed::<P> { lexer, checkpoint: None })
}

impl<'s, P: Probe> Driver<'s, P::Text> for Typed<'s, P> {
    fn next(&mut self) -> Option<Lexeme> {
        Some(P::lexeme(self.lexer.next()?, self.lexer.span()))
    }

    fn fill(&mut self, capacity: usize) -> Vec<Lexeme> {
        let (mut tokens, mut spans) = ([const { Err(()) }; 64], [const { 0..0 }; 64]);
        let mut lexemes = Vec::new();
        for index in 0..self.lexer.fill(&mut tokens[..capacity], &mut spans) {
            let token = std::mem::replace(&mut tokens[index], Err(()));
            lexemes.push(P::lexeme(token, spans[index].clone()));
        }
        lexemes
    }

    fn peek(&self) -> Option<Lexeme> {
        let (token, span) = self.lexer.peek_spanned()?;
        Some(P::lexeme(token, span))
    }

    fn pieces(&self, count: usize, warm_up: usize) -> Option<Vec<Lexeme>> {
        P::pieces(self.lexer.clone(), count, warm_up)
    }

    fn call(&mut self, call: Call) -> bool {
        match (call, &self.checkpoint) {
            (Call::Bump(len), _) => return self.lexer.try_bump(len).is_ok(),
            (Call::Shorten(len), _) => return self.lexer.try_shorten(len).is_ok(),
            (Call::Clone, _) => self.lexer = self.lexer.clone(),
            (Call::Checkpoint, _) => self.checkpoint = Some(self.lexer.checkpoint()),
            (Call::Rewind, Some(checkpoint)) => self.lexer.rewind(checkpoint),
            _ => return false,
        }
        true
    }

    fn change_mode(&mut self, call: Call) -> bool {
        P::change_mode(&mut self.lexer, call)
    }

    fn span(&self) -> Span {
        self.lexer.span()
    }

    fn error_kind(&self) -> LexErrorKind {
        self.lexer.error_kind()
    }

    fn modes(&self) -> [usize; 2] {
        P::modes(&self.lexer)
    }

    fn location(&mut self) -> Location {
        self.lexer.location()
    }

    fn state(&self) -> State<u32> {
        self.lexer.state()
    }

    fn hub(&self) -> Lexer<'s, Hub<P::Text>> {
        self.lexer.clone().morph()
    }
}
