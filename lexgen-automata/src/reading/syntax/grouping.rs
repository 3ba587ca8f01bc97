//! Keeps a `$value:expr` of `macro_rules!` together.
//!
//! Such a fragment reaches a derive in invisible brackets, which rustc ignores when they come back.
//! So they become parentheses, but only if it is an expression or a type, and a neighbour could bind to
//! a part of it.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use crate::support::gather::{Collection, Gather};
use crate::support::tokens::{before, has_run, is_punct, is_word};

const OPERATORS: &str = "+-*/%^!&|=<>.?@";
const STATEMENT_WORDS: [&str; 15] = [
    "enum",
    "extern",
    "fn",
    "for",
    "impl",
    "let",
    "macro_rules",
    "mod",
    "pub",
    "static",
    "struct",
    "trait",
    "type",
    "use",
    "while",
];

pub fn keep(tokens: TokenStream) -> TokenStream {
    let tokens = Vec::of(tokens);
    let keep_one = |(at, token): (usize, &TokenTree)| {
        let TokenTree::Group(group) = token else { return token.clone() };
        let (inner, after) = (Vec::of(group.stream()), &tokens[at + 1..]);
        let (delimiter, span) = match group.delimiter() {
            // Inside brackets that are passed on unopened, rustc still knows the spacing, and where a
            // statement ends.
            _ if !has_run(token.clone().into(), &|run| as_fragment(&run[0]).is_some()) => {
                return token.clone();
            }
            Delimiter::Brace if has_bare_statement(&inner) => return token.clone(),
            Delimiter::None
                if is_bound(&tokens[..at], after.first())
                    && !is_statement(&inner)
                    && can_split(&inner, after) =>
            {
                // As the derive's own, so that rustc does not call them unnecessary.
                (Delimiter::Parenthesis, Span::call_site().located_at(group.span()))
            }
            delimiter => (delimiter, group.span()),
        };
        let mut kept = Group::new(delimiter, keep(group.stream()));
        kept.set_span(span);
        kept.into()
    };
    tokens.iter().enumerate().map(keep_one).gather()
}

fn as_fragment(token: &TokenTree) -> Option<Vec<TokenTree>> {
    let TokenTree::Group(group) = token else { return None };
    (group.delimiter() == Delimiter::None).then(|| Vec::of(group.stream()))
}

/// Whether a fragment is a statement with no semicolon after it.
fn has_bare_statement(block: &[TokenTree]) -> bool {
    block.windows(2).any(|pair| {
        let is_followed =
            as_fragment(&pair[1]).is_some() || matches!(pair[1], TokenTree::Literal(_));
        as_fragment(&pair[0]).is_some_and(|first| is_statement(&first) || is_followed)
            && !is_punct(pair.get(1), ";")
    })
}

fn is_bound(earlier: &[TokenTree], after: Option<&TokenTree>) -> bool {
    let [last, second_last] = [1, 2].map(|places| before(earlier, earlier.len(), places));
    is_punct(last, OPERATORS) && !(is_punct(last, ">") && is_punct(second_last, "="))
        || matches!(last, Some(TokenTree::Ident(word)) if word != "else")
        || is_punct(after, OPERATORS)
        || is_word(after, &["as", "else"])
        || matches!(after, Some(TokenTree::Group(next)) if next.delimiter() != Delimiter::None)
}

/// Whether this cannot stand in parentheses, or has no value that a neighbour could use.
fn is_statement(fragment: &[TokenTree]) -> bool {
    match fragment {
        [TokenTree::Group(inner)] if inner.delimiter() == Delimiter::None => {
            is_statement(&Vec::of(inner.stream()))
        }
        [_, TokenTree::Ident(_), ..] if is_word(fragment.first(), &["const", "union"]) => true,
        [_, rest @ ..] if is_word(fragment.first(), &["unsafe", "async"]) => is_statement(rest),
        _ if is_word(fragment.first(), &["if"]) => {
            !fragment.iter().any(|token| is_word(Some(token), &["else"]))
        }
        _ => {
            is_word(fragment.first(), &STATEMENT_WORDS)
                || is_punct(fragment.first(), "#")
                || is_punct(fragment.last(), ";")
        }
    }
}

fn can_split(fragment: &[TokenTree], after: &[TokenTree]) -> bool {
    // A negative number may also be the end of a range in a pattern.
    let has_method = is_punct(after.first(), ".") && !is_punct(after.get(1), ".");
    let path = match fragment {
        [TokenTree::Group(inner)] if inner.delimiter() == Delimiter::None => {
            return can_split(&Vec::of(inner.stream()), after);
        }
        [TokenTree::Literal(number)] => return number.to_string().starts_with('-') && has_method,
        [sign, TokenTree::Literal(_)] if is_punct(Some(sign), "-") => return has_method,
        [tick, _] if is_punct(Some(tick), "'") => return false,
        [path @ .., TokenTree::Ident(_), bang, TokenTree::Group(_)]
            if is_punct(Some(bang), "!") =>
        {
            &fragment[..=path.len()]
        }
        _ => fragment,
    };
    path.len() > 1 && syn::parse2::<syn::TypePath>(path.iter().cloned().gather()).is_err()
}
