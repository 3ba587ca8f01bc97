//! The generic parameters of the generated impls.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{GenericParam, Lifetime, TypeParamBound};

use super::positions::Syntax;
use super::scopes::{has_label, is_label};
use super::type_arguments::{Argument, Arguments};
use crate::reading::grammar::{Grammar, SourceLifetime, TypeArgument};
use crate::support::gather::{Collection, Gather};
use crate::support::tokens::{before, is_punct, mentions, refilled};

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
    pub arguments: Arguments,
    /// The types that stay generic, and `Self`, which may hold any.
    open: Vec<Ident>,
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
        let is_source = |lifetime: &str, _| is_implicit || lifetime == "_";
        let is_open =
            |name: &&Ident| options.type_arguments.iter().all(|it| it.parameter != **name);
        let mut open =
            Vec::of(generics.type_params().map(|param| &param.ident).filter(is_open).cloned());
        let lifetimes = generics.lifetimes().map(|param| &param.lifetime);
        let lifetimes = Vec::of(lifetimes.chain(own.is_none().then_some(&source)));
        let argument = |TypeArgument { parameter, value }: &TypeArgument| {
            let value = with_lifetime(value.clone(), &source, &is_source, true);
            let constants = generics.const_params().map(|param| &param.ident);
            let has_alias = grammar
                .callbacks()
                .any(|callback| mentions(callback.code(), parameter))
                && value.clone().into_iter().next().is_some_and(|it| *parameter != it.to_string())
                && !open.iter().chain(constants).any(|name| mentions(value.clone(), name));
            let used = lifetimes.iter().filter(|lifetime| mentions(value.clone(), &lifetime.ident));
            let alias = has_alias.then(|| used.copied().cloned().gather());
            Argument {
                parameter: parameter.clone(),
                bounds: bounds_of(generics, parameter),
                value,
                alias,
            }
        };
        let given = Arguments::new(options.type_arguments.iter().map(argument).gather());
        let substitute = |tokens| given.spell_out(tokens, Syntax::Signature);

        let mut parameters = Vec::of(own.is_none().then(|| source.to_token_stream()));
        let mut arguments = Vec::new();
        for parameter in &generics.params {
            match parameter {
                GenericParam::Lifetime(param) => {
                    parameters.push(param.to_token_stream());
                    arguments.push(param.lifetime.to_token_stream());
                }
                GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => {
                    let argument = given.all.iter().find(|it| it.parameter == *ident);
                    parameters
                        .add_all(argument.is_none().then(|| substitute(quote!(#ident: #bounds))));
                    arguments.push(argument.map_or(quote!(#ident), |it| it.value.clone()));
                }
                GenericParam::Const(syn::ConstParam { ident, ty, .. }) => {
                    parameters.push(quote!(const #ident: #ty));
                    arguments.push(ident.to_token_stream());
                }
            }
        }
        let where_clause = substitute(generics.where_clause.to_token_stream());
        let rest = parameters.get(1..).unwrap_or_default();
        let is_needed = own.is_some()
            || mentions(quote!(#(#rest)* #(#arguments)* #where_clause), &source.ident);
        let (name, needed) = (&grammar.name, if is_needed { &parameters[..] } else { rest });
        let [needed, parameters, arguments] = [needed, &parameters, &arguments]
            .map(|list| (!list.is_empty()).then(|| quote!(<#(#list),*>)));
        open.add_all((!generics.params.is_empty()).then(|| format_ident!("Self")));
        Self {
            short_head: quote!(impl #needed),
            head: quote!(impl #parameters),
            token: quote!(#name #arguments),
            where_clause,
            renames_s: own.is_some() && !is_declared("s"),
            open,
            arguments: given,
            source,
        }
    }

    /// Whether a type argument of `adopted` may borrow. An impl can demand `'static` of one, and no search for
    /// a method sees that. It stands in `depth` angle brackets.
    pub fn has_borrowing_argument(&self, adopted: TokenStream, mut depth: usize) -> bool {
        let tokens = Vec::of(adopted);
        tokens.iter().enumerate().any(|(at, token)| {
            let is_arrow = is_punct(before(&tokens, at, 1), "-");
            depth += usize::from(is_punct(Some(token), "<"));
            depth = depth.saturating_sub(usize::from(is_punct(Some(token), ">") && !is_arrow));
            let is_own_lifetime = depth == 1 && is_punct(before(&tokens, at, 2), "<,");
            match token {
                // A macro may give any type.
                TokenTree::Ident(_) if is_punct(tokens.get(at + 1), "!") => true,
                // Inside an argument, brackets hold none of the type's own lifetimes.
                TokenTree::Group(group) => {
                    self.has_borrowing_argument(group.stream(), depth + usize::from(depth > 0))
                }
                TokenTree::Ident(name) if depth > 0 => {
                    match is_punct(before(&tokens, at, 1), "'") {
                        true => name != "static" && !is_own_lifetime,
                        false => self.open.contains(name),
                    }
                }
                _ => false,
            }
        })
    }

    /// The type of a function that gives `adopted` with any lifetime. With an open parameter, which may not
    /// live that long, it keeps its own.
    pub fn with_any_lifetime(&self, adopted: &TokenStream) -> TokenStream {
        let any = Lifetime::new("'__any", Span::call_site());
        let is_closed = !self.open.iter().any(|name| mentions(adopted.clone(), name));
        let is_source = |name: &str, _| is_closed && self.source.ident == name;
        let result = with_lifetime(adopted.clone(), &any, &is_source, false);
        match mentions(result.clone(), &any.ident) {
            true => quote!(for<#any> fn(&#any ()) -> #result),
            false => quote!(fn(&()) -> #result),
        }
    }

    /// A type or callback of the user's, fit to stand in the impls. No scope can give one lifetime two
    /// names. A tick also marks a label, and two labels must stay two.
    pub fn adopt(&self, tokens: &TokenStream, syntax: Syntax) -> TokenStream {
        let has_both_labels =
            || has_label(tokens, "s") && has_label(tokens, &self.source.ident.to_string());
        let is_source = |name: &str, is_label| name == "s" && !(is_label && has_both_labels());
        let tokens = match self.renames_s {
            true => with_lifetime(tokens.clone(), &self.source, &is_source, false),
            false => tokens.clone(),
        };
        if self.arguments.all.is_empty() {
            tokens
        } else {
            self.arguments.spell_out(tokens, syntax)
        }
    }
}

/// Puts `source` in place of the lifetimes that `is_source`, which is told a name and whether it is
/// a label, and with `fill` after each bare `&`.
fn with_lifetime(
    tokens: TokenStream,
    source: &Lifetime,
    is_source: &dyn Fn(&str, bool) -> bool,
    fill: bool,
) -> TokenStream {
    let (tokens, mut result, mut at) = (Vec::of(tokens), TokenStream::new(), 0);
    while let Some(token) = tokens.get(at) {
        let next = tokens.get(at + 1);
        if is_punct(Some(token), "'")
            && next.is_some_and(|name| is_source(&name.to_string(), is_label(&tokens, at)))
        {
            source.to_tokens(&mut result);
            at += 1;
        } else if let TokenTree::Group(group) = token {
            result
                .add_all([refilled(group, with_lifetime(group.stream(), source, is_source, fill))]);
        } else {
            token.to_tokens(&mut result);
            if fill && is_punct(Some(token), "&") && !is_punct(next, "'") {
                source.to_tokens(&mut result);
            }
        }
        at += 1;
    }
    result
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
        .gather()
}
