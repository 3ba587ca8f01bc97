//! What is known of a token whose opener has matched, and whose end has not come.

use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// Where the search for the end of a body goes on. The token does not end before `pos`.
#[derive(Clone, Copy)]
pub struct Resumption {
    pub(crate) pos: usize,
    /// How many nested openers are open there.
    pub(crate) depth: usize,
    /// Where the last run of padding ends that was read after a closer.
    pub(crate) tail: usize,
    /// The token ends at `pos`, as its length has told.
    pub(crate) is_end: bool,
}

impl Resumption {
    #[inline(always)]
    pub fn at(pos: usize) -> Self {
        Self { pos, depth: 0, tail: 0, is_end: false }
    }

    #[inline(always)]
    pub(crate) fn ending_at(pos: usize) -> Self {
        Self { is_end: true, ..Self::at(pos) }
    }

    /// With the place `old` called `new`.
    pub(crate) fn moved(self, old: usize, new: usize) -> Self {
        let [pos, tail] =
            [self.pos, self.tail].map(|pos| pos.saturating_sub(old).saturating_add(new));
        Self { pos, tail, ..self }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Progress {
    /// Where the token starts in the stream. With the mode and the grammar, that tells its rule.
    pub start: usize,
    pub mode: u8,
    /// Its places count from `start`.
    pub from: Resumption,
    /// How many of the token's bytes another try need not read.
    pub spared: usize,
}

/// Holds a `Progress` or none, and is set through `&self`.
#[derive(Default)]
pub(crate) struct ProgressCell {
    /// One more than the mode; 0 for none.
    mode: AtomicUsize,
    start: AtomicUsize,
    pos: AtomicUsize,
    depth: AtomicUsize,
    tail: AtomicUsize,
    is_end: AtomicBool,
    spared: AtomicUsize,
}

impl ProgressCell {
    /// If it is that of the token at `start` in this `mode`.
    pub fn get(&self, start: usize, mode: u8) -> Option<Progress> {
        let is_same =
            self.mode.load(Relaxed) == usize::from(mode) + 1 && self.start.load(Relaxed) == start;
        let from = Resumption {
            pos: self.pos.load(Relaxed),
            depth: self.depth.load(Relaxed),
            tail: self.tail.load(Relaxed),
            is_end: self.is_end.load(Relaxed),
        };
        is_same.then(|| Progress { start, mode, from, spared: self.spared.load(Relaxed) })
    }

    pub fn set(&self, progress: Option<Progress>) {
        self.mode.store(progress.map_or(0, |progress| usize::from(progress.mode) + 1), Relaxed);
        if let Some(Progress { start, from, spared, .. }) = progress {
            self.start.store(start, Relaxed);
            self.pos.store(from.pos, Relaxed);
            self.depth.store(from.depth, Relaxed);
            self.tail.store(from.tail, Relaxed);
            self.is_end.store(from.is_end, Relaxed);
            self.spared.store(spared, Relaxed);
        }
    }
}
