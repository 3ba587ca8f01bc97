//! What `type T = ...` means in the user's types and callbacks.
//!
//! In a callback, `T` gets its meaning from a `type` alias in scope, and the tokens stay as they are. An
//! alias cannot name a parameter that stays generic, nor an associated type as `T::Item`, nor leave out
//! a lifetime in an impl. Only there is `T` spelled out, and only where a type must stand.

use std::cell::RefCell;

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{Lifetime, TypeParamBound};

use crate::support::gather::{Collection, Gather};
use crate::support::tokens::{before, is_punct, is_word, refilled};

pub struct Argument {
    pub parameter: Ident,
    pub value: TokenStream,
    pub bounds: Vec<TypeParamBound>,
    /// The lifetimes in `value`, if it has an alias.
    pub alias: Option<Vec<Lifetime>>,
}

pub struct Arguments {
    pub all: Vec<Argument>,
    /// The items that the output needs at its top, each with its name.
    helpers: RefCell<Vec<(Ident, TokenStream)>>,
}

/// What some tokens are.
#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    /// A type or a bound outside the callbacks.
    Signature,
    Type,
    Expression,
    /// A block, or the fields of a struct.
    Braces,
}

impl Syntax {
    fn inside(self, delimiter: Delimiter, is_type: bool) -> Self {
        match delimiter {
            Delimiter::Brace if !is_type => Self::Braces,
            _ if self == Self::Signature => self,
            _ if is_type => Self::Type,
            _ => Self::Expression,
        }
    }
}

impl Arguments {
    pub fn new(all: Vec<Argument>) -> Self {
        Self { all, helpers: RefCell::default() }
    }

    pub fn helpers(&self) -> TokenStream {
        self.helpers.borrow().iter().map(|(_, item)| item.clone()).gather()
    }

    fn declare(&self, name: &Ident, item: TokenStream) {
        let mut helpers = self.helpers.borrow_mut();
        if helpers.iter().all(|(known, _)| known != name) {
            helpers.push((name.clone(), item));
        }
    }

