//! The automaton's own scope: the states of each family of modes, and what the runtime calls.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::bodies::context_name;
use super::emitter::{Emitter, inline_always};
use super::groups::pass_name;
use super::literals::{code, doc, hex, mode_pattern, number};
use super::states::{Goal, States};
use crate::plan::verdicts::{Case, Verdict};
use crate::plan::{FamilyPlan, Plan};
use crate::reading::grammar::{ActionId, Mode, Options};
use crate::support::gather::{Collection, Gather};
use crate::support::text::printable;

impl Emitter<'_> {
    pub(super) fn automaton(&self, plan: &Plan) -> TokenStream {
        let families = plan.families.iter().map(|family| {
            let first = if family.modes.len() > 1 { ", for the first mode that has it" } else { "" };
            let doc = doc(&format!(
                "The longest match at `pos`{}. Each `read` names its state in `lexgen graph`{first}.",
                self.in_modes(family)
            ));
            let inline = if family.is_inlined { inline_always() } else { quote!(#[inline(never)]) };
            let states = States::new(self, Goal::Token { is_tracked: family.tracked_count > 0 });
            states.functions(&self.family_function("states", family), &family.machine, quote!(#doc #inline))
        });
        let contexts = plan.contexts.entries().filter(|&(id, _)| plan.tests_context(id));
        let contexts = contexts.map(|(id, machine)| {
            let text = code(&printable(&plan.automaton.rules.contexts[id].text));
            let doc = doc(&format!("Whether {text} matches at `pos`."));
            let (name, states) =
                (format_ident!("context_{}", id.0), States::new(self, Goal::Context));
            let functions = states.functions(&name, machine, quote!(#doc #[inline]));
            let constant = plan.is_of_closer(id).then(|| context_name(id)).into_iter();
            quote!(#functions #(impl Kind { const #constant: Context<Self> = #name; })*)
        });
        let is_tracked = !plan.tracked.is_empty();
        let steps = is_tracked.then(|| States::new(self, Goal::Step).step_functions(&plan.tracked));
        let has_end = self.grammar.modes.iter().any(|mode| mode.end.is_some());
        let grammar_id = (is_tracked || has_end).then(|| {
            let doc = doc("Tells what the lexer remembers of this grammar from that of another.");
            let id = hex(self.grammar_id());
            quote!(#doc const GRAMMAR: u64 = #id;)
        });
        let Options { is_bytes, skips_mark, .. } = self.grammar.options;
        let flags = [is_bytes.then(|| quote!(READS_BYTES)), skips_mark.then(|| quote!(SKIPS_MARK))];
        let flags = flags.into_iter().flatten();
        let skip_mark = skips_mark.then(|| quote!(let pos = input.skip_mark(pos);));
        let by_states = by_family(plan, |family| self.by_states(family));
        let (inline, passes) = (inline_always(), self.passes(plan));
        let by_block_masks = plan.has_block_masks().then(|| {
            let body = by_family(plan, |family| self.by_block_masks(family));
            quote!(#inline fn by_block_masks(input: &mut Input<'_, Self>, pos: usize) -> Self { #body })
        });
        let masks = plan.has_block_masks().then(|| match plan.relies_on_masks() {
            true => quote!(Always),
            false => {
                let gives_others = plan.actions.blocks_give_others;
                quote!(OnTrial { gives_others: #gives_others })
            }
        });
        let (masks, lone_bytes) = (masks.into_iter(), self.lone_bytes(&plan.families[0]));
        let skip = plan.actions.skip.map(|action| self.kinds.make(action)).into_iter();
        let needs_more = plan.has_mode_table() || self.grammar.indentation.is_some();
        let plain_count = needs_more.then(|| number(plan.actions.plain_count)).into_iter();
        let in_modes = plan.has_mode_table().then(|| {
            quote!(#inline fn in_modes(self, modes: Modes) -> (Self, Modes) { __MODE_TABLE.get(self, modes) })
        });
        quote! {
            const _: () = {
                use __rt::automaton::*;
                type Kind = __Kind;

                #(#families)*
                #(#contexts)*
                #steps
                #passes
                #grammar_id

                impl Automaton for Kind {
                    #(const #flags: bool = true;)*
                    #(const MASKS: Masks = Masks::#masks;)*
                    #(const PLAIN_COUNT: usize = #plain_count;)*
                    #(const SKIP: Option<Self> = Some(Self::#skip);)*
                    #lone_bytes

                    #inline
                    fn by_states(input: &mut Input<'_, Self>, pos: usize) -> Self {
                        #skip_mark
                        #by_states
                    }

                    #by_block_masks
                    #in_modes
                }
            };
        }
    }

    fn passes(&self, plan: &Plan) -> TokenStream {
        let passes = plan.passes.entries().filter_map(|(id, pass)| {
            let (pass, name) = (pass.as_ref()?, format_ident!("groups_{}", id.0));
            let kind = &self.kinds.names[id];
            let doc = doc(&format!("Where the groups of a token of `{kind}` start and end."));
            let states = States::new(self, Goal::Groups(pass));
            let inline = pass.machine.far.is_empty().then(inline_always);
            let functions = states.functions(&name, &pass.machine, quote!(#doc #inline));
            let (constant, registers) = (pass_name(id), number(pass.tagged.registers));
            Some(quote!(#functions impl Kind { const #constant: Pass<Self, #registers> = #name; }))
        });
        passes.gather()
    }

    fn by_block_masks(&self, family: &FamilyPlan) -> TokenStream {
        let [masks, keywords] =
            ["BLOCK_MASKS", "KEYWORDS"].map(|stem| self.family_constant(stem, family));
        match (&family.block_masks, &family.table) {
            (Some(_), Some(_)) => quote!(input.read_run(pos, #masks, #keywords)),
            (Some(_), None) => quote!(input.read_run(pos, #masks, &())),
            (None, _) => quote!(input.undecided(pos)),
        }
    }

    /// One attempt by the states, and the corrections to its result.
    fn by_states(&self, family: &FamilyPlan) -> TokenStream {
        let (states, keywords) =
            (self.family_function("states", family), self.family_constant("KEYWORDS", family));
        let skip_blanks = family.blanks.as_ref().map(|blanks| {
            let set = self.byte_sets.name(blanks);
            quote!(let pos = input.skip_blanks(pos, #set);)
        });
        let mut kinds = vec![match family.is_inlined {
            true => quote!(#states(input, pos)),
            false => quote!(input.call(|input| #states(input, pos))),
        }];
        let has_choices = family.verdicts().any(|verdict| matches!(verdict, Verdict::ByMode(_)));
        let in_mode = |word| {
            if has_choices { quote!(let word = #word; input.in_mode(word, kind)) } else { word }
        };
        if !family.hosts.is_empty() {
            let hosts = family.hosts.iter().map(|&host| &self.kinds.names[host]);
            let word = in_mode(quote!(#keywords.refine(input, kind)));
            kinds.push(quote!(if let #(Self::#hosts)|* = kind { #word } else { kind }));
        }
        if let Some(longest) = family.longest_unicode_keyword.map(number) {
            let word = in_mode(quote!(#keywords.refine_unicode(input, kind, #longest)));
            kinds.push(if has_choices { quote!({ #word }) } else { word });
        }
        let fallbacks =
            self.rules_by_mode(family, |mode| mode.fallback).into_iter().map(|(test, kind)| {
                let test = test.into_iter();
                quote!(Self::NoMatch #(if #test)* => Self::#kind,)
            });
        let has_modes = self.grammar.has_modes();
        let ends = self.rules_by_mode(family, |mode| mode.end).into_iter().map(|(test, kind)| {
            let test = test.into_iter();
            quote!(Self::Stop if #(#test &&)* input.is_first_end(GRAMMAR, #has_modes) => Self::#kind,)
        });
        let arms = TokenStream::of(fallbacks.chain(ends));
        if !arms.is_empty() {
            kinds.push(quote!(match kind { #arms _ => kind }));
        }
        if family.has_tests
            || family.longest_unicode_keyword.is_some()
            || self.grammar.options.skips_mark
        {
            kinds.push(quote!(input.unless_starved(kind)));
        }
        let result = kinds.pop();
        quote!(#skip_blanks #(let kind = #kinds;)* #result)
    }

    /// The kinds that `rule` gives in a family, each with the test of its modes, unless all have it.
    fn rules_by_mode(
        &self,
        family: &FamilyPlan,
        rule: fn(&Mode) -> Option<ActionId>,
    ) -> Vec<(Option<TokenStream>, Ident)> {
        let actions = Vec::of(family.modes.iter().map(|&mode| rule(&self.grammar.modes[mode])));
        let arm = |Case { modes, action }| {
            let indices = modes.iter().map(|mode| number(mode.0));
            let test = (modes != family.modes).then(|| quote!(input.is_in(&[#(#indices),*])));
            (test, self.kinds.make(action))
        };
        Case::all(&family.modes, &actions).into_iter().map(arm).gather()
    }
}

fn by_family(plan: &Plan, body: impl Fn(&FamilyPlan) -> TokenStream) -> TokenStream {
    // The largest needs no list of its modes.
    let largest = plan.families.iter().max_by_key(|family| family.modes.len());
    let largest = largest.expect("a grammar has a mode");
    let others = plan.families.iter().filter(|family| family.modes != largest.modes);
    let arms = TokenStream::of(others.map(|family| {
        let (modes, body) = (mode_pattern(family.modes.iter().copied()), body(family));
        quote!(#modes => { #body })
    }));
    let last = body(largest);
    if arms.is_empty() { last } else { quote!(match input.mode() { #arms _ => { #last } }) }
}
