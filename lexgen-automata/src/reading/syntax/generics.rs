//! Checks `lifetime = ...` and `type T = ...` against the enum's generic parameters.

use crate::reading::grammar::{Grammar, SourceLifetime, TypeArgument};
use crate::support::diagnostic::{Diagnostic, suggest};
use crate::support::gather::Gather;

pub fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let lifetimes: Vec<_> = grammar.generics.lifetimes().map(|param| &param.lifetime).gather();
    match &grammar.options.lifetime {
        SourceLifetime::Implicit if lifetimes.len() > 1 => diagnostics.push(Diagnostic::error(
            lifetimes[1].ident.span(),
            "it is not clear which lifetime is that of the source",
            format!("add `#[lexer(lifetime = {})]`, or `#[lexer(lifetime = none)]`", lifetimes[0]),
        )),
        SourceLifetime::Named(lifetime) if !lifetimes.contains(&lifetime) => {
            diagnostics.push(Diagnostic::error(
                lifetime.ident.span(),
                format!("`{}` has no lifetime `{lifetime}`", grammar.name),
                "name one of its lifetime parameters, or `none`",
            ));
        }
        _ => {}
    }

    let types: Vec<String> =
        grammar.generics.type_params().map(|param| param.ident.to_string()).gather();
    for TypeArgument { parameter, .. } in &grammar.options.type_arguments {
        if !types.contains(&parameter.to_string()) {
            let help = suggest(&parameter.to_string(), &types);
            diagnostics.push(Diagnostic::error(
                parameter.span(),
                format!("`{}` has no type parameter `{parameter}`", grammar.name),
                help.unwrap_or("remove this option".to_owned()),
            ));
        }
    }
}
