//! What tells the runtime of `#[indent]` and `#[dedent]`.

use proc_macro2::TokenStream;
use quote::quote;

use super::emitter::Emitter;
use super::literals::doc;
use crate::reading::grammar::{Action, Indentation};

impl Emitter<'_> {
    pub(super) fn indenting_impl(&self, indentation: &Indentation) -> TokenStream {
        let arm = |test: &dyn Fn(&Action) -> bool, role: TokenStream| {
            let actions = self.grammar.actions.entries().filter(|(_, action)| test(action));
            let kinds = Vec::from_iter(actions.map(|(id, _)| &self.kinds.names[id]));
            (!kinds.is_empty()).then(|| quote!(#(Self::#kinds)|* => __rt::Role::#role,))
        };
        let skipped = arm(&Action::is_plain_skip, quote!(Skipped));
        let ignored =
            arm(&|action| !action.is_plain_skip() && !indentation.counts(action), quote!(Ignored));
        let [indent, dedent] =
            [indentation.indent, indentation.dedent].map(|id| self.kinds.make(Some(id)));
        let doc = doc("Which tokens can be the first of a line.");
        quote! {
            #doc
            impl __rt::Indenting for __Kind {
                const INDENT: Self = Self::#indent;
                const DEDENT: Self = Self::#dedent;

                #[inline]
                fn role(self) -> __rt::Role {
                    match self { #skipped #ignored _ => __rt::Role::Counted }
                }
            }
        }
    }

    /// `lex` around the call that reads a token.
    pub(super) fn noting_newlines(
        &self,
        indentation: &Indentation,
        call: TokenStream,
    ) -> TokenStream {
        let newline = self.variant(indentation.newline);
        quote! {
            let __lexed = #call;
            if let ::core::option::Option::Some(::core::result::Result::Ok(#newline { .. })) = __lexed {
                __rt::end_line(__lexer);
            }
            __lexed
        }
    }
}
