//! The `use` items that bring in the derive.

use quote::format_ident;
use syn::visit_mut::VisitMut;
use syn::{Ident, Item, ItemUse, UseRename, UseTree, parse_quote};

/// `Lexer`, and what the file renames it to.
pub(crate) fn names_of_derive(file: &mut syn::File) -> Vec<Ident> {
    struct Names(Vec<Ident>);
    impl VisitMut for Names {
        fn visit_use_rename_mut(&mut self, import: &mut UseRename) {
            if self.0.contains(&import.ident) {
                self.0.push(import.rename.clone());
            }
        }
    }
    let mut names = Names(vec![format_ident!("Lexer")]);
    names.visit_file_mut(file);
    names.0
}

/// An import may have been there for the derive alone. The struct of the same name can stand in as its
/// user, which needs no `allow`.
pub(crate) fn keep_used(mut import: ItemUse) -> Vec<Item> {
    let conditions = import.attrs.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    let conditions = Vec::from_iter(conditions.cloned());
    let (mut users, mut open) = (Vec::new(), vec![(&import.tree, false)]);
    let mut needs_allow = false;
    while let Some((tree, is_in_runtime)) = open.pop() {
        let (item, name) = match tree {
            UseTree::Path(path) => {
                open.push((&path.tree, path.ident == "lexgen"));
                continue;
            }
            UseTree::Group(group) => {
                open.extend(group.items.iter().map(|tree| (tree, is_in_runtime)));
                continue;
            }
            UseTree::Name(leaf) => (&leaf.ident, &leaf.ident),
            UseTree::Rename(leaf) => (&leaf.ident, &leaf.rename),
            UseTree::Glob(_) => {
                needs_allow |= is_in_runtime;
                continue;
            }
        };
        if is_in_runtime && item == "Lexer" && name != "_" {
            users.push(parse_quote!(#(#conditions)* const _: () = { type _Imported<'s, T> = #name<'s, T>; };));
        } else {
            needs_allow |= item == "Lexer" || item == "lexgen" || is_in_runtime && item == "self";
        }
    }
    if needs_allow {
        import.attrs.push(parse_quote!(#[allow(unused_imports)]));
    }
    [Item::Use(import)].into_iter().chain(users).collect()
}
