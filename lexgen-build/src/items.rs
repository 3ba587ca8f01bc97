//! Finds the items that derive `Lexer`, and does to them what rustc would.

use lexgen_core::reading::syntax::ATTRIBUTES;
use lexgen_core::support::diagnostic::Diagnostic;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, DeriveInput, Fields, Ident, Item, Meta, Path, Stmt, Token, parse_quote};

use crate::cfg::{Cfg, Doubt, is_enabled, unwrap_cfg_attrs};
use crate::imports::{keep_used, names_of_derive};

/// Each option that only rustc knows can double the lexers of an enum.
const MAX_CASES: usize = 64;

/// An item that derives `Lexer`, as the derive would get it.
pub struct Declaration {
    /// Its name, after those of the modules around it.
    pub path: String,
    pub input: DeriveInput,
    /// It is one of several cases, of which rustc picks one.
    pub is_conditional: bool,
}

struct Replacer<'a> {
    cfg: &'a Cfg,
    derive: &'a mut dyn FnMut(Declaration) -> Vec<Item>,
    derive_names: Vec<Ident>,
    modules: Vec<String>,
    diagnostics: Vec<Diagnostic>,
}

/// Takes the derive and its attributes off each such item, and puts what `derive` gives after it.
pub fn replace_derives(
    file: &mut syn::File,
    cfg: &Cfg,
    derive: &mut dyn FnMut(Declaration) -> Vec<Item>,
) -> Vec<Diagnostic> {
    let derive_names = names_of_derive(file);
    let mut replacer =
        Replacer { cfg, derive, derive_names, modules: Vec::new(), diagnostics: Vec::new() };
    replacer.replace_in(&mut file.items);
    replacer.diagnostics
}

fn is_own(meta: &Meta) -> bool {
    ATTRIBUTES.iter().any(|name| meta.path().is_ident(name))
}

fn is_own_or_cfg(meta: &Meta) -> bool {
    is_own(meta) || meta.path().is_ident("cfg")
}

fn attributes_of(item: &mut Item) -> Option<&mut Vec<Attribute>> {
    match item {
        Item::Enum(item) => Some(&mut item.attrs),
        Item::Struct(item) => Some(&mut item.attrs),
        Item::Union(item) => Some(&mut item.attrs),
        _ => None,
    }
}

