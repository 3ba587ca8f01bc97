//! The dependency on logos in a `Cargo.toml`, and the features that name it.

use std::path::{Path, PathBuf};

use lexgen_build::internal::relative;
use toml_edit::{Array, DocumentMut, InlineTable, Item, Key, KeyMut, RawString, TableLike, Value};

use super::project::Package;
use super::review::Finding;
use crate::failure::{Failure, Result};

pub const MANIFEST: &str = "Cargo.toml";
const PACKAGE: &str = "lexgen-rs";
const DEPENDENCY_TABLES: [&str; 5] = [
    "dependencies",
    "dev-dependencies",
    "build-dependencies",
    "dev_dependencies",
    "build_dependencies",
];
/// The keys that say where a dependency comes from.
const SOURCE_KEYS: [&str; 7] = ["version", "path", "git", "branch", "tag", "rev", "registry"];
pub const RUST_VERSION: &str = env!("CARGO_PKG_RUST_VERSION");
/// The `n` of logos 0.n whose behaviour lexgen has.
pub const LATEST: u32 = 16;

/// How a package uses logos.
#[derive(Clone)]
pub struct Usage {
    /// What its code calls the crate. Empty if it only gets the trait from another package.
    pub crate_names: Vec<String>,
    /// The `n` of version 0.n.
    pub minor: u32,
}

impl Default for Usage {
    fn default() -> Self {
        Self { crate_names: Vec::new(), minor: LATEST }
    }
}

impl Usage {
    pub fn is_direct(&self) -> bool {
        !self.crate_names.is_empty()
    }

    /// What the code calls the crate afterwards. A name of the user's own stays.
    pub fn new_name(&self) -> &str {
        let is_own = !self.crate_names.iter().any(|name| name == "logos");
        self.crate_names.first().filter(|_| is_own).map_or("lexgen", String::as_str)
    }
}

pub enum Replacement {
    Checkout { folder: PathBuf, is_relative: bool },
    Git(String),
}

impl Replacement {
    pub fn checkout(path: &Path) -> Result<Self> {
        let manifest = read(path);
        let name =
            manifest.as_ref().and_then(|manifest| manifest.get("package")?.get("name")?.as_str());
        match path.canonicalize() {
            Ok(folder) if name == Some(PACKAGE) && path.is_relative() => {
                Ok(Self::Checkout { folder, is_relative: true })
            }
            Ok(_) if name == Some(PACKAGE) => {
                Ok(Self::Checkout { folder: path.to_owned(), is_relative: false })
            }
            _ => Err(Failure::unusable(format!(
                "`{}` is no checkout of lexgen; give the folder whose Cargo.toml is that of {PACKAGE}",
                path.display()
            ))),
        }
    }

    /// The key and the value, for a manifest in `from`.
    fn entry(&self, from: &Path) -> (&'static str, String) {
        match self {
            Self::Git(url) => ("git", url.clone()),
            Self::Checkout { folder, is_relative } => {
                let way = is_relative.then(|| relative(from, folder)).flatten();
                ("path", way.unwrap_or_else(|| folder.display().to_string()))
            }
        }
    }
}

/// The manifest of a folder outside the project.
pub fn read(folder: &Path) -> Option<DocumentMut> {
    std::fs::read_to_string(folder.join(MANIFEST)).ok()?.parse().ok()
}

/// There are none if it is no table.
fn entries(table: Option<&Item>) -> impl Iterator<Item = (&str, &Item)> {
    table.and_then(Item::as_table_like).into_iter().flat_map(TableLike::iter)
}

fn entries_mut(table: Option<&mut Item>) -> impl Iterator<Item = (KeyMut<'_>, &mut Item)> {
    table.and_then(Item::as_table_like_mut).into_iter().flat_map(TableLike::iter_mut)
}

/// The keys that lead to each table of dependencies.
fn dependency_tables(document: &DocumentMut) -> impl Iterator<Item = Vec<&str>> {
    let targets = entries(document.get("target")).map(|(target, _)| vec!["target", target]);
    let owners = [vec![], vec!["workspace"]].into_iter().chain(targets);
    owners.flat_map(|owner| DEPENDENCY_TABLES.map(|name| [&owner[..], &[name]].concat()))
}

