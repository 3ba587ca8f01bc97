//! Reading a project's files, and writing them back so that nothing is lost.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use proc_macro2::TokenStream;
use syn::parse::Parser;

use super::edits::line_of;
use super::review::Finding;
use super::shown;
use crate::failure::{Failure, Result};

const MARK: &str = "\u{FEFF}";

#[derive(Clone)]
pub struct File {
    pub path: PathBuf,
    /// Its path within the project.
    pub name: PathBuf,
    /// Without a byte-order mark.
    pub text: String,
    has_mark: bool,
    /// Where it stops being UTF-8.
    invalid_at: Option<usize>,
}

pub struct Change {
    pub file: File,
    pub text: String,
}

impl File {
    pub fn read_lossy(path: &Path, name: &Path) -> Result<Self> {
        let bytes = fs::read(path).map_err(|error| Failure::cannot_read(name, error))?;
        let rest = bytes.strip_prefix(MARK.as_bytes()).unwrap_or(&bytes);
        Ok(Self {
            path: path.to_owned(),
            name: name.to_owned(),
            text: String::from_utf8_lossy(rest).into_owned(),
            has_mark: rest.len() < bytes.len(),
            invalid_at: str::from_utf8(rest).err().map(|error| error.valid_up_to()),
        })
    }

    pub fn with_mark(&self, text: &str) -> String {
        [if self.has_mark { MARK } else { "" }, text].concat()
    }

    pub fn check_encoding(&self) -> Result<(), Finding> {
        let Some(offset) = self.invalid_at else { return Ok(()) };
        let message = "this is not UTF-8; save the file as UTF-8".to_owned();
        Err(Finding { line: line_of(&self.text, offset), message })
    }

    pub fn tokens(&self) -> Result<TokenStream, Finding> {
        self.check_encoding()?;
        tokenize(&self.text).map_err(describe)
    }

    /// Gives up for a mistake in this file.
    pub fn refuse(&self, Finding { line, message }: Finding) -> Failure {
        Failure::unusable(format!("{}:{line}: {message}; nothing was written", shown(&self.name)))
    }
}

/// `include!` may also take statements or an expression.
pub fn check_syntax(tokens: TokenStream) -> Result<TokenStream, Finding> {
    match syn::parse2::<syn::File>(tokens.clone()) {
        Err(error) if syn::Block::parse_within.parse2(tokens.clone()).is_err() => {
            Err(describe(error))
        }
        _ => Ok(tokens),
    }
}

fn describe(error: syn::Error) -> Finding {
    Finding::at(error.span(), format!("this does not parse as Rust: {error}"))
}

/// A shebang is read as a comment, so that all offsets stay as they are.
pub fn tokenize(text: &str) -> syn::Result<TokenStream> {
    match text.strip_prefix("#!") {
        Some(rest) if !rest.trim_start().starts_with('[') => Ok(format!("//{rest}").parse()?),
        _ => Ok(text.parse()?),
    }
}

/// A folder that git does not keep passes.
pub fn insist_on_commit(folder: &Path) -> Result<()> {
    if !folder.ancestors().any(|folder| folder.join(".git").exists()) {
        return Ok(());
    }
    let output =
        Command::new("git").args(["status", "--porcelain", "--", "."]).current_dir(folder).output();
    let complaint = match output {
        Ok(output) if output.status.success() => {
            match String::from_utf8_lossy(&output.stdout).lines().next() {
                Some(first) => format!(
                    "this folder has uncommitted changes, such as `{}`; commit them",
                    first.get(3..).unwrap_or(first)
                ),
                None => return Ok(()),
            }
        }
        Ok(output) => format!(
            "git cannot tell whether this folder has uncommitted changes ({}); mend that",
            String::from_utf8_lossy(&output.stderr).trim()
        ),
        Err(error) => {
            format!("cannot run git to look for uncommitted changes ({error}); install it")
        }
    };
    Err(Failure::unusable(format!("{complaint}, or pass --allow-dirty")))
}

/// Each new text is written beside its file first, so that a full disk changes none.
pub fn write_all(changes: &[Change]) -> Result<()> {
    let draft_of = |file: &File| {
        file.path.with_file_name(format!(
            ".{}.lexgen",
            file.path.file_name().unwrap_or_default().display()
        ))
    };
    let draft = |Change { file, text }: &Change| {
        let permissions = fs::metadata(&file.path)?.permissions();
        if permissions.readonly() {
            return Err(std::io::Error::other("it is read-only"));
        }
        fs::write(draft_of(file), file.with_mark(text))?;
        fs::set_permissions(draft_of(file), permissions)
    };
    let each = |step: &dyn Fn(&Change) -> std::io::Result<()>, state: &str| {
        changes.iter().try_for_each(|change| {
            step(change).map_err(|error| {
                Failure::unusable(format!(
                    "cannot write `{}`: {error}; {state}",
                    change.file.name.display()
                ))
            })
        })
    };
    let replace = |change: &Change| fs::rename(draft_of(&change.file), &change.file.path);
    let result = each(&draft, "nothing was written")
        .and_then(|()| each(&replace, "some files have changed"));
    changes.iter().for_each(|change| _ = fs::remove_file(draft_of(&change.file)));
    result
}
