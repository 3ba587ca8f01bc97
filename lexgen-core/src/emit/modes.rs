//! The enum of a lexer's modes.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Emitter, Signature, fingerprint, hex, number};
use crate::grammar::ModeId;

impl Emitter<'_> {
    fn mode_type(&self) -> Ident {
        format_ident!("{}Mode", self.grammar.name, span = self.grammar.name.span())
    }

    fn mode_names(&self) -> Vec<&Ident> {
        self.grammar.modes.iter().filter_map(|mode| mode.name.as_ref()).collect()
    }

    pub(super) fn mode_path(&self, mode: ModeId) -> TokenStream {
        let (mode_type, name) = (self.mode_type(), &self.grammar.modes[mode].name);
        quote!(#mode_type::#name)
    }

    pub(super) fn mode_enum(&self) -> Option<TokenStream> {
        let (visibility, mode_type, names) =
            (&self.grammar.visibility, self.mode_type(), self.mode_names());
        let doc = format!(
            " The modes of the lexer for `{}`. The first is the initial one.",
            self.grammar.name
        );
        let docs = names.iter().map(|name| format!(" The mode `{name}`."));
        self.grammar.has_modes().then(|| {
            quote! {
                #[doc = #doc]
                #[derive(
                    ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug,
                    ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash
                )]
                #[allow(dead_code, clippy::enum_variant_names)]
                #visibility enum #mode_type { #(#[doc = #docs] #names,)* }
            }
        })
    }

    /// The item `Lex::__MODES`.
    pub(super) fn modes_constant(&self) -> Option<TokenStream> {
        let names: Vec<String> = self.mode_names().iter().map(ToString::to_string).collect();
        let value = hex(fingerprint(&names.join(" ")));
        self.grammar.has_modes().then(|| quote!(const __MODES: ::core::primitive::u64 = #value;))
    }

    pub(super) fn modal_impl(&self) -> Option<TokenStream> {
        let Signature { head, token, where_clause, .. } = &self.signature;
        let (runtime, mode_type, names) = (&self.runtime, self.mode_type(), self.mode_names());
        let (first, others) = names.split_first()?;
        let indices = (1..names.len()).map(number);
        Some(quote! {
            #[automatically_derived]
            #head #runtime::Modal for #token #where_clause {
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
                    __mode as ::core::primitive::u8
                }
            }
        })
    }
}