impl Replacer<'_> {
    fn replace_in(&mut self, items: &mut Vec<Item>) {
        *items = std::mem::take(items).into_iter().flat_map(|item| self.replace(item)).collect();
    }

    fn replace(&mut self, mut item: Item) -> Vec<Item> {
        self.visit_item_mut(&mut item);
        if let Item::Use(import) = item {
            return keep_used(import);
        }
        if attributes_of(&mut item).is_none() {
            return vec![item];
        }
        let (mut open, mut cases) = (vec![self.cfg.clone()], Vec::new());
        while let Some(cfg) = open.pop() {
            let mut case = item.clone();
            let (span, message) = match self.settle(&cfg, &mut case) {
                Ok(input) => {
                    cases.push((cfg.guard(), case, input));
                    continue;
                }
                Err(Doubt::Unknown(setting, _)) if cases.len() + open.len() + 2 <= MAX_CASES => {
                    open.extend([false, true].map(|holds| cfg.assuming(setting.clone(), holds)));
                    continue;
                }
                Err(Doubt::Unknown(_, span)) => (
                    span,
                    format!(
                        "the options that a build script cannot see make over {MAX_CASES} lexers of this enum"
                    ),
                ),
                Err(Doubt::Mistake(error)) => (error.span(), error.to_string()),
            };
            let help = "test features or the target here, or use `#[derive(Lexer)]` without a build script";
            self.diagnostics.push(Diagnostic::error(span, message, help));
            return vec![item];
        }
        cases
            .into_iter()
            .flat_map(|(guard, case, input)| self.generate(guard, case, input))
            .collect()
    }

    /// `item` and its lexer, each under `guard`.
    fn generate(
        &mut self,
        guard: Option<Attribute>,
        item: Item,
        input: Option<DeriveInput>,
    ) -> Vec<Item> {
        let mut items = vec![item];
        if let Some(input) = input {
            let conditions =
                input.attrs.iter().filter(|attribute| attribute.path().is_ident("cfg"));
            let conditions = Vec::from_iter(conditions.cloned());
            let modules =
                String::from_iter(self.modules.iter().map(|module| format!("{module}::")));
            let (path, is_conditional) = (format!("{modules}{}", input.ident), guard.is_some());
            let generated = (self.derive)(Declaration { path, input, is_conditional });
            items.extend(generated.into_iter().map(|item| with_attributes(&conditions, item)));
        }
        items.into_iter().map(|item| with_attributes(guard.as_slice(), item)).collect()
    }

    /// Applies `cfg` to `item`. If it derives `Lexer`, takes that off, and gives what the derive would get.
    fn settle(&self, cfg: &Cfg, item: &mut Item) -> Result<Option<DeriveInput>, Doubt> {
        let Some(attributes) = attributes_of(item) else { return Ok(None) };
        unwrap_cfg_attrs(cfg, attributes, &|meta| self.other_derives(meta).is_some())?;
        let mut derives_lexer = false;
        attributes.retain_mut(|attribute| {
            let Some(others) = self.other_derives(&attribute.meta) else { return true };
            (*attribute, derives_lexer) = (parse_quote!(#[derive(#(#others),*)]), true);
            !others.is_empty()
        });
        if !derives_lexer {
            return Ok(None);
        }
        unwrap_cfg_attrs(cfg, attributes, &is_own_or_cfg)?;
        let Item::Enum(item) = item else { return Ok(Some(parse_quote!(#item))) };
        retain_enabled(cfg, &mut item.variants, |variant| &mut variant.attrs)?;
        for variant in &mut item.variants {
            match &mut variant.fields {
                Fields::Named(fields) => {
                    retain_enabled(cfg, &mut fields.named, |field| &mut field.attrs)?
                }
                Fields::Unnamed(fields) => {
                    retain_enabled(cfg, &mut fields.unnamed, |field| &mut field.attrs)?
                }
                Fields::Unit => {}
            }
        }
        let input = item.clone().into();
        for attributes in
            item.variants.iter_mut().map(|variant| &mut variant.attrs).chain([&mut item.attrs])
        {
            attributes.retain(|attribute| !is_own(&attribute.meta));
        }
        Ok(Some(input))
    }

    /// If `meta` derives `Lexer`, what else it derives.
    fn other_derives(&self, meta: &Meta) -> Option<Vec<Path>> {
        let list = meta.require_list().ok().filter(|list| list.path.is_ident("derive"))?;
        let paths = list.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated).ok()?;
        let is_lexer = |path: &Path| {
            path.segments.last().is_some_and(|last| self.derive_names.contains(&last.ident))
        };
        let (own, others): (Vec<_>, Vec<_>) = paths.into_iter().partition(is_lexer);
        (!own.is_empty()).then_some(others)
    }
}

fn retain_enabled<T>(
    cfg: &Cfg,
    parts: &mut Punctuated<T, Token![,]>,
    attributes: fn(&mut T) -> &mut Vec<Attribute>,
) -> Result<(), Doubt> {
    for mut part in std::mem::take(parts) {
        unwrap_cfg_attrs(cfg, attributes(&mut part), &is_own_or_cfg)?;
        if is_enabled(cfg, attributes(&mut part))? {
            parts.push(part);
        }
    }
    Ok(())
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
        for statement in std::mem::take(&mut block.stmts) {
            match statement {
                Stmt::Item(item) => {
                    block.stmts.extend(self.replace(item).into_iter().map(Stmt::Item))
                }
                mut other => {
                    visit_mut::visit_stmt_mut(self, &mut other);
                    block.stmts.push(other);
                }
            }
        }
    }
}
