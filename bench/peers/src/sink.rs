// Where tokens go. The crates whose builds are timed include this file as text.

use std::ops::Range;

pub trait Sink {
    /// `code` is 0 for an error, and else holds the token's kind and payload.
    fn put(&mut self, code: u64, span: Range<usize>);
}

/// Depends on every kind, payload and span, so that no work can be optimised away.
pub struct Checksum(pub u64);

impl Sink for Checksum {
    #[inline(always)]
    fn put(&mut self, code: u64, span: Range<usize>) {
        self.0 = self.0.wrapping_add(code ^ span.start as u64).wrapping_add(span.end as u64);
    }
}

#[derive(Debug, PartialEq)]
pub struct Lexeme {
    pub code: u64,
    pub span: Range<usize>,
}

impl Sink for Vec<Lexeme> {
    fn put(&mut self, code: u64, span: Range<usize>) {
        self.push(Lexeme { code, span });
    }
}

pub trait Payload {
    fn bits(&self) -> u64;
}

impl Payload for &str {
    fn bits(&self) -> u64 {
        self.len() as u64
    }
}

impl Payload for u64 {
    fn bits(&self) -> u64 {
        *self
    }
}

impl Payload for f64 {
    fn bits(&self) -> u64 {
        self.to_bits() >> 16
    }
}
