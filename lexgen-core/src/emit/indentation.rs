//! What tells the runtime of `#[indent]` and `#[dedent]`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::emitter::Emitter;
use super::literals::{byte_class, class_of, doc, number};
use crate::plan::fast_paths::usual_lines::UsualLines;
use crate::reading::grammar::{Action, Indentation};
use crate::support::gather::Collection;

impl Emitter<'_> {
    pub(super) fn indenting_impl(
        &self,
        indentation: &Indentation,
        lines: &UsualLines,
    ) -> TokenStream {
        let arm = |test: &dyn Fn(&Action) -> bool, role: TokenStream| {
            let actions = self.grammar.actions.entries().filter(|(_, action)| test(action));
            let kinds = Vec::of(actions.map(|(id, _)| &self.kinds.names[id]));
            (!kinds.is_empty()).then(|| quote!(#(Self::#kinds)|* => __rt::Role::#role,))
        };
        let skipped = arm(&Action::is_plain_skip, quote!(Skipped));
        let is_newline = |action: &Action| action.variant == Some(indentation.newline);
        let is_ignored = |action: &Action| {
            !(action.is_plain_skip() || is_newline(action) || indentation.counts(action))
        };
        let (newlines, ignored) =
            (arm(&is_newline, quote!(Newline)), arm(&is_ignored, quote!(Ignored)));
        let [indent, dedent] =
            [indentation.indent, indentation.dedent].map(|id| self.kinds.make(id));
        let newline = indentation.final_newline.map(|id| self.kinds.make(id));
        let (tab, continuation) =
            (number(indentation.tab), Literal::byte_string(&indentation.continuation));
        let (final_newline, strict_tabs, newline) =
            (newline.is_some(), indentation.strict_tabs, newline.iter());
        let [modes, empty_line_modes] = [&lines.modes, &lines.empty_line_modes]
            .map(|modes| byte_class(&modes.iter().map(|mode| mode.0).collect()));
        let (first_bytes, has_tabs) = (class_of(&lines.first_bytes), lines.has_tabs);
        let empty_line = lines.empty_line.map(|id| self.kinds.make(id)).into_iter();
        let doc = doc("The options of `#[indent]`, and which tokens can be the first of a line.");
        quote! {
            #doc
            impl __rt::Indenting for __Kind {
                const RULES: &'static __rt::Indentation<'static> = &__rt::Indentation {
                    tab: #tab,
                    continuation: #continuation,
                    final_newline: #final_newline,
                    strict_tabs: #strict_tabs,
                };
                #(const EMPTY_LINE: Self = Self::#empty_line;)*
                #(const NEWLINE: Self = Self::#newline;)*
                const USUAL_LINES: &'static __rt::UsualLines = &__rt::UsualLines {
                    modes: __rt::ByteSet::new(#modes),
                    has_tabs: #has_tabs,
                    first_bytes: __rt::ByteSet::new(#first_bytes),
                    empty_line_modes: __rt::ByteSet::new(#empty_line_modes),
                };
                const INDENT: Self = Self::#indent;
                const DEDENT: Self = Self::#dedent;

                #[inline]
                fn role(self) -> __rt::Role {
                    match self { #skipped #newlines #ignored _ => __rt::Role::Counted }
                }
            }
        }
    }
}
