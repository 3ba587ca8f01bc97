//! Writing generated files, and not over what must stay.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{fs, io};

/// Leaves a file that is up to date alone, so that Cargo rebuilds nothing for its sake.
pub fn write_if_changed(path: &Path, contents: &str) -> io::Result<()> {
    if fs::read(path).is_ok_and(|old| old == contents.as_bytes()) {
        return Ok(());
    }
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    fs::write(path, contents)
}

/// An output of this process.
struct Written {
    path: PathBuf,
    /// How messages name the grammar. A file has one name however it was spelled.
    grammar: String,
    code: String,
}

static WRITTEN: Mutex<Vec<Written>> = Mutex::new(Vec::new());

/// Writes `code`, unless that would replace what this process made of another grammar. The error is
/// a message.
pub fn write_once(path: &Path, code: &str, grammar: &str, is_file: bool) -> Result<(), String> {
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    let existing = path.canonicalize().ok();
    if let Some(other) = written.iter().find(|other| Some(&other.path) == existing.as_ref())
        && !(is_file && other.grammar == grammar)
        && other.code != code
        && fs::read(path).is_ok_and(|old| old == other.code.as_bytes())
    {
        return Err(format!(
            "{} and {grammar} would both be written to `{}`; give one of them another name with `Config::file_name`",
            other.grammar,
            path.display()
        ));
    }
    let path = write_if_changed(path, code)
        .and_then(|()| path.canonicalize())
        .map_err(|error| format!("cannot write `{}`: {error}", path.display()))?;
    written.retain(|other| other.path != path);
    written.push(Written { path, grammar: grammar.to_owned(), code: code.to_owned() });
    Ok(())
}

/// The message with which to refuse an `output` that is the file `grammar`.
pub fn clash(grammar: &Path, output: &Path) -> Option<String> {
    (grammar.canonicalize().ok()? == output.canonicalize().ok()?)
        .then(|| format!("the output would replace the grammar `{}`", grammar.display()))
}
