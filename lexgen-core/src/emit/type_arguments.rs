//! What `type T = ...` means in the user's types and callbacks.
//!
//! In a callback, `T` gets its meaning from a `type` alias in scope, and the tokens stay as they are. An
//! alias cannot name a parameter that stays generic, nor an associated type as `T::Item`, nor hold a
//! lifetime of the impl. Only there is `T` spelled out, and only where a type must stand.

use std::cell::RefCell;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{Lifetime, TypeParamBound};

use super::positions::{Syntax, is_type_name, is_value, starts_separator, types_among};
use super::scopes::{declares, ends_impl_head, imports, inner_item};
use crate::support::gather::{Collection, Gather};
use crate::support::tokens::{before, is_punct, is_word, refilled};

pub struct Argument {
    pub parameter: Ident,
    pub value: TokenStream,
    pub bounds: Vec<TypeParamBound>,
    /// The lifetimes in `value`, if it has an alias.
    pub alias: Option<Vec<Lifetime>>,
}

impl Argument {
    /// An import may be of a value, and hide nothing. Only a lifetime must not be added to one of a type.
    fn is_hidden_in(&self, block: &[TokenTree]) -> bool {
        let borrows = self.alias.as_ref().is_some_and(|lifetimes| !lifetimes.is_empty());
        declares(block, &self.parameter) || borrows && imports(block, &self.parameter)
    }
}

pub struct Arguments {
    pub all: Vec<Argument>,
    /// The items that the output needs at its top, each with its name.
    helpers: RefCell<Vec<(Ident, TokenStream)>>,
}

#[derive(Clone)]
struct Scope<'a> {
    /// Those that no name of the user's hides.
    visible: Vec<&'a Argument>,
    /// It lies in an item of the user's.
    is_item: bool,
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
        self.spell_out_in(
            &Scope { visible: Vec::of(&self.all), is_item: false },
            &Vec::of(tokens),
            syntax,
        )
    }

    fn spell_out_in(&self, scope: &Scope, tokens: &[TokenTree], syntax: Syntax) -> TokenStream {
        let is_type = types_among(tokens, syntax);
        let is_separator = |at: usize| starts_separator(tokens, at);
        let (mut result, mut at) = (TokenStream::new(), 0);
        while let Some(token) = tokens.get(at) {
            if let Some(item) = inner_item(&tokens[at..]) {
                let mut inside = Scope { is_item: true, ..scope.clone() };
                inside.visible.retain(|it| !item.parameters.contains(&&it.parameter));
                if !scope.is_item || inside.visible.len() < scope.visible.len() {
                    result.add_all(self.spell_out_in(&inside, item.tokens, syntax));
                    at += item.tokens.len();
                    continue;
                }
            }
            let is_member = is_punct(before(tokens, at, 1), "'") || at > 1 && is_separator(at - 2);
            let argument = scope.visible.iter().copied().find(|it| {
                !is_member && matches!(token, TokenTree::Ident(name) if *name == it.parameter)
            });
            let item = tokens.get(at + 3).filter(|_| is_separator(at + 1));
            let is_prefix = is_separator(at + 4) && !is_punct(tokens.get(at + 6), "<");
            let is_quoted = is_punct(before(tokens, at, 1), "!")
                && is_word(before(tokens, at, 2), &["stringify"]);
            let is_signature = syntax == Syntax::Signature;
            result.add_all(match (token, argument, item) {
                (TokenTree::Group(group), ..) if !is_quoted => {
                    let (inner, syntax) =
                        (Vec::of(group.stream()), syntax.inside(group.delimiter(), is_type[at]));
                    let mut inside = scope.clone();
                    if syntax == Syntax::Braces && !ends_impl_head(&tokens[..at]) {
                        inside.visible.retain(|argument| !argument.is_hidden_in(&inner));
                    }
                    refilled(group, self.spell_out_in(&inside, &inner, syntax)).into()
                }
                (_, Some(argument), Some(TokenTree::Ident(item)))
                    if !argument.bounds.is_empty()
                        && (is_signature && is_type[at]
                            || (is_type[at] || is_prefix) && is_type_name(item)) =>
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
                // A hidden lifetime would be any in `|text: T|`, and a lint may forbid it.
                (_, Some(Argument { alias: Some(all), .. }), None)
                    if is_type[at] && !all.is_empty() =>
                {
                    let all =
                        all.iter().map(|own| if scope.is_item { quote!('_) } else { quote!(#own) });
                    quote!(#token<#(#all),*>)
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
