use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use crate::cursor::Location;

/// What a lexer needs to know of the stream whose buffer it reads. The stream owns it.
///
/// A lexer writes to it through `&self`, and atomics keep `Lexer: Sync`.
pub(crate) struct Frame {
    /// The location at which the buffer starts.
    pub first: Location,
    /// How far a callback may read past its match.
    pub window: usize,
    /// Where the match of the running callback ends.
    pub match_end: AtomicUsize,
    /// Something looked at more than the window.
    is_overread: AtomicBool,
}

impl Frame {
    #[cfg(feature = "alloc")]
    pub fn new(first: Location, window: usize) -> Self {
        Self { first, window, match_end: AtomicUsize::new(0), is_overread: AtomicBool::new(false) }
    }

    pub fn note_overread(&self) {
        self.is_overread.store(true, Relaxed);
    }

    #[inline]
    pub fn is_overread(&self) -> bool {
        self.is_overread.load(Relaxed)
    }
}
