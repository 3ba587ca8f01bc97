//! The packages in a folder, and the files of each.

use std::fs;
use std::path::{Path, PathBuf};

use toml_edit::DocumentMut;

use super::edits::line_of;
use super::files::File;
use super::manifest::{self, MANIFEST, Usage};
use super::review::Finding;
use crate::failure::{Failure, Result};

pub struct Project {
    pub folder: PathBuf,
    pub packages: Vec<Package>,
}

/// A manifest, and the files that have no nearer one.
pub struct Package {
    pub manifest: File,
    /// With LF for CRLF.
    pub document: DocumentMut,
    /// The manifest of its workspace, if that is in the project.
    pub workspace: Option<DocumentMut>,
    /// One that cannot be read is a failure only if the package is to be rewritten.
    pub sources: Vec<Result<File>>,
    /// `None` if it does not depend on logos.
    pub usage: Option<Usage>,
}

impl Package {
    pub fn folder(&self) -> &Path {
        self.manifest.path.parent().unwrap_or(Path::new("."))
    }

    fn is_crate(&self) -> bool {
        self.document.contains_key("package")
    }
}

impl Project {
    pub fn read(given: &Path) -> Result<Self> {
        let folder = given.canonicalize().ok().filter(|folder| folder.join(MANIFEST).is_file());
        let folder = folder.ok_or_else(|| {
            Failure::unusable(format!(
                "`{}` has no {MANIFEST}; run this in the folder of a crate or a workspace",
                given.display()
            ))
        })?;
        let mut project = Self { folder: folder.clone(), packages: Vec::new() };
        project.visit(&folder, None)?;
        project.insist_on_workspace()?;
        // A file outside all crates is some member's, by `#[path]`.
        let usage = project.packages.iter().find_map(|package| package.usage.clone());
        for package in project.packages.iter_mut().filter(|package| !package.is_crate()) {
            package.usage = package.usage.take().or(usage.clone());
        }
        Ok(project)
    }

    /// `owner` is the index of the package around `folder`.
    fn visit(&mut self, folder: &Path, mut owner: Option<usize>) -> Result<()> {
        let mut paths = fs::read_dir(folder)
            .and_then(|entries| {
                entries.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()
            })
            .map_err(|error| Failure::cannot_read(folder, error))?;
        paths.sort();
        if folder.join(MANIFEST).is_file()
            && let Some(package) = self.read_package(folder, owner)?
        {
            owner = Some(self.packages.len());
            self.packages.push(package);
        }
        for path in paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            // What a link leads to is visited in its own place, or is not the project's.
            if path.is_symlink() || name.starts_with('.') {
                continue;
            }
            let is_built = name == "target" && folder.join(MANIFEST).exists()
                || path.join("CACHEDIR.TAG").exists();
            let is_source = path
                .extension()
                .is_some_and(|extension| extension == "rs" || extension == "lalrpop");
            if path.is_dir() && !is_built && !path.join(".cargo-checksum.json").exists() {
                self.visit(&path, owner)?;
            } else if let Some(owner) = owner.filter(|_| is_source && path.is_file()) {
                let source = self.read_file(&path);
                self.packages[owner].sources.push(source);
            }
        }
        Ok(())
    }

    fn read_file(&self, path: &Path) -> Result<File> {
        File::read_lossy(path, path.strip_prefix(&self.folder).unwrap_or(path))
    }

    /// `None` for an inner manifest that is broken and does not name logos, as a template or a test may be.
    fn read_package(&self, folder: &Path, owner: Option<usize>) -> Result<Option<Package>> {
        let manifest = self.read_file(&folder.join(MANIFEST))?;
        let document = match parse(&manifest) {
            Err(_) if owner.is_some() && !manifest.text.contains("logos") => return Ok(None),
            document => document.map_err(|mistake| manifest.refuse(mistake))?,
        };
        let workspace = match document.contains_key("workspace") {
            true => Some(document.clone()),
            false => owner.and_then(|owner| self.packages[owner].workspace.clone()),
        };
        let lock = folder
            .ancestors()
            .find_map(|folder| fs::read_to_string(folder.join("Cargo.lock")).ok());
        let usage = manifest::usage(&document, workspace.as_ref(), lock.as_deref());
        Ok(Some(Package { manifest, document, workspace, sources: Vec::new(), usage }))
    }

    /// A dependency that is inherited from outside the project cannot be changed from here.
    fn insist_on_workspace(&self) -> Result<()> {
        let outer = self.folder.ancestors().skip(1).find_map(|folder| {
            Some((folder, manifest::read(folder).filter(|it| it.contains_key("workspace"))?))
        });
        let (folder, workspace) = outer.unzip();
        let inherits = |package: &&Package| {
            package.workspace.is_none()
                && manifest::inherits_logos(&package.document, workspace.as_ref())
        };
        let Some(package) = self.packages.iter().find(inherits) else { return Ok(()) };
        let place =
            folder.map_or("the workspace's folder".to_owned(), |it| format!("`{}`", it.display()));
        Err(Failure::unusable(format!(
            "`{}` takes logos from its workspace; run this in {place}",
            package.manifest.name.display()
        )))
    }
}

fn parse(manifest: &File) -> Result<DocumentMut, Finding> {
    manifest.check_encoding()?;
    let text = manifest.text.replace("\r\n", "\n");
    text.parse().map_err(|error: toml_edit::TomlError| Finding {
        line: line_of(&text, error.span().map_or(0, |span| span.start)),
        message: format!("this does not parse as TOML: {}", error.message()),
    })
}
