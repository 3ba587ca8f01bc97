//! Compiled lexers without their types, so that the code that tests them is compiled once.

use std::io::Read;

use lexgen::stream::StreamSource;
use lexgen::{Lex, Lexer, Span, Stream};
use lexgen_testkit::{Lexeme, Spec};

pub trait Text: StreamSource + AsRef<[u8]> + Sync {
    fn from_bytes(bytes: &[u8]) -> &Self;
}

impl Text for str {
    fn from_bytes(bytes: &[u8]) -> &str {
        str::from_utf8(bytes).expect("the input of a `str` lexer is UTF-8")
    }
}

impl Text for [u8] {
    fn from_bytes(bytes: &[u8]) -> &[u8] {
        bytes
    }
}

pub trait Probe:
    Clone + Send + 'static + for<'s> Lex<'s, Source = Self::Text, Extras = (), Error = ()>
{
    type Text: Text + ?Sized;

    fn lexeme(self, span: Span) -> Lexeme;
    fn set_mode(_: &mut Lexer<'_, Self>, _: usize) {}
}

macro_rules! probe {
    ($token:ident $(, $modal:ident)? { $($index:literal $variant:ident [$($field:ident)*])* }) => {
        impl crate::driver::Probe for $token {
            type Text = <$token as lexgen::Lex<'static>>::Source;

            fn lexeme(self, span: lexgen::Span) -> lexgen_testkit::Lexeme {
                let (index, groups) = match self { $(Self::$variant { $($field),* } => ($index, vec![$($field),*]),)* };
                lexgen_testkit::Lexeme { variant: Some(index), span, groups }
            }

            $(fn set_mode($modal: &mut lexgen::Lexer<'_, Self>, mode: usize) {
                $modal.set_mode(<Self as lexgen::Modal>::__mode_at(mode as u8));
            })?
        }
    };
}

pub struct Compiled {
    pub name: &'static str,
    /// The grammar. A seed would give another one where `usize` has 32 bits.
    json: &'static str,
    pub start: for<'s> fn(&'s [u8]) -> Box<dyn Driver<'s> + 's>,
    pub stream: fn(&mut dyn Read) -> Vec<Lexeme>,
}

impl Compiled {
    pub(crate) const fn new<T: Probe>(name: &'static str, json: &'static str) -> Self {
        Self { name, json, start: start::<T>, stream: stream::<T> }
    }

    pub fn spec(&self) -> Spec {
        Spec::from_json(self.json)
    }

    pub fn tokens(&self, text: &[u8]) -> Vec<Lexeme> {
        let mut lexer = (self.start)(text);
        std::iter::from_fn(|| lexer.next()).collect()
    }
}

fn start<'s, T: Probe>(text: &'s [u8]) -> Box<dyn Driver<'s> + 's> {
    Box::new(Lexer::<T>::new(Text::from_bytes(text)))
}

fn stream<T: Probe>(reader: &mut dyn Read) -> Vec<Lexeme> {
    let (mut stream, mut lexemes) = (Stream::new(reader), Vec::new());
    while let Some(mut chunk) = stream.chunk::<T>().expect("a sound reader") {
        while let Some(token) = Iterator::next(&mut chunk) {
            lexemes.push(lexeme(token, chunk.span()));
        }
    }
    lexemes
}

pub fn lexeme<T: Probe>(token: Result<T, ()>, span: Span) -> Lexeme {
    match token {
        Ok(token) => token.lexeme(span),
        Err(()) => Lexeme::new(None, span),
    }
}

pub trait Driver<'s> {
    fn next(&mut self) -> Option<Lexeme>;
    fn fill(&mut self, capacity: usize) -> Vec<Lexeme>;
    fn try_bump(&mut self, len: usize) -> bool;
    fn set_mode(&mut self, mode: usize);
    fn span(&self) -> Span;
    /// Goes on as a clone, after a `morph` to the same type.
    fn morph(&mut self);
    /// Reads `count` tokens, and rewinds.
    fn look_ahead(&mut self, count: usize) -> Vec<Lexeme>;
}

impl<'s, T: Probe> Driver<'s> for Lexer<'s, T> {
    fn next(&mut self) -> Option<Lexeme> {
        Some(lexeme(T::lex(self)?, self.span()))
    }

    fn fill(&mut self, capacity: usize) -> Vec<Lexeme> {
        let (mut tokens, mut spans) = ([const { Err(()) }; 64], [const { 0..0 }; 64]);
        let mut lexemes = Vec::new();
        for index in 0..self.fill(&mut tokens[..capacity], &mut spans) {
            lexemes.push(lexeme(tokens[index].clone(), spans[index].clone()));
        }
        lexemes
    }

    fn try_bump(&mut self, len: usize) -> bool {
        self.try_bump(len).is_ok()
    }

    fn set_mode(&mut self, mode: usize) {
        T::set_mode(self, mode);
    }

    fn span(&self) -> Span {
        self.span()
    }

    fn morph(&mut self) {
        *self = self.clone().morph();
    }

    fn look_ahead(&mut self, count: usize) -> Vec<Lexeme> {
        let (checkpoint, mut lexemes) = (self.checkpoint(), Vec::new());
        for _ in 0..count {
            lexemes.extend(Driver::next(self));
        }
        self.rewind(&checkpoint);
        lexemes
    }
}
