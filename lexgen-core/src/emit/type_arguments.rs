//! What `type T = ...` means in the user's types and callbacks.
//!
//! In a callback, `T` gets its meaning from a `type` alias in scope, and the tokens stay as they are. An
//! alias cannot name a parameter that stays generic, nor an associated type as `T::Item`, nor leave out
//! a lifetime in an impl. Only there is `T` spelled out, and only where a type must stand.

use std::cell::RefCell;

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{Lifetime, TypeParamBound};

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

impl Arguments {
    pub fn new(all: Vec<Argument>) -> Self {
        Self { all, helpers: RefCell::default() }
    }

    pub fn helpers(&self) -> TokenStream {
        self.helpers.borrow().iter().map(|(_, item)| item.clone()).collect()
    }

    fn declare(&self, name: &Ident, item: TokenStream) {
        let mut helpers = self.helpers.borrow_mut();
        if helpers.iter().all(|(known, _)| known != name) {
            helpers.push((name.clone(), item));
        }
    }

    /// The attribute and the first statements of a function that holds callbacks.
    pub fn aliases(&self) -> (Option<TokenStream>, TokenStream) {
        let aliases = self.all.iter().filter_map(|Argument { parameter, value, alias, .. }| {
            // The value is named outside, since in `type Span = Span` it means another type.
            let (lifetimes, outer) = (alias.as_ref()?, format_ident!("__Argument{parameter}"));
            let generics = (!lifetimes.is_empty()).then(|| quote!(<#(#lifetimes),*>));
            self.declare(&outer, quote!(type #outer #generics = #value;));
            Some(quote! {
                type #parameter #generics = #outer #generics;
                let _: ::core::marker::PhantomData<#parameter>;
            })
        });
        let elides = self.all.iter().flat_map(|each| &each.alias).any(|all| !all.is_empty());
        (elides.then(|| quote!(#[allow(elided_lifetimes_in_paths)])), aliases.collect())
    }

    pub fn spell_out(&self, tokens: TokenStream, syntax: Syntax) -> TokenStream {
        let tokens = Vec::from_iter(tokens);
        let is_type = types_among(&tokens, syntax);
        let is_separator =
            |at: usize| is_punct(tokens.get(at), ":") && is_punct(tokens.get(at + 1), ":");
        let (mut result, mut at) = (TokenStream::new(), 0);
        while let Some(token) = tokens.get(at) {
            let is_member = is_punct(before(&tokens, at, 1), "'") || at > 1 && is_separator(at - 2);
            let argument = self.all.iter().find(|argument| {
                matches!(token, TokenTree::Ident(name) if *name == argument.parameter) && !is_member
            });
            let item = tokens.get(at + 3).filter(|_| is_separator(at + 1));
            let is_prefix = is_separator(at + 4) && !is_punct(tokens.get(at + 6), "<");
            result.extend(match (token, argument, item) {
                (TokenTree::Group(group), ..) => {
                    let inner = match group.delimiter() {
                        Delimiter::Brace => Syntax::Braces,
                        _ if syntax == Syntax::Signature => syntax,
                        _ if is_type[at] => Syntax::Type,
                        _ => Syntax::Expression,
                    };
                    refilled(group, self.spell_out(group.stream(), inner)).into()
                }
                (_, Some(argument), Some(TokenTree::Ident(item)))
                    if (is_type[at] || is_prefix) && !argument.bounds.is_empty() =>
                {
                    at += 3;
                    self.projection(argument, item)
                }
                (_, Some(Argument { value, alias, .. }), item)
                    if (alias.is_none() || syntax == Syntax::Signature)
                        && (is_type[at] || item.is_some()) =>
                {
                    if item.is_some() {
                        quote!(<#value>)
                    } else {
                        value.clone()
                    }
                }
                _ => token.clone().into(),
            });
            at += 1;
        }
        result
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

/// For each token, whether it is part of a type.
fn types_among(tokens: &[TokenTree], syntax: Syntax) -> Vec<bool> {
    let mut is_all_type = matches!(syntax, Syntax::Signature | Syntax::Type);
    let (mut is_inside, mut depth) = (false, 0usize);
    let bars = |tokens: &[TokenTree]| tokens.iter().filter(|&at| is_punct(Some(at), "|")).count();
    let step = |(at, token): (usize, &TokenTree)| {
        let [last, second_last] = [1, 2].map(|places| before(tokens, at, places));
        let wants_operand = last.is_none() || matches!(last, Some(TokenTree::Punct(_)));
        match token {
            TokenTree::Ident(word) => is_inside |= word == "as",
            TokenTree::Group(group) => is_inside &= group.delimiter() != Delimiter::Brace,
            TokenTree::Literal(_) => {}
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
                '<' if is_inside || depth > 0 || wants_operand && !is_punct(last, "<") => {
                    depth += 1
                }
                ';' => (is_all_type, is_inside, depth) = (false, false, 0),
                '&' | '*' | '\'' if wants_operand || is_word(last, &["as", "mut", "const"]) => {}
                '=' if is_word(second_last, &["type"]) => is_inside = true,
                _ => is_inside &= depth > 0,
            },
        }
        is_all_type || is_inside || depth > 0
    };
    tokens.iter().enumerate().map(step).collect()
}
