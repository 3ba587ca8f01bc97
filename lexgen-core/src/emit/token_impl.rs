//! The impls for the user's enum.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;

use super::{Emitter, Signature, number};
use crate::grammar::{Rule, Shape, VariantId};
use crate::index::IdVec;
use crate::plan::Plan;
use crate::text::printable;

impl Emitter<'_> {
    pub(super) fn token_impls(&self, plan: Option<&Plan>) -> TokenStream {
        let Signature { source, head, token, where_clause, .. } = &self.signature;
        let (runtime, options) = (&self.runtime, &self.grammar.options);
        let or_unit = |tokens: &Option<TokenStream>| {
            tokens.as_ref().map_or(quote!(()), |tokens| self.signature.adopt(tokens))
        };
        let (extras, error) = (or_unit(&options.extras), or_unit(&options.error));
        let input = if options.is_bytes {
            quote!([::core::primitive::u8])
        } else {
            quote!(::core::primitive::str)
        };
        let lexer = quote!(#runtime::Lexer<#source, Self>);
        let result = quote!(::core::result::Result<Self, #error>);

        let body =
            plan.map_or(quote!(::core::option::Option::None), |plan| self.lex_body(&plan.actions));
        let inline = plan
            .filter(|plan| plan.is_inlined)
            .map(|_| quote!(#[cfg_attr(not(debug_assertions), inline(always))]));
        let act = plan.map(|plan| self.action_functions(&plan.actions, &lexer, &error));
        let (modes, display_name) = (self.modes_constant(), self.display_name());
        let direct_functions = plan.map(|plan| self.direct_functions(&plan.actions, &input));
        let take_many = plan.filter(|plan| plan.has_bulk_path()).map(|plan| {
            let count = number(plan.actions.direct_count());
            let token = self.direct_token(&plan.actions, quote!(__source.get(__span)?));
            quote! {
                #[inline(always)]
                fn __take_many(__lexer: &mut #lexer, __tokens: &mut [#result], __spans: &mut [#runtime::Span]) -> __Index {
                    let __source = #runtime::internal::source(__lexer);
                    __Automaton::take_many(&mut #runtime::internal::input_and_block(__lexer), __tokens, __spans, |__kind, __span| {
                        if (__kind as __Index) < #count { #token } else { __None }
                    })
                }
            }
        });
        // Rules that only skip would otherwise leave their variants "never constructed".
        let skipped = self
            .grammar
            .variants
            .iter()
            .filter(|variant| variant.is_skipped && !matches!(variant.shape, Shape::Other));
        let skipped = skipped.map(|variant| &variant.name);

        quote! {
            #[automatically_derived]
            #head #runtime::Lex<#source> for #token #where_clause {
                type Extras = #extras;
                type Source = #input;
                type Error = #error;
                #modes

                #inline
                fn lex(__lexer: &mut #lexer) -> ::core::option::Option<#result> {
                    #(let _ = Self::#skipped;)*
                    #body
                }

                #take_many
                #display_name
            }

            #head #token #where_clause {
                /// A lexer at the start of `source`.
                #[inline]
                pub fn lexer(source: &#source #input) -> #lexer
                where
                    <Self as #runtime::Lex<#source>>::Extras: ::core::default::Default,
                {
                    #runtime::Lexer::new(source)
                }

                /// A lexer at the start of `source` that holds `extras`.
                #[inline]
                pub fn lexer_with_extras(source: &#source #input, extras: #extras) -> #lexer {
                    #runtime::Lexer::with_extras(source, extras)
                }

                #direct_functions
                #act

                #[inline]
                fn __count_import_of_lex(self) {
                    use #runtime::internal::NotImported as _;
                    self.__use_import();
                }
            }
        }
    }

    fn display_name(&self) -> Option<TokenStream> {
        let grammar = self.grammar;
        let mut rules: IdVec<VariantId, Vec<&Rule>> =
            IdVec::filled(Vec::new(), grammar.variants.len());
        for rule in grammar.rules.iter() {
            if let Some(variant) = grammar.actions[rule.action].variant {
                rules[variant].push(rule);
            }
        }
        let texts = grammar.variants.entries().map(|(id, variant)| {
            match (&variant.display, &rules[id][..]) {
                (Some(display), _) => display.clone(),
                (None, [rule]) if rule.is_literal => match str::from_utf8(&rule.pattern.bytes) {
                    Ok(text) => format!("`{}`", printable(text)),
                    Err(_) => format!("`{}`", rule.pattern.bytes.escape_ascii()),
                },
                (None, _) => variant.name.unraw().to_string(),
            }
        });
        let names = grammar.variants.iter().map(|variant| &variant.name);
        (!grammar.variants.is_empty()).then(|| {
            quote! {
                #[inline]
                fn display_name(&self) -> &'static ::core::primitive::str {
                    match self { #(Self::#names { .. } => #texts,)* }
                }
            }
        })
    }
}
