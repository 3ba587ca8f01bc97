//! What most lexers never need to remember.

use core::num::NonZero;

use super::bookmark::Bookmark;
use super::carried::{Carried, Ends};
use super::grammar::GrammarId;
use super::indentation::{Layout, Misindentation};

/// A `State` holds `carried` and the `Ends`. The rest is caches, and facts about places in this source.
#[derive(Clone, Default)]
pub(crate) struct History {
    pub carried: Carried,
    pub outlook: Outlook,
    pub lines: LineCount,
    /// The length of a byte-order mark that starts the source, if it is skipped.
    pub mark_len: u8,
    /// Up to where in the stream the line is measured. See `line_start`.
    pub measured: usize,
    /// The last error that was not unmatched text, and where in its stream it starts.
    pub(super) fault: Fault,
    pub(super) fault_start: usize,
}

impl History {
    /// If not, there is nothing to drop.
    #[inline(always)]
    pub fn has_heap(&self) -> bool {
        let Carried { older_modes, layout: Layout { levels, line: _ }, behind: _, has_token: _ } =
            &self.carried;
        older_modes.has_heap()
            || levels.has_heap()
            || matches!(self.outlook, Outlook::Failures(StowedFailures { spilled: Some(_), .. }))
    }
}

/// Attempts fail only before the end of the input, so these two share their room.
#[derive(Clone)]
pub(crate) enum Outlook {
    /// A cache.
    Failures(StowedFailures),
    Ends(Ends),
}

impl Default for Outlook {
    fn default() -> Self {
        Self::Ends(Ends::default())
    }
}

impl Outlook {
    pub fn ends(&self) -> Ends {
        if let Self::Ends(ends) = self { *ends } else { Ends::default() }
    }

    /// Whether this is the first time that the input ends in `mode` of `grammar`.
    pub fn note_end(&mut self, grammar: GrammarId, mode: u8) -> bool {
        let mut ends = self.ends();
        let is_first = ends.insert(grammar, mode);
        *self = Self::Ends(ends);
        is_first
    }
}

pub(super) const STOWED_WORDS: usize = 6;

/// The part of the `Failures` that is not in the block.
#[derive(Clone)]
pub(crate) struct StowedFailures {
    pub(super) grammar: NonZero<GrammarId>,
    pub(super) pos: usize,
    pub(super) words: [u64; STOWED_WORDS],
    pub(super) spilled: Spilled,
}

#[cfg(feature = "alloc")]
#[allow(clippy::box_collection, reason = "one word keeps a lexer small")]
pub(super) type Spilled = Option<alloc::boxed::Box<alloc::vec::Vec<u64>>>;
#[cfg(not(feature = "alloc"))]
pub(super) type Spilled = Option<core::convert::Infallible>;

/// A cache.
#[derive(Clone, Copy, Default)]
pub(crate) struct LineCount {
    /// Where the text starts that `bookmark` counts in. `None` before the first count.
    pub(super) text_start: Option<u8>,
    pub bookmark: Bookmark,
}

/// Why a token is an error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Fault {
    #[default]
    Unmatched,
    /// By its callback, or since a field does not parse.
    Rejected,
    Unclosed,
    Misindented(Misindentation),
    /// A parser has not expected these.
    Indent,
    Dedent,
}
