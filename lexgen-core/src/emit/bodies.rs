//! The call that finds the body of a token: `until` or `take`.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use crate::reading::grammar::{Body, Case, Piece, Until};
use crate::reading::rules::{CloserContexts, ContextId};

/// The constant of the kinds through which the actions see a context.
pub fn context_name(context: ContextId) -> Ident {
    format_ident!("CONTEXT_{}", context.0)
}

/// Code of the type `Result<Span, NoBody>`. `range` gives the code for the place of a group.
pub fn find_body(
    body: &Body,
    contexts: CloserContexts,
    range: &dyn Fn(&str) -> TokenStream,
) -> TokenStream {
    let Until { closer, nested, case, padding, .. } = match body {
        Body::Until(until) => until,
        Body::Take(length) => {
            let length = range(length);
            return quote!(__rt::take(__lexer, #length));
        }
    };
    let [closer, nested] =
        [closer, nested].map(|pieces| pieces.iter().map(|piece| text_of(piece, range)));
    let case = (*case != Case::Sensitive).then(|| quote!(.ignoring_case()));
    let line = padding.as_ref().map(|padding| {
        let symbols = padding.iter().map(|symbol| Literal::byte_string(symbol));
        quote!(.alone_on_line(&[#(#symbols),*]))
    });
    let contexts = contexts.both();
    let [wanted, unwanted] = contexts.map(|context| match context.map(context_name) {
        Some(name) => quote!(::core::option::Option::Some(__Kind::#name)),
        None => quote!(::core::option::Option::None),
    });
    let fits = if contexts == [None; 2] {
        quote!(__rt::anywhere)
    } else {
        quote!(__rt::in_contexts(#wanted, #unwanted))
    };
    quote!(__rt::close(__lexer, __rt::Closer::new([#(#closer),*], [#(#nested),*]) #case #line, #fits))
}

fn text_of(piece: &Piece, range: &dyn Fn(&str) -> TokenStream) -> TokenStream {
    let range = match piece {
        Piece::Text(text) => {
            let text = Literal::byte_string(text);
            return quote!(#text);
        }
        Piece::Group(name) => range(name),
        Piece::Opener => quote!(__rt::span(__lexer)),
    };
    quote!(__rt::bytes(__lexer, #range))
}
