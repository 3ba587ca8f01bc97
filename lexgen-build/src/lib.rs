//! Generates `lexgen-rs` lexers from a build script.
//!
//! Put the enum in a file of its own, just as you would write it for `#[derive(Lexer)]`. Then, in
//! `build.rs`:
//!
//! ```no_run
//! fn main() -> Result<(), lexgen_build::Error> {
//!     lexgen_build::compile("src/token.rs")
//! }
//! ```
//!
//! The crate takes the result in with `include!(concat!(env!("OUT_DIR"), "/token.rs"));`, and needs
//! `lexgen-rs` only with `default-features = false`.
//!
//! [`Config`] has the settings, and [`Grammar`] makes a lexer from data.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod builder;
#[allow(missing_docs)]
mod cfg;
mod config;
mod error;
#[allow(missing_docs)]
mod expand;
mod imports;
#[allow(missing_docs)]
mod items;
mod modules;
mod output;
#[allow(missing_docs)]
mod paths;
mod print;
mod report;
#[allow(missing_docs)]
mod source;

pub use builder::{Closer, Grammar, Rule};
pub use config::Config;
pub use error::Error;

/// What the command `lexgen` shares with this crate. Not for users: it changes in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::cfg::Cfg;
    pub use crate::expand::{Expansion, expand, on_large_stack};
    pub use crate::items::{Declaration, replace_derives};
    pub use crate::output::clash;
    pub use crate::paths::{Relocation, relative};
    pub use crate::report::value_offsets;
    pub use crate::source::Source;
}

/// Generates the lexers of the Rust file at `path` into a file of the same name in `OUT_DIR`.
///
/// The output holds the file's other items too. It is written only if it has changed, and Cargo is
/// told to run the build script again when the file changes, or one that it names. Two grammars cannot share an output.
///
/// ```no_run
/// lexgen_build::compile("src/token.rs")?;
/// # Ok::<(), lexgen_build::Error>(())
/// ```
pub fn compile(path: impl AsRef<std::path::Path>) -> Result<(), Error> {
    Config::new().compile(path)
}

/// Makes tests of the examples in the manual.
#[cfg(doctest)]
#[doc = include_str!("../../docs/build-script.md")]
mod manual {}
