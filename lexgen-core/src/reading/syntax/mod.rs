//! Reads an annotated enum into a [`Grammar`], and collects every mistake on the way.
//!
//! A rule with a mistake is left out, so that later stages report nothing that follows from it.

mod arguments;
mod generics;
mod grouping;
mod mistakes;
mod options;
mod reader;
mod rule;
mod split;

use rustc_hash::FxHashMap;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Fields};

use crate::reading::grammar::*;
use crate::support::diagnostic::Diagnostic;
use mistakes::{fail, set_once, unknown};
use reader::Reader;
use rule::RuleKind;

/// The attributes that belong to the derive.
pub const ATTRIBUTES: [&str; 5] = ["lexer", "token", "regex", "end", "fallback"];

pub fn read(input: &DeriveInput, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
    let grammar = Grammar {
        name: input.ident.clone(),
        visibility: input.vis.clone(),
        generics: input.generics.clone(),
        variants: Default::default(),
        rules: Default::default(),
        actions: Default::default(),
        modes: [Mode::default()].into_iter().collect(),
        subpatterns: Vec::new(),
        options: Options::default(),
    };
    let mut reader = Reader { grammar, diagnostics, action_ids: FxHashMap::default() };
    reader.read_enum_attributes(&input.attrs);
    generics::check(&reader.grammar, reader.diagnostics);
    match &input.data {
        Data::Enum(data) => data.variants.iter().for_each(|variant| reader.read_variant(variant)),
        Data::Struct(_) | Data::Union(_) => reader.diagnostics.push(Diagnostic::error(
            input.ident.span(),
            format!("`{}` is not an enum, so it cannot derive `Lexer`", input.ident),
            "declare an enum with one variant for each kind of token",
        )),
    }
    reader.grammar
}

impl Reader<'_> {
    fn read_enum_attributes(&mut self, attributes: &[Attribute]) {
        for attribute in attributes.iter().filter(|attribute| RuleKind::of(attribute).is_some()) {
            let help = "move it to a variant; for a rule without one, use `#[lexer(skip ...)]`";
            self.report::<()>(fail(
                attribute.path().span(),
                "this attribute belongs on a variant",
                help,
            ));
        }
        let arguments = self.lexer_arguments(attributes);
        self.read_options(&arguments);
    }

    fn read_variant(&mut self, variant: &syn::Variant) {
        let shape = match &variant.fields {
            Fields::Unit => Shape::Unit,
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {
                Shape::Payload(fields.unnamed[0].ty.span())
            }
            _ => Shape::Other,
        };
        let mut display = None;
        for argument in self.lexer_arguments(&variant.attrs) {
            let result = argument.name().and_then(|name| match &*name.to_string() {
                "display" => set_once(&mut display, argument.string()?.value(), name),
                _ => unknown("option of a variant", name, &["display"]),
            });
            self.report(result);
        }
        let id = self.grammar.variants.push(Variant {
            name: variant.ident.clone(),
            shape,
            display,
            is_skipped: false,
        });

        let mut has_rules = false;
        for attribute in &variant.attrs {
            let Some(kind) = RuleKind::of(attribute) else { continue };
            has_rules = true;
            if let Some(arguments) = self.report(arguments::of(attribute)) {
                self.read_rule(kind, attribute.path().span(), &arguments, Some(id));
            }
        }
        if has_rules && matches!(shape, Shape::Other) {
            self.diagnostics.push(shape_error(variant));
        }
        for attribute in variant.fields.iter().flat_map(|field| &field.attrs) {
            if ATTRIBUTES.iter().any(|name| attribute.path().is_ident(name)) {
                let (span, help) = (attribute.path().span(), "move it before the variant's name");
                self.report::<()>(fail(span, "this attribute does not work on a field", help));
            }
        }
    }
}

fn shape_error(variant: &syn::Variant) -> Diagnostic {
    let name = &variant.ident;
    let (fault, help) = match (&variant.fields, variant.fields.len()) {
        (_, 0) => {
            ("empty brackets".to_owned(), format!("write `{name}` alone, or give it one field"))
        }
        (Fields::Named(_), _) => {
            ("named fields".to_owned(), format!("give it one unnamed field: `{name}(T)`"))
        }
        (_, count) => (
            format!("{count} fields"),
            format!("put them in one tuple or struct: `{name}((A, B))`"),
        ),
    };
    let message = format!("`{name}` has {fault}, but a token holds one unnamed field or none");
    Diagnostic::error(name.span(), message, help)
}
