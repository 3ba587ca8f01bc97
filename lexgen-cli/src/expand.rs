//! `lexgen expand`.

use std::fs;
use std::path::Path;

use lexgen_build::internal::{Relocation, Source, expand};
use lexgen_core::reading::rules::EmptyMatch;
use quote::ToTokens;

use crate::arguments::Origin;
use crate::failure::{Failure, Result, Status};
use crate::load;
use crate::output::{self, tell};

pub fn run(origin: &Origin, copy: Option<&Path>, output: Option<&Path>) -> Result<()> {
    let mut source = load::source(origin)?;
    if origin.name.is_some() {
        let declaration = load::declaration(origin, &source)?;
        // This reports mistakes while they still have their place in the file.
        load::analyze(&source, &declaration, EmptyMatch::Refuse)?;
        let item = declaration.input.into_token_stream();
        source = Source { text: format!("#[derive(Lexer)] {item}"), ..source };
    }
    let folder = copy.or(output).filter(|path| *path != Path::new("-")).and_then(Path::parent);
    let file = origin.file.as_deref().filter(|_| folder.is_some());
    let mut relocation = file.map(|grammar| Relocation::new(grammar, folder));
    let expansion = expand(&source, &load::cfg(origin), relocation.as_mut(), &|_| None)?;
    if origin.name.is_none() {
        tell(&expansion.warnings);
    }
    match copy {
        Some(copy) => compare(copy, &expansion.code),
        None => output::write(output, origin, &expansion.code),
    }
}

/// A byte-order mark and CRLF, which a checkout may add, make no difference.
fn compare(path: &Path, code: &str) -> Result<()> {
    let name = path.display();
    let bytes = fs::read(path).map_err(|error| Failure::cannot_read(path, error))?;
    let copy = String::from_utf8_lossy(&bytes);
    let (mut old, mut new) = (copy.trim_start_matches('\u{FEFF}').lines(), code.lines());
    let pairs = std::iter::repeat_with(|| (old.next(), new.next()));
    match pairs.take_while(|pair| *pair != (None, None)).position(|(old, new)| old != new) {
        None => Ok(()),
        Some(index) => Err(Failure::new(
            Status::Errors,
            format!(
                "`{name}` is stale from line {}; regenerate it with --output in place of --check",
                index + 1
            ),
        )),
    }
}
