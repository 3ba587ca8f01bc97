//! The generated enum of the results of one attempt: one for each action, and a few more.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rustc_hash::FxHashSet;
use syn::ext::IdentExt;

use crate::grammar::{Action, ActionId, Grammar};
use crate::index::IdVec;
use crate::plan::actions::Actions;

const OWN_NAMES: [&str; 5] = ["NoMatch", "AtEnd", "NeedsMore", "Undecided", "ContextHolds"];

pub struct Kinds {
    pub names: IdVec<ActionId, Ident>,
}

impl Kinds {
    pub fn new(grammar: &Grammar) -> Self {
        let mut taken = FxHashSet::from_iter(OWN_NAMES.map(String::from));
        let name = |action: &Action| {
            let base = action
                .variant
                .map_or(format_ident!("Skip"), |variant| grammar.variants[variant].name.clone());
            let mut name = base.clone();
            let mut count = 1usize;
            while !taken.insert(name.unraw().to_string()) {
                count += 1;
                name = format_ident!("{}_{}", base, count);
            }
            name.set_span(proc_macro2::Span::call_site());
            name
        };
        Self { names: grammar.actions.iter().map(name).collect() }
    }

    /// The direct actions come first. x86-64 can choose between words with no branch, but not bytes.
    pub fn declaration(&self, actions: &Actions) -> TokenStream {
        let actions = [&actions.units, &actions.slices, &actions.inlined, &actions.called]
            .into_iter()
            .flatten();
        let actions = actions.map(|&action| &self.names[action]);
        let own = OWN_NAMES.map(|name| format_ident!("{name}"));
        quote! {
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            #[repr(u32)]
            enum __Kind { #(#actions,)* #(#own,)* }
        }
    }

    /// The kind's path inside the automaton.
    pub fn path(&self, action: Option<ActionId>) -> TokenStream {
        match action.map(|action| &self.names[action]) {
            Some(name) => quote!(Kind::#name),
            None => quote!(Kind::Undecided),
        }
    }
}
