//! Small questions about a user's tokens.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};

pub fn is_punct(token: Option<&TokenTree>, any_of: &str) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if any_of.contains(punct.as_char()))
}

pub fn is_word(token: Option<&TokenTree>, words: &[&str]) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if words.iter().any(|word| ident == word))
}

/// The token so many places before `at`.
pub fn before(tokens: &[TokenTree], at: usize, places: usize) -> Option<&TokenTree> {
    tokens.get(at.checked_sub(places)?)
}

pub fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(word) => word == *name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}

/// The same brackets around other tokens. If they are the same too, the group stays, and with it what
/// rustc knows of the macro fragments in it.
pub fn refilled(group: &Group, tokens: TokenStream) -> TokenTree {
    if tokens.to_string() == group.stream().to_string() {
        return group.clone().into();
    }
    let mut new = Group::new(group.delimiter(), tokens);
    new.set_span(group.span());
    new.into()
}