fn table_at_mut<'a>(document: &'a mut DocumentMut, path: &[&str]) -> Option<&'a mut dyn TableLike> {
    path.iter().try_fold(document.as_table_mut() as &mut dyn TableLike, |table, key| {
        table.get_mut(key)?.as_table_like_mut()
    })
}

/// A dependency on logos, on a crate that builds on it, or under our name.
struct Dependency<'a> {
    table: Vec<&'a str>,
    key: &'a str,
    package: &'a str,
    item: &'a Item,
    /// It is the workspace's, if `item` inherits.
    source: &'a Item,
}

fn dependencies<'a>(
    document: &'a DocumentMut,
    workspace: Option<&'a DocumentMut>,
) -> Vec<Dependency<'a>> {
    let mut all = Vec::new();
    for table in dependency_tables(document) {
        let found = table.iter().try_fold(document.as_item(), |item, key| item.get(key));
        for (key, item) in entries(found) {
            let inherited = || workspace?.get("workspace")?.get("dependencies")?.get(key);
            let source = item.get("workspace").and_then(|_| inherited()).unwrap_or(item);
            let package = source.get("package").and_then(Item::as_str).unwrap_or(key);
            if package == "logos" || package.starts_with("logos-") || key == "lexgen" {
                all.push(Dependency { table: table.clone(), key, package, item, source });
            }
        }
    }
    all
}

pub fn inherits_logos(document: &DocumentMut, workspace: Option<&DocumentMut>) -> bool {
    dependencies(document, workspace)
        .iter()
        .any(|it| it.package == "logos" && it.item.get("workspace").is_some())
}

/// `lock` is the text of the `Cargo.lock`, for a dependency that names no one version.
pub fn usage(
    document: &DocumentMut,
    workspace: Option<&DocumentMut>,
    lock: Option<&str>,
) -> Option<Usage> {
    let mut own = dependencies(document, workspace);
    own.retain(|dependency| dependency.package == "logos");
    let minor_of = |version: &str| {
        version
            .trim_start_matches(['^', '~', '=', ' '])
            .strip_prefix("0.")?
            .split('.')
            .next()?
            .parse()
            .ok()
    };
    let required =
        |source: &Item| minor_of(source.as_str().or_else(|| source.get("version")?.as_str())?);
    let locked = || {
        let lock: DocumentMut = lock?.parse().ok()?;
        let packages = lock.get("package")?.as_array_of_tables()?.iter();
        let own =
            packages.filter(|package| package.get("name").and_then(Item::as_str) == Some("logos"));
        own.filter_map(|package| minor_of(package.get("version")?.as_str()?)).max()
    };
    let minor = required(own.first()?.source).or_else(locked).unwrap_or(LATEST);
    Some(Usage {
        crate_names: own.iter().map(|dependency| dependency.key.replace('-', "_")).collect(),
        minor,
    })
}

pub fn rewrite(package: &Package, replacement: &Replacement) -> (String, Vec<Finding>) {
    let (old, mut new) = (&package.document, package.document.clone());
    let all = dependencies(old, package.workspace.as_ref());
    let own = Vec::from_iter(all.iter().filter(|dependency| dependency.package == "logos"));
    for dependency in &own {
        let Some(table) = table_at_mut(&mut new, &dependency.table) else { continue };
        if let Some(item) = table.get_mut(dependency.key) {
            point_at(item, replacement.entry(package.folder()), dependency.key);
        }
        if dependency.key == "logos" {
            rename_key(table, "logos", PACKAGE);
        }
    }
    for key in
        own.iter().map(|dependency| dependency.key).collect::<std::collections::BTreeSet<_>>()
    {
        let is_optional = |it: &&Dependency<'_>| {
            it.key == key && it.item.get("optional").and_then(Item::as_bool) == Some(true)
        };
        rewrite_features(&mut new, key, own.iter().any(is_optional));
    }
    rewrite_profiles(&mut new);
    let text = new.to_string();
    if text == old.to_string() {
        return (package.manifest.text.clone(), Vec::new());
    }
    let findings = findings(&new, &text, &all);
    (
        if package.manifest.text.contains("\r\n") { text.replace('\n', "\r\n") } else { text },
        findings,
    )
}

