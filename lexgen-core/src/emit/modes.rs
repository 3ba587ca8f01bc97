//! The enum of a lexer's modes.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::emitter::{Emitter, Fingerprint};
use super::generics::Signature;
use super::literals::{located, number};
use crate::reading::grammar::{INITIAL, ModeId};
use crate::support::gather::{Collection, Gather};

impl Emitter<'_> {
    fn mode_type(&self) -> Ident {
        let span = located(self.grammar.name.span());
        format_ident!("{}Mode", self.grammar.name, span = span)
    }

    fn mode_names(&self) -> Vec<&Ident> {
        self.grammar.modes.iter().filter_map(|mode| mode.name.as_ref()).gather()
    }

    pub(super) fn mode_path(&self, mode: ModeId) -> TokenStream {
        let (mode_type, name) = (self.mode_type(), &self.grammar.modes[mode].name);
        quote!(#mode_type::#name)
    }

    pub(super) fn mode_enum(&self) -> Option<TokenStream> {
        let (grammar, mode_type) = (self.grammar, self.mode_type());
        let (visibility, modes) = (&grammar.visibility, grammar.modes_as_declared());
        let names = Vec::of(modes.into_iter().flat_map(|mode| &grammar.modes[mode].name));
        let (name, initial) = (&grammar.name, grammar.mode_name(INITIAL));
        let doc = format!(" The modes of the lexer for `{name}`. It starts in `{initial}`.");
        let docs = names.iter().map(|name| format!(" The mode `{name}`."));
        self.grammar.has_modes().then(|| {
            quote! {
                #[doc = #doc]
                #[derive(
                    ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug,
                    ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash
                )]
                #visibility enum #mode_type { #(#[doc = #docs] #names,)* }
            }
        })
    }

    /// Identifies the list of modes.
    pub(super) fn mode_list(&self) -> Option<u32> {
        let names: Vec<String> = self.mode_names().iter().map(ToString::to_string).gather();
        self.grammar.has_modes().then(|| (Fingerprint::new(&names.join(" ")).0 >> 32) as u32 | 1)
    }

    pub(super) fn modal_impl(&self) -> Option<TokenStream> {
        let Signature { short_head, token, where_clause, .. } = &self.signature;
        let (runtime, mode_type, names) = (&self.runtime, self.mode_type(), self.mode_names());
        let (first, others) = names.split_first()?;
        let indices = Vec::of((1..names.len()).map(number));
        Some(quote! {
            #short_head #runtime::Modal for #token #where_clause {
                type Mode = #mode_type;

                #[inline]
                fn __mode_at(__index: ::core::primitive::u8) -> #mode_type {
                    match __index {
                        #(#indices => #mode_type::#others,)*
                        _ => #mode_type::#first,
                    }
                }

                #[inline]
                fn __index_of(__mode: #mode_type) -> ::core::primitive::u8 {
                    match __mode {
                        #mode_type::#first => 0,
                        #(#mode_type::#others => #indices,)*
                    }
                }
            }
        })
    }
}
