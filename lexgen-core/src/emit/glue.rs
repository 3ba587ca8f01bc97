//! The traits and functions that the user's enum gets.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;

use super::emitter::Emitter;
use super::generics::Signature;
use super::literals::{hex, located};
use super::positions::Syntax;
use crate::plan::Plan;
use crate::reading::grammar::{Rule, Shape, VariantId};
use crate::support::index::IdVec;
use crate::support::text::printable;

impl Emitter<'_> {
    pub(super) fn glue(&self, plan: Option<&Plan>) -> TokenStream {
        let Signature { source, head, token, where_clause, .. } = &self.signature;
        let (runtime, options, lexer) = (&self.runtime, &self.grammar.options, self.lexer_type());
        let (input, extras, error) =
            (self.source_type(), self.or_unit(&options.extras), self.or_unit(&options.error));
        let (body, mentions) = match plan {
            Some(plan) => (self.lex_body(plan), self.mentions()),
            None => (quote!(::core::option::Option::None), TokenStream::new()),
        };
        let error_function =
            options.error_callback.as_ref().filter(|_| plan.is_some()).map(|callback| {
                let (call, span) = (self.call(callback), located(callback.span));
                let error_value = quote_spanned!(span=> ::core::convert::Into::into(#call));
                let aliases = self.signature.arguments.aliases();
                quote!(fn __error(__lexer: &mut #lexer) -> <Self as #runtime::Lex<#source>>::Error { #aliases #error_value })
            });
        let may_display =
            options.error.is_some() && !self.signature.has_borrowing_argument(error.clone(), 0);
        let as_display = may_display.then(|| {
            let any = self.signature.with_any_lifetime(&error);
            quote! {
                fn __as_display<'__e>(__error: &'__e <Self as #runtime::Lex<#source>>::Error) -> __rt::AsDisplay<'__e> {
                    __rt::cause::<_, #any>(__error).__as_display()
                }
            }
        });
        let kinds = plan.map(|_| quote!(__rt::kinds!(__Kind);));
        let (grammar, display_name) = (self.grammar_constant(plan), self.display_name());
        quote! {
            #head #runtime::Lex<#source> for #token #where_clause {
                type Extras = #extras;
                type Source = #input;
                type Error = #error;
                #grammar

                #[inline(always)]
                fn lex(__lexer: &mut #lexer) -> __rt::Lexed<#source, Self> {
                    #mentions
                    #body
                }

                #error_function
                #as_display
                #display_name
            }

            #kinds
        }
    }

    /// The inherent impl.
    pub(super) fn functions(&self, plan: Option<&Plan>) -> TokenStream {
        let Signature { source, head, token, where_clause, .. } = &self.signature;
        let (input, extras) = (self.source_type(), self.or_unit(&self.grammar.options.extras));
        let actions = plan.map(|plan| self.actions(plan));
        quote!(#head #token #where_clause { #actions __rt::constructors!(#source, #input, #extras); })
    }

    fn source_type(&self) -> TokenStream {
        match self.grammar.options.is_bytes {
            true => quote!([::core::primitive::u8]),
            false => quote!(::core::primitive::str),
        }
    }

    fn or_unit(&self, declared: &Option<TokenStream>) -> TokenStream {
        declared
            .as_ref()
            .map_or(quote!(()), |tokens| self.signature.adopt(tokens, Syntax::Signature))
    }

    /// Variants that no code makes, such as those whose rules only skip, would be "never constructed".
    fn mentions(&self) -> TokenStream {
        let variants = self.grammar.variants.entries();
        let skipped = variants.filter(|(_, variant)| {
            variant.is_skipped && !matches!(variant.shape, Shape::Other | Shape::Named(_))
        });
        let (skipped, kinds) = (skipped.map(|(id, _)| self.variant(id)), self.kinds.never_made());
        quote!(#(__rt::mention(|| #skipped);)* #(__rt::mention(|| __Kind::#kinds);)*)
    }

    fn grammar_constant(&self, plan: Option<&Plan>) -> TokenStream {
        let (id, modes) =
            (hex(self.grammar_id()), self.mode_list().map(|list| hex(list.into())).into_iter());
        let looks_behind = plan.is_some_and(Plan::looks_behind).then(|| quote!(.looking_behind()));
        let skips_mark = self.grammar.options.skips_mark.then(|| quote!(.skipping_mark()));
        let calls_back = self.grammar.callbacks().next().map(|_| quote!(.calling_back()));
        let cut = plan.and_then(Plan::common_masks).map(|masks| self.cut(masks)).into_iter();
        let indents = plan
            .and(self.grammar.indentation.as_ref())
            .map(|_| quote!(.indenting(<__Kind as __rt::Indenting>::RULES)));
        quote! {
            const __GRAMMAR: __rt::Grammar =
                __rt::Grammar::new(#id) #(.with_modes(#modes))* #(.with_cut(#cut))* #looks_behind #skips_mark #calls_back #indents;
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
        let names = grammar.variants.ids().map(|variant| self.variant(variant));
        (!grammar.variants.is_empty()).then(|| {
            quote! {
                #[inline]
                fn display_name(&self) -> &'static ::core::primitive::str {
                    match self { #(#names { .. } => #texts,)* }
                }
            }
        })
    }
}
