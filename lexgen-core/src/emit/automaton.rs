//! The automaton's own scope: the states of each mode, and what the runtime calls.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::emitter::{Emitter, inline_always};
use super::groups::pass_name;
use super::literals::{code, doc, hex, number};
use super::states::{Goal, States};
use crate::plan::{ModePlan, Plan};
use crate::reading::grammar::ModeId;
use crate::support::text::printable;

impl Emitter<'_> {
    pub(super) fn automaton(&self, plan: &Plan) -> TokenStream {
        let modes = plan.modes.entries().map(|(id, mode)| {
            let doc = doc(&format!(
                "The longest match at `pos`{}. Each `read` names its state in `lexgen graph`.",
                self.in_mode(id)
            ));
            let inline = if mode.is_inlined { inline_always() } else { quote!(#[inline(never)]) };
            let states = States::new(self, Goal::Token { is_tracked: mode.tracked_count > 0 });
            states.functions(&self.mode_function("states", id), &mode.machine, quote!(#doc #inline))
        });
        let contexts = plan.contexts.entries().filter(|&(id, _)| plan.tests_context(id));
        let contexts = contexts.map(|(id, context)| {
            let doc =
                doc(&format!("Whether {} matches at `pos`.", code(&printable(&context.text))));
            let name = format_ident!("context_{}", id.0);
            States::new(self, Goal::Context).functions(
                &name,
                &context.machine,
                quote!(#doc #[inline]),
            )
        });
        let is_tracked = !plan.tracked.is_empty();
        let steps = is_tracked.then(|| States::new(self, Goal::Step).step_functions(&plan.tracked));
        let has_end = self.grammar.modes.iter().any(|mode| mode.end.is_some());
        let grammar_id = (is_tracked || has_end).then(|| {
            let doc = doc("Tells what the lexer remembers of this grammar from that of another.");
            let id = hex(self.grammar_id());
            quote!(#doc const GRAMMAR: u64 = #id;)
        });
        let reads_bytes = self.grammar.options.is_bytes.then(|| {
            quote!(
                const READS_BYTES: bool = true;
            )
        });
        let skip_mark =
            self.grammar.options.skips_mark.then(|| quote!(let pos = input.skip_mark(pos);));
        let by_states = by_mode(plan, |id, mode| self.by_states(id, mode));
        let (inline, passes) = (inline_always(), self.passes(plan));
        let by_block_masks = plan.has_block_masks().then(|| {
            let body = by_mode(plan, |id, mode| self.by_block_masks(id, mode));
            quote!(const HAS_BLOCK_MASKS: bool = true; #inline fn by_block_masks(input: &mut Input<'_, Self>, pos: usize) -> Self { #body })
        });
        quote! {
            const _: () = {
                use __rt::automaton::*;
                type Kind = __Kind;

                #(#modes)*
                #(#contexts)*
                #steps
                #passes
                #grammar_id

                impl Automaton for Kind {
                    #reads_bytes

                    #inline
                    fn by_states(input: &mut Input<'_, Self>, pos: usize) -> Self {
                        #skip_mark
                        #by_states
                    }

                    #by_block_masks
                }
            };
        }
    }

    fn passes(&self, plan: &Plan) -> TokenStream {
        let passes = plan.groups.entries().filter_map(|(id, groups)| {
            let (pass, name) = (groups.as_ref()?.pass.as_ref()?, format_ident!("groups_{}", id.0));
            let kind = &self.kinds.names[id];
            let doc = doc(&format!("Where the groups of a token of `{kind}` start and end."));
            let states = States::new(self, Goal::Groups(pass));
            let inline = pass.machine.far.is_empty().then(inline_always);
            let functions = states.functions(&name, &pass.machine, quote!(#doc #inline));
            let (constant, registers) = (pass_name(id), number(pass.registers));
            Some(quote!(#functions impl Kind { const #constant: Pass<Self, #registers> = #name; }))
        });
        passes.collect()
    }

    fn by_block_masks(&self, id: ModeId, mode: &ModePlan) -> TokenStream {
        let [masks, keywords] =
            ["BLOCK_MASKS", "KEYWORDS"].map(|stem| self.mode_constant(stem, id));
        match (&mode.block_masks, &mode.table) {
            (Ok(_), Some(_)) => quote!(input.read_run(pos, #masks, #keywords)),
            (Ok(_), None) => quote!(input.read_run(pos, #masks, &())),
            (Err(_), _) => quote!(input.undecided(pos)),
        }
    }

    /// One attempt by the states, and the corrections to its result.
    fn by_states(&self, id: ModeId, mode: &ModePlan) -> TokenStream {
        let (declared, states) = (&self.grammar.modes[id], self.mode_function("states", id));
        let keywords = self.mode_constant("KEYWORDS", id);
        let mut result = match mode.is_inlined {
            true => quote!(#states(input, pos)),
            false => quote!(input.call(|input| #states(input, pos))),
        };
        let mut statements = TokenStream::from_iter(mode.blanks.as_ref().map(|blanks| {
            let set = self.byte_sets.name(blanks);
            quote!(let pos = input.skip_blanks(pos, #set);)
        }));
        let mut correct = |next: TokenStream| {
            let last = std::mem::replace(&mut result, next);
            statements.extend(quote!(let kind = #last;));
        };
        if !mode.hosts.is_empty() {
            let hosts = mode.hosts.iter().map(|&host| &self.kinds.names[host]);
            correct(
                quote!(if let #(Self::#hosts)|* = kind { #keywords.refine(input, kind) } else { kind }),
            );
        }
        if let Some(longest) = mode.longest_unicode_keyword.map(number) {
            correct(quote!(#keywords.refine_unicode(input, kind, #longest)));
        }
        if let Some(fallback) = declared.fallback.map(|action| self.kinds.make(Some(action))) {
            correct(quote!(if let Self::NoMatch = kind { Self::#fallback } else { kind }));
        }
        if let Some(end) = declared.end.map(|action| self.kinds.make(Some(action))) {
            let index = number(id.0);
            correct(quote!(match kind {
                Self::Stop if input.is_first_end(GRAMMAR, #index) => Self::#end,
                _ => kind,
            }));
        }
        if mode.has_tests
            || mode.longest_unicode_keyword.is_some()
            || self.grammar.options.skips_mark
        {
            correct(quote!(input.unless_starved(kind)));
        }
        quote!(#statements #result)
    }
}

fn by_mode(plan: &Plan, body: impl Fn(ModeId, &ModePlan) -> TokenStream) -> TokenStream {
    let mut bodies = Vec::from_iter(plan.modes.entries().map(|(id, mode)| body(id, mode)));
    let last = bodies.pop().unwrap_or_default();
    let indices = (0..bodies.len()).map(number);
    match bodies.is_empty() {
        true => last,
        false => quote!(match input.mode() { #(#indices => { #bodies })* _ => { #last } }),
    }
}
