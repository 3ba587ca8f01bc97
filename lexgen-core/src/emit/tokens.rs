//! How one action comes by its token: the body, the groups, the fields and the callback.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;

use super::bodies::find_body;
use super::emitter::Emitter;
use super::groups::pass_name;
use super::literals::{located, number};
use super::positions::Syntax;
use crate::automata::groups::{Bound, Groups};
use crate::plan::Plan;
use crate::reading::grammar::*;
use crate::support::gather::Collection;

pub struct Parts<'a> {
    emitter: &'a Emitter<'a>,
    plan: &'a Plan<'a>,
    id: ActionId,
    action: &'a Action,
    groups: Option<&'a Groups>,
}

/// A token as it is made without a callback.
enum Token {
    Skipped,
    Certain(TokenStream),
    /// An `Option`, since a field may not parse.
    Parsed(TokenStream),
}

impl<'a> Parts<'a> {
    pub fn new(emitter: &'a Emitter<'a>, plan: &'a Plan, id: ActionId) -> Self {
        let (action, groups) = (&emitter.grammar.actions[id], plan.automaton.groups[id].as_ref());
        Self { emitter, plan, id, action, groups }
    }

    /// The statements that find the groups and the body. Nothing of the user's runs in them.
    pub fn preparation(&self) -> TokenStream {
        let mut code = TokenStream::new();
        let mut bounds =
            self.groups.iter().flat_map(|all| &all.groups).flat_map(|group| group.bounds);
        if bounds.any(|bound| !matches!(bound, Bound::Mark(_))) {
            code.add_all(quote!(let __match = __rt::span(__lexer);));
        }
        if let Some(pass) = &self.plan.passes[self.id] {
            let name = pass_name(self.id);
            code.add_all(quote!(let __marks = __rt::reread(__lexer, __Kind::#name);));
            code.add_all(pass.has_tests.then(|| {
                quote!(if __rt::must_wait(__lexer) {
                    return __rt::stop();
                })
            }));
        }
        if let Some(body) = &self.action.body {
            let contexts = self.plan.automaton.rules.closers[self.id];
            let found = find_body(body, contexts, &|name| self.pattern_range(name));
            code.add_all(quote! {
                let __body = match #found {
                    ::core::result::Result::Ok(__body) => __body,
                    ::core::result::Result::Err(__why) => return __rt::without_body(__lexer, __why),
                };
            });
        }
        code
    }

    fn pattern_range(&self, name: &str) -> TokenStream {
        let bound = |bound| match bound {
            Bound::AfterStart(0) => quote!(__match.start),
            Bound::BeforeEnd(0) => quote!(__match.end),
            Bound::AfterStart(count) | Bound::BeforeEnd(count) | Bound::Mark(count) => {
                let count = number(count);
                match bound {
                    Bound::AfterStart(_) => quote!(__match.start + #count),
                    Bound::BeforeEnd(_) => quote!(__match.end - #count),
                    Bound::Mark(_) => quote!(__marks[#count]),
                }
            }
        };
        let group = self.groups.and_then(|groups| groups.named(name));
        let bounds = group.into_iter().flat_map(|group| group.bounds.map(bound));
        quote!(#(#bounds)..*)
    }

    /// Where a field or a parameter finds its text.
    fn range(&self, name: &Ident) -> TokenStream {
        match name.unraw().to_string() {
            name if name == BODY && self.action.body.is_some() => quote!(__body.start..__body.end),
            name => self.pattern_range(&name),
        }
    }

    fn may_be_absent(&self, name: &Ident) -> bool {
        let group = self.groups.and_then(|groups| groups.named(&name.unraw().to_string()));
        group.is_some_and(|group| group.absent_in.is_some())
    }

    /// The value of a `bool` whose group may take no part.
    fn presence(&self, name: &Ident, written: WrittenType) -> Option<TokenStream> {
        let range = self.range(name);
        (written == WrittenType::Bool && self.may_be_absent(name))
            .then(|| quote!(__rt::takes_part(#range)))
    }

    fn token(&self) -> Token {
        let Some((variant, shape)) =
            self.action.variant.zip(self.emitter.grammar.shape_of(self.id))
        else {
            return Token::Skipped;
        };
        let variant = self.emitter.variant(variant);
        let field = |place, range| quote_spanned!(located(place)=> __rt::field(__lexer, #range)?);
        let token = match shape {
            Shape::Unit | Shape::Other => return Token::Certain(variant),
            &Shape::Slice(place) => {
                let slice = quote_spanned!(located(place)=> __rt::slice(__lexer));
                return Token::Certain(quote!(#variant(#slice)));
            }
            &Shape::Value(place) => {
                let value = field(place, quote!(__rt::span(__lexer)));
                quote!(#variant(#value))
            }
            Shape::Named(fields) => {
                let values = fields.iter().map(|Field { name, type_span, written, .. }| {
                    self.presence(name, *written)
                        .unwrap_or_else(|| field(*type_span, self.range(name)))
                });
                let names = fields.iter().map(|Field { name, .. }| {
                    let mut name = name.clone();
                    name.set_span(located(name.span()));
                    name
                });
                quote!(#variant { #(#names: #values),* })
            }
        };
        Token::Parsed(quote!(__rt::parse(|| ::core::option::Option::Some(#token))))
    }

    /// Code of the type `Outcome`, for an action that runs no callback.
    pub fn outcome(&self) -> TokenStream {
        match self.token() {
            Token::Skipped => quote!(__rt::go_on()),
            Token::Certain(token) => quote!(__rt::emit(#token)),
            Token::Parsed(token) => {
                quote!(let __token = #token; __rt::emit_parsed(__lexer, __token))
            }
        }
    }

    /// Code of the type `Action`. It is placed at the callback, so that a type error is reported there
    /// alone.
    pub fn action(&self) -> TokenStream {
        let Some(callback) = &self.action.callback else {
            return match self.token() {
                Token::Skipped => quote!(__rt::Action::Skip),
                Token::Certain(token) => quote!(__rt::Action::Emit(#token)),
                Token::Parsed(token) => quote!(__rt::fields_action::<Self, _>(#token, || ())),
            };
        };
        let (call, span) = (self.emitter.call(callback), located(callback.span));
        let variant = self.action.variant.map(|variant| self.emitter.variant(variant));
        let action = match (self.emitter.grammar.shape_of(self.id), self.token()) {
            (None, _) => quote_spanned!(span=> __rt::skip_action::<Self>(#call)),
            (Some(Shape::Slice(_) | Shape::Value(_)), _) => {
                quote_spanned!(span=> __rt::action(#variant, #call))
            }
            (_, Token::Parsed(token)) => {
                quote_spanned!(span=> __rt::fields_action::<Self, _>(#token, || #call))
            }
            _ => quote_spanned!(span=> __rt::action::<(), Self>(|()| #variant, #call)),
        };
        let parameters = callback.parameters.iter().map(|parameter| self.binding(parameter));
        quote!(#(#parameters)* #action)
    }

    /// The closure has lost this parameter, and captures a variable in its place.
    fn binding(&self, Parameter { name, tokens, written }: &Parameter) -> TokenStream {
        let function = match written {
            WrittenType::Option => "optional_text",
            WrittenType::Inferred if self.may_be_absent(name) => "optional_text",
            _ => "text",
        };
        let (function, range) = (Ident::new(function, located(name.span())), self.range(name));
        let (pattern, value) = (
            self.emitter.signature.adopt(tokens, Syntax::Expression),
            self.presence(name, *written)
                .unwrap_or(quote_spanned!(located(name.span())=> __rt::#function(__lexer, #range))),
        );
        quote!(let #pattern = #value;)
    }
}

impl Emitter<'_> {
    pub(super) fn call(&self, callback: &Callback) -> TokenStream {
        let span = located(callback.span);
        let tokens = self.signature.adopt(&callback.tokens, Syntax::Expression);
        let is_path = syn::parse2::<syn::ExprPath>(tokens.clone()).is_ok();
        // A direct call also takes a function of `&Lexer`.
        let call = match (callback.is_closure, is_path) {
            (true, _) => quote_spanned!(span=> __rt::call(__lexer, #tokens)),
            // If it is not imported, a plain call makes rustc suggest `Iterator::skip`.
            (_, true) if tokens.to_string() == "skip" => {
                quote_spanned!(span=> __rt::same(#tokens)(&mut *__lexer))
            }
            (_, true) => quote_spanned!(span=> #tokens(&mut *__lexer)),
            _ => quote_spanned!(span=> (#tokens)(&mut *__lexer)),
        };
        self.signature.arguments.with_constructors(&callback.tokens, call)
    }
}
