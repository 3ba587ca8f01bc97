//! Keeps a `$value:expr` of `macro_rules!` together.
//!
//! Such a fragment reaches a derive in invisible brackets, which rustc ignores when they come back.
//! So they become parentheses, but only where a neighbour could bind to a part of it. A statement, an
//! item or a visibility has no such neighbour, and could not stand in parentheses.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use crate::support::tokens::{before, is_punct, is_word, refilled};

const OPERATORS: &str = "+-*/%^!&|=<>.?@";

pub fn keep(tokens: TokenStream) -> TokenStream {
    let tokens = Vec::from_iter(tokens);
    let keep_one = |(at, token): (usize, &TokenTree)| {
        let TokenTree::Group(group) = token else { return token.clone() };
        let (inner, after) = (Vec::from_iter(keep(group.stream())), &tokens[at + 1..]);
        if group.delimiter() != Delimiter::None
            || !is_bound(before(&tokens, at, 1), &inner, after.first())
            || !can_split(&inner, after)
        {
            return refilled(group, inner.into_iter().collect());
        }
        let mut kept = Group::new(Delimiter::Parenthesis, inner.into_iter().collect());
        // As the derive's own, so that rustc does not call them unnecessary.
        kept.set_span(Span::call_site().located_at(group.span()));
        kept.into()
    };
    tokens.iter().enumerate().map(keep_one).collect()
}

fn is_bound(before: Option<&TokenTree>, fragment: &[TokenTree], after: Option<&TokenTree>) -> bool {
    let ends_statement = match fragment.last() {
        Some(TokenTree::Group(last)) => {
            matches!(last.delimiter(), Delimiter::Brace | Delimiter::None)
        }
        last => is_punct(last, ";"),
    };
    let is_called =
        matches!(after, Some(TokenTree::Group(next)) if next.delimiter() != Delimiter::None);
    is_punct(before, OPERATORS)
        || matches!(before, Some(TokenTree::Ident(word)) if word != "else")
        || is_punct(after, OPERATORS) && !is_punct(fragment.last(), ";")
        || is_word(after, &["as", "else"])
        || is_called && !ends_statement
}

fn can_split(fragment: &[TokenTree], after: &[TokenTree]) -> bool {
    // A negative number may also be the end of a range in a pattern.
    let has_method = is_punct(after.first(), ".") && !is_punct(after.get(1), ".");
    let path = match fragment {
        [TokenTree::Group(inner)] if inner.delimiter() == Delimiter::None => {
            return can_split(&Vec::from_iter(inner.stream()), after);
        }
        [TokenTree::Literal(number)] => return number.to_string().starts_with('-') && has_method,
        [sign, TokenTree::Literal(_)] if is_punct(Some(sign), "-") => return has_method,
        [tick, _] if is_punct(Some(tick), "'") => return false,
        [path @ .., TokenTree::Ident(_), bang, TokenTree::Group(_)]
            if is_punct(Some(bang), "!") =>
        {
            &fragment[..=path.len()]
        }
        [TokenTree::Ident(word), TokenTree::Group(_)] if word == "pub" => return false,
        _ => fragment,
    };
    path.len() > 1 && syn::parse2::<syn::TypePath>(path.iter().cloned().collect()).is_err()
}
