//! What reading one argument or attribute gives, and the usual mistakes.

use std::borrow::Borrow;

use proc_macro2::{Ident, Span};

use crate::support::diagnostic::{Diagnostic, suggest};

/// It is boxed because errors are rare and large.
pub type Parsed<T> = Result<T, Box<Diagnostic>>;

pub fn fail<T>(span: Span, message: impl Into<String>, help: impl Into<String>) -> Parsed<T> {
    Err(Box::new(Diagnostic::error(span, message, help)))
}

pub fn unknown<T>(what: &str, name: &Ident, known: &[impl Borrow<str>]) -> Parsed<T> {
    let help = suggest(&name.to_string(), known).unwrap_or_default();
    fail(name.span(), format!("unknown {what} `{name}`"), help)
}

pub fn repeated<T>(name: &Ident) -> Parsed<T> {
    fail(name.span(), format!("`{name}` is given twice"), "remove one of them")
}

pub fn set_once<T>(slot: &mut Option<T>, value: T, name: &Ident) -> Parsed<()> {
    if slot.replace(value).is_some() { repeated(name) } else { Ok(()) }
}
