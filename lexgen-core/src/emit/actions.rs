//! The body of `Lex::lex`: from the kind that the automaton found to a token.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

use super::{Emitter, number};
use crate::grammar::{Action, Callback, ModeChange, Shape};

impl Emitter<'_> {
    pub(super) fn lex_body(&self) -> TokenStream {
        let runtime = &self.runtime;
        let error_callback = self.grammar.options.error_callback.as_ref();
        let plain = (!self.kinds.plain.is_empty()).then(|| {
            let count = number(self.kinds.plain.len());
            quote! {
                if (__kind as ::core::primitive::usize) < #count {
                    return ::core::option::Option::Some(::core::result::Result::Ok(Self::__plain_token(__kind)));
                }
            }
        });
        let kinds = self.kinds.others.iter().map(|&action| &self.kinds.names[action]);
        let actions =
            self.kinds.others.iter().map(|&action| self.action(&self.grammar.actions[action]));
        let wait = error_callback.map(|_| self.wait_for_window());
        let error =
            error_callback.map_or(quote!(::core::default::Default::default()), |callback| {
                let call = self.call(callback);
                quote_spanned!(callback.span=> ::core::convert::Into::into(#call))
            });
        quote! {
            loop {
                let __kind = __Automaton::next(&mut #runtime::internal::input(__lexer));
                #plain
                let __action: #runtime::internal::Action<Self, _> = match __kind {
                    #(__Kind::#kinds => #actions,)*
                    __Kind::NoMatch => { #wait #runtime::internal::Action::Reject }
                    _ => return ::core::option::Option::None,
                };
                return ::core::option::Option::Some(match __action {
                    #runtime::internal::Action::Emit(__token) => ::core::result::Result::Ok(__token),
                    #runtime::internal::Action::Skip => continue,
                    #runtime::internal::Action::Fail(__error) => ::core::result::Result::Err(__error),
                    #runtime::internal::Action::Reject => ::core::result::Result::Err(#error),
                });
            }
        }
    }

    fn wait_for_window(&self) -> TokenStream {
        let runtime = &self.runtime;
        quote! {
            if !#runtime::internal::may_call_back(__lexer) {
                return ::core::option::Option::None;
            }
        }
    }

    /// An expression of the type `Action`.
    fn action(&self, action: &Action) -> TokenStream {
        let runtime = &self.runtime;
        let result = self.result(action);
        let may_fail = matches!(action.change, Some(ModeChange::Push(_) | ModeChange::Pop));
        let calls_back = action.callback.is_some()
            || (may_fail && self.grammar.options.error_callback.is_some());
        let wait = calls_back.then(|| self.wait_for_window());
        let unless_refused = |change| quote!(if #change.is_ok() { #result } else { #runtime::internal::Action::Reject });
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
            (None, None) => quote!(continue),
            (Some((name, Shape::Payload(span))), None) => {
                let slice = quote_spanned!(span=> #lexer.slice());
                quote!(#runtime::internal::Action::Emit(Self::#name(#slice)))
            }
            (Some((name, _)), None) => quote!(#runtime::internal::Action::Emit(Self::#name)),
            (variant, Some(callback)) => {
                let call = self.call(callback);
                let runtime = respan(runtime, callback);
                let constructor = match variant {
                    None => {
                        return quote_spanned!(callback.span=> #runtime::internal::SkipResult::<Self>::action(#call));
                    }
                    Some((name, Shape::Payload(_))) => quote!(Self::#name),
                    Some((name, _)) => quote!(|(): ()| Self::#name),
                };
                quote_spanned!(callback.span=> #runtime::internal::CallbackResult::<_, Self>::action(#call, #constructor))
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
