//! The table of what each kind is in each mode, and of the changes that direct tokens make.

use proc_macro2::TokenStream;
use quote::quote;

use super::emitter::Emitter;
use super::literals::{doc, number};
use crate::plan::Plan;
use crate::plan::actions::Changing;
use crate::plan::verdicts::{Case, Verdict};
use crate::reading::grammar::{ActionId, ModeChange, ModeId};
use crate::support::gather::Collection;

impl Emitter<'_> {
    pub(super) fn mode_table(&self, plan: &Plan) -> Option<TokenStream> {
        let numbered = |verdict| {
            let name = self.kinds.of(Some(verdict));
            quote!(__Kind::#name.numbered())
        };
        let index = |mode: ModeId| number(mode.0);
        let changes = plan.actions.changes.iter().map(|Changing { change, actions }| {
            let (name, modes) = match *change {
                ModeChange::Goto(mode) => (quote!(Goto), vec![mode]),
                ModeChange::Push { mode, back: None } => (quote!(Push), vec![mode]),
                ModeChange::Push { mode, back: Some(back) } => {
                    (quote!(GotoAndPush), vec![back, mode])
                }
                ModeChange::Pop => (quote!(Pop), Vec::new()),
            };
            let modes = Vec::of(modes.into_iter().map(index));
            let modes = (!modes.is_empty()).then(|| quote!((#(#modes),*)));
            let kinds = actions.iter().map(|&action| numbered(Verdict::Action(action)));
            quote!(__rt::Changing(__rt::ModeChange::#name #modes, &[#(#kinds),*]))
        });
        let choices = plan.choices.cases.entries().map(|(id, cases)| {
            let cases = cases.iter().map(|Case { modes, action }| {
                let (modes, kind) =
                    (modes.iter().copied().map(index), numbered(Verdict::Action(*action)));
                quote!(__rt::Case(&[#(#modes),*], #kind))
            });
            let kind = numbered(Verdict::ByMode(id));
            quote!(__rt::ByMode(#kind, &[#(#cases),*]))
        });
        let is_changing = |action: &ActionId| {
            self.grammar.actions[*action].change.is_some() && plan.actions.direct.contains(action)
        };
        let staying = self.grammar.actions.ids().filter(|action| !is_changing(action));
        let staying = staying.map(|action| numbered(Verdict::Action(action)));
        let staying = (!plan.choices.cases.is_empty()).then(|| {
            quote!(__rt::Changing(__rt::ModeChange::Stay, &[#(#staying,)* __Kind::NoMatch.numbered(), __Kind::Stop.numbered()]),)
        });
        let modes = &self.grammar.modes;
        let [kinds, columns] = [self.kinds.count(), modes.len().next_power_of_two()].map(number);
        let names =
            modes.ids().map(|mode| format!("{} is `{}`", mode.0, self.grammar.mode_name(mode)));
        let doc = doc(&format!(
            "The mode table: how direct tokens change the mode, and the kinds that depend on it.\n{}.",
            Vec::of(names).join(", ")
        ));
        plan.has_mode_table().then(|| {
            quote! {
                #doc
                const __MODE_TABLE: &__rt::ModeTable<__Kind, #kinds, #columns> =
                    &__rt::ModeTable::new(&[#staying #(#changes),*], &[#(#choices),*]);
            }
        })
    }
}
