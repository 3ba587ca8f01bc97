use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::bookmark::Location;
use super::grammar::Grammar;
use super::progress::ProgressCell;

/// What a stream lets a lexer see of its buffer. The stream owns it.
///
/// A lexer writes to it through `&self`, and atomics keep `Lexer: Sync`.
pub(crate) struct Window {
    /// The location at which the buffer starts.
    pub first: Location,
    /// How far a callback may read past its match.
    pub len: usize,
    pub max_token: usize,
    /// That of the last chunk.
    pub grammar: Grammar,
    /// One more than where the match of the running callback ends; 0 if none runs.
    match_end: AtomicUsize,
    /// Something has looked further, which is an error of the stream's.
    is_exceeded: AtomicBool,
    /// Of a token of `grammar`.
    pub progress: ProgressCell,
}

impl Window {
    #[cfg(feature = "alloc")]
    pub fn new(first: Location, len: usize, max_token: usize, grammar: Grammar) -> Self {
        let (match_end, is_exceeded, progress) = Default::default();
        Self { first, len, max_token, grammar, match_end, is_exceeded, progress }
    }

    /// Where the window ends after a token that ends at `end`. That of a callback stays where it is,
    /// however the callback bumps.
    pub fn end(&self, end: usize) -> usize {
        self.anchor().unwrap_or(end).saturating_add(self.len)
    }

    pub fn anchor(&self) -> Option<usize> {
        self.match_end.load(Relaxed).checked_sub(1)
    }

    pub fn set_anchor(&self, match_end: Option<usize>) {
        self.match_end.store(match_end.map_or(0, |end| end + 1), Relaxed);
    }

    pub fn exceed(&self) {
        self.is_exceeded.store(true, Relaxed);
    }

    #[inline]
    pub fn is_exceeded(&self) -> bool {
        self.is_exceeded.load(Relaxed)
    }
}
