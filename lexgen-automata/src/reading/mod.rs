//! From an annotated enum to rules: [`syntax`] gives a [`grammar`], and [`rules`] translates each of
//! its texts into a [`pattern`].

pub mod grammar;
pub mod pattern;
pub mod rules;
pub mod syntax;
