//! From the kind that the automaton found to a token.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::emitter::{Emitter, inline_always};
use super::literals::{doc, located, number};
use super::tokens::Parts;
use crate::plan::Plan;
use crate::plan::actions::Actions;
use crate::reading::grammar::{ActionId, ModeChange, Shape};
use crate::support::tokens::is_punct;

impl Emitter<'_> {
    /// The body of `Lex::lex`.
    pub(super) fn lex_body(&self, plan: &Plan) -> TokenStream {
        let arguments = match direct_count(&plan.actions) {
            Some(count) => quote!(__lexer, #count, Self::__direct_for, Self::__act_on),
            None => quote!(__lexer, 0, __rt::no_direct, Self::__act_on),
        };
        match self.grammar.indentation.as_ref().map(|indentation| self.variant(indentation.newline))
        {
            Some(newline) => {
                quote!(__rt::lex_indented(#arguments, |__token| ::core::matches!(__token, #newline { .. })))
            }
            None => quote!(__rt::lex(#arguments)),
        }
    }

    /// Inherent functions of the enum.
    pub(super) fn actions(&self, plan: &Plan) -> TokenStream {
        let actions = &plan.actions;
        let (lexer, source) = (self.lexer_type(), &self.signature.source);
        let arms = actions.with_arms.iter().map(|&action| self.arm(action, plan));
        let no_match = match self.has_error_callback() {
            true => guarded_arm(quote!(NoMatch), quote!(__rt::Action::Unexpected)),
            false => quote!(__Kind::NoMatch => __rt::reject(__lexer),),
        };
        let is_needed = actions.with_arms.len() < self.grammar.actions.len();
        let direct_arm = direct_count(actions).filter(|_| is_needed).map(|count| {
            let token = quote!(Self::__direct_for(__lexer, __kind, __rt::span(__lexer)));
            let refused = if self.has_error_callback() { quote!(refuse) } else { quote!(reject) };
            let outcome = match actions.changes.is_empty() {
                true => token,
                false => quote!(if __rt::change_mode(__lexer, __kind) { #token } else { __rt::#refused(__lexer) }),
            };
            quote!(__kind if __rt::index(__kind) < #count => #outcome,)
        });
        let calls_back =
            self.has_error_callback() || actions.with_arms.iter().any(|&id| self.calls_back(id));
        let call = calls_back.then(|| quote!(let __call = &mut __rt::new_call();));
        let inline = match (plan.is_inlined, plan.relies_on_masks()) {
            (true, _) => inline_always(),
            // LLVM then copies it into its caller only if there is just one.
            (false, false) => quote!(#[inline]),
            (false, true) => quote!(#[inline(never)]),
        };
        let (doc, direct) = (
            doc("The actions: from what the automaton found to a token."),
            self.direct_function(actions),
        );
        let decide =
            if plan.usual_lines.is_some() { quote!(decide_indented) } else { quote!(decide) };
        let aliases = self.signature.arguments.aliases();
        let borrow = self.borrow_name();
        let (generics, reborrow) = borrow
            .as_ref()
            .map(|name| (quote!(<#name>), quote!(let __lexer: &#name mut #lexer = __lexer;)))
            .unzip();
        quote! {
            #doc
            #inline
            fn __act_on #generics(__lexer: &#borrow mut #lexer, __kind: __Kind) -> __rt::Outcome<#source, Self> {
                #aliases
                #reborrow
                #call
                match __rt::#decide(__lexer, __kind) {
                    #(#arms)*
                    #no_match
                    #direct_arm
                    _ => __rt::stop(),
                }
            }

            #direct
        }
    }

    /// If a function wants the lexer for as long as the source lives, rustc's error can only name the
    /// borrow. So the name tells the cure.
    fn borrow_name(&self) -> Option<TokenStream> {
        let mut callbacks = self.grammar.actions.iter().flat_map(|action| &action.callback);
        let can_go_wrong = self.grammar.generics.lifetimes().next().is_some()
            && callbacks.any(|callback| !callback.is_closure);
        can_go_wrong
            .then(|| quote!('a_callback_must_take_plain_mut_ref_without_the_source_lifetime))
    }

    fn direct_function(&self, actions: &Actions) -> Option<TokenStream> {
        let (lexer, source, runtime) = (self.lexer_type(), &self.signature.source, &self.runtime);
        let all = Some(&actions.direct).filter(|all| !all.is_empty())?;
        let kinds = all.iter().map(|&action| &self.kinds.names[action]);
        let mut variants = all.iter().flat_map(|&action| self.grammar.actions[action].variant);
        let tokens =
            variants.clone().map(|id| match (self.variant(id), &self.grammar.variants[id].shape) {
                (variant, &Shape::Slice(place)) => {
                    let slice = Ident::new("__slice", located(place));
                    quote!(#variant(#slice))
                }
                (variant, _) => variant,
            });
        let slice = variants
            .any(|id| matches!(self.grammar.variants[id].shape, Shape::Slice(_)))
            .then(|| quote!(let __slice = __rt::direct_text(__lexer, __span);));
        let doc = doc("The tokens that need no more than their kind and text, with no jump.");
        let inline = inline_always();
        Some(quote! {
            #doc
            #inline
            fn __direct_for(__lexer: &#lexer, __kind: __Kind, __span: #runtime::Span) -> __rt::Outcome<#source, Self> {
                #slice
                __rt::emit_direct(match __kind { #(__Kind::#kinds => #tokens,)* _ => return __rt::stop() })
            }
        })
    }

    fn has_error_callback(&self) -> bool {
        self.grammar.options.error_callback.is_some()
    }

    fn calls_back(&self, id: ActionId) -> bool {
        let action = &self.grammar.actions[id];
        let may_fail = matches!(action.change, Some(ModeChange::Push { .. } | ModeChange::Pop));
        let parses = matches!(self.grammar.shape_of(id), Some(Shape::Value(_) | Shape::Named(_)));
        action.callback.is_some() || (may_fail || parses) && self.has_error_callback()
    }

    fn arm(&self, id: ActionId, plan: &Plan) -> TokenStream {
        let (action, kind) = (&self.grammar.actions[id], &self.kinds.names[id]);
        let parts = Parts::new(self, plan, id);
        let (preparation, calls_back) = (parts.preparation(), self.calls_back(id));
        let result = if calls_back { parts.action() } else { parts.outcome() };
        let refused = if calls_back {
            quote!(__rt::Action::Unexpected)
        } else {
            quote!(__rt::reject(__lexer))
        };
        let result = match action.change {
            None => result,
            Some(ModeChange::Goto(mode)) => {
                let mode = self.mode_path(mode);
                quote!(__rt::goto(__lexer, #mode); #result)
            }
            Some(ModeChange::Push { mode, back }) => {
                let mode = self.mode_path(mode);
                let push = match back.map(|back| self.mode_path(back)) {
                    Some(back) => quote!(__rt::goto_and_push(__lexer, #back, #mode)),
                    None => quote!(__rt::push(__lexer, #mode)),
                };
                quote!(if #push { #result } else { #refused })
            }
            Some(ModeChange::Pop) => quote!(if __rt::pop(__lexer) { #result } else { #refused }),
        };
        match (calls_back, preparation.is_empty()) {
            (false, _) => quote!(__Kind::#kind => { #preparation #result }),
            (true, true) => guarded_arm(quote!(#kind), result),
            (true, false) => {
                let call = called(result);
                quote!(__Kind::#kind => { #preparation if __rt::enter(__lexer, __call) { #call } else { __rt::stop() } })
            }
        }
    }
}

/// An arm whose `action` runs code of the user's.
fn guarded_arm(kind: TokenStream, action: TokenStream) -> TokenStream {
    let call = called(action);
    quote!(__Kind::#kind if __rt::enter(__lexer, __call) => { #call })
}

fn called(action: TokenStream) -> TokenStream {
    let has_statements = action.clone().into_iter().any(|token| is_punct(Some(&token), ";"));
    let action = if has_statements { quote!({ #action }) } else { action };
    quote! {
        let __action = #action;
        __rt::leave(__lexer, __call, __action)
    }
}

fn direct_count(actions: &Actions) -> Option<proc_macro2::Literal> {
    Some(actions.direct.len()).filter(|&count| count > 0).map(number)
}
