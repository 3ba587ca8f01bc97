//! The generated enum of the results of one attempt: one for each action, and a few more.

use std::cell::Cell;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;

use super::literals::{Names, code, doc};
use crate::plan::Plan;
use crate::reading::grammar::{Action, ActionId, Grammar};
use crate::support::index::IdVec;

const OWN_NAMES: [&str; 3] = ["NoMatch", "Stop", "Undecided"];

pub struct Kinds {
    pub names: IdVec<ActionId, Ident>,
    is_made: IdVec<ActionId, Cell<bool>>,
}

impl Kinds {
    pub fn new(grammar: &Grammar) -> Self {
        let mut names = Names::default();
        OWN_NAMES.into_iter().for_each(|name| drop(names.unique(name.to_owned(), "")));
        let name = |action: &Action| {
            let name = action.variant.map(|variant| camel_case(&grammar.variants[variant].name));
            format_ident!("{}", names.unique(name.unwrap_or("Skip".to_owned()), ""))
        };
        let is_made = IdVec::filled(Cell::new(false), grammar.actions.len());
        Self { names: grammar.actions.iter().map(name).collect(), is_made }
    }

    /// The direct actions come first. x86-64 can choose between words with no branch, but not bytes.
    pub fn declaration(&self, grammar: &Grammar, plan: &Plan) -> TokenStream {
        let mut rules: IdVec<ActionId, String> =
            IdVec::filled(String::new(), grammar.actions.len());
        for (id, rule) in grammar.rules.entries() {
            rules[rule.action] += &(code(&grammar.rule_text(id)) + "\n");
        }
        for mode in grammar.modes.iter() {
            for (action, text) in [(mode.end, "`#[end]`\n"), (mode.fallback, "`#[fallback]`\n")] {
                if let Some(action) = action.filter(|&action| !rules[action].contains(text)) {
                    rules[action] += text;
                }
            }
        }
        if let Some(indentation) = &grammar.indentation {
            rules[indentation.indent] += "`#[indent]`";
            rules[indentation.dedent] += "`#[dedent]`";
        }
        let actions = [&plan.actions.units, &plan.actions.slices, &plan.actions.others];
        let variants = actions.into_iter().flatten().map(|&action| {
            let (doc, name) = (doc(&rules[action]), &self.names[action]);
            quote!(#doc #name)
        });
        let own = OWN_NAMES.map(|name| format_ident!("{name}"));
        let doc =
            doc(&format!("The rules of `{}`, and what else an attempt can come to.", grammar.name));
        quote! {
            #doc
            #[repr(u32)]
            enum __Kind { #(#variants,)* #(#own,)* }
        }
    }

    /// The name of a kind that the code makes. `None` leaves the token to the states.
    pub fn make(&self, action: Option<ActionId>) -> Ident {
        action.inspect(|&action| self.is_made[action].set(true));
        action.map_or(format_ident!("Undecided"), |action| self.names[action].clone())
    }

    /// Those of rules that never win.
    pub fn never_made(&self) -> impl Iterator<Item = &Ident> {
        self.names
            .entries()
            .filter(|&(action, _)| !self.is_made[action].get())
            .map(|(_, name)| name)
    }
}

/// A name that rustc takes for camel case, and that is no keyword.
fn camel_case(name: &Ident) -> String {
    let mut text = String::new();
    for word in name.unraw().to_string().split('_') {
        let mut letters = word.chars();
        text.extend(letters.next().into_iter().flat_map(char::to_uppercase).chain(letters));
    }
    let is_fit =
        text.starts_with(|c: char| c.is_alphabetic() && !c.is_lowercase()) && text != "Self";
    if is_fit { text } else { format!("Rule{text}") }
}
