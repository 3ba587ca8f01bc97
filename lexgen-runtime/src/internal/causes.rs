//! Tells whether the type of an error has `Display`.
//!
//! Where the type is known, a call finds the first method whose bounds hold, and `Deref` leads from one to
//! the next. That search overlooks a lifetime, unless a bound must hold for any.

use core::fmt::Display;
use core::marker::PhantomData;
use core::ops::Deref;

pub type AsDisplay<'a> = Option<&'a dyn Display>;

/// `F` is a function that gives `E` with any lifetime.
pub struct Cause<'a, E, F>(&'a E, PhantomData<F>);
pub struct WithoutDisplay;

pub fn cause<E, F>(error: &E) -> Cause<'_, E, F> {
    Cause(error, PhantomData)
}

pub trait GivesDisplay<'any> {}

impl<'any, F: Fn(&'any ()) -> E, E: Display> GivesDisplay<'any> for F {}

impl<'a, E: Display, F: for<'any> GivesDisplay<'any>> Cause<'a, E, F> {
    pub fn __as_display(&self) -> AsDisplay<'a> {
        Some(self.0)
    }
}

impl WithoutDisplay {
    pub fn __as_display(&self) -> AsDisplay<'static> {
        None
    }
}

impl<E, F> Deref for Cause<'_, E, F> {
    type Target = WithoutDisplay;

    fn deref(&self) -> &WithoutDisplay {
        &WithoutDisplay
    }
}
