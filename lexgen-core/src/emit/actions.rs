//! `Lex::lex` and the functions that it calls: from the kind that the automaton found to a token.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::{Emitter, number};
use crate::grammar::{Action, ActionId, Callback, ModeChange, Shape};
use crate::plan::actions::Actions;

impl Emitter<'_> {
    fn arms(&self, actions: &[ActionId]) -> TokenStream {
        let kinds = actions.iter().map(|&action| &self.kinds.names[action]);
        let bodies = actions.iter().map(|&action| self.action(&self.grammar.actions[action]));
        quote!(#(__Kind::#kinds => #bodies,)*)
    }

    pub(super) fn lex_body(&self, actions: &Actions) -> TokenStream {
        let count = number(actions.direct_count());
        let runtime = &self.runtime;
        let token =
            self.direct_token(actions, quote!(#runtime::internal::slice(__lexer, &__found)));
        let has_direct = actions.direct_count() > 0;
        let shortcut = has_direct.then(|| quote!(if (__kind as __Index) < #count { #token } else));
        let direct_arm =
            has_direct.then(|| quote!(_ if (__kind as __Index) < #count => break 'token #token,));
        let arms = self.arms(&actions.inlined);
        let result = |action: TokenStream, end: TokenStream| {
            quote! {
                match #action {
                    __Action::Emit(__token) => __Some(__Ok(__token)),
                    __Action::Fail(__error) => __Some(__Err(__error)),
                    __Action::Reject => __Some(__Err(Self::__error(__lexer))),
                    __Action::Skip => { __pos = #end; continue 'lex }
                    __Action::Stop => __None,
                }
            }
        };
        // Apart, since what a call returns lives in memory, and would take the others there.
        let (called, inlined) = (
            result(quote!(Self::__act(__lexer, __kind)), quote!(__input(__lexer).end())),
            result(quote!(__action), quote!(__found.end)),
        );
        quote! {
            let mut __pos = __input(__lexer).end();
            'lex: loop {
                let mut __found = __Automaton::next(&mut #runtime::internal::input_and_block(__lexer), __pos);
                let mut __kind = __found.kind;
                let __result = #shortcut {
                    if let __Kind::Undecided = __kind {
                        __found = __Automaton::decide(&mut __input(__lexer), __found.start);
                        __kind = __found.kind;
                    } else {
                        __input(__lexer).settle(__found);
                    }
                    let __result = 'token: {
                        let __action = match __kind {
                            #arms
                            __Kind::AtEnd => __Action::Stop,
                            #direct_arm
                            _ => break 'token #called,
                        };
                        #inlined
                    };
                    __found = __input(__lexer).found(__kind);
                    __result
                };
                __input(__lexer).settle(__found);
                return __result;
            }
        }
    }

    /// What `lex` returns for `__kind`, which is direct.
    pub(super) fn direct_token(&self, actions: &Actions, slice: TokenStream) -> TokenStream {
        let (runtime, units) = (&self.runtime, number(actions.units.len()));
        let (unit, with_slice) =
            (quote!(Self::__unit(__kind)), quote!(Self::__with_slice(__kind, #slice)));
        let token = match (actions.units.is_empty(), actions.slices.is_empty()) {
            (_, true) => unit,
            (true, _) => with_slice,
            _ => {
                quote!(#runtime::internal::choose((__kind as __Index) < #units, #unit, #with_slice))
            }
        };
        quote!(__Some(__Ok(#token)))
    }

    /// The functions that `direct_token` calls.
    pub(super) fn direct_functions(&self, actions: &Actions, input: &TokenStream) -> TokenStream {
        let token = |&action: &ActionId| {
            let variant = &self.grammar.variants[self.grammar.actions[action].variant?];
            let name = &variant.name;
            let Shape::Payload(span) = variant.shape else { return Some(quote!(Self::#name)) };
            let slice = own_name("__slice", span);
            Some(quote!(Self::#name(#slice)))
        };
        let unit = actions.units.first().map(|first| {
            let fillers = actions.slices.iter().map(|_| first);
            let (tokens, first) = (actions.units.iter().chain(fillers).map(token), token(first));
            let has_fields =
                self.grammar.variants.iter().any(|variant| !matches!(variant.shape, Shape::Unit));
            let by_match = has_fields.then(|| {
                let kinds = actions.units.iter().map(|&action| &self.kinds.names[action]);
                let (tokens, count) =
                    (actions.units.iter().map(token), number(actions.direct_count()));
                quote! {
                    #[cfg(debug_assertions)]
                    if ::core::mem::size_of::<[Self; #count]>() > 1024 {
                        return match __kind { #(__Kind::#kinds => #tokens,)* _ => #first };
                    }
                }
            });
            // A `match` is often compiled to a jump. This is a look-up that needs no `Copy`: the
            // optimiser drops the write, and then reads the constant where it stands. A debug build
            // copies all of it, so there a large one gives way to a `match`.
            quote! {
                #[inline]
                fn __unit(__kind: __Kind) -> Self {
                    #by_match
                    let mut __tokens = const { ::core::mem::ManuallyDrop::new([#(#tokens),*]) };
                    ::core::mem::replace(&mut __tokens[__kind as __Index], #first)
                }
            }
        });
        let with_slice = actions.slices.split_last().map(|(last, others)| {
            let kinds = others.iter().map(|&action| &self.kinds.names[action]);
            let (source, tokens, last) =
                (&self.signature.source, others.iter().map(token), token(last));
            quote! {
                #[inline]
                fn __with_slice(__kind: __Kind, __slice: &#source #input) -> Self {
                    match __kind {
                        #(__Kind::#kinds => #tokens,)*
                        _ => #last,
                    }
                }
            }
        });
        quote!(#unit #with_slice)
    }

    /// The inherent functions that `lex` calls.
    pub(super) fn action_functions(
        &self,
        actions: &Actions,
        lexer: &TokenStream,
        error: &TokenStream,
    ) -> TokenStream {
        let error_callback = self.grammar.options.error_callback.as_ref();
        let wait = error_callback.map(|_| self.wait_for_window());
        let new_error =
            error_callback.map_or(quote!(::core::default::Default::default()), |callback| {
                let call = self.call(callback);
                quote_spanned!(callback.span=> ::core::convert::Into::into(#call))
            });
        let arms = self.arms(&actions.called);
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
        let variant = action.variant.map(|variant| &self.grammar.variants[variant]);
        match (variant.map(|variant| (&variant.name, variant.shape)), &action.callback) {
            (None, None) => quote!(__Action::Skip),
            (Some((name, Shape::Payload(span))), None) => {
                let lexer = own_name("__lexer", span);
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
        let lexer = own_name("__lexer", callback.span);
        match callback.is_closure {
            true => quote_spanned!(callback.span=> #runtime::internal::call(#lexer, #tokens)),
            // A direct call also takes a function of `&Lexer`.
            false => quote_spanned!(callback.span=> (#tokens)(#lexer)),
        }
    }
}

/// A name of the generated code, at the user's `place` but without its hygiene.
fn own_name(name: &str, place: Span) -> Ident {
    Ident::new(name, Span::call_site().located_at(place))
}

/// `path`, placed at the callback, so that a type error is reported there alone.
fn respan(path: &TokenStream, callback: &Callback) -> TokenStream {
    let place = |mut token: proc_macro2::TokenTree| {
        token.set_span(token.span().located_at(callback.span));
        token
    };
    path.clone().into_iter().map(place).collect()
}
