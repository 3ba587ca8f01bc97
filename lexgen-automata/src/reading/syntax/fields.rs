//! What a variant holds, and which groups its rules must have for that.

use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Fields, GenericArgument, Ident, PathArguments, Type};

use crate::reading::grammar::*;
use crate::support::diagnostic::Diagnostic;
use crate::support::gather::Gather;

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
                let ty = resolved(&field.ty, options);
                let (written, type_name) = (written_type(&ty), standard_name(&ty));
                Some(Field {
                    name: field.ident.clone()?,
                    type_span: field.ty.span(),
                    type_name,
                    written,
                })
            };
            Shape::Named(fields.named.iter().filter_map(field).gather())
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

pub fn written_type(ty: &Type) -> WrittenType {
    let Type::Path(path) = bare(ty) else { return WrittenType::Other };
    match path.path.segments.last() {
        Some(last) if last.ident == "Option" => WrittenType::Option,
        Some(last) if last.ident == "bool" => WrittenType::Bool,
        _ => WrittenType::Other,
    }
}

pub fn payload_name(variant: &syn::Variant, options: &Options) -> Option<Ident> {
    let Fields::Unnamed(fields) = &variant.fields else { return None };
    standard_name(&resolved(&fields.unnamed.first()?.ty, options))
}

fn standard_name(ty: &Type) -> Option<Ident> {
    let Type::Path(syn::TypePath { qself: None, path, .. }) = bare(ty) else { return None };
    let (first, last) = (path.segments.first()?, path.segments.last()?);
    (path.segments.len() == 1 || first.ident == "std" || first.ident == "core").then_some(())?;
    match &last.arguments {
        PathArguments::None => Some(last.ident.clone()),
        PathArguments::AngleBracketed(list)
            if last.ident == "Option" || last.ident == "NonZero" =>
        {
            let GenericArgument::Type(inner) = list.args.first()? else { return None };
            standard_name(inner)
        }
        _ => None,
    }
}

/// The groups that an action's fields and parameters take from its pattern.
pub fn groups_of(action: &Action, grammar: &Grammar) -> Vec<GroupUse> {
    const HELP: &str =
        "put its type in `Option<...>`, or make it `bool` to tell whether it took part";
    let fields = match action.variant.map(|variant| &grammar.variants[variant].shape) {
        Some(Shape::Named(fields)) => &fields[..],
        _ => &[],
    };
    let parameters = action.callback.iter().flat_map(|callback| &callback.parameters);
    let names = (fields.iter().map(|field| (&field.name, field.written)))
        .chain(parameters.map(|parameter| (&parameter.name, parameter.written)));
    names
        .map(|(name, written)| GroupUse {
            name: name.unraw().to_string(),
            span: name.span(),
            absence_help: (written == WrittenType::Other).then_some(HELP),
        })
        .filter(|group| action.body.is_none() || group.name != BODY)
        .gather()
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
