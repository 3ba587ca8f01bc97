//! The generic parameters of the generated impls.

use std::cell::RefCell;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{GenericParam, Lifetime, TypeParamBound};

use crate::reading::grammar::{Grammar, SourceLifetime, TypeArgument};

pub struct Signature {
    /// The lifetime of the source.
    pub source: Lifetime,
    /// `impl<...>`.
    pub head: TokenStream,
    /// The same, for a trait that does not name the source.
    pub short_head: TokenStream,
    /// The enum with its arguments.
    pub token: TokenStream,
    pub where_clause: TokenStream,
    /// `'s` in the user's types and callbacks means the source, though the enum calls it otherwise.
    renames_s: bool,
    arguments: Vec<Argument>,
    projections: RefCell<Vec<Projection>>,
}

/// `type T = ...`.
struct Argument {
    parameter: Ident,
    value: TokenStream,
    bounds: Vec<TypeParamBound>,
}

/// `T::Item`. With a type in place of `T`, Rust wants to be told which trait has the item. A helper
/// trait lets it find that out from the bounds.
struct Projection {
    /// An index into the arguments.
    parameter: usize,
    item: Ident,
    helper: Ident,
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
        let is_source = |lifetime: &str| is_implicit || lifetime == "_";
        let argument = |TypeArgument { parameter, value }: &TypeArgument| Argument {
            parameter: parameter.clone(),
            value: with_lifetime(value.clone(), &source, &is_source, true),
            bounds: bounds_of(generics, parameter),
        };
        let (head, short_head, token, where_clause, projections) = Default::default();
        let this = Self {
            arguments: options.type_arguments.iter().map(argument).collect(),
            renames_s: own.is_some() && !is_declared("s"),
            source: source.clone(),
            head,
            short_head,
            token,
            where_clause,
            projections,
        };
        let argument_for = |name: &Ident| {
            this.arguments
                .iter()
                .find(|argument| argument.parameter == *name)
                .map(|argument| argument.value.clone())
        };
        let substitute = |tokens| this.substitute(tokens);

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
        let where_clause = substitute(generics.where_clause.to_token_stream());
        let rest = parameters.get(1..).unwrap_or_default();
        let is_needed = own.is_some()
            || quote!(#(#rest)* #(#arguments)* #where_clause)
                .to_string()
                .contains(&source.to_string());
        let needed = if is_needed { &parameters[..] } else { rest };
        Self {
            short_head: if needed.is_empty() { quote!(impl) } else { quote!(impl<#(#needed),*>) },
            head: quote!(impl<#(#parameters),*>),
            token: if arguments.is_empty() {
                quote!(#name)
            } else {
                quote!(#name<#(#arguments),*>)
            },
            where_clause,
            ..this
        }
    }

    /// The helpers that `adopt` has named.
    pub fn projections(&self) -> TokenStream {
        let declare = |Projection { parameter, item, helper }: &Projection| {
            let bounds = &self.arguments[*parameter].bounds;
            quote! {
                pub trait #helper { type Item: ?::core::marker::Sized; }
                impl<__T: #(#bounds)+*> #helper for __T { type Item = __T::#item; }
            }
        };
        self.projections.borrow().iter().map(declare).collect()
    }

    /// Puts each argument in place of its parameter.
    fn substitute(&self, tokens: TokenStream) -> TokenStream {
        let tokens = Vec::from_iter(tokens);
        let is_punct =
            |at: usize, c| matches!(tokens.get(at), Some(TokenTree::Punct(p)) if p.as_char() == c);
        let (mut result, mut at) = (TokenStream::new(), 0);
        while let Some(token) = tokens.get(at) {
            let is_member = at > 0
                && (is_punct(at - 1, '.') && !is_punct(at.wrapping_sub(2), '.')
                    || is_punct(at - 1, '\''))
                || at > 1 && is_punct(at - 1, ':') && is_punct(at - 2, ':');
            let is_called = |at: usize| matches!(tokens.get(at + 1), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis);
            let parameter = self.arguments.iter().position(|argument| {
                matches!(token, TokenTree::Ident(name) if *name == argument.parameter)
                    && !is_member
                    && !is_called(at)
            });
            let item =
                tokens.get(at + 3).filter(|_| is_punct(at + 1, ':') && is_punct(at + 2, ':'));
            result.extend(
                match (token, parameter.map(|index| (index, &self.arguments[index])), item) {
                    (TokenTree::Group(group), ..) => {
                        map_group(group, |inner| self.substitute(inner)).into()
                    }
                    (_, None, _) => token.to_token_stream(),
                    (
                        _,
                        Some((index, Argument { value, bounds, .. })),
                        Some(TokenTree::Ident(item)),
                    ) if is_type_name(item) && !bounds.is_empty() && !is_called(at + 3) => {
                        at += 3;
                        let helper = self.helper_for(index, item);
                        quote!(<#value as #helper>::Item)
                    }
                    (_, Some((_, Argument { value, .. })), Some(_)) => quote!(<#value>),
                    (_, Some((_, argument)), None) => argument.value.clone(),
                },
            );
            at += 1;
        }
        result
    }

    fn helper_for(&self, parameter: usize, item: &Ident) -> Ident {
        let helper = format_ident!("__{}Of{}", item, self.arguments[parameter].parameter);
        let mut projections = self.projections.borrow_mut();
        if projections.iter().all(|known| known.helper != helper) {
            projections.push(Projection { parameter, item: item.clone(), helper: helper.clone() });
        }
        helper
    }

    /// A type or callback of the user's, fit to stand in the impls.
    pub fn adopt(&self, tokens: &TokenStream) -> TokenStream {
        let tokens = match self.renames_s {
            true => with_lifetime(tokens.clone(), &self.source, &|name| name == "s", false),
            false => tokens.clone(),
        };
        if self.arguments.is_empty() { tokens } else { self.substitute(tokens) }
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

/// Unlike the name of a constant or a function.
fn is_type_name(name: &Ident) -> bool {
    let name = name.to_string();
    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
}

/// The traits that the enum's generics demand of `parameter`.
fn bounds_of(generics: &syn::Generics, parameter: &Ident) -> Vec<TypeParamBound> {
    let inline =
        generics.type_params().filter(|param| param.ident == *parameter).map(|param| &param.bounds);
    let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let later = predicates.filter_map(|predicate| match predicate {
        syn::WherePredicate::Type(bounded)
            if *parameter == bounded.bounded_ty.to_token_stream().to_string() =>
        {
            Some(&bounded.bounds)
        }
        _ => None,
    });
    inline
        .chain(later)
        .flatten()
        .filter(|bound| matches!(bound, TypeParamBound::Trait(_)))
        .cloned()
        .collect()
}