fn point_at(item: &mut Item, (source_key, source): (&str, String), key: &str) {
    if let Some(version) = item.as_value_mut().filter(|value| value.is_str()) {
        replace(version, InlineTable::from_iter([(source_key, source)]));
        return;
    }
    let is_inline = item.is_inline_table();
    let Some(table) = item.as_table_like_mut() else { return };
    let present = Vec::from_iter(SOURCE_KEYS.into_iter().filter(|key| table.contains_key(key)));
    // The first is changed in its place, and gets the comments of the others.
    if let Some((first, others)) = present.split_first() {
        let last_decor = table
            .iter()
            .last()
            .and_then(|(_, item)| item.as_value())
            .map(|value| value.decor().clone())
            .filter(|_| is_inline);
        let is_last_gone = table.iter().last().is_some_and(|(key, _)| others.contains(&key));
        let comments = String::from_iter(others.iter().map(|key| comments_of(table, key)));
        others.iter().for_each(|key| _ = table.remove(key));
        if let Some(mut key) = table.key_mut(first).filter(|_| !comments.is_empty()) {
            let own = key.leaf_decor().prefix().and_then(RawString::as_str).unwrap_or_default();
            let prefix = comments + own;
            key.leaf_decor_mut().set_prefix(prefix);
        }
        if let Some(Item::Value(value)) = table.get_mut(first) {
            replace(value, source);
        }
        rename_key(table, first, source_key);
        if let (Some(decor), Some((_, Item::Value(last)))) =
            (last_decor.filter(|_| is_last_gone), table.iter_mut().last())
        {
            *last.decor_mut() = decor;
        }
    }
    match table.get_mut("package").and_then(Item::as_value_mut) {
        // With the key as its name, the crate would be `lexgen_rs`.
        Some(_) if key == "logos" => _ = table.remove("package"),
        Some(name) => replace(name, PACKAGE),
        None => {}
    }
    for feature in
        table.get_mut("features").and_then(Item::as_array_mut).into_iter().flat_map(Array::iter_mut)
    {
        replace(feature, new_feature(feature.as_str().unwrap_or_default()).to_owned());
    }
}

/// Those before the key and after its value, each on a line.
fn comments_of(table: &dyn TableLike, key: &str) -> String {
    let before = table.key(key).and_then(|key| key.leaf_decor().prefix());
    let after = table.get(key).and_then(Item::as_value).and_then(|value| value.decor().suffix());
    let lines =
        [before, after].into_iter().flatten().filter_map(RawString::as_str).flat_map(str::lines);
    lines
        .map(str::trim)
        .filter(|line| line.starts_with('#'))
        .map(|line| format!("{line}\n"))
        .collect()
}

fn new_feature(name: &str) -> &str {
    if name == "logos-derive" { "derive" } else { name }
}

/// The blanks and comments around it stay, and so do the quotes of a string that does not change.
fn replace(old: &mut Value, new: impl Into<Value>) {
    let mut new = new.into();
    if new.as_str().is_none() || new.as_str() != old.as_str() {
        *new.decor_mut() = old.decor().clone();
        *old = new;
    }
}

/// It keeps its place and its comments.
fn rename_key(table: &mut dyn TableLike, old: &str, new: &str) {
    let keys = Vec::from_iter(table.iter().filter_map(|(name, _)| table.key(name).cloned()));
    for key in keys.into_iter().skip_while(|key| key.get() != old) {
        let Some(item) = table.remove(key.get()) else { continue };
        let key = match key.get() == old {
            true => Key::new(new)
                .with_leaf_decor(key.leaf_decor().clone())
                .with_dotted_decor(key.dotted_decor().clone()),
            false => key,
        };
        table.entry_format(&key).or_insert(item);
    }
}

