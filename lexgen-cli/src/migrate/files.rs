//! Reading a project's files, and writing them back so that nothing is lost.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::Parser;

use super::edits::line_of;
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
    pub invalid_at: Option<usize>,
}

pub struct Change {
    pub file: File,
    pub text: String,
}

impl File {
    pub fn read_lossy(path: &Path, name: &Path) -> Result<Self> {
        let bytes = fs::read(path).map_err(|error| {
            Failure::unusable(format!("cannot read `{}`: {error}", name.display()))
        })?;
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

    /// Its tokens, or else the line and the cause of its mistake.
    pub fn tokens(&self) -> std::result::Result<Vec<TokenTree>, String> {
        if let Some(offset) = self.invalid_at {
            return Err(format!(
                "{}: this is not UTF-8; save the file as UTF-8",
                line_of(&self.text, offset)
            ));
        }
        let tokens: TokenStream = without_shebang(&self.text)
            .parse()
            .map_err(|error| describe(&syn::Error::from(error)))?;
        Ok(Vec::from_iter(tokens))
    }
}

/// `include!` may also take statements or an expression.
pub fn check_syntax(tokens: &[TokenTree]) -> std::result::Result<(), String> {
    let tokens = TokenStream::from_iter(tokens.iter().cloned());
    let as_block = |error| syn::Block::parse_within.parse2(tokens.clone()).map(drop).or(Err(error));
    syn::parse2::<syn::File>(tokens.clone())
        .map(drop)
        .or_else(as_block)
        .map_err(|error| describe(&error))
}

fn describe(error: &syn::Error) -> String {
    format!("{}: this does not parse as Rust: {error}", error.span().start().line)
}

/// All offsets stay as they are.
pub fn without_shebang(text: &str) -> String {
    match text.strip_prefix("#!") {
        Some(rest) if !rest.trim_start().starts_with('[') => format!("//{rest}"),
        _ => text.to_owned(),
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
