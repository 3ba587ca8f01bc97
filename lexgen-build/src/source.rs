//! A Rust file, read as rustc reads it.

use std::fs;
use std::path::Path;

use lexgen_core::support::diagnostic::Diagnostic;

use crate::error::Error;
use crate::report::render;

pub struct Source {
    /// What messages call it.
    pub name: String,
    /// Without a byte-order mark, and with LF for CRLF.
    pub text: String,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let name = path.display().to_string();
        let bytes =
            fs::read(path).map_err(|error| Error::new(format!("cannot read `{name}`: {error}")))?;
        let is_utf16 =
            matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, ..] | [_, 0, ..]);
        if is_utf16 {
            return Err(Error::new(format!("`{name}` is UTF-16 or UTF-32; save it as UTF-8")));
        }
        let text = str::from_utf8(&bytes).map_err(|error| {
            let before = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
            let line = before.matches('\n').count() + 1;
            let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
            Error::new(format!("{name}:{line}:{column}: this is not UTF-8; save the file as UTF-8"))
        })?;
        Ok(Self { name, text: text.strip_prefix('\u{FEFF}').unwrap_or(text).replace("\r\n", "\n") })
    }

    /// Spans in the result are good on this thread only.
    pub fn parse(&self) -> Result<syn::File, Error> {
        syn::parse_str(&self.text).map_err(|errors| {
            let help = "this must be valid Rust; check the brackets and quotes up to here";
            let diagnostic =
                |error: syn::Error| Diagnostic::error(error.span(), error.to_string(), help);
            Error::rendered(self.render(&Vec::from_iter(errors.into_iter().map(diagnostic))))
        })
    }

    pub fn render(&self, diagnostics: &[Diagnostic]) -> String {
        render(&self.name, &self.text, diagnostics)
    }

    pub fn has_no_lexer(&self) -> Error {
        let hint = match self.text.contains('\r') && !self.text.contains('\n') {
            true => "its lines end in CR alone, which Rust does not take for a line end",
            false => "one that a macro declares cannot be seen from here",
        };
        Error::new(format!("`{}` has no enum with `#[derive(Lexer)]`; {hint}", self.name))
    }
}
