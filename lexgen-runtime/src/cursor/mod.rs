//! Where a lexer is, and what it must remember. None of it borrows, so it outlives a `morph` and
//! the refill of a stream's buffer.

mod behind;
mod bookmark;
mod carried;
mod failures;
mod grammar;
mod history;
mod indentation;
mod layers;
mod line_start;
mod modes;
mod outlook;
mod progress;
mod slot;
mod stack;
mod supply;
mod trial;
mod window;

pub(crate) use behind::{BOM, Behind, is_ascii_word};
use bookmark::Bookmark;
pub use bookmark::Location;
pub use carried::MAX_MODE_DEPTH;
pub(crate) use carried::{Carried, ModeStack};
pub(crate) use failures::Failures;
pub use grammar::Grammar;
pub(crate) use grammar::GrammarId;
pub(crate) use history::{Fault, History, LineCount};
pub use indentation::{Indentation, Layout, LevelChange, Line, MAX_INDENT_DEPTH, Misindentation};
pub(crate) use indentation::{is_blank, is_break};
pub(crate) use line_start::Phase;
pub(crate) use modes::Shift;
pub use modes::{ModeChange, Modes};
pub(crate) use outlook::{FiredEnds, Outlook};
pub(crate) use progress::Progress;
pub use progress::Resumption;
pub(crate) use slot::Slot;
use supply::Supply;
use trial::Trial;
pub(crate) use window::Window;

use crate::hint::cold;
use crate::vector::Block;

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
    /// Identifies the classes that have cut the block; 0 if that is not known.
    pub cut: u64,
    pub trial: Trial,
    /// How far long failed attempts have read. It goes with the `Failures`, but the states test it often.
    pub frontier: usize,
    /// The offset of the source within its stream.
    pub origin: usize,
    /// `None` until a grammar or a caller needs any of it, so that most lexers are made, copied and
    /// dropped without a look at it.
    pub history: Slot,
}

#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub(crate) struct Flags {
    pub modes: Modes,
    /// The list that the modes belong to; 0 for none.
    pub mode_list: u32,
    supply: Supply,
    /// The source is a stream's buffer.
    pub is_buffer: bool,
    pub phase: Phase,
    /// How many more calls of `bump` may fail for want of input without a panic.
    pub pardons: u8,
}

impl Cursor {
    #[inline(always)]
    pub fn new(mode_list: u32) -> Self {
        let (modes, supply, phase) = (Modes::default(), Supply::Whole, Phase::Start);
        let flags = Flags { modes, mode_list, supply, is_buffer: false, phase, pardons: 0 };
        Self {
            start: 0,
            flags,
            end: 0,
            block: Block::EMPTY,
            cut: 0,
            trial: Trial::NEW,
            frontier: 0,
            origin: 0,
            history: Slot::new(None),
        }
    }

    /// The source is the caller's own text, and all of it.
    #[inline(always)]
    pub fn is_whole_text(&self) -> bool {
        !self.is_partial() && !self.flags.is_buffer
    }

    /// Drops the block if other classes have cut it. With a `cut` of 0, nothing is to read it.
    #[inline(always)]
    pub fn adopt_cut(&mut self, cut: u64) {
        if cut != 0 && cut != self.cut {
            self.cut = cut;
            self.block.clear();
        }
    }

    #[inline]
    pub fn history(&mut self) -> &mut History {
        #[cold]
        #[inline(never)]
        fn begin(history: &mut Option<History>) -> &mut History {
            history.insert(History::default())
        }
        match &mut *self.history {
            Some(history) => history,
            none => begin(none),
        }
    }

    #[cold]
    pub fn note_fault(&mut self, fault: Fault) {
        let start = self.origin + self.start;
        // Another token starts where an empty one does.
        if self.start < self.end || matches!(fault, Fault::Misindented(_)) {
            let history = self.history();
            (history.fault, history.fault_start) = (fault, start);
        }
    }

    /// The current token is given up, and another may start in its place.
    #[inline]
    pub fn forget_fault(&mut self) {
        if let Some(history) = &mut *self.history {
            history.fault = Fault::Unmatched;
        }
    }

