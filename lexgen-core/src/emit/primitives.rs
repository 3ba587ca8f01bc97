//! The calls for vector scans and assertions, in any automaton.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::emitter::Emitter;
use crate::plan::flow::nodes::Scan;
use crate::reading::pattern::Look;

impl Emitter<'_> {
    pub(super) fn scan(&self, scan: &Scan, from: &TokenStream) -> TokenStream {
        let (method, sets) = match scan {
            Scan::While(set) => (quote!(skip_while), vec![set]),
            Scan::WhileMany(set) => (quote!(skip_many), vec![set]),
            Scan::WhileFew(set) => (quote!(skip_few), vec![set]),
            Scan::Until(set) => (quote!(skip_until), vec![set]),
            Scan::UntilLineEnd(set) => (quote!(skip_line), vec![set]),
            Scan::UntilPair(first, second) => (quote!(skip_until_pair), vec![first, second]),
        };
        let sets = sets.into_iter().map(|set| self.byte_sets.name(set));
        quote!(pos = input.#method(#from, #(#sets),*);)
    }

    pub(super) fn look(&self, look: Look, at: TokenStream) -> TokenStream {
        match look {
            Look::TextStart => quote!(input.at_text_start(#at)),
            Look::TextEnd => quote!(input.at_text_end(#at)),
            Look::LineStart { crlf } => quote!(input.at_line_start(#at, #crlf)),
            Look::LineEnd { crlf } => quote!(input.at_line_end(#at, #crlf)),
            Look::Word { edge, unicode } => {
                // The runtime has an enum with the same variants.
                let edge = format_ident!("{}", format!("{edge:?}"));
                match unicode.then(|| self.char_sets.words()) {
                    Some(words) => quote!(input.at_word_edge(#at, WordEdge::#edge, &#words)),
                    None => quote!(input.at_ascii_word_edge(#at, WordEdge::#edge)),
                }
            }
        }
    }
}
