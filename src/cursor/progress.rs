//! What is known of a token whose opener has matched, and whose end has not come.

/// Where the search for a closer goes on. For `take`, that is the token's end.
#[derive(Clone, Copy)]
pub struct Resumption {
    pub(crate) pos: usize,
    /// How many nested openers are open there.
    pub(crate) depth: usize,
}

impl Resumption {
    #[inline(always)]
    pub fn at(pos: usize) -> Self {
        Self { pos, depth: 0 }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Progress {
    /// Where the token starts in the stream. With the mode and the grammar, that tells its rule.
    pub start: usize,
    pub mode: u8,
    /// It counts from `start`, and the token is at least that long.
    pub from: Resumption,
    /// How many of its bytes another try need not read.
    pub spared: usize,
}
