//! `Lex::lex` and the functions that it calls: from the kind that the automaton found to a token.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

use super::{Emitter, number};
use crate::grammar::{Action, ActionId, Callback, ModeChange, Shape};

/// How many actions without a callback are copied into each caller. The rest cost a call.
const MAX_INLINED_ACTIONS: usize = 10;

impl Emitter<'_> {
    /// The actions that are not plain: those in `lex`, and those in `__act`.
    fn split_actions(&self) -> (Vec<ActionId>, Vec<ActionId>) {
        let mut inlined = 0;
        self.kinds.others.iter().partition(|&&action| {
            let is_light = self.grammar.actions[action].callback.is_none()
                && self.grammar.options.error_callback.is_none()
                || self.grammar.actions[action].is_plain_skip();
            inlined += usize::from(is_light);
            is_light && inlined <= MAX_INLINED_ACTIONS
        })
    }

    fn arms(&self, actions: &[ActionId]) -> TokenStream {
        let kinds = actions.iter().map(|&action| &self.kinds.names[action]);
        let bodies = actions.iter().map(|&action| self.action(&self.grammar.actions[action]));
        quote!(#(__Kind::#kinds => #bodies,)*)
    }

    pub(super) fn lex_body(&self) -> TokenStream {
        let count = number(self.kinds.plain.len());
        let plain =
            |kind: TokenStream| {
                (!self.kinds.plain.is_empty()).then(|| quote! {
            if (#kind as __Index) < #count { __Some(__Ok(Self::__plain_token(#kind))) } else
        })
            };
        let (first_plain, second_plain) = (plain(quote!(__found.kind)), plain(quote!(__kind)));
        let arms = self.arms(&self.split_actions().0);
        quote! {
            loop {
                let mut __found = __Automaton::next(&mut __input(__lexer));
                let __result = #first_plain {
                    __input(__lexer).settle(__found);
                    let __kind = match __found.kind {
                        __Kind::Undecided => __Automaton::decide(&mut __input(__lexer)),
                        __kind => __kind,
                    };
                    let __result = #second_plain {
                        let __action = match __kind {
                            #arms
                            __Kind::Undecided => continue,
                            _ => Self::__act(__lexer, __kind),
                        };
                        match __action {
                            __Action::Emit(__token) => __Some(__Ok(__token)),
                            __Action::Fail(__error) => __Some(__Err(__error)),
                            __Action::Reject => __Some(__Err(Self::__error(__lexer))),
                            __Action::Skip => continue,
                            __Action::Stop => __None,
                        }
                    };
                    __found = __input(__lexer).found(__kind);
                    __result
                };
                __input(__lexer).settle(__found);
                return __result;
            }
        }
    }

    /// The inherent functions that `lex` calls.
    pub(super) fn action_functions(&self, lexer: &TokenStream, error: &TokenStream) -> TokenStream {
        let error_callback = self.grammar.options.error_callback.as_ref();
        let wait = error_callback.map(|_| self.wait_for_window());
        let new_error =
            error_callback.map_or(quote!(::core::default::Default::default()), |callback| {
                let call = self.call(callback);
                quote_spanned!(callback.span=> ::core::convert::Into::into(#call))
            });
        let arms = self.arms(&self.split_actions().1);
        quote! {
            #[inline]
            fn __act(__lexer: &mut #lexer, __kind: __Kind) -> __Action<Self, #error> {
                match __kind {
                    #arms
                    __Kind::NoMatch => { #wait __Action::Reject }
                    _ => __Action::Stop,
                }
            }

            #[inline]
            fn __error(__lexer: &mut #lexer) -> #error {
                #new_error
            }
        }
    }

    fn wait_for_window(&self) -> TokenStream {
        let runtime = &self.runtime;
        quote! {
            if !#runtime::internal::may_call_back(__lexer) {
                return __Action::Stop;
            }
        }
    }

    /// An expression of the type `Action`.
    fn action(&self, action: &Action) -> TokenStream {
        let result = self.result(action);
        let may_fail = matches!(action.change, Some(ModeChange::Push(_) | ModeChange::Pop));
        let calls_back = action.callback.is_some()
            || (may_fail && self.grammar.options.error_callback.is_some());
        let wait = calls_back.then(|| self.wait_for_window());
        let unless_refused =
            |change| quote!(if #change.is_ok() { #result } else { __Action::Reject });
        let body = match action.change {
            None if wait.is_none() => return result,
            None => result.clone(),
            Some(ModeChange::Goto(mode)) => {
                let mode = self.mode_path(mode);
                quote!(__lexer.set_mode(#mode); #result)
            }
            Some(ModeChange::Push(mode)) => {
                let mode = self.mode_path(mode);
                unless_refused(quote!(__lexer.push_mode(#mode)))
            }
            Some(ModeChange::Pop) => unless_refused(quote!(__lexer.pop_mode())),
        };
        quote!({ #wait #body })
    }

    fn result(&self, action: &Action) -> TokenStream {
        let runtime = &self.runtime;
        // Made here, since an identifier under a user's span would take that span's hygiene.
        let lexer = format_ident!("__lexer");
        let variant = action.variant.map(|variant| &self.grammar.variants[variant]);
        match (variant.map(|variant| (&variant.name, variant.shape)), &action.callback) {
            (None, None) => quote!(__Action::Skip),
            (Some((name, Shape::Payload(span))), None) => {
                let slice = quote_spanned!(span=> #lexer.slice());
                quote!(__Action::Emit(Self::#name(#slice)))
            }
            (Some((name, _)), None) => quote!(__Action::Emit(Self::#name)),
            (variant, Some(callback)) => {
                let call = self.call(callback);
                let runtime = respan(runtime, callback);
                let (payload, constructor) = match variant {
                    None => {
                        return quote_spanned!(callback.span=> #runtime::internal::SkipResult::<Self>::action(#call));
                    }
                    Some((name, Shape::Payload(_))) => (quote!(_), quote!(Self::#name)),
                    Some((name, _)) => (quote!(()), quote!(|()| Self::#name)),
                };
                quote_spanned!(callback.span=> #runtime::internal::action::<#payload, Self>(#constructor, #call))
            }
        }
    }

    fn call(&self, callback: &Callback) -> TokenStream {
        let (runtime, tokens) =
            (respan(&self.runtime, callback), self.signature.adopt(&callback.tokens));
        let mut lexer = format_ident!("__lexer");
        lexer.set_span(lexer.span().located_at(callback.span));
        match callback.is_closure {
            true => quote_spanned!(callback.span=> #runtime::internal::call(#lexer, #tokens)),
            // A direct call also takes a function of `&Lexer`.
            false => quote_spanned!(callback.span=> (#tokens)(#lexer)),
        }
    }
}

/// `path`, placed at the callback, so that a type error is reported there alone.
fn respan(path: &TokenStream, callback: &Callback) -> TokenStream {
    let place = |mut token: proc_macro2::TokenTree| {
        token.set_span(token.span().located_at(callback.span));
        token
    };
    path.clone().into_iter().map(place).collect()
}