    /// The first statements of a function that holds callbacks.
    pub fn aliases(&self) -> TokenStream {
        let aliases = self.all.iter().filter_map(|Argument { parameter, value, alias, .. }| {
            // The value is named outside, since in `type Span = Vec<Span>` it means another type.
            let (lifetimes, outer) = (alias.as_ref()?, format_ident!("__Argument{parameter}"));
            let generics = (!lifetimes.is_empty()).then(|| quote!(<#(#lifetimes),*>));
            self.declare(&outer, quote!(type #outer #generics = #value;));
            // As the derive's own, so that rustc does not judge the name twice.
            let mut name = parameter.clone();
            name.set_span(Span::call_site());
            Some(quote! {
                type #name #generics = #outer #generics;
                let _: ::core::marker::PhantomData<#name #generics>;
            })
        });
        aliases.gather()
    }

    /// An alias is no value, but after `type T = Unit` the callback `|_| T` means that unit struct, unless
    /// the user has a value `T`. An import takes a value along only if there is one, so the
    /// user's own, imported last, hides the constructor just then. The mentions keep each import used.
    /// The alias is repeated, since rustc refuses an import if a generic parameter lies just behind its target.
    pub fn with_constructors(&self, callback: &TokenStream, call: TokenStream) -> TokenStream {
        let is_plain = |path: syn::Path| path.segments.iter().all(|it| it.arguments.is_none());
        let needed = self.all.iter().filter(|Argument { parameter, value, alias, .. }| {
            alias.is_some()
                && is_value(callback.clone(), Syntax::Expression, parameter)
                && syn::parse2(value.clone()).is_ok_and(is_plain)
        });
        needed.fold(call, |call, Argument { parameter, value, .. }| {
            let [own, outer] = ["Own", "Argument"].map(|stem| format_ident!("__{stem}{parameter}"));
            let mention = quote!(let _: ::core::marker::PhantomData<#parameter>;);
            let mut alias = parameter.clone();
            alias.set_span(Span::call_site());
            quote!({
                type #alias = #outer;
                use #parameter as #own;
                {
                    use #value as #parameter;
                    #mention
                    { use #own as #parameter; #mention #call }
                }
            })
        })
    }

    pub fn spell_out(&self, tokens: TokenStream, syntax: Syntax) -> TokenStream {
        let tokens = Vec::of(tokens);
        let is_type = types_among(&tokens, syntax);
        let is_separator =
            |at: usize| is_punct(tokens.get(at), ":") && is_punct(tokens.get(at + 1), ":");
        let (mut result, mut at) = (TokenStream::new(), 0);
        while let Some(token) = tokens.get(at) {
            if let Some(length) = self.shadowing_function(&tokens[at..]) {
                result.add_all(tokens[at..at + length].iter().cloned());
                at += length;
                continue;
            }
            let is_member = is_punct(before(&tokens, at, 1), "'") || at > 1 && is_separator(at - 2);
            let argument = self.named(token).filter(|_| !is_member);
            let item = tokens.get(at + 3).filter(|_| is_separator(at + 1));
            let is_prefix = is_separator(at + 4) && !is_punct(tokens.get(at + 6), "<");
            let is_signature = syntax == Syntax::Signature;
            result.add_all(match (token, argument, item) {
                (TokenTree::Group(group), ..) => {
                    let inner = syntax.inside(group.delimiter(), is_type[at]);
                    refilled(group, self.spell_out(group.stream(), inner)).into()
                }
                (_, Some(argument), Some(TokenTree::Ident(item)))
                    if !argument.bounds.is_empty()
                        && (is_signature || (is_type[at] || is_prefix) && is_type_name(item)) =>
                {
                    at += 3;
                    self.projection(argument, item)
                }
                // In `type Num = Num<u8>`, the name can still mean the outer type.
                (_, Some(Argument { value, .. }), _)
                    if is_punct(item, "<*")
                        || is_punct(tokens.get(at + 1), "<") && is_type[at + 1]
                        || token.to_string() == value.to_string() =>
                {
                    token.clone().into()
                }
                (_, Some(Argument { value, alias, .. }), item)
                    if alias.is_none() || is_signature =>
                {
                    match item {
                        Some(_) => quote!(<#value>),
                        None if is_type[at] => value.clone(),
                        None => token.clone().into(),
                    }
                }
                // A lint may forbid hidden lifetimes.
                (_, Some(Argument { alias: Some(all), .. }), None)
                    if is_type[at] && !all.is_empty() =>
                {
                    let elided = all.iter().map(|_| quote!('_));
                    quote!(#token<#(#elided),*>)
                }
                _ => token.clone().into(),
            });
            at += 1;
        }
        result
    }

    fn named(&self, token: &TokenTree) -> Option<&Argument> {
        self.all.iter().find(|it| matches!(token, TokenTree::Ident(name) if *name == it.parameter))
    }

    /// The length of the function that `tokens` start with, if it has a `T` of its own.
    fn shadowing_function(&self, tokens: &[TokenTree]) -> Option<usize> {
        let group = |delimiter| {
            tokens
                .iter()
                .position(|it| matches!(it, TokenTree::Group(it) if it.delimiter() == delimiter))
        };
        is_word(tokens.first(), &["fn"]).then_some(())?;
        let declares = |at: usize| {
            (at == 3 || is_punct(tokens.get(at - 1), ",")) && self.named(&tokens[at]).is_some()
        };
        (3..group(Delimiter::Parenthesis)?).any(declares).then_some(group(Delimiter::Brace)? + 1)
    }

    /// `T::Item`. With a type in place of `T`, Rust wants to be told which trait has the item. A helper
    /// trait lets it find that out from the bounds.
    fn projection(&self, argument: &Argument, item: &Ident) -> TokenStream {
        let Argument { parameter, value, bounds, .. } = argument;
        let helper = format_ident!("__{item}Of{parameter}");
        let declaration = quote! {
            pub trait #helper { type Item: ?::core::marker::Sized; }
            impl<#parameter: #(#bounds)+*> #helper for #parameter { type Item = #parameter::#item; }
        };
        self.declare(&helper, declaration);
        quote!(<#value as #helper>::Item)
    }
}

/// Whether `name` may stand as a value, and not as a type or the start of a path.
fn is_value(tokens: TokenStream, syntax: Syntax, name: &Ident) -> bool {
    let tokens = Vec::of(tokens);
    let is_type = types_among(&tokens, syntax);
    tokens.iter().enumerate().any(|(at, token)| match token {
        TokenTree::Group(group) => {
            is_value(group.stream(), syntax.inside(group.delimiter(), is_type[at]), name)
        }
        TokenTree::Ident(word) => {
            word == name && !is_type[at] && !is_punct(tokens.get(at + 1), ":")
        }
        _ => false,
    })
}

/// Unlike the name of a function or a constant.
fn is_type_name(name: &Ident) -> bool {
    let name = name.to_string();
    name.starts_with(char::is_uppercase) && (name.len() == 1 || name.contains(char::is_lowercase))
}

/// For each token, whether it is part of a type, or holds the fields of a new one.
fn types_among(tokens: &[TokenTree], syntax: Syntax) -> Vec<bool> {
    let mut is_all_type = matches!(syntax, Syntax::Signature | Syntax::Type);
    let (mut is_inside, mut is_definition, mut depth) = (false, false, 0usize);
    let bars = |tokens: &[TokenTree]| tokens.iter().filter(|&at| is_punct(Some(at), "|")).count();
    let step = |(at, token): (usize, &TokenTree)| {
        let [last, second_last] = [1, 2].map(|places| before(tokens, at, places));
        let wants_operand = last.is_none() || matches!(last, Some(TokenTree::Punct(_)));
        match token {
            TokenTree::Ident(_) => {
                is_definition |= is_word(Some(token), &["struct", "enum"]);
                is_inside |= is_definition || is_word(Some(token), &["as", "impl", "where"]);
            }
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                is_inside = false;
                return std::mem::take(&mut is_definition);
            }
            TokenTree::Group(_) | TokenTree::Literal(_) => {}
            TokenTree::Punct(punct) => match punct.as_char() {
                ':' if is_punct(last, ":") || is_punct(tokens.get(at + 1), ":") => {}
                ':' => {
                    let is_parameter = bars(&tokens[..at]) % 2 == 1 && bars(&tokens[at..]) > 0;
                    let is_first = second_last.is_none() || is_punct(second_last, ",");
                    let is_field = syntax == Syntax::Braces && is_first && !is_parameter;
                    is_inside = !is_field && !is_punct(second_last, "'");
                }
                '>' if is_punct(last, "-") => is_inside = true,
                '>' if depth > 0 => depth -= 1,
                '<' if is_punct(tokens.get(at + 1), "=") => is_inside = false,
                '<' if is_inside || depth > 0 || wants_operand && !is_punct(last, "<") => {
                    depth += 1
                }
                ';' => (is_all_type, is_inside, is_definition, depth) = (false, false, false, 0),
                '&' | '*' | '\'' if wants_operand || is_word(last, &["as", "mut", "const"]) => {}
                '=' if is_word(second_last, &["type"]) => is_inside = true,
                _ => is_inside &= depth > 0,
            },
        }
        is_all_type || is_inside || depth > 0
    };
    tokens.iter().enumerate().map(step).gather()
}
