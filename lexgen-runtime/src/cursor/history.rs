//! What most lexers never need to remember.

use super::bookmark::Bookmark;
use super::carried::Carried;
use super::indentation::{Layout, Misindentation};
use super::outlook::{Outlook, StowedFailures};

/// A `State` holds `carried` and the `FiredEnds`. The rest is caches, and facts about places in this source.
#[derive(Default)]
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
    /// What may allocate comes first, so that the rest is copied straight to its place.
    #[inline(always)]
    pub fn copy_with(&self, outlook: Outlook) -> Self {
        Self { outlook, carried: self.carried.clone(), ..*self }
    }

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