    /// Why the current token is an error, if it is one. The source has `len` bytes.
    pub fn fault(&self, may_indent: bool, len: usize) -> Fault {
        let is_empty = self.start == self.end;
        let noted =
            self.history.as_ref().filter(|history| history.fault_start == self.origin + self.start);
        let fits = |fault: &Fault| matches!(fault, Fault::Misindented(_)) == is_empty;
        noted.map(|history| history.fault).filter(fits).unwrap_or(match self.flags.phase {
            Phase::Indented => Fault::Indent,
            Phase::Inside | Phase::Closing if may_indent && is_empty && self.end < len => {
                Fault::Dedent
            }
            _ => Fault::Unmatched,
        })
    }

    /// A copy without failures, as another grammar would find it after the current token.
    pub fn handed_over(&self, rules: Option<&Indentation<'_>>, bytes: &[u8]) -> Self {
        let history =
            self.history.as_ref().map(|it| it.copy_with(Outlook::Ends(it.outlook.ends())));
        let mut copy = Self { history: Slot::new(history), frontier: 0, ..*self };
        copy.leave_grammar(rules, bytes);
        copy
    }

    /// The input has not ended after all.
    pub fn forget_ends(&mut self) {
        if let Some(History { outlook: Outlook::Ends(ends), .. }) = &mut *self.history {
            *ends = FiredEnds::default();
        }
    }

    /// What lies behind `pos` in the source `bytes`.
    pub fn behind(&self, bytes: &[u8], pos: usize) -> Behind {
        match &*self.history {
            None => Behind::default().then(&bytes[..pos]),
            Some(History { mark_len: 1.., .. }) if pos >= BOM.len() => {
                Behind::PAST_MARK.then(&bytes[BOM.len()..pos])
            }
            Some(history) => history.carried.behind.then(&bytes[..pos]),
        }
    }

    /// Whether nothing came before the source, not even a byte-order mark.
    pub fn has_very_start(&self) -> bool {
        self.history.as_ref().is_none_or(|history| history.carried.behind.is_very_start())
    }

    /// From now on, a byte-order mark at the very start is no part of the text.
    pub fn note_mark(&mut self, bytes: &[u8]) -> bool {
        let has_mark = bytes.starts_with(BOM) && self.has_very_start();
        if has_mark {
            self.history().mark_len = BOM.len() as u8;
        }
        has_mark
    }

    /// `first` is the location at which the source `bytes` start.
    #[inline]
    pub fn locate(&mut self, bytes: &[u8], offset: usize, first: &Location) -> Location {
        let History { lines, mark_len, .. } = self.history();
        if lines.text_start != Some(*mark_len) {
            cold();
            *lines = LineCount { text_start: Some(*mark_len), bookmark: Bookmark::at(*first) };
        }
        let mark_len = usize::from(*mark_len);
        lines.bookmark.locate(&bytes[mark_len..], offset.saturating_sub(mark_len), first)
    }

    /// For a cursor that is to take this one's place in the same source. It is the nearer count, and
    /// losing it would make locations quadratic.
    #[inline]
    pub fn line_count(&self) -> Option<LineCount> {
        self.history.as_ref().map(|history| history.lines)
    }

    #[inline]
    pub fn keep_line_count(&mut self, lines: Option<LineCount>) {
        if let Some(lines) = lines {
            self.history().lines = lines;
        }
    }

    /// Moves to what is left of the source `bytes` without the text that is lexed, if that is worth a
    /// copy, and tells how much goes. An `Indent` may yet span a line's blanks, so a line of up to
    /// `max_line` bytes stays.
    #[cfg(feature = "alloc")]
    pub fn discard(
        &mut self,
        bytes: &[u8],
        first: &mut Location,
        rules: Option<&Indentation<'_>>,
        max_line: usize,
    ) -> usize {
        let start = self.start;
        rules.inspect(|rules| self.pass_gap(rules, bytes));
        let line = self.blanks_start().filter(|&line| line < start && start - line <= max_line);
        let mut count = line.unwrap_or(start);
        // Whether a CR ends a line depends on what follows it.
        count -= usize::from(bytes[..count].ends_with(b"\r"));
        // Moving no more than is dropped keeps the copying linear.
        if count == 0 || count < bytes.len() - count {
            return 0;
        }
        *first = self.locate(bytes, count, first);
        let behind = self.behind(bytes, count);
        let history = self.history();
        (history.carried.behind, history.mark_len) = (behind, 0);
        history.lines = LineCount::default();
        self.forget_failures();
        self.block.clear();
        self.block.pos = self.block.pos.wrapping_sub(count);
        self.trial.discard(count);
        (self.origin, self.start, self.end) =
            (self.origin + count, start - count, self.end - count);
        count
    }
}
