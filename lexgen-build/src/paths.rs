//! The files that a grammar names. rustc looks for them beside the output, which is somewhere else.

use std::env;
use std::path::{Component, Path, PathBuf};

use lexgen_core::support::tokens::{before, has_run, is_punct, is_word, refilled};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{LitStr, Token};

const INCLUDES: [&str; 3] = ["include", "include_str", "include_bytes"];

/// Where a grammar's file is, and where its code goes.
pub struct Relocation {
    pub(crate) grammar: PathBuf,
    pub(crate) output_folder: Option<PathBuf>,
    /// Included files are named from `CARGO_MANIFEST_DIR`, which is here.
    pub(crate) crate_root: Option<PathBuf>,
    /// The files that the output depends on, by their text or by their absence.
    pub(crate) watched: Vec<PathBuf>,
}

impl Relocation {
    pub fn new(grammar: &Path, output_folder: Option<&Path>) -> Self {
        let (grammar, output_folder) = (grammar.to_owned(), output_folder.map(Path::to_owned));
        Self { grammar, output_folder, crate_root: None, watched: Vec::new() }
    }

    /// The first of `places` that exists. Cargo takes a missing file for changed at every build, so its
    /// folder is watched instead, unless that may hold the build itself.
    pub(crate) fn find(&mut self, places: Vec<PathBuf>) -> Option<PathBuf> {
        let found = places.iter().find(|place| place.exists()).cloned();
        let folder_for = |place: PathBuf| {
            let folder = place.ancestors().find(|folder| folder.join(".").exists());
            folder.filter(|it| !it.join("Cargo.toml").exists()).map(Path::to_owned).unwrap_or(place)
        };
        match &found {
            Some(found) => self.watched.push(found.clone()),
            None => self.watched.extend(places.into_iter().map(folder_for)),
        }
        found
    }

    /// Points the calls of `include!` and its kin at the files beside `path`, which `file` is from.
    pub(crate) fn point_includes(&mut self, file: syn::File, path: &Path) -> syn::File {
        let (tokens, mut names) = (file.to_token_stream(), INCLUDES.to_vec());
        // A macro of the user's may have such a name.
        names.retain(|name| {
            !has_run(tokens.clone(), &|run| {
                is_word(run.first(), &["macro_rules"]) && is_word(run.get(2), &[name])
            })
        });
        syn::parse2(self.includes(tokens, folder_of(path), &names)).unwrap_or(file)
    }

    fn includes(&mut self, tokens: TokenStream, folder: &Path, names: &[&str]) -> TokenStream {
        let tokens = Vec::from_iter(tokens);
        let point = |(at, token): (usize, &TokenTree)| {
            let back = |places| before(&tokens, at, places);
            let calls = |names| is_punct(back(1), "!") && is_word(back(2), names);
            let TokenTree::Group(group) = token else { return token.clone() };
            let is_foreign = is_punct(back(3), ":")
                && is_punct(back(4), ":")
                && !is_word(back(5), &["std", "core"]);
            let name = (calls(names) && !is_foreign).then(|| lone_string(group.stream())).flatten();
            match name.and_then(|name| self.include(Path::new(&name), folder)) {
                Some(argument) => refilled(group, argument),
                None if calls(&["stringify", "quote"]) => token.clone(),
                None => refilled(group, self.includes(group.stream(), folder, names)),
            }
        };
        tokens.iter().enumerate().map(point).collect()
    }

    fn include(&mut self, name: &Path, folder: &Path) -> Option<TokenStream> {
        // A build script may write it beside the output.
        let output_folder = self.output_folder.clone().or(env::var_os("OUT_DIR").map(Into::into));
        let is_generated = output_folder.is_some_and(|output| output.join(name).exists());
        if name.is_absolute() || is_generated && !folder.join(name).exists() {
            return None;
        }
        let file = self.find(vec![folder.join(name)])?;
        let Some(root) = &self.crate_root else {
            return Some(relative(self.output_folder.as_ref()?, &file)?.into_token_stream());
        };
        let path = format!("/{}", relative(root, &file)?);
        Some(quote!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), #path)))
    }
}

fn lone_string(tokens: TokenStream) -> Option<String> {
    let parser = |input: syn::parse::ParseStream| {
        Ok((input.parse::<LitStr>()?, input.parse::<Option<Token![,]>>()?).0.value())
    };
    syn::parse::Parser::parse2(parser, tokens).ok()
}

pub(crate) fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// The way from `folder` to `file`. Only between two drives is there none but the absolute one.
pub fn relative(folder: &Path, file: &Path) -> Option<String> {
    let [folder, parent] = [folder, folder_of(file)].map(|path| path.join(".").canonicalize().ok());
    let (folder, file) = (folder?, parent?.join(file.components().next_back()?));
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return file.into_os_string().into_string().ok();
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let parts = up.chain(file.components().skip(shared)).map(|part| part.as_os_str().to_str());
    Some(parts.collect::<Option<Vec<_>>>()?.join("/"))
        .map(|path| if path.is_empty() { ".".into() } else { path })
}
