//! The inner constant: one function for each mode, and all that these call.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;

use super::states::{Goal, States};
use super::tables::{self, CharSets};
use super::{Emitter, fingerprint, hex, number};
use crate::grammar::ModeId;
use crate::plan::{ModePlan, Plan};

impl Emitter<'_> {
    pub(super) fn automaton(&self, plan: &Plan) -> TokenStream {
        let runtime = &self.runtime;
        let kinds = self.kinds.declaration(&plan.actions);
        let char_sets = CharSets::default();
        let states = |goal| States::new(&self.kinds, &char_sets, self.grammar.unit(), goal);

        let modes: Vec<_> =
            plan.modes.entries().map(|(id, mode)| self.mode(id, mode, plan, &states)).collect();
        let contexts = plan.contexts.entries().map(|(id, machine)| {
            states(Goal::Context).functions(
                &format_ident!("context_{}", id.0),
                machine,
                quote!(#[inline]),
            )
        });
        let contexts: Vec<_> = contexts.collect();
        let tracking = (!plan.tracked.is_empty()).then(|| {
            let steps = states(Goal::Step).step_functions(&plan.tracked);
            let identity = hex(fingerprint(&self.identity()));
            quote!(const AUTOMATON: u64 = #identity; #steps)
        });
        let char_sets = char_sets.declarations();

        let by_mode = |call: &dyn Fn(ModeId) -> TokenStream| {
            let (first, others) = (call(ModeId(0)), plan.modes.ids().skip(1).map(call));
            let indices = (1..plan.modes.len()).map(number);
            match plan.modes.len() {
                1 => first,
                _ => quote!(match input.mode() { #(#indices => #others,)* _ => #first }),
            }
        };
        let scan = |mode| {
            let scan = self.mode_item("scan", mode);
            quote!(input.call(#scan, start))
        };
        let keywords = |id: ModeId| match plan.modes[id].table {
            Some(_) => self.mode_item("KEYWORDS", id).into_token_stream(),
            None => quote!(&()),
        };
        let next = by_mode(&|id| {
            let (quick, keywords) = (self.mode_item("QUICK", id), keywords(id));
            match plan.modes[id].quick {
                Ok(_) => quote!(#quick.next(input, block, pos, #keywords)),
                Err(_) => quote!(Found::undecided(pos)),
            }
        });
        let take_many = plan.has_bulk_path().then(|| {
            let (quick, keywords) = (self.mode_item("QUICK", ModeId(0)), keywords(ModeId(0)));
            quote! {
                #[inline(always)]
                fn take_many<T>(
                    (input, block): &mut (Input<'_, '_>, &mut Block),
                    tokens: &mut [T],
                    spans: &mut [#runtime::Span],
                    direct: impl ::core::ops::Fn(Kind, #runtime::Span) -> ::core::option::Option<T>,
                ) -> usize {
                    #quick.take_many(input, block, #keywords, tokens, spans, direct)
                }
            }
        });
        let decide = by_mode(&scan);

        quote! {
            #kinds
            struct __Automaton;

            const _: () = {
                use ::core::option::Option::{None, Some};
                use ::core::primitive::{bool, u8, u32, u64, usize};
                use #runtime::internal::{Attempt, Block, CharSet, Cursor, Found, Input, Keyword, KeywordHash, Keywords, Quick, Step};
                use __Kind as Kind;

                impl #runtime::internal::Kind for Kind {
                    const ERROR: Self = Kind::NoMatch;
                    const PENDING: Self = Kind::NeedsMore;
                    const UNKNOWN: Self = Kind::Undecided;

                    #[inline(always)]
                    fn is_unknown(self) -> bool {
                        self as u32 == Kind::Undecided as u32
                    }
                }

                impl __Automaton {
                    #[inline(always)]
                    fn next((input, block): &mut (Input<'_, '_>, &mut Block), pos: usize) -> Found<Kind> {
                        #next
                    }

                    /// For a token that `next` left undecided.
                    #[inline(always)]
                    fn decide(input: &mut Input<'_, '_>, start: usize) -> Found<Kind> {
                        #decide
                    }

                    #take_many
                }

                #(#modes)*
                #(#contexts)*
                #tracking
                #char_sets
            };
        }
    }

    /// Text that differs between any two lexers whose tracked states could differ.
    fn identity(&self) -> String {
        let grammar = self.grammar;
        let texts = grammar
            .subpatterns
            .iter()
            .map(|subpattern| format!("{} {:?}", subpattern.name, subpattern.pattern.bytes));
        let rules = grammar.rules.iter().map(|rule| {
            let parts =
                [&rule.followed_by, &rule.not_followed_by, &rule.except].map(Option::as_ref);
            let parts = parts.map(|part| part.map(|text| (&text.bytes, text.unit)));
            let skips = grammar.actions[rule.action].is_plain_skip();
            let rest = (rule.is_literal, rule.priority, rule.case, &rule.modes, rule.action, skips);
            format!("{:?}", (&rule.pattern.bytes, rule.pattern.unit, parts, rest))
        });
        texts.chain(rules).collect()
    }

    /// The name of one of a mode's items.
    fn mode_item(&self, stem: &str, mode: ModeId) -> Ident {
        match &self.grammar.modes[mode].name {
            Some(name) => format_ident!("{}_in_{}", stem, name.unraw().to_string()),
            None => format_ident!("{stem}"),
        }
    }

    fn mode<'a>(
        &self,
        id: ModeId,
        mode: &ModePlan,
        plan: &Plan,
        states: &dyn Fn(Goal) -> States<'a>,
    ) -> TokenStream {
        let [scan, run, quick, keywords] =
            ["scan", "states", "QUICK", "KEYWORDS"].map(|stem| self.mode_item(stem, id));
        let goal = Goal::Token { is_tracked: mode.tracked_count > 0 };
        let state_code = states(goal).functions(&run, &mode.machine, quote!(#[inline(always)]));
        let table =
            mode.table.as_ref().map(|table| tables::keywords(&keywords, table, &self.kinds));
        let scan_body = self.scan_body(id, mode, &run, &keywords);

        let has_rivals = plan.modes.iter().filter(|mode| mode.quick.is_ok()).count() > 1;
        let quick_table = mode
            .quick
            .as_ref()
            .ok()
            .map(|plan| tables::quick(&quick, has_rivals.then_some(id), plan, &self.kinds));
        let inline = if mode.is_inlined { quote!(always) } else { quote!(never) };
        quote! {
            #[inline(#inline)]
            fn #scan(bytes: &[u8], cursor: &mut Cursor, mut start: usize) -> (Kind, usize) {
                let input = &mut Input::new(bytes, cursor);
                let kind = 'scan: { #scan_body };
                (kind, input.end())
            }

            #state_code
            #quick_table
            #table
        }
    }

    /// One attempt by the state code, and the corrections to its result.
    fn scan_body(&self, id: ModeId, mode: &ModePlan, run: &Ident, keywords: &Ident) -> TokenStream {
        let declared = &self.grammar.modes[id];
        let at_end = match declared.end {
            None => quote!(input.accept_at_end(Kind::AtEnd)),
            Some(action) => {
                let (kind, index) = (self.kinds.path(Some(action)), number(id.0));
                quote!(match input.accept_at_end(Kind::AtEnd) {
                    Kind::AtEnd if input.is_first_end(#index) => #kind,
                    kind => kind,
                })
            }
        };
        let hosts = mode.hosts.iter().map(|&host| self.kinds.path(Some(host)));
        let refine = (!mode.hosts.is_empty()).then(|| {
            quote! {
                if let #(#hosts)|* = kind {
                    kind = #keywords.refine(input, kind);
                }
            }
        });
        let refine_unicode = mode.longest_unicode_keyword.map(number).map(|longest| quote! {
            if kind as u32 != Kind::NeedsMore as u32 {
                kind = #keywords.refine_unicode(input, kind, kind as u32 == Kind::NoMatch as u32, #longest);
            }
        });
        let fallback =
            declared.fallback.map(|action| self.kinds.path(Some(action))).map(|fallback| {
                quote! {
                    if let Kind::NoMatch = kind {
                        kind = #fallback;
                    }
                }
            });
        let may_starve = mode.has_tests || refine_unicode.is_some();
        let result = if may_starve { quote!(input.unless_starved(kind)) } else { quote!(kind) };
        let attempt = quote! {
            input.begin(start);
            if input.is_end(start) {
                break 'scan #at_end;
            }
            let mut kind = #run(input, start);
            #refine
            #refine_unicode
            #fallback
        };
        let skips = self.grammar.actions.entries().filter(|(_, action)| action.is_plain_skip());
        let skips: Vec<_> = skips.map(|(action, _)| self.kinds.path(Some(action))).collect();
        if skips.is_empty() || mode.is_inlined || mode.quick.is_ok() {
            return quote!(#attempt #result);
        }
        quote! {
            loop {
                #attempt
                match #result {
                    #(#skips)|* => start = input.end(),
                    kind => break 'scan kind,
                }
            }
        }
    }
}
