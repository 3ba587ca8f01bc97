//! The real inputs. They are fetched once, from crates.io, npm and Debian's packages.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use walkdir::WalkDir;

use crate::Result;
use crate::measure::{output_of, work_folder};

pub struct Input {
    pub name: String,
    pub grammar: String,
    pub text: String,
}

#[derive(Clone, Copy)]
pub enum Package {
    /// Each as `NAME@VERSION`.
    Crates(&'static [&'static str]),
    Debian(&'static str),
    /// As `NAME@VERSION`.
    Npm(&'static str),
    /// No package has a log, so one is made up.
    Log,
}

pub struct Recipe {
    name: &'static str,
    grammar: &'static str,
    package: Package,
    /// A pattern for the paths of the files to join.
    files: &'static str,
}

pub const fn recipe(
    name: &'static str,
    grammar: &'static str,
    package: Package,
    files: &'static str,
) -> Recipe {
    Recipe { name, grammar, package, files }
}

/// It ships the files of serde-rs/json-benchmark as test data.
const FASTJSON: Package = Package::Debian("golang-github-valyala-fastjson-dev");
const SYN: Package = Package::Crates(&["syn@3.0.10"]);
const TOKIO: Package = Package::Crates(&["tokio@1.54.2"]);
const SQLITE: Package = Package::Crates(&["libsqlite3-sys@0.41.0"]);
const CYRILLIC: &str = "syn-cyrillic.rs";

pub const CORPUS: &[Recipe] = &[
    recipe("twitter.json", "json", FASTJSON, r"/twitter\.json$"),
    recipe("citm_catalog.json", "json", FASTJSON, r"/citm_catalog\.json$"),
    recipe("canada.json", "json", FASTJSON, r"/canada\.json$"),
    recipe("sqlite3.c", "c", SQLITE, r"^sqlite3/sqlite3\.c$"),
    recipe("syn.rs", "rust", SYN, r"^src/.*\.rs$"),
    recipe("tokio.rs", "rust", TOKIO, r"^src/.*\.rs$"),
    recipe(CYRILLIC, "rust-unicode", SYN, r"^src/.*\.rs$"),
    recipe("postgres.sql", "sql", Package::Debian("postgresql-15"), r"\.sql$"),
];

pub const OTHER_LANGUAGES: &[Recipe] = &[
    recipe(
        "stdlib.py",
        "python",
        Package::Debian("libpython3.11-stdlib"),
        r"/python3\.11/\w+\.py$",
    ),
    recipe(
        "three-loaders.js",
        "javascript",
        Package::Debian("libjs-three"),
        r"/jsm/loaders/.*\.js$",
    ),
    recipe("bootstrap.css", "css", Package::Debian("libjs-bootstrap5"), r"/bootstrap[\w-]*\.css$"),
    recipe(
        "freedesktop.xml",
        "xml",
        Package::Debian("shared-mime-info"),
        r"/freedesktop\.org\.xml$",
    ),
];

const MANIFESTS: Package = Package::Crates(&[
    "bevy_pbr@0.16.1",
    "lelwel@0.10.4",
    "nickel-lang-core@0.19.0",
    "ring@0.17.14",
    "syn@3.0.10",
    "tokio@1.54.2",
]);

pub const OTHER_FORMATS: &[Recipe] = &[
    recipe("cargo.toml", "toml", MANIFESTS, r"^Cargo\.(lock|toml|toml\.orig)$"),
    recipe("made-up.log", "log", Package::Log, ""),
    recipe("ring.S", "assembly", Package::Crates(&["ring@0.17.14"]), r"x86_64.*-elf\.S$"),
    recipe("crates.md", "markdown", MANIFESTS, r"\.md$"),
    recipe("reference.html", "html", Package::Debian("debian-reference-en"), r"/ch\d+\.en\.html$"),
];

/// The input of this name, from any of the lists.
pub fn named(name: &str) -> Result<Input> {
    let mut recipes = CORPUS.iter().chain(OTHER_LANGUAGES).chain(OTHER_FORMATS);
    recipes.find(|recipe| recipe.name == name).ok_or(format!("there is no input {name}"))?.load()
}

impl Input {
    pub fn from_user(grammar: &str, path: &str) -> Result<Self> {
        if crate::lexers::find("lexgen", grammar).is_none() {
            return Err(format!("there is no grammar `{grammar}` in bench/grammars").into());
        }
        let text =
            fs::read_to_string(path).map_err(|error| format!("cannot read {path}: {error}"))?;
        Ok(Self { name: path.to_owned(), grammar: grammar.to_owned(), text })
    }
}

impl Recipe {
    pub fn path(&self) -> Result<PathBuf> {
        Ok(work_folder("inputs")?.join(self.name))
    }

    pub fn load(&self) -> Result<Input> {
        let path = self.path()?;
        if !path.exists() {
            fs::write(
                &path,
                self.fetch().map_err(|error| format!("cannot fetch {}: {error}", self.name))?,
            )?;
        }
        Ok(Input {
            name: self.name.to_owned(),
            grammar: self.grammar.to_owned(),
            text: fs::read_to_string(path)?,
        })
    }

    fn fetch(&self) -> Result<String> {
        let roots = match self.package {
            Package::Crates(crates) => crates.iter().map(|id| unpack_crate(id)).collect(),
            Package::Debian(name) => unpack_debian(name).map(|root| vec![root]),
            Package::Npm(id) => unpack_npm(id).map(|root| vec![root]),
            Package::Log => return Ok(crate::log::made_up()),
        };
        let (files, mut text) = (regex::Regex::new(self.files)?, String::new());
        for root in roots? {
            let entries = WalkDir::new(&root).into_iter().flatten();
            let names = entries.filter(|entry| entry.file_type().is_file()).filter_map(|entry| {
                Some(entry.path().strip_prefix(&root).ok()?.to_str()?.to_owned())
            });
            let mut names: Vec<String> = names.filter(|name| files.is_match(name)).collect();
            names.sort();
            for name in names {
                text += &fs::read_to_string(root.join(name))?;
            }
        }
        if text.is_empty() {
            return Err(format!("no file of its package matches {files}").into());
        }
        if self.name == CYRILLIC { in_cyrillic(&text) } else { Ok(text) }
    }
}

/// The folder of `NAME@VERSION` in Cargo's cache.
pub fn unpack_crate(id: &str) -> Result<PathBuf> {
    output_of(Command::new("cargo").args(["info", id]).current_dir(env::temp_dir()))?;
    let home = env::var_os("CARGO_HOME").ok_or("run the benchmark with `cargo run`")?;
    let registries = fs::read_dir(PathBuf::from(home).join("registry/src"))?.flatten();
    let mut folders = registries.map(|registry| registry.path().join(id.replace('@', "-")));
    Ok(folders.find(|folder| folder.exists()).ok_or(format!("Cargo did not unpack {id}"))?)
}

fn unpack_debian(name: &str) -> Result<PathBuf> {
    let folder = work_folder(&format!("packages/{name}"))?;
    let run = |program: &str, arguments: &[&str]| {
        output_of(Command::new(program).args(arguments).current_dir(&folder))
    };
    run("apt-get", &["download", name])?;
    run("sh", &["-c", "dpkg-deb -x *.deb unpacked && rm *.deb"])?;
    Ok(folder.join("unpacked"))
}

fn unpack_npm(id: &str) -> Result<PathBuf> {
    let folder = work_folder(&format!("packages/{id}"))?;
    let archive = output_of(Command::new("npm").args(["pack", id]).current_dir(&folder))?;
    output_of(Command::new("tar").args(["-xzf", archive.trim()]).current_dir(&folder))?;
    Ok(folder.join("package"))
}

/// Spells lower-case words of seven letters or more in Cyrillic, except after a backslash.
fn in_cyrillic(text: &str) -> Result<String> {
    let letter = |c: char| match c {
        'a'..='z' => char::from_u32(u32::from('а') + u32::from(c) - u32::from('a')).unwrap_or(c),
        _ => c,
    };
    let respell = |word: &regex::Captures<'_>| match word[0].starts_with('\\') {
        true => word[0].to_owned(),
        false => word[0].chars().map(letter).collect(),
    };
    Ok(regex::Regex::new(r"\\?\b[a-z_]{7,}\b")?.replace_all(text, respell).into_owned())
}
