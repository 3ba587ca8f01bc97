//! Points a grammar's `mod name;` at its file.
//!
//! `#[path]` does that, but rustc then takes the file for a `mod.rs`, and looks for its own modules in the
//! wrong folder. So such a file is copied into the output, where `#[path]` can name that folder. If it
//! is not known where the output goes, all are copied.

use std::path::{Path, PathBuf};

use lexgen_core::support::tokens::{has_run, is_punct, is_word};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Item, ItemMod, LitStr, Meta, parse_quote};

use crate::cfg::parts_of_cfg_attr;
use crate::paths::{Relocation, folder_of, relative};
use crate::source::Source;

/// Where the files of some modules are.
struct Scope {
    /// For one without `#[path]`, and for one with.
    folders: Vec<PathBuf>,
    bases: Vec<PathBuf>,
    /// Where rustc starts a `#[path]` in the output.
    anchor: Option<PathBuf>,
    /// The files that are being copied.
    open: Vec<PathBuf>,
}

impl Relocation {
    pub(crate) fn point_modules(&mut self, items: &mut Vec<Item>) {
        // Beside the grammar, or where rustc would look if the grammar were a module.
        let folders = vec![folder_of(&self.grammar).to_owned(), self.grammar.with_extension("")];
        let (bases, anchor) = (folders.clone(), self.output_folder.clone());
        let known = self.watched.len();
        self.modules(items, &Scope { folders, bases, anchor, open: Vec::new() });
        // The way from the output ends nowhere once the crate has moved without it.
        if let Some(output) = self.output_folder.as_ref().filter(|_| self.watched.len() > known) {
            self.watched.extend(relative(output, &self.grammar).map(|way| output.join(way)));
        }
    }

    fn modules(&mut self, items: &mut Vec<Item>, scope: &Scope) {
        for item in std::mem::take(items) {
            match item {
                Item::Mod(module) if declares_a_file(module.to_token_stream()) => {
                    for mut case in cases(module) {
                        self.module(&mut case, scope);
                        items.push(Item::Mod(case));
                    }
                }
                other => items.push(other),
            }
        }
    }

    fn module(&mut self, module: &mut ItemMod, scope: &Scope) -> Option<()> {
        let (name, given) = (module.ident.unraw().to_string(), given_path(module));
        let (folders, names) = match (&given, &module.content) {
            (Some(path), _) => (&scope.bases, vec![path.clone()]),
            (None, Some(_)) => (&scope.folders, vec![name]),
            // Inside a module that has been given its folder, rustc finds the file.
            _ if !scope.open.is_empty() && scope.anchor.is_some() => return None,
            _ => (&scope.folders, vec![format!("{name}.rs"), format!("{name}/mod.rs")]),
        };
        let places = folders.iter().flat_map(|folder| names.iter().map(|name| folder.join(name)));
        let mut places = Vec::from_iter(places);
        places.sort_by_key(|place| !holds_a_file_of(module, place));
        let place = self.find(places)?;
        let (mut folder, mut base, own) =
            (place.clone(), place.clone(), place.canonicalize().ok()?);
        if module.content.is_none() {
            let owns_folder = given.is_some() || place.ends_with("mod.rs");
            base = folder_of(&place).to_owned();
            folder = if owns_folder { base.clone() } else { place.with_extension("") };
            let file = Source::read(&place).ok().and_then(|it| syn::parse_file(&it.text).ok());
            let mut needs_folder = || {
                declares_a_file(file.to_token_stream()) && self.find(vec![folder.clone()]).is_some()
            };
            if scope.anchor.is_some() && (owns_folder || !needs_folder()) {
                return set_path(module, scope, &place);
            }
            let file = self.point_includes(file.filter(|_| !scope.open.contains(&own))?, &place);
            module.attrs.extend(file.attrs);
            (module.content, module.semi) = (Some((Default::default(), file.items)), None);
        }
        set_path(module, scope, &folder);
        let (anchor, open) =
            (scope.anchor.as_ref().map(|_| folder.clone()), [&scope.open[..], &[own]].concat());
        let inner = Scope { folders: vec![folder], bases: vec![base], anchor, open };
        self.modules(&mut module.content.as_mut()?.1, &inner);
        None
    }
}

/// Whether there is a `mod name;`, which a macro may be given.
fn declares_a_file(tokens: TokenStream) -> bool {
    has_run(tokens, &|run| {
        is_word(run.first(), &["mod"]) && (is_punct(run.get(2), ";") || is_punct(run.get(1), "$"))
    })
}

fn given_path(module: &ItemMod) -> Option<String> {
    let attribute = module.attrs.iter().find(|attribute| attribute.path().is_ident("path"))?;
    let value = attribute.meta.require_name_value().ok()?.value.to_token_stream();
    Some(syn::parse2::<LitStr>(value).ok()?.value())
}

fn set_path(module: &mut ItemMod, scope: &Scope, place: &Path) -> Option<()> {
    let path = relative(scope.anchor.as_ref()?, place)?;
    if given_path(module).is_none_or(|given| Path::new(&given).is_relative()) {
        module.attrs.retain(|attribute| !attribute.path().is_ident("path"));
        module.attrs.insert(0, parse_quote!(#[path = #path]));
    }
    Some(())
}

/// Of two folders with the name of an inline module, one may be another module's.
fn holds_a_file_of(module: &ItemMod, folder: &Path) -> bool {
    module.content.iter().flat_map(|(_, items)| items).any(|item| {
        let Item::Mod(inner) = item else { return false };
        let place = folder.join(inner.ident.unraw().to_string());
        place.exists() || place.with_extension("rs").exists()
    })
}

/// One declaration for each `cfg_attr` that gives a path, and one for when none does.
fn cases(mut module: ItemMod) -> Vec<ItemMod> {
    let (mut choices, mut is_settled) = (Vec::new(), false);
    module.attrs.retain_mut(|attribute| {
        // rustc takes the first `path`.
        is_settled |= attribute.path().is_ident("path");
        is_settled || take_paths(&mut attribute.meta, None, &mut choices)
    });
    let case = |(condition, path): (TokenStream, Meta)| {
        let mut case = module.clone();
        case.attrs.splice(..0, [parse_quote!(#[cfg(#condition)]), parse_quote!(#[#path])]);
        module.attrs.insert(0, parse_quote!(#[cfg(not(#condition))]));
        case
    };
    let mut cases = Vec::from_iter(choices.into_iter().map(case));
    cases.push(module);
    cases
}

/// Moves each `path` under a `cfg_attr` to `choices`, with its condition. Tells whether any of `meta` is left, since
/// rustc warns of an empty `cfg_attr`.
fn take_paths(
    meta: &mut Meta,
    outer: Option<&TokenStream>,
    choices: &mut Vec<(TokenStream, Meta)>,
) -> bool {
    if let Some(condition) = outer.filter(|_| meta.path().is_ident("path")) {
        choices.push((condition.clone(), meta.clone()));
        return false;
    }
    let Some((own, metas)) = parts_of_cfg_attr(meta) else { return true };
    let condition = outer.map_or_else(|| own.clone(), |outer| quote!(all(#outer, #own)));
    let mut metas = Vec::from_iter(metas);
    metas.retain_mut(|meta| take_paths(meta, Some(&condition), choices));
    *meta = parse_quote!(cfg_attr(#own, #(#metas),*));
    !metas.is_empty()
}
