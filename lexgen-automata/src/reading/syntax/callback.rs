//! A callback, and the parameters through which a closure takes groups.

use proc_macro2::{Ident, TokenStream};
use syn::Token;
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;

use super::arguments::Argument;
use super::mistakes::{Parsed, fail};
use super::{fields, grouping, split};
use crate::reading::grammar::{Callback, Parameter, WrittenType};

pub fn read(argument: &Argument) -> Parsed<Callback> {
    let (tokens, span) = (argument.tokens(), argument.span());
    let closure = split::closure(tokens.clone());
    let is_closure = closure.is_some();
    let (tokens, others) = match closure {
        Some(closure) => (closure.with_first, closure.others),
        None if is_function(&tokens) => (tokens, Vec::new()),
        None => {
            let help = "write a function's path, or a closure: `|lexer| ...`";
            return fail(span, "expected a callback", help);
        }
    };
    let parameters = others.into_iter().map(parameter).collect::<Parsed<_>>()?;
    Ok(Callback { tokens: grouping::keep(tokens), span, is_closure, parameters })
}

fn is_function(tokens: &TokenStream) -> bool {
    syn::parse2(tokens.clone()).is_ok_and(|expr| !matches!(expr, syn::Expr::Lit(_)))
        && !tokens.to_string().starts_with('|')
}

/// For a callback that has no pattern.
pub fn without_groups(argument: &Argument) -> Parsed<Callback> {
    let callback = read(argument)?;
    match callback.parameters.first() {
        Some(extra) => fail(
            extra.name.span(),
            "there is no group to take here",
            "keep only the lexer: `|lexer| ...`",
        ),
        None => Ok(callback),
    }
}

fn parameter(tokens: TokenStream) -> Parsed<Parameter> {
    let parser = |input: ParseStream| {
        input.parse::<Option<Token![mut]>>()?;
        let name: Ident = input.parse()?;
        let ty = input.parse::<Option<Token![:]>>()?.map(|_| input.parse()).transpose()?;
        Ok(Parameter {
            name,
            tokens: tokens.clone(),
            written: ty.as_ref().map_or(WrittenType::Inferred, fields::written_type),
        })
    };
    parser.parse2(tokens.clone()).or_else(|_| {
        let help = "name it after a group of the pattern, as in `|lexer, digits| ...`";
        fail(tokens.span(), "a parameter after the first takes a group", help)
    })
}
