use std::env;
use std::panic::Location;
use std::path::{Path, PathBuf};

use lexgen_core::inspect::export::Export;

use crate::builder::Grammar;
use crate::cfg::Cfg;
use crate::error::Error;
use crate::expand::{expand, on_large_stack};
use crate::output::{clash, write_if_changed, write_once};
use crate::paths::Relocation;
use crate::source::Source;

/// The settings of a build.
///
/// ```
/// use lexgen_build::{Config, Grammar, Rule};
///
/// # let folder = std::env::temp_dir().join(format!("lexgen-config-{}", std::process::id()));
/// let grammar = Grammar::new("Token").rule("Word", Rule::regex("[a-z]+"));
/// Config::new()
///     .out_dir(&folder)
///     .file_name("lexer.rs")
///     .deny_warnings(true)
///     .cargo_messages(false)
///     .compile_grammar(&grammar)?;
/// assert!(folder.join("lexer.rs").exists());
/// # std::fs::remove_dir_all(folder).unwrap();
/// # Ok::<(), lexgen_build::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Config {
    out_dir: Option<PathBuf>,
    file_name: Option<PathBuf>,
    denies_warnings: bool,
    is_quiet: bool,
}

impl Config {
    /// The settings of [`compile`](crate::compile).
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes into `folder`, which is made if need be, and not into `OUT_DIR`.
    pub fn out_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self { out_dir: Some(folder.into()), ..self }
    }

    /// Names the output. The default is the name of the input file, or for a [`Grammar`] its name in
    /// lower case with `.rs`.
    pub fn file_name(self, name: impl Into<PathBuf>) -> Self {
        Self { file_name: Some(name.into()), ..self }
    }

    /// Whether a warning, such as of a rule that can never win, is an error. The default is no.
    pub fn deny_warnings(self, deny: bool) -> Self {
        Self { denies_warnings: deny, ..self }
    }

    /// Whether to print `rerun-if-changed` and warnings for Cargo. The default is yes.
    pub fn cargo_messages(self, print: bool) -> Self {
        Self { is_quiet: !print, ..self }
    }

    /// As [`compile`](crate::compile), with these settings.
    pub fn compile(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let output = self.output(Path::new(path.file_name().unwrap_or_default()));
        let code = self.generate_for(path, output.as_deref().ok())?;
        let output = output?;
        if let Some(message) = clash(path, &output) {
            return Err(Error::new(message + "; set another `out_dir` or `file_name`"));
        }
        let name = format!("`{}`", path.canonicalize().as_deref().unwrap_or(path).display());
        write_once(&output, &code, &name, true).map_err(Error::new)
    }

    /// Generates the enum and the lexer of a grammar that was made from data.
    #[track_caller]
    pub fn compile_grammar(&self, grammar: &Grammar) -> Result<(), Error> {
        let code = self.expand(&grammar.to_source()?, None)?;
        let name = format!("the grammar `{}` of {}", grammar.bare_name(), Location::caller());
        write_once(&self.output(&grammar.file_name())?, &code, &name, false).map_err(Error::new)
    }

    /// The code for [`compile`](Self::compile)'s output. Without [`out_dir`](Self::out_dir), it may be
    /// written anywhere in the crate.
    pub fn generate(&self, path: impl AsRef<Path>) -> Result<String, Error> {
        let path = path.as_ref();
        let output = self.output(Path::new(path.file_name().unwrap_or_default())).ok();
        self.generate_for(path, output.as_deref().filter(|_| self.out_dir.is_some()))
    }

    fn generate_for(&self, path: &Path, output: Option<&Path>) -> Result<String, Error> {
        self.tell_cargo("rerun-if-changed", &path.display().to_string());
        let (source, folder) = (Source::read(path)?, output.and_then(Path::parent));
        // Paths in the code start at the folder. If it cannot be made, writing says so.
        folder.inspect(|folder| drop(std::fs::create_dir_all(folder)));
        let mut relocation = Relocation::new(path, folder);
        if self.out_dir.is_none() {
            relocation.crate_root =
                Some(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into());
        }
        let code = self.expand(&source, Some(&mut relocation));
        for file in relocation.watched {
            self.tell_cargo("rerun-if-changed", &file.display().to_string());
        }
        code
    }

    fn expand(
        &self,
        source: &Source,
        relocation: Option<&mut Relocation>,
    ) -> Result<String, Error> {
        let export = |export: &Export| {
            let written = write_if_changed(&export.path, &export.contents);
            written.err().map(|error| export.failed(&error))
        };
        let expansion =
            on_large_stack(|| expand(source, &Cfg::from_cargo(), relocation, &export))??;
        if self.denies_warnings && !expansion.warnings.is_empty() {
            return Err(Error::rendered(expansion.warnings + "error: warnings are denied"));
        }
        self.tell_cargo("warning", expansion.warnings.trim_end());
        Ok(expansion.code)
    }

    fn tell_cargo(&self, key: &str, text: &str) {
        for line in text.lines().filter(|_| !self.is_quiet) {
            println!("cargo:{key}={line}");
        }
    }

    fn output(&self, default_name: &Path) -> Result<PathBuf, Error> {
        let folder = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let unset = || {
            Error::new("`OUT_DIR` is not set; call this from build.rs, or set `Config::out_dir`")
        };
        Ok(folder.ok_or_else(unset)?.join(self.file_name.as_deref().unwrap_or(default_name)))
    }
}
