//! How a command ends.

use std::fmt::Display;
use std::io;
use std::path::Path;

use lexgen_core::support::text::printable;

pub type Result<T, E = Failure> = std::result::Result<T, E>;

#[derive(Clone, Copy)]
pub enum Status {
    Success = 0,
    Errors = 1,
    /// clap uses this number too.
    Unusable = 2,
    Warnings = 3,
}

#[derive(Clone)]
pub struct Failure {
    pub status: Status,
    /// Ready to print.
    pub report: String,
}

impl Failure {
    pub fn new(status: Status, message: impl Display) -> Self {
        Self { status, report: format!("error: {}", printable(&message.to_string())) }
    }

    pub fn unusable(message: impl Display) -> Self {
        Self::new(Status::Unusable, message)
    }

    pub fn cannot_read(path: &Path, error: io::Error) -> Self {
        Self::unusable(format!("cannot read `{}`: {error}", path.display()))
    }
}

impl From<lexgen_build::Error> for Failure {
    fn from(error: lexgen_build::Error) -> Self {
        Self { status: Status::Errors, report: error.to_string() }
    }
}

/// An error in writing to standard output. A reader that has seen enough is none.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self { status: Status::Success, report: String::new() },
            _ => Self::unusable(format!("cannot write the output: {error}")),
        }
    }
}