/// An optional dependency is also a feature, which the code and other crates may name. That name stays.
fn rewrite_features(document: &mut DocumentMut, key: &str, is_optional: bool) {
    let new_key = if key == "logos" { PACKAGE } else { key };
    let features = || entries(document.get("features"));
    let hides =
        |list: &Array| list.iter().any(|entry| entry.as_str() == Some(&format!("dep:{key}")));
    let is_hidden = features().filter_map(|(_, list)| list.as_array()).any(hides);
    let is_declared = features().any(|(name, _)| name == key);
    let keeps_feature = is_optional && new_key != key && (is_declared || !is_hidden);

    for (name, list) in entries_mut(document.get_mut("features")) {
        let (Some(list), mut enables_feature) = (list.as_array_mut(), false) else { continue };
        for entry in list.iter_mut() {
            let text = entry.as_str().unwrap_or_default().to_owned();
            match text.split_once('/') {
                None if text.strip_prefix("dep:") == Some(key) => {
                    replace(entry, format!("dep:{new_key}"))
                }
                Some((owner, feature)) if owner.trim_end_matches('?') == key => {
                    enables_feature |= owner == key;
                    replace(
                        entry,
                        format!("{new_key}{}/{}", &owner[key.len()..], new_feature(feature)),
                    );
                }
                _ => {}
            }
        }
        if keeps_feature
            && enables_feature
            && name.get() != key
            && list.iter().all(|entry| entry.as_str() != Some(key))
        {
            list.push(key);
        }
    }
    if keeps_feature && !is_declared {
        let features = document.entry("features").or_insert_with(toml_edit::table);
        features[key] = toml_edit::value(Array::from_iter([format!("dep:{new_key}")]));
    }
}

/// Cargo warns of a profile for a package that it does not build.
fn rewrite_profiles(document: &mut DocumentMut) {
    let profiles = entries_mut(document.get_mut("profile"));
    for packages in profiles.filter_map(|(_, profile)| {
        profile.as_table_like_mut()?.get_mut("package")?.as_table_like_mut()
    }) {
        for (old, new) in
            [("logos", PACKAGE), ("logos-derive", "lexgen-macro"), ("logos-codegen", "lexgen-core")]
        {
            rename_key(packages, old, new);
        }
    }
}

fn findings(document: &DocumentMut, text: &str, all: &[Dependency<'_>]) -> Vec<Finding> {
    let at = |key: &str, message| {
        let names_key = |line: &str| {
            line.split(['=', '#'])
                .next()
                .is_some_and(|head| head.split(['.', ' ', '[', ']', '"']).any(|word| word == key))
        };
        Finding { line: text.lines().position(names_key).unwrap_or(0) + 1, message }
    };
    let mut findings = Vec::new();
    for (index, Dependency { key, package, .. }) in all.iter().enumerate() {
        let is_twin = |other: &Dependency<'_>| other.package == "logos" && other.key != *key;
        match *package {
            "logos" if all[..index].iter().any(is_twin) => findings.push(at(
                if *key == "logos" { PACKAGE } else { key },
                "Cargo takes lexgen under one name only; keep one, and use it in the code"
                    .to_owned(),
            )),
            "logos" | PACKAGE => {}
            _ if *key == "lexgen" => findings.push(at(
                key,
                "this crate has the same name as the library of lexgen-rs; rename it".to_owned(),
            )),
            _ => findings.push(at(key, format!("`{package}` works only with logos"))),
        }
    }
    if entries(document.get("patch")).any(|(_, patch)| patch.get("logos").is_some()) {
        findings.push(at("patch", "this patch of logos no longer serves this crate".to_owned()));
    }
    findings
}

pub fn too_old_rust(document: &DocumentMut) -> Option<&str> {
    let numbers = |version: &str| {
        Vec::from_iter(version.split('.').map_while(|part| part.parse::<u32>().ok()))
    };
    let owners = [
        document.get("package"),
        document.get("workspace").and_then(|workspace| workspace.get("package")),
    ];
    let mut stated = owners.into_iter().filter_map(|owner| owner?.get("rust-version")?.as_str());
    stated.find(|version| numbers(version) < numbers(RUST_VERSION))
}
