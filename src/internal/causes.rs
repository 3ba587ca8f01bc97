//! Shows an error by `Display` if its type has that, and else by `Debug`.
//!
//! Where the type is known, a call of `__show` finds the first method whose bounds hold, and `Deref` leads
//! from one to the next.

use core::fmt::{Debug, Display};
pub use core::fmt::{Formatter, Result as Shown};
use core::ops::Deref;

pub struct ByDisplay<'a, E>(ByDebug<'a, E>);
pub struct ByDebug<'a, E>(&'a E);

pub fn cause<E>(error: &E) -> ByDisplay<'_, E> {
    ByDisplay(ByDebug(error))
}

impl<E: Display> ByDisplay<'_, E> {
    pub fn __show(&self, f: &mut Formatter<'_>) -> Shown {
        self.0.0.fmt(f)
    }
}

impl<E: Debug> ByDebug<'_, E> {
    pub fn __show(&self, f: &mut Formatter<'_>) -> Shown {
        self.0.fmt(f)
    }
}

impl<'a, E> Deref for ByDisplay<'a, E> {
    type Target = ByDebug<'a, E>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}
