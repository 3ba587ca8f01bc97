//! The place of a cursor's history.

use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};

/// An `Option` that is dropped by value. A plain one would hand its address to the code that drops it,
/// and the whole lexer could then not be kept in registers.
#[derive(Clone)]
pub(crate) struct Slot<T>(ManuallyDrop<Option<T>>);

impl<T> Slot<T> {
    #[inline(always)]
    pub fn new(value: Option<T>) -> Self {
        Self(ManuallyDrop::new(value))
    }
}

impl<T> Drop for Slot<T> {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn release<T>(_: Option<T>) {}
        if self.0.is_some() {
            release(self.0.take());
        }
    }
}

impl<T> Deref for Slot<T> {
    type Target = Option<T>;

    #[inline(always)]
    fn deref(&self) -> &Option<T> {
        &self.0
    }
}

impl<T> DerefMut for Slot<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Option<T> {
        &mut self.0
    }
}
