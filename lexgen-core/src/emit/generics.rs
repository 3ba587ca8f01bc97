//! The generic parameters of the generated impls.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Lifetime};

use crate::reading::grammar::{Grammar, SourceLifetime};

pub struct Signature {
    /// The lifetime of the source.
    pub source: Lifetime,
    /// `impl<...>`.
    pub head: TokenStream,
    /// The enum with its arguments.
    pub token: TokenStream,
    pub where_clause: TokenStream,
    /// `'s` in the user's types and callbacks means the source, though the enum calls it otherwise.
    renames_s: bool,
}

impl Signature {
    pub fn new(grammar: &Grammar) -> Self {
        let (generics, options) = (&grammar.generics, &grammar.options);
        let is_declared =
            |name: &str| generics.lifetimes().any(|param| param.lifetime.ident == name);
        let mut declared = generics.lifetimes().map(|param| param.lifetime.clone());
        let own = match &options.lifetime {
            SourceLifetime::Implicit => declared.next(),
            SourceLifetime::Named(named) => declared.find(|lifetime| lifetime == named),
            SourceLifetime::Separate => None,
        };
        let fresh = if is_declared("s") { "'__source" } else { "'s" };
        let source = own.clone().unwrap_or(Lifetime::new(fresh, Span::call_site()));

        let is_implicit = matches!(options.lifetime, SourceLifetime::Implicit);
        let argument_for = |name: &proc_macro2::Ident| {
            let argument =
                options.type_arguments.iter().find(|argument| argument.parameter == *name)?;
            let is_source = |lifetime: &str| is_implicit || lifetime == "_";
            Some(with_lifetime(argument.value.clone(), &source, &is_source, true))
        };
        let substitute = |tokens: TokenStream| replace_names(tokens, &argument_for);

        let mut parameters = Vec::from_iter(own.is_none().then(|| source.to_token_stream()));
        let mut arguments = Vec::new();
        for parameter in &generics.params {
            match parameter {
                GenericParam::Lifetime(param) => {
                    parameters.push(param.to_token_stream());
                    arguments.push(param.lifetime.to_token_stream());
                }
                GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => {
                    let argument = argument_for(ident);
                    parameters
                        .extend(argument.is_none().then(|| substitute(quote!(#ident: #bounds))));
                    arguments.push(argument.unwrap_or(ident.to_token_stream()));
                }
                GenericParam::Const(syn::ConstParam { ident, ty, .. }) => {
                    parameters.push(quote!(const #ident: #ty));
                    arguments.push(ident.to_token_stream());
                }
            }
        }
        let name = &grammar.name;
        Self {
            head: quote!(impl<#(#parameters),*>),
            token: if arguments.is_empty() {
                quote!(#name)
            } else {
                quote!(#name<#(#arguments),*>)
            },
            where_clause: substitute(generics.where_clause.to_token_stream()),
            renames_s: own.is_some() && !is_declared("s"),
            source,
        }
    }

    pub fn projections(&self) -> TokenStream {
        TokenStream::new()
    }

    /// A type or callback of the user's, fit to stand in the impls.
    pub fn adopt(&self, tokens: &TokenStream) -> TokenStream {
        match self.renames_s {
            true => with_lifetime(tokens.clone(), &self.source, &|name| name == "s", false),
            false => tokens.clone(),
        }
    }
}

fn map_group(group: &Group, map: impl FnOnce(TokenStream) -> TokenStream) -> TokenTree {
    let mut mapped = Group::new(group.delimiter(), map(group.stream()));
    mapped.set_span(group.span());
    mapped.into()
}

/// Puts `source` in place of the lifetimes that `is_source`, and with `fill` after each bare `&`.
fn with_lifetime(
    tokens: TokenStream,
    source: &Lifetime,
    is_source: &dyn Fn(&str) -> bool,
    fill: bool,
) -> TokenStream {
    let is_punct = |token: Option<&TokenTree>, c| matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == c);
    let (mut result, mut tokens) = (TokenStream::new(), tokens.into_iter().peekable());
    while let Some(token) = tokens.next() {
        if is_punct(Some(&token), '\'')
            && tokens.next_if(|name| is_source(&name.to_string())).is_some()
        {
            source.to_tokens(&mut result);
        } else if let TokenTree::Group(group) = &token {
            result
                .extend([map_group(group, |inner| with_lifetime(inner, source, is_source, fill))]);
        } else {
            token.to_tokens(&mut result);
            if fill && is_punct(Some(&token), '&') && !is_punct(tokens.peek(), '\'') {
                source.to_tokens(&mut result);
            }
        }
    }
    result
}

fn replace_names(
    tokens: TokenStream,
    value_of: &dyn Fn(&proc_macro2::Ident) -> Option<TokenStream>,
) -> TokenStream {
    let replace = |token: TokenTree| match &token {
        TokenTree::Ident(name) => value_of(name).unwrap_or(token.into()),
        TokenTree::Group(group) => map_group(group, |inner| replace_names(inner, value_of)).into(),
        _ => token.into(),
    };
    tokens.into_iter().map(replace).collect()
}
