//! Keeps a `$value:expr` of `macro_rules!` together.
//!
//! Such a fragment reaches a derive in invisible brackets, which rustc ignores when they come back.
//! So where its neighbours could bind to a part of it, they become parentheses.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

/// What starts a statement or an item, which cannot stand in parentheses.
const STATEMENT_WORDS: [&str; 12] = [
    "enum", "extern", "fn", "impl", "let", "mod", "pub", "static", "struct", "trait", "type", "use",
];

pub fn keep(tokens: TokenStream) -> TokenStream {
    let mut tokens = Vec::from_iter(tokens);
    for index in 0..tokens.len() {
        let TokenTree::Group(group) = &tokens[index] else { continue };
        let (before, after) =
            (index.checked_sub(1).map(|index| &tokens[index]), &tokens[index + 1..]);
        if is_punct(before, "#") {
            continue;
        }
        let is_alone = before.is_none_or(|token| is_punct(Some(token), ",;"))
            && after.first().is_none_or(|token| is_punct(Some(token), ",;"));
        let (delimiter, span) = match group.delimiter() == Delimiter::None && !is_alone {
            // As the derive's own, so that rustc does not call them unnecessary.
            true if can_split(group, after) => {
                (Delimiter::Parenthesis, Span::call_site().located_at(group.span()))
            }
            _ => (group.delimiter(), group.span()),
        };
        let mut kept = Group::new(delimiter, keep(group.stream()));
        kept.set_span(span);
        tokens[index] = kept.into();
    }
    tokens.into_iter().collect()
}

fn is_punct(token: Option<&TokenTree>, any_of: &str) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if any_of.contains(punct.as_char()))
}

fn can_split(fragment: &Group, after: &[TokenTree]) -> bool {
    let is_followed_by_dot = is_punct(after.first(), ".") && !is_punct(after.get(1), ".");
    match &Vec::from_iter(fragment.stream())[..] {
        [TokenTree::Group(inner)] if inner.delimiter() == Delimiter::None => {
            can_split(inner, after)
        }
        // A negative number may also be the end of a range in a pattern.
        [TokenTree::Literal(number)] => number.to_string().starts_with('-') && is_followed_by_dot,
        [sign, TokenTree::Literal(_)] if is_punct(Some(sign), "-") => is_followed_by_dot,
        [] | [_] => false,
        [first, _] if is_punct(Some(first), "'") => false,
        [first, ..] if is_punct(Some(first), "#") => false,
        [TokenTree::Ident(word), ..] if STATEMENT_WORDS.iter().any(|known| word == known) => false,
        [TokenTree::Ident(word), TokenTree::Ident(_), ..] if word == "const" => false,
        [TokenTree::Ident(_), bang, TokenTree::Group(_)] if is_punct(Some(bang), "!") => false,
        _ => syn::parse2::<syn::TypePath>(fragment.stream()).is_err(),
    }
}
