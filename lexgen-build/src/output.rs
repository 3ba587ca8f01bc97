use std::path::Path;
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

/// The message with which to refuse an `output` that is the file `grammar`.
pub fn clash(grammar: &Path, output: &Path) -> Option<String> {
    (grammar.canonicalize().ok()? == output.canonicalize().ok()?)
        .then(|| format!("the output would replace the grammar `{}`", grammar.display()))
}
