//! Where a lexer is, and what it must remember. None of it borrows, so it outlives a `morph` and
//! the refill of a stream's buffer.

mod behind;
mod bookmark;
mod indentation;
mod memo;
mod small_vec;
mod stack;

pub(crate) use behind::{BOM, Behind, is_ascii_word};
pub(crate) use bookmark::Bookmark;
pub use bookmark::Location;
pub(crate) use indentation::{INLINE_LEVELS, Indentation, Layout, Phase};
pub(crate) use memo::{Failures, GrammarId, Memo};

use crate::vector::Block;

pub(crate) const INLINE_MODES: usize = 64;

pub(crate) type ModeStack = stack::Stack<u8, INLINE_MODES>;

// No two of `start`, `end` and `origin` are neighbours. `span` would read those as one vector, and
// such a read stalls after a narrower write.
#[derive(Clone)]
#[repr(C)]
pub(crate) struct Cursor {
    /// Where the current token starts in the source.
    pub start: usize,
    pub flags: Flags,
    /// Where the current token ends in the source.
    pub end: usize,
    pub block: Block,
    /// The offset of the source within its stream.
    pub origin: usize,
    /// `None` until a grammar or a caller needs any of it, so that most lexers are made, copied and
    /// dropped without a look at it.
    pub history: Option<History>,
}

#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub(crate) struct Flags {
    /// The list of modes that `mode` and the stack belong to; 0 for none.
    pub mode_list: u32,
    pub mode: u8,
    /// Which of the grammar's classes cut the block.
    pub classes: u8,
    pub extent: Extent,
    /// A test or a callback needed input that has not come yet.
    pub is_starved: bool,
    pub halt: Halt,
    pub phase: Phase,
}

/// How much of the input the source is.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(crate) enum Extent {
    Whole,
    /// A stream's buffer, which holds all that is left.
    LastPiece,
    /// A stream's buffer, after which more may follow.
    Piece,
    /// The caller's own buffer, after which more may follow.
    Partial,
}

/// Why `next` last gave `None`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Halt {
    Running,
    Stalled,
    Finished,
}

/// Why a token is an error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Fault {
    #[default]
    Unmatched,
    /// By its callback, or since a field does not parse.
    Rejected,
    Unclosed,
    Misindented,
}

#[derive(Clone, Default)]
pub(crate) struct History {
    pub saved_modes: ModeStack,
    /// What came before the source.
    pub behind: Behind,
    /// The length of a byte-order mark that starts the source, if it is skipped.
    pub mark_len: u8,
    /// In a piece of the input: how many callbacks are running, and where the outermost's token starts.
    pub callback_depth: u8,
    pub callback_start: usize,
    /// The last error that was not unmatched text, and where in its stream it ends.
    pub fault: Fault,
    pub fault_end: usize,
    pub indentation: Indentation,
    pub bookmark: Bookmark,
    /// How far long failed attempts have read.
    pub frontier: usize,
    pub memo: Memo,
}

impl Cursor {
    #[inline(always)]
    pub fn new(mode_list: u32, extent: Extent) -> Self {
        let flags = Flags {
            mode_list,
            mode: 0,
            classes: 0,
            extent,
            is_starved: false,
            halt: Halt::Running,
            phase: Phase::Start,
        };
        Self { start: 0, flags, end: 0, block: Block::EMPTY, origin: 0, history: None }
    }

    #[inline(always)]
    pub fn is_partial(&self) -> bool {
        matches!(self.flags.extent, Extent::Piece | Extent::Partial)
    }

    #[inline]
    pub fn history(&mut self) -> &mut History {
        #[cold]
        #[inline(never)]
        fn begin(history: &mut Option<History>) -> &mut History {
            history.insert(History::default())
        }
        match &mut self.history {
            Some(history) => history,
            none => begin(none),
        }
    }

    #[cold]
    pub fn note_fault(&mut self, fault: Fault) {
        let end = self.origin + self.end;
        let history = self.history();
        (history.fault, history.fault_end) = (fault, end);
    }

    /// Why the current token is an error, if it is one.
    pub fn fault(&self) -> Fault {
        let noted =
            self.history.as_ref().filter(|history| history.fault_end == self.origin + self.end);
        let fits = |&fault: &Fault| (fault == Fault::Misindented) == (self.start == self.end);
        noted.map(|history| history.fault).filter(fits).unwrap_or_default()
    }

    /// The indentation as it is at `pos`, if it matters. `tab` is that of the current grammar.
    pub fn indentation_at(&self, bytes: &[u8], pos: usize, tab: u8) -> Option<Indentation> {
        let history = self.history.as_ref();
        let tab =
            if tab > 0 { tab } else { Some(history?.indentation.tab).filter(|&tab| tab > 0)? };
        let mut indentation =
            history.map(|history| history.indentation.clone()).unwrap_or_default();
        indentation.tab = tab;
        indentation.measure(bytes, history.map_or(0, |history| history.mark_len.into()), pos);
        Some(indentation)
    }

    pub fn is_in_callback(&self) -> bool {
        self.history.as_ref().is_some_and(|history| history.callback_depth > 0)
    }

    /// Starts in the first mode, if the current one would mean another in `mode_list`.
    #[inline(always)]
    pub fn adopt_modes(&mut self, mode_list: u32) {
        if mode_list != 0 && mode_list != self.flags.mode_list {
            (self.flags.mode_list, self.flags.mode) = (mode_list, 0);
            if let Some(history) = &mut self.history {
                history.saved_modes = ModeStack::default();
            }
        }
    }

    /// What lies behind `pos` in the source `bytes`.
    pub fn behind(&self, bytes: &[u8], pos: usize) -> Behind {
        match &self.history {
            None => Behind::default().then(&bytes[..pos]),
            Some(History { mark_len: 1.., .. }) if pos >= BOM.len() => {
                Behind::PAST_MARK.then(&bytes[BOM.len()..pos])
            }
            Some(history) => history.behind.then(&bytes[..pos]),
        }
    }

    /// Whether nothing came before the source, not even a byte-order mark.
    pub fn has_very_start(&self) -> bool {
        self.history.as_ref().is_none_or(|history| history.behind.is_very_start())
    }

    /// From now on, a byte-order mark at the very start is no part of the text.
    pub fn note_mark(&mut self, bytes: &[u8]) -> bool {
        let has_mark = bytes.starts_with(BOM) && self.has_very_start();
        if has_mark && self.history().mark_len == 0 {
            let history = self.history();
            (history.mark_len, history.bookmark) = (BOM.len() as u8, Bookmark::START);
        }
        has_mark
    }

    /// `first` is the location at which the source `bytes` start.
    #[inline]
    pub fn locate(&mut self, bytes: &[u8], offset: usize, first: &Location) -> Location {
        let History { bookmark, mark_len, .. } = self.history();
        let mark_len = usize::from(*mark_len);
        bookmark.locate(&bytes[mark_len..], offset.saturating_sub(mark_len), first)
    }

    /// Gives up the current attempt until more input has come.
    #[cold]
    #[inline(never)]
    pub fn stall(&mut self) {
        self.end = self.start;
        self.flags.is_starved = self.is_in_callback();
        self.flags.halt = Halt::Stalled;
    }
}
