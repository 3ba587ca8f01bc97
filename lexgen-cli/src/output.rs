//! Writing results and messages.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use lexgen_build::internal::clash;

use crate::arguments::Origin;
use crate::failure::{Failure, Result};

/// Writes a message to standard error. If that is closed, there is no one to tell.
pub fn tell(message: &str) {
    if !message.is_empty() {
        let _ = writeln!(io::stderr(), "{}", message.trim_end());
    }
}

pub fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    write(&mut out)?;
    Ok(out.flush()?)
}

/// Without a path, or with `-`, to standard output.
pub fn write(path: Option<&Path>, origin: &Origin, text: &str) -> Result<()> {
    let Some(path) = path.filter(|path| *path != Path::new("-")) else {
        return print_with(|out| out.write_all(text.as_bytes()));
    };
    if let Some(message) = origin.file.as_ref().and_then(|grammar| clash(grammar, path)) {
        return Err(Failure::unusable(message));
    }
    fs::write(path, text)
        .map_err(|error| Failure::unusable(format!("cannot write `{}`: {error}", path.display())))
}
