use std::fmt;

use lexgen_core::support::text::printable;

/// Why no lexer was generated. It prints every mistake with its file, line and column.
///
/// `Debug` prints the same as `Display`, so `?` in `main` and `unwrap` give a readable message.
///
/// ```
/// let error = lexgen_build::Config::new().generate("missing.rs").unwrap_err();
/// assert!(error.to_string().contains("cannot read `missing.rs`"));
/// ```
pub struct Error {
    report: String,
}

impl Error {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        Self::rendered(format!("error: {}", printable(&message.to_string())))
    }

    pub(crate) fn rendered(report: String) -> Self {
        Self { report }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.report.trim_end())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The caller has begun a line.
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
