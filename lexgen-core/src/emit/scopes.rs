//! The names that a user's callback gives out itself, which then mean no type argument and no lifetime.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use super::positions::{TYPE_ITEMS, angled_len, is_colon, is_group, is_named_item, item_len};
use crate::support::gather::{Collection, Gather};
use crate::support::tokens::{before, has_run, is_punct, is_word};

/// An item inside a callback. It cannot name the lifetimes around it.
pub struct Item<'t> {
    pub tokens: &'t [TokenTree],
    pub parameters: Vec<&'t Ident>,
}

/// The one that `tokens` start with.
pub fn inner_item(tokens: &[TokenTree]) -> Option<Item<'_>> {
    let is_named = is_named_item(tokens, &["fn", "mod"])
        || is_named_item(tokens, &TYPE_ITEMS)
        || is_named_item(tokens, &["const", "static"]) && is_colon(tokens, 2)
        || is_word(tokens.first(), &["macro_rules"]);
    let open = if is_named { 2 } else { is_word(tokens.first(), &["impl"]).then_some(1)? };
    let (mut at, mut parameters) = (open + 1, Vec::new());
    let close = open + angled_len(tokens.get(open..)?).unwrap_or(0);
    while at < close {
        let last = before(tokens, at, 1);
        if let TokenTree::Ident(name) = &tokens[at] {
            let is_first = is_punct(last, "<,")
                || is_word(last, &["const"])
                || is_group(last, Delimiter::Bracket);
            parameters.add_all(is_first.then_some(name));
        }
        at +=
            is_punct(tokens.get(at), "<").then(|| angled_len(&tokens[at..])).flatten().unwrap_or(1);
    }
    Some(Item { tokens: &tokens[..item_len(tokens)?], parameters })
}

/// Whether braces after `earlier` are the body of an impl or a trait, whose items hide nothing.
pub fn ends_impl_head(earlier: &[TokenTree]) -> bool {
    let ends =
        |token: &TokenTree| is_punct(Some(token), ";") || is_group(Some(token), Delimiter::Brace);
    let head = earlier.rsplit(ends).next().unwrap_or_default();
    let keyword = head.iter().find(|token| is_word(Some(token), &["fn", "impl", "trait"]));
    is_word(keyword, &["impl", "trait"])
}

/// Whether a statement of `block` declares a type of this name.
pub fn declares(block: &[TokenTree], name: &Ident) -> bool {
    block.iter().enumerate().any(|(at, token)| match token {
        TokenTree::Ident(word) => word == name && is_word(before(block, at, 1), &TYPE_ITEMS),
        TokenTree::Group(group) => {
            group.delimiter() == Delimiter::None && declares(&Vec::of(group.stream()), name)
        }
        _ => false,
    })
}

/// Whether a statement of `block` imports this name, which may be that of a type.
pub fn imports(block: &[TokenTree], name: &Ident) -> bool {
    let is_leaf = |run: &[TokenTree]| {
        matches!(&run[0], TokenTree::Ident(word) if word == name)
            && (run.len() == 1 || is_punct(run.get(1), ","))
    };
    block.split(|token| is_punct(Some(token), ";")).any(|statement| {
        let is_use = |&at: &usize| {
            is_word(statement.get(at), &["use"]) && !is_punct(statement.get(at + 1), "<")
        };
        let tree = (0..statement.len()).find(is_use).map(|at| &statement[at..]);
        tree.is_some_and(|tree| has_run(tree.iter().cloned().gather(), &is_leaf))
    })
}

/// Whether the tick at `at` starts a label, and no lifetime.
pub fn is_label(tokens: &[TokenTree], at: usize) -> bool {
    let labelled = tokens.get(at + 3).filter(|_| is_punct(tokens.get(at + 2), ":"));
    is_word(before(tokens, at, 1), &["break", "continue"])
        || is_word(labelled, &["for", "loop", "while"])
        || is_group(labelled, Delimiter::Brace)
}

pub fn has_label(tokens: &TokenStream, name: &str) -> bool {
    has_run(tokens.clone(), &|run| {
        is_punct(run.first(), "'") && is_word(run.get(1), &[name]) && is_label(run, 0)
    })
}
