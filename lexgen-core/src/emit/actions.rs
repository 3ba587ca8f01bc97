//! From the kind that the automaton found to a token.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::emitter::{Emitter, inline_always};
use super::literals::{doc, number};
use crate::plan::Plan;
use crate::plan::actions::Actions;
use crate::reading::grammar::{Action, ActionId, Callback, ModeChange, Shape};

impl Emitter<'_> {
    /// The body of `Lex::lex`.
    pub(super) fn lex_body(&self, plan: &Plan) -> TokenStream {
        match direct_count(&plan.actions) {
            Some(count) => quote!(__rt::lex(__lexer, #count, Self::__direct, Self::__act)),
            None => quote!(__rt::lex(__lexer, 0, __rt::no_direct, Self::__act)),
        }
    }

    pub(super) fn actions(&self, plan: &Plan) -> TokenStream {
        let actions = &plan.actions;
        let (head, lexer, source) =
            (self.inherent_impl(), self.lexer_type(), &self.signature.source);
        let arms = actions.others.iter().map(|&action| self.arm(action));
        let no_match = match self.has_error_callback() {
            true => guarded_arm(quote!(NoMatch), quote!(__rt::Action::Unexpected)),
            false => quote!(__Kind::NoMatch => __rt::reject(__lexer),),
        };
        let direct_arm = direct_count(actions).map(|count| {
            quote!(__kind if __rt::index(__kind) < #count => Self::__direct(__lexer, __kind, __rt::span(__lexer)),)
        });
        let mut others = actions.others.iter().map(|&action| &self.grammar.actions[action]);
        let calls_back = self.has_error_callback() || others.any(|action| self.calls_back(action));
        let call = calls_back.then(|| quote!(let __call = &mut __rt::new_call();));
        let inline = match (plan.is_inlined, plan.has_block_masks()) {
            (true, _) => inline_always(),
            // LLVM then copies it into its caller only if there is just one.
            (false, false) => quote!(#[inline]),
            (false, true) => quote!(#[inline(never)]),
        };
        let (doc, direct) = (
            doc("The actions: from what the automaton found to a token."),
            self.direct_function(actions),
        );
        quote! {
            #head {
                #doc
                #inline
                fn __act(__lexer: &mut #lexer, __kind: __Kind) -> __rt::Outcome<#source, Self> {
                    #call
                    match __rt::decide(__lexer, __kind) {
                        #(#arms)*
                        #no_match
                        #direct_arm
                        _ => __rt::stop(),
                    }
                }

                #direct
            }
        }
    }

    fn direct_function(&self, actions: &Actions) -> Option<TokenStream> {
        let (lexer, source, runtime) = (self.lexer_type(), &self.signature.source, &self.runtime);
        let token = |&action: &ActionId| {
            self.token(&self.grammar.actions[action], "__slice", |slice| quote!(#slice))
        };
        let all = Vec::from_iter(actions.units.iter().chain(&actions.slices).copied());
        let (last, others) = all.split_last()?;
        let kinds = others.iter().map(|&action| &self.kinds.names[action]);
        let (tokens, last) = (others.iter().map(token), token(last));
        let slice = (!actions.slices.is_empty())
            .then(|| quote!(let __slice = __rt::text(__lexer, __span);));
        // With the slice in place first, the arms differ only in a number, which LLVM then looks up.
        let body = match (&slice, others) {
            (_, []) => quote!(#slice __rt::emit(#last)),
            (None, _) => {
                let by_match = self.has_large_tokens(all.len()).then(|| {
                    let tokens = tokens.clone();
                    quote! {
                        #[cfg(debug_assertions)]
                        if ::core::mem::size_of::<Self>() > 8 {
                            return __rt::emit(match __kind { #(__Kind::#kinds => #tokens,)* _ => #last });
                        }
                    }
                });
                quote! {
                    #by_match
                    __rt::emit_nth(__kind, &mut const { __rt::draft([#(#tokens,)* #last]) }, #last)
                }
            }
            _ => quote! {
                #slice
                let mut __token = __rt::draft(#last);
                match __kind { #(__Kind::#kinds => __token = __rt::draft(#tokens),)* _ => {} }
                __rt::emit_draft(__token)
            },
        };
        let doc = doc(
            "The tokens that need no more than their kind and text. They are made with no jump.",
        );
        let inline = inline_always();
        Some(quote! {
            #doc
            #inline
            fn __direct(__lexer: &#lexer, __kind: __Kind, __span: #runtime::Span) -> __rt::Outcome<#source, Self> {
                #body
            }
        })
    }

    /// Whether a debug build, which copies the whole array of `count` tokens, might be slow at that.
    fn has_large_tokens(&self, count: usize) -> bool {
        count > 64
            && self.grammar.variants.iter().any(|variant| !matches!(variant.shape, Shape::Unit))
    }

    fn has_error_callback(&self) -> bool {
        self.grammar.options.error_callback.is_some()
    }

    fn calls_back(&self, action: &Action) -> bool {
        let may_fail = matches!(action.change, Some(ModeChange::Push(_) | ModeChange::Pop));
        action.callback.is_some() || may_fail && self.has_error_callback()
    }

    fn arm(&self, id: ActionId) -> TokenStream {
        let (action, kind) = (&self.grammar.actions[id], &self.kinds.names[id]);
        let token = self.token(action, "__lexer", |lexer| {
            let runtime = Ident::new("__rt", lexer.span());
            quote_spanned!(lexer.span()=> #runtime::slice(#lexer))
        });
        let (goto, refusal) = match action.change {
            None => (None, None),
            Some(ModeChange::Goto(mode)) => (Some(self.mode_path(mode)), None),
            Some(ModeChange::Push(mode)) => {
                let mode = self.mode_path(mode);
                (None, Some(quote!(!__rt::push(__lexer, #mode))))
            }
            Some(ModeChange::Pop) => (None, Some(quote!(!__rt::pop(__lexer)))),
        };
        let goto = goto.map(|mode| quote!(__rt::goto(__lexer, #mode);));
        if !self.calls_back(action) {
            let result = token.map_or(quote!(__rt::go_on()), |token| quote!(__rt::emit(#token)));
            return match refusal {
                Some(refusal) => {
                    quote!(__Kind::#kind => if #refusal { __rt::reject(__lexer) } else { #result },)
                }
                None => quote!(__Kind::#kind => { #goto #result }),
            };
        }
        let mut result = match (&action.callback, token) {
            (Some(callback), _) => self.callback_action(action, callback),
            (None, Some(token)) => quote!(__rt::Action::Emit(#token)),
            (None, None) => quote!(__rt::Action::Skip),
        };
        if let Some(refusal) = refusal {
            result = quote!(if #refusal { __rt::Action::Unexpected } else { #result });
        } else if let Some(goto) = goto {
            result = quote!({ #goto #result });
        }
        guarded_arm(quote!(#kind), result)
    }

    /// The token of an action without its callback. `slice` makes its text from the `variable`.
    fn token(
        &self,
        action: &Action,
        variable: &str,
        slice: impl Fn(Ident) -> TokenStream,
    ) -> Option<TokenStream> {
        let variant = self.variant(action.variant?);
        Some(match self.grammar.variants[action.variant?].shape {
            Shape::Payload(span) => {
                let slice = slice(own_name(variable, span));
                quote!(#variant(#slice))
            }
            _ => variant,
        })
    }

    /// An expression of the type `Action`. It is placed at the callback, so that a type error is
    /// reported there alone.
    fn callback_action(&self, action: &Action, callback: &Callback) -> TokenStream {
        let (call, span) = (self.call(callback), Span::call_site().located_at(callback.span));
        let Some(id) = action.variant else {
            return quote_spanned!(span=> __rt::skip_action::<Self>(#call));
        };
        let variant = self.variant(id);
        match self.grammar.variants[id].shape {
            Shape::Payload(_) => quote_spanned!(span=> __rt::action::<_, Self>(#variant, #call)),
            _ => quote_spanned!(span=> __rt::action::<(), Self>(|()| #variant, #call)),
        }
    }

    pub(super) fn call(&self, callback: &Callback) -> TokenStream {
        let span = Span::call_site().located_at(callback.span);
        let tokens = self.signature.adopt(&callback.tokens);
        let is_path = tokens.clone().into_iter().all(|token| match token {
            TokenTree::Punct(punct) => punct.as_char() == ':',
            other => matches!(other, TokenTree::Ident(_)),
        });
        // A direct call also takes a function of `&Lexer`.
        match (callback.is_closure, is_path) {
            (true, _) => quote_spanned!(span=> __rt::call(__lexer, #tokens)),
            (_, true) => quote_spanned!(span=> #tokens(&mut *__lexer)),
            _ => quote_spanned!(span=> (#tokens)(&mut *__lexer)),
        }
    }
}

/// An arm whose `action` runs code of the user's.
fn guarded_arm(kind: TokenStream, action: TokenStream) -> TokenStream {
    quote! {
        __Kind::#kind if __rt::enter(__lexer, __call) => {
            let __action = #action;
            __rt::leave(__lexer, __call, __action)
        }
    }
}

/// A name of the generated code, at the user's `place` but without its hygiene.
fn own_name(name: &str, place: Span) -> Ident {
    Ident::new(name, Span::call_site().located_at(place))
}

fn direct_count(actions: &Actions) -> Option<proc_macro2::Literal> {
    Some(actions.direct_count()).filter(|&count| count > 0).map(number)
}
