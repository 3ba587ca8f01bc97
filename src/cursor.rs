use crate::internal::doomed::Doomed;
use crate::location::Bookmark;
use crate::modes::ModeStack;

/// All that a lexer knows besides its source and extras. It borrows nothing, so it outlives a
/// `morph` and the refill of a stream's buffer.
#[derive(Clone, Default)]
pub(crate) struct Cursor {
    /// The current token, as offsets into the source.
    pub start: usize,
    pub end: usize,
    /// The offset of the source within its stream.
    pub origin: usize,
    /// More input may follow the source.
    pub partial: bool,
    /// A condition tested during this attempt needed input that has not come yet.
    pub starved: bool,
    pub modes: ModeStack,
    pub doomed: Doomed,
    pub bookmark: Option<Bookmark>,
    /// Present when the source is a stream's buffer.
    pub window: Option<Window>,
    #[cfg(debug_assertions)]
    pub work: crate::internal::Work,
}

impl Cursor {
    /// Gives up the current attempt until more input has come.
    #[inline(always)]
    pub fn stall(&mut self) {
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
