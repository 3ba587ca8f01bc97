//! What a variant holds, and which groups its rules must have for that.

use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Fields, Type};

use crate::reading::grammar::*;
use crate::support::diagnostic::Diagnostic;

pub fn shape_of(variant: &syn::Variant, options: &Options) -> Shape {
    match &variant.fields {
        Fields::Unit => Shape::Unit,
        Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {
            let ty = &fields.unnamed[0].ty;
            match resolved(ty, options) {
                Type::Reference(_) | Type::Ptr(_) => Shape::Slice(ty.span()),
                _ => Shape::Value(ty.span()),
            }
        }
        Fields::Named(fields) if !fields.named.is_empty() => {
            let field = |field: &syn::Field| {
                let is_option = is_option(&resolved(&field.ty, options));
                Some(Field { name: field.ident.clone()?, type_span: field.ty.span(), is_option })
            };
            Shape::Named(fields.named.iter().filter_map(field).collect())
        }
        _ => Shape::Other,
    }
}

fn bare(mut ty: &Type) -> &Type {
    while let Type::Group(syn::TypeGroup { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }) =
        ty
    {
        ty = elem;
    }
    ty
}

/// With the value of `type T = ...` for `T`.
fn resolved(ty: &Type, options: &Options) -> Type {
    let is_for_it = |argument: &&TypeArgument| matches!(bare(ty), Type::Path(path) if path.path.is_ident(&argument.parameter));
    let argument = options.type_arguments.iter().find(is_for_it);
    let value = argument.and_then(|argument| syn::parse2(argument.value.clone()).ok());
    bare(value.as_ref().unwrap_or(ty)).clone()
}

pub fn is_option(ty: &Type) -> bool {
    matches!(bare(ty), Type::Path(path) if path.path.segments.last().is_some_and(|last| last.ident == "Option"))
}

/// The groups that an action's fields and parameters take from its pattern.
pub fn groups_of(action: &Action, grammar: &Grammar) -> Vec<GroupUse> {
    let fields = match action.variant.map(|variant| &grammar.variants[variant].shape) {
        Some(Shape::Named(fields)) => &fields[..],
        _ => &[],
    };
    let parameters = action.callback.iter().flat_map(|callback| &callback.parameters);
    let names = (fields.iter().map(|field| (&field.name, field.is_option)))
        .chain(parameters.map(|parameter| (&parameter.name, parameter.is_option != Some(false))));
    names
        .map(|(name, allows_absence)| GroupUse {
            name: name.unraw().to_string(),
            span: name.span(),
            allows_absence,
        })
        .filter(|group| action.until.is_none() || group.name != BODY)
        .collect()
}

pub fn shape_error(variant: &syn::Variant) -> Diagnostic {
    let name = &variant.ident;
    let (message, help) = match variant.fields.len() {
        0 => (
            format!("`{name}` has empty brackets"),
            format!("write `{name}` alone, or give it a field"),
        ),
        count => (
            format!("`{name}` has {count} fields without names"),
            format!(
                "name each after a group of the pattern, `{name} {{ a: A, b: B }}`, or let a callback fill one tuple, `{name}((A, B))`"
            ),
        ),
    };
    Diagnostic::error(name.span(), message, help)
}
