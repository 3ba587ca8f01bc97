//! The generated enum of the results of one attempt: one for each action, and a few more.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rustc_hash::FxHashSet;
use syn::ext::IdentExt;

use crate::grammar::{Action, ActionId, Grammar, Shape};
use crate::index::IdVec;

const OWN_NAMES: [&str; 5] = ["NoMatch", "AtEnd", "NeedsMore", "Undecided", "ContextHolds"];

pub struct Kinds {
    pub names: IdVec<ActionId, Ident>,
    /// The actions that only give a variant without a payload. They come first in the enum, so one
    /// comparison finds them, and their tokens come from a table or the number itself, not a jump.
    pub plain: Vec<ActionId>,
    pub others: Vec<ActionId>,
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
        let is_plain = |&id: &ActionId| match &grammar.actions[id] {
            Action { variant: Some(variant), callback: None, change: None } => {
                matches!(grammar.variants[*variant].shape, Shape::Unit)
            }
            _ => false,
        };
        let (plain, others) = grammar.actions.ids().partition(is_plain);
        Self { names: grammar.actions.iter().map(name).collect(), plain, others }
    }

    pub fn declaration(&self) -> TokenStream {
        let actions = self.plain.iter().chain(&self.others).map(|&action| &self.names[action]);
        let own = OWN_NAMES.map(|name| format_ident!("{name}"));
        quote! {
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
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
