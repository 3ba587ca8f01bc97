//! Small questions about a user's tokens.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};

use super::gather::Collection;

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

/// Whether `test` holds for the tokens from some place on, in any brackets.
pub fn has_run(tokens: TokenStream, test: &dyn Fn(&[TokenTree]) -> bool) -> bool {
    let tokens = Vec::of(tokens);
    (0..tokens.len()).any(|at| {
        test(&tokens[at..])
            || matches!(&tokens[at], TokenTree::Group(group) if has_run(group.stream(), test))
    })
}

/// The same brackets around other tokens. If they are the same too, the group stays, and with it what
/// rustc knows of the spacing and the macro fragments in it.
pub fn refilled(group: &Group, tokens: TokenStream) -> TokenTree {
    if are_same(tokens.clone(), group.stream()) {
        return group.clone().into();
    }
    let mut new = Group::new(group.delimiter(), tokens);
    new.set_span(group.span());
    new.into()
}

/// But for their spacing, which is lost when tokens are taken apart.
fn are_same(first: TokenStream, second: TokenStream) -> bool {
    let [first, second] = [first, second].map(Vec::of);
    first.len() == second.len()
        && first.iter().zip(&second).all(|pair| match pair {
            (TokenTree::Group(first), TokenTree::Group(second)) => {
                first.delimiter() == second.delimiter() && are_same(first.stream(), second.stream())
            }
            (first, second) => first.to_string() == second.to_string(),
        })
}
