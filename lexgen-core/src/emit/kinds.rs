//! The generated enum of the results of one attempt: one for each action, and a few more.

use std::cell::Cell;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;

use super::literals::{Names, code, doc};
use crate::plan::Plan;
use crate::plan::verdicts::{ChoiceId, Verdict};
use crate::reading::grammar::{Action, ActionId, Grammar};
use crate::support::gather::{Collection, Gather};
use crate::support::index::IdVec;

const OWN_NAMES: [&str; 3] = ["NoMatch", "Stop", "Undecided"];

pub struct Kinds {
    pub names: IdVec<ActionId, Ident>,
    choices: IdVec<ChoiceId, Ident>,
    is_made: IdVec<ActionId, Cell<bool>>,
}

impl Kinds {
    pub fn new(grammar: &Grammar, plan: Option<&Plan>) -> Self {
        let mut names = Names::default();
        OWN_NAMES.into_iter().for_each(|name| drop(names.unique(name.to_owned(), "")));
        let name = |action: &Action| {
            let name = action.variant.map(|variant| camel_case(&grammar.variants[variant].name));
            format_ident!("{}", names.unique(name.unwrap_or("Skip".to_owned()), ""))
        };
        let is_made = IdVec::filled(Cell::new(false), grammar.actions.len());
        let own: IdVec<ActionId, Ident> = grammar.actions.iter().map(name).gather();
        let choices = plan.iter().flat_map(|plan| plan.choices.cases.iter()).map(|cases| {
            let name = match &cases[..] {
                [a, b] => format!("{}Or{}", own[a.action], own[b.action]),
                _ => format!("{}ByMode", own[cases[0].action]),
            };
            format_ident!("{}", names.unique(name, ""))
        });
        Self { choices: choices.gather(), names: own, is_made }
    }

    pub fn count(&self) -> usize {
        self.names.len() + OWN_NAMES.len() + self.choices.len()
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
            indentation
                .final_newline
                .into_iter()
                .for_each(|action| rules[action] += "`final_newline`");
        }
        let actions = [&plan.actions.direct, &plan.actions.others];
        let variants = actions.into_iter().flatten().map(|&action| {
            let (doc, name) = (doc(&rules[action]), &self.names[action]);
            quote!(#doc #name)
        });
        let (own, choices) = (OWN_NAMES.map(|name| format_ident!("{name}")), self.choices.iter());
        let doc =
            doc(&format!("The rules of `{}`, and what else an attempt can come to.", grammar.name));
        quote! {
            #doc
            #[repr(u32)]
            enum __Kind { #(#variants,)* #(#own,)* #(#choices,)* }
        }
    }

    /// The name of a kind that the code makes.
    pub fn make(&self, action: ActionId) -> Ident {
        self.is_made[action].set(true);
        self.names[action].clone()
    }

    /// The same, in a table. `None` leaves the token to the states.
    pub fn of(&self, verdict: Option<Verdict>) -> Ident {
        match verdict {
            Some(Verdict::Action(action)) => self.make(action),
            Some(Verdict::ByMode(choice)) => self.choices[choice].clone(),
            None => format_ident!("Undecided"),
        }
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
        text.add_all(letters.next().into_iter().flat_map(char::to_uppercase).chain(letters));
    }
    let is_fit =
        text.starts_with(|c: char| c.is_alphabetic() && !c.is_lowercase()) && text != "Self";
    if is_fit { text } else { format!("Rule{text}") }
}
