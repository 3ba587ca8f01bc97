//! Reads an annotated enum into a [`Grammar`], and collects every mistake on the way.
//!
//! A rule with a mistake is left out, so that later stages report nothing that follows from it.

mod arguments;
mod body;
mod callback;
mod fields;
mod generics;
mod grouping;
mod indentation;
mod mistakes;
mod modes;
mod options;
mod reader;
mod rule;
mod split;

use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput};

use crate::reading::grammar::*;
use crate::support::diagnostic::Diagnostic;
use crate::support::gather::{Collection, Gather};
use crate::support::map::Map;
use crate::support::tokens::{is_punct, is_word};
use mistakes::{set_once, unknown};
use reader::Reader;
use rule::RuleKind;

/// The attributes that belong to the derive.
pub const ATTRIBUTES: [&str; 7] =
    ["lexer", "token", "regex", "end", "fallback", "indent", "dedent"];

pub fn read(input: &DeriveInput, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
    let grammar = Grammar {
        name: input.ident.clone(),
        visibility: input.vis.clone(),
        generics: input.generics.clone(),
        variants: Default::default(),
        rules: Default::default(),
        actions: Default::default(),
        modes: [Mode::default()].into_iter().gather(),
        first_mode: INITIAL,
        subpatterns: Vec::new(),
        indentation: None,
        options: Options::default(),
    };
    let mut reader = Reader { grammar, diagnostics, action_ids: Map::default() };
    reader.read_enum_attributes(&input.attrs);
    generics::check(&reader.grammar, reader.diagnostics);
    match &input.data {
        Data::Enum(data) => {
            data.variants.iter().for_each(|variant| reader.read_variant(variant));
            reader.inherit_ends();
            check_error_attributes(input, reader.diagnostics);
            let result = reader.read_indentation(&Vec::of(&data.variants));
            reader.report(result);
        }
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
        let help = "move it to a variant; for a rule without one, use `#[lexer(skip ...)]`";
        self.refuse(attributes, &ATTRIBUTES[1..], "this attribute belongs on a variant", help);
        let arguments = self.lexer_arguments(attributes);
        self.read_options(&arguments);
    }

    fn read_variant(&mut self, variant: &syn::Variant) {
        let shape = fields::shape_of(variant, &self.grammar.options);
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
            type_name: fields::payload_name(variant, &self.grammar.options),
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
        if has_rules && matches!(self.grammar.variants[id].shape, Shape::Other) {
            self.diagnostics.push(fields::shape_error(variant));
        }
        for field in &variant.fields {
            let help = "move it before the variant's name";
            self.refuse(&field.attrs, &ATTRIBUTES, "this attribute does not work on a field", help);
        }
    }

    /// Reports each of the `attributes` that has one of these `names`.
    fn refuse(&mut self, attributes: &[Attribute], names: &[&str], message: &str, help: &str) {
        for attribute in attributes.iter().filter(|attribute| is_one_of(attribute, names)) {
            self.diagnostics.push(Diagnostic::error(attribute.path().span(), message, help));
        }
    }
}

/// Each bare `#[error]`, which logos had up to 0.12.
pub fn error_attributes(input: &DeriveInput) -> impl Iterator<Item = &Attribute> {
    let variants = if let Data::Enum(data) = &input.data { Some(&data.variants) } else { None };
    let attributes = variants.into_iter().flatten().flat_map(|variant| &variant.attrs);
    attributes.filter(|it| matches!(&it.meta, syn::Meta::Path(path) if path.is_ident("error")))
}

/// It may belong to any derive that is not built in.
fn check_error_attributes(input: &DeriveInput, diagnostics: &mut Vec<Diagnostic>) {
    const KNOWN: [&str; 11] = [
        "lexgen",
        "Lexer",
        "Clone",
        "Copy",
        "Debug",
        "Default",
        "Eq",
        "Hash",
        "Ord",
        "PartialEq",
        "PartialOrd",
    ];
    let lists = input.attrs.iter().filter(|attribute| is_one_of(attribute, &["derive"]));
    let mut names =
        lists.flat_map(|list| list.meta.require_list()).flat_map(|it| it.tokens.clone());
    let is_sure = names.all(|name| is_word(Some(&name), &KNOWN) || is_punct(Some(&name), ",:"));
    let report = if is_sure { Diagnostic::error } else { Diagnostic::note };
    let help = "write `#[fallback]` to give unmatched text this variant, or remove it to get an `Err`; either way `next` gives a `Result`";
    diagnostics.add_all(error_attributes(input).map(|attribute| {
        report(attribute.path().span(), "`Lexer` has no attribute `#[error]`", help)
    }));
}

fn is_one_of(attribute: &Attribute, names: &[&str]) -> bool {
    names.iter().any(|name| attribute.path().is_ident(name))
}
