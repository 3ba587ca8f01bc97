use crate::internal::doomed::Doomed;
use crate::location::Bookmark;
use crate::modes::ModeStack;

/// All that a lexer knows besides its source and extras. It borrows nothing, so it outlives a
/// `morph` and the refill of a stream's buffer.
//
// No two of `start`, `end` and `origin` are neighbours. `span` would read those as one vector, and
// such a read stalls after a narrower write.
#[derive(Clone)]
#[repr(C)]
pub struct Cursor {
    /// Where the current token starts in the source.
    pub(crate) start: usize,
    /// More input may follow the source.
    pub(crate) partial: bool,
    /// A condition tested during this attempt needed input that has not come yet.
    pub(crate) starved: bool,
    /// Where the current token ends in the source.
    pub(crate) end: usize,
    /// Present when the source is a stream's buffer.
    pub(crate) window: Option<Window>,
    /// The offset of the source within its stream.
    pub(crate) origin: usize,
    pub(crate) modes: ModeStack,
    pub(crate) doomed: Doomed,
    pub(crate) bookmark: Option<Bookmark>,
    #[cfg(debug_assertions)]
    pub(crate) work: crate::internal::Work,
}

impl Cursor {
    /// `modes` is a token type's `Lex::__MODES`. It is built in place, since a copy slows short inputs.
    #[inline(always)]
    pub(crate) fn new(modes: u64) -> Self {
        Self {
            start: 0,
            partial: false,
            starved: false,
            end: 0,
            window: None,
            origin: 0,
            modes: ModeStack::new(modes),
            doomed: Doomed::default(),
            bookmark: None,
            #[cfg(debug_assertions)]
            work: Default::default(),
        }
    }

    /// Gives up the current attempt until more input has come.
    #[cold]
    #[inline(never)]
    pub(crate) fn stall(&mut self) {
        self.end = self.start;
        self.starved = false;
        if let Some(window) = &mut self.window {
            window.stalls = window.stalls.saturating_add(1);
        }
    }
}

/// How far a callback may read ahead in a stream.
#[derive(Clone, Copy, Default)]
pub(crate) struct Window {
    pub size: usize,
    /// Where the window of the current match ends.
    pub end: usize,
    /// The window was cut by its size, not by the end of the stream.
    pub is_full: bool,
    /// How often `next` has returned `None` for want of input. A stream expects at most its own.
    pub stalls: u8,
}
