//! Finds the items that derive `Lexer`, and does to them what rustc would.

use lexgen_core::reading::syntax::ATTRIBUTES;
use lexgen_core::support::diagnostic::Diagnostic;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, DeriveInput, Item, Meta, Path, Stmt, Token, parse_quote};

use crate::cfg::{self, Cfg};

/// An item that derives `Lexer`, as the derive would get it.
pub struct Declaration {
    /// Its name, after those of the modules around it.
    pub path: String,
    pub input: DeriveInput,
}

struct Replacer<'a> {
    cfg: &'a Cfg,
    derive: &'a mut dyn FnMut(Declaration) -> Vec<Item>,
    modules: Vec<String>,
    diagnostics: Vec<Diagnostic>,
}

/// Takes the derive and its attributes off each such item, and puts what `derive` gives after it.
pub fn replace_derives(
    file: &mut syn::File,
    cfg: &Cfg,
    derive: &mut dyn FnMut(Declaration) -> Vec<Item>,
) -> Vec<Diagnostic> {
    let mut replacer = Replacer { cfg, derive, modules: Vec::new(), diagnostics: Vec::new() };
    replacer.replace_in(&mut file.items);
    replacer.diagnostics
}

fn is_own(attribute: &Attribute) -> bool {
    ATTRIBUTES.iter().any(|name| attribute.path().is_ident(name))
}

fn mentions(tokens: TokenStream, names: &[&str]) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => names.iter().any(|name| ident == name),
        TokenTree::Group(group) => mentions(group.stream(), names),
        _ => false,
    })
}

/// Removes `Lexer` from the derives, and tells whether it was there.
fn take_derive(attributes: &mut Vec<Attribute>) -> bool {
    let mut was_there = false;
    attributes.retain_mut(|attribute| {
        let list = attribute.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated);
        let Some(list) = list.ok().filter(|_| attribute.path().is_ident("derive")) else {
            return true;
        };
        let is_lexer = |path: &Path| path.segments.last().is_some_and(|last| last.ident == "Lexer");
        let (own, others): (Vec<_>, Vec<_>) = list.into_iter().partition(is_lexer);
        was_there |= !own.is_empty();
        *attribute = parse_quote!(#[derive(#(#others),*)]);
        !others.is_empty()
    });
    was_there
}

impl Replacer<'_> {
    fn replace_in(&mut self, items: &mut Vec<Item>) {
        for mut item in std::mem::take(items) {
            let generated = self.replace(&mut item);
            items.push(item);
            items.extend(generated);
        }
    }

    fn replace(&mut self, item: &mut Item) -> Vec<Item> {
        self.visit_item_mut(item);
        let attributes = match item {
            Item::Enum(item) => &mut item.attrs,
            Item::Struct(item) => &mut item.attrs,
            Item::Union(item) => &mut item.attrs,
            _ => return Vec::new(),
        };
        self.unwrap_cfg_attrs(attributes, &["Lexer"]);
        if !take_derive(attributes) {
            return Vec::new();
        }
        self.unwrap_cfg_attrs(attributes, &ATTRIBUTES);
        let conditions: Vec<Attribute> = attributes
            .iter()
            .filter(|attribute| attribute.path().is_ident("cfg"))
            .cloned()
            .collect();
        let input: DeriveInput = match item {
            Item::Enum(item) => {
                self.drop_disabled_variants(item);
                let input = item.clone().into();
                item.attrs.retain(|attribute| !is_own(attribute));
                for variant in &mut item.variants {
                    variant.attrs.retain(|attribute| !is_own(attribute));
                }
                input
            }
            other => parse_quote!(#other),
        };
        let path = self.modules.iter().map(|module| format!("{module}::")).collect::<String>();
        let path = format!("{path}{}", input.ident);
        let generated = (self.derive)(Declaration { path, input });
        generated.into_iter().map(|item| with_attributes(&conditions, item)).collect()
    }

    fn drop_disabled_variants(&mut self, item: &mut syn::ItemEnum) {
        for mut variant in std::mem::take(&mut item.variants) {
            self.unwrap_cfg_attrs(&mut variant.attrs, &[&ATTRIBUTES[..], &["cfg"]].concat());
            let conditions =
                variant.attrs.extract_if(.., |attribute| attribute.path().is_ident("cfg"));
            let answers: Vec<_> = conditions
                .map(|attribute| {
                    attribute.parse_args_with(|input: ParseStream| self.cfg.holds(input))
                })
                .collect();
            if answers.into_iter().all(|answer| self.report(answer).unwrap_or(false)) {
                item.variants.push(variant);
            }
        }
    }

    /// Settles each `cfg_attr` that mentions one of `names`. The others are left to rustc.
    fn unwrap_cfg_attrs(&mut self, attributes: &mut Vec<Attribute>, names: &[&str]) {
        for attribute in std::mem::take(attributes) {
            if !attribute.path().is_ident("cfg_attr")
                || !mentions(attribute.to_token_stream(), names)
            {
                attributes.push(attribute);
                continue;
            }
            let metas = attribute.parse_args_with(|input: ParseStream| {
                let holds = self.cfg.holds(input)?;
                input.parse::<Token![,]>()?;
                let metas = Punctuated::<Meta, Token![,]>::parse_terminated(input)?;
                Ok(if holds { metas } else { Punctuated::new() })
            });
            let metas = self.report(metas).into_iter().flatten();
            let mut inner = metas.map(|meta| Attribute { meta, ..attribute.clone() }).collect();
            self.unwrap_cfg_attrs(&mut inner, names);
            attributes.extend(inner);
        }
    }

    fn report<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.diagnostics.push(cfg::mistake(&error))).ok()
    }
}

pub(crate) fn with_attributes(attributes: &[Attribute], item: Item) -> Item {
    if attributes.is_empty() { item } else { parse_quote!(#(#attributes)* #item) }
}

impl VisitMut for Replacer<'_> {
    fn visit_item_mod_mut(&mut self, module: &mut syn::ItemMod) {
        if let Some((_, items)) = &mut module.content {
            self.modules.push(module.ident.to_string());
            self.replace_in(items);
            self.modules.pop();
        }
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        for mut statement in std::mem::take(&mut block.stmts) {
            let mut generated = Vec::new();
            match &mut statement {
                Stmt::Item(item) => generated = self.replace(item),
                other => visit_mut::visit_stmt_mut(self, other),
            }
            block.stmts.push(statement);
            block.stmts.extend(generated.into_iter().map(Stmt::Item));
        }
    }

    fn visit_item_use_mut(&mut self, import: &mut syn::ItemUse) {
        // It may have been there for the derive alone.
        if mentions(import.tree.to_token_stream(), &["Lexer", "lexgen"]) {
            import.attrs.push(parse_quote!(#[allow(unused_imports)]));
        }
    }
}
