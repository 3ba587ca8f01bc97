//! Tells whether the type of an error has `Display`.
//!
//! Where the type is known, a call finds the first method whose bounds hold, and `Deref` leads from one to
//! the next.

use core::fmt::Display;
use core::ops::Deref;

pub type AsDisplay<'a> = Option<&'a dyn Display>;

pub struct Cause<'a, E>(pub &'a E);
pub struct WithoutDisplay;

impl<'a, E: Display> Cause<'a, E> {
    pub fn __as_display(&self) -> AsDisplay<'a> {
        Some(self.0)
    }
}

impl WithoutDisplay {
    pub fn __as_display(&self) -> AsDisplay<'static> {
        None
    }
}

impl<E> Deref for Cause<'_, E> {
    type Target = WithoutDisplay;

    fn deref(&self) -> &WithoutDisplay {
        &WithoutDisplay
    }
}
