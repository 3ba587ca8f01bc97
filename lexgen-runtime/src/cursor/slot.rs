//! The place of a cursor's history.

use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};

use super::history::History;

/// An `Option` that is dropped by value. A plain one would hand its address to the code that drops it,
/// and the whole lexer could then not be kept in registers.
pub(crate) struct Slot(ManuallyDrop<Option<History>>);

impl Slot {
    #[inline(always)]
    pub fn new(history: Option<History>) -> Self {
        Self(ManuallyDrop::new(history))
    }

    #[inline(always)]
    fn has_heap(&self) -> bool {
        self.0.as_ref().is_some_and(History::has_heap)
    }
}

impl Clone for Slot {
    /// Out of line, so that each place that clones a lexer does not hold this code.
    #[inline(never)]
    fn clone(&self) -> Self {
        let Some(history) = &*self.0 else { return Self::new(None) };
        Self::new(Some(history.copy_with(history.outlook.clone())))
    }
}

impl Drop for Slot {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn release(_: Option<History>) {}
        if self.has_heap() {
            release(self.0.take());
        }
    }
}

impl Deref for Slot {
    type Target = Option<History>;

    #[inline(always)]
    fn deref(&self) -> &Option<History> {
        &self.0
    }
}

impl DerefMut for Slot {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Option<History> {
        &mut self.0
    }
}
