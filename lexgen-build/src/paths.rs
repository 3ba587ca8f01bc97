//! The files that a grammar names. rustc looks for them beside the output, which is somewhere else.

use std::path::{Component, Path, PathBuf};

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, Item, Lit, LitStr, Meta, parse_quote};

/// Where a grammar's file is, and where its code goes.
pub struct Relocation {
    pub grammar: PathBuf,
    /// `None` for a folder that belongs to one machine anyway, such as `OUT_DIR`.
    pub output_folder: Option<PathBuf>,
}

impl Relocation {
    pub(crate) fn apply(&self, file: syn::File) -> syn::File {
        let mut file = syn::parse2(self.includes(file.to_token_stream())).unwrap_or(file);
        self.modules(&mut file.items, Path::new(""));
        file
    }

    fn includes(&self, tokens: TokenStream) -> TokenStream {
        let mut tokens = Vec::from_iter(tokens);
        for index in 0..tokens.len() {
            let TokenTree::Group(group) = &tokens[index] else { continue };
            let is_include = matches!(&tokens[..index], [.., TokenTree::Ident(name), TokenTree::Punct(_)]
                if ["include", "include_str", "include_bytes"].iter().any(|known| name == known));
            let first = group.stream().into_iter().take(1).collect();
            let name = syn::parse2::<LitStr>(first).ok().filter(|_| is_include);
            let moved = name.and_then(|name| self.find(Path::new(&name.value()), true));
            let inner =
                moved.map_or_else(|| self.includes(group.stream()), ToTokens::into_token_stream);
            let mut new = Group::new(group.delimiter(), inner);
            new.set_span(group.span());
            tokens[index] = new.into();
        }
        tokens.into_iter().collect()
    }

    /// `inside` has the names of the inline modules around the items.
    fn modules(&self, items: &mut [Item], inside: &Path) {
        for item in items {
            let Item::Mod(module) = item else { continue };
            let name = syn::ext::IdentExt::unraw(&module.ident).to_string();
            if let Some((_, items)) = &mut module.content {
                self.modules(items, &inside.join(name));
                continue;
            }
            let given = module.attrs.iter().find_map(|attribute| match &attribute.meta {
                Meta::NameValue(pair) if pair.path.is_ident("path") => match &pair.value {
                    Expr::Lit(syn::ExprLit { lit: Lit::Str(path), .. }) => Some(vec![path.value()]),
                    _ => None,
                },
                _ => None,
            });
            let files = given.unwrap_or(vec![format!("{name}.rs"), format!("{name}/mod.rs")]);
            // Beside the grammar, or where rustc would look if the grammar were a module.
            let folders = [
                inside.to_owned(),
                Path::new(self.grammar.file_stem().unwrap_or_default()).join(inside),
            ];
            let mut places =
                folders.iter().flat_map(|folder| files.iter().map(|file| folder.join(file)));
            if let Some(path) =
                places.find_map(|place| self.find(&place, inside.as_os_str().is_empty()))
            {
                module.attrs.retain(|attribute| !attribute.path().is_ident("path"));
                module.attrs.push(parse_quote!(#[path = #path]));
            }
        }
    }

    /// What the output must call the file that the grammar calls `name`, if there is one.
    fn find(&self, name: &Path, may_be_relative: bool) -> Option<String> {
        let file = self.grammar.parent()?.join(name).canonicalize().ok()?;
        let folder =
            self.output_folder.as_ref().and_then(|folder| folder.join(".").canonicalize().ok());
        let Some(folder) = folder.filter(|_| may_be_relative && name.is_relative()) else {
            return file.into_os_string().into_string().ok();
        };
        let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
        let up = folder.components().skip(shared).map(|_| Component::ParentDir);
        let parts = up.chain(file.components().skip(shared)).map(|part| part.as_os_str().to_str());
        if shared == 0 {
            file.to_str().map(str::to_owned)
        } else {
            Some(parts.collect::<Option<Vec<_>>>()?.join("/"))
        }
    }
}
