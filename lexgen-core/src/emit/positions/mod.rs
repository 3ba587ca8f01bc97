//! Where a name stands in a user's tokens: as a type or as a value.
//!
//! The derive has no parser for expressions, since that would lengthen each user's first build. So this
//! finds the tokens after which a type starts, and syn tells where it ends.

#[cfg(test)]
mod tests;

use std::ops::Range;

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Token, Type};

use crate::support::gather::{Collection, Gather};
use crate::support::tokens::{before, is_punct, is_word};

pub const TYPE_ITEMS: [&str; 5] = ["enum", "struct", "trait", "type", "union"];

/// What some tokens are.
#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    /// A type or a bound outside the callbacks.
    Signature,
    Type,
    Expression,
    /// A block, or the fields of a struct's value or pattern.
    Braces,
    /// The fields or variants of a new type.
    Members,
}

impl Syntax {
    pub fn inside(self, delimiter: Delimiter, is_type: bool) -> Self {
        match delimiter {
            Delimiter::Brace if is_type || self == Self::Members => Self::Members,
            Delimiter::Brace => Self::Braces,
            _ if self == Self::Signature => self,
            _ if is_type || self == Self::Members => Self::Type,
            _ => Self::Expression,
        }
    }
}

/// Whether `name` may stand as a value, and not as a type or the start of a path.
pub fn is_value(tokens: TokenStream, syntax: Syntax, name: &Ident) -> bool {
    let tokens = Vec::of(tokens);
    let is_type = types_among(&tokens, syntax);
    tokens.iter().enumerate().any(|(at, token)| match token {
        TokenTree::Group(group) => {
            is_value(group.stream(), syntax.inside(group.delimiter(), is_type[at]), name)
        }
        TokenTree::Ident(word) => {
            word == name && !is_type[at] && !is_punct(tokens.get(at + 1), ":")
        }
        _ => false,
    })
}

/// Unlike the name of a function or a constant.
pub fn is_type_name(name: &Ident) -> bool {
    let name = name.to_string();
    name.starts_with(char::is_uppercase) && (name.len() == 1 || name.contains(char::is_lowercase))
}

/// For each token, whether it is part of a type, or holds the members of a new one.
pub fn types_among(tokens: &[TokenTree], syntax: Syntax) -> Vec<bool> {
    let (mut is_type, mut at) = (vec![false; tokens.len()], 0);
    let has_fields = syntax == Syntax::Braces && starts_with_field(tokens);
    let mut is_parameter = false;
    while at < tokens.len() {
        let (last, rest) = (before(tokens, at, 1), &tokens[at..]);
        if is_punct(rest.first(), "|") {
            let starts_value = is_punct(last, ":&=") || is_word(last, &["async", "move", "mut"]);
            let is_closed = rest[1..].iter().any(|token| is_punct(Some(token), "|"));
            is_parameter = starts_value && is_closed && !is_parameter;
        }
        let found = match syntax {
            Syntax::Signature | Syntax::Type if at == 0 => {
                Some(0..rest.iter().take_while(|it| !is_punct(Some(it), ";")).count())
            }
            _ if is_colon(tokens, at) && has_fields && !is_parameter => None,
            _ => type_after(tokens, at),
        };
        let found = found.map_or(at..at, |found| at + found.start..at + found.end);
        let is_definition = is_word(rest.first(), &["enum", "struct", "union"]);
        for inner in found.clone() {
            is_type[inner] = is_definition || !is_group(tokens.get(inner), Delimiter::Brace);
        }
        at = found.end.max(at + 1);
    }
    is_type
}

/// The type, or the head of an item, that the token at `at` announces. It counts from that token.
fn type_after(tokens: &[TokenTree], at: usize) -> Option<Range<usize>> {
    let (last, rest) = (before(tokens, at, 1), &tokens[at..]);
    let parsed = |parser| Some(1..1 + parsed_len(&rest[1..], parser)?);
    match rest.first() {
        this if is_word(this, &["as"]) => parsed(|input| Type::without_plus(input).map(drop)),
        this if is_colon(tokens, at) || is_punct(this, ">") && is_punct(last, "-") => {
            parsed(|input| input.parse::<Type>().map(drop))
        }
        this if is_punct(this, "<") => {
            let has_name = is_punct(last, ":") || is_word(before(tokens, at, 2), &["fn"]);
            Some(0..if has_name { angled_len(rest) } else { parsed_len(rest, qualifier) }?)
        }
        this if is_word(this, &["impl", "where"]) => Some(1..item_len(rest)?),
        _ if is_named_item(rest, &TYPE_ITEMS) => Some(2..item_len(rest)?),
        _ => None,
    }
}

/// The start of `<Type as Trait>::item`, which no comparison has.
fn qualifier(input: ParseStream) -> syn::Result<()> {
    let _: (Token![<], Type) = (input.parse()?, input.parse()?);
    if input.parse::<Option<Token![as]>>()?.is_some() {
        input.parse::<Type>()?;
    }
    let _: (Token![>], Token![::]) = (input.parse()?, input.parse()?);
    Ok(())
}

/// How many of `tokens` the `parser` takes.
fn parsed_len(tokens: &[TokenTree], parser: fn(ParseStream) -> syn::Result<()>) -> Option<usize> {
    let tokens = &tokens[..longest_type(tokens)];
    let left = |input: ParseStream| parser(input).and_then(|()| input.parse::<TokenStream>());
    let left = left.parse2(tokens.iter().map(stand_in).gather()).ok()?;
    tokens.len().checked_sub(left.into_iter().count())
}

/// A bound on the length of a type, which keeps a long list from being parsed again and again.
fn longest_type(tokens: &[TokenTree]) -> usize {
    let mut depth = 0;
    let end = (0..tokens.len()).position(|at| {
        let (this, last) = (tokens.get(at), before(tokens, at, 1));
        depth += angle(tokens, at);
        is_punct(this, ";|")
            || is_punct(this, ",=") && depth <= 0 && !is_punct(last, "!")
            || is_punct(this, ">") && is_punct(last, "=")
            || is_group(this, Delimiter::Brace) && !is_punct(last, "<,!")
    });
    end.unwrap_or(tokens.len())
}

/// One token that syn takes in the same place. It lacks most expressions, `use<..>` and a macro's `$`.
fn stand_in(token: &TokenTree) -> TokenStream {
    match token {
        TokenTree::Group(group) => match group.delimiter() {
            Delimiter::Parenthesis => quote!((Inner)),
            Delimiter::Bracket => quote!([Inner]),
            Delimiter::Brace => quote!({ 0 }),
            Delimiter::None if is_punct(group.stream().into_iter().next().as_ref(), "'") => {
                token.clone().into()
            }
            Delimiter::None => quote!(Inner),
        },
        _ if is_word(Some(token), &["use"]) => quote!(Use),
        _ if is_punct(Some(token), "$") => quote!(&),
        _ => token.clone().into(),
    }
}

/// Whether `::` starts at `at`, which it does not in `T: ::Trait`.
pub fn starts_separator(tokens: &[TokenTree], at: usize) -> bool {
    let Some(TokenTree::Punct(first)) = tokens.get(at) else { return false };
    first.as_char() == ':' && first.spacing() == Spacing::Joint && is_punct(tokens.get(at + 1), ":")
}

/// Unlike either half of `::`.
pub fn is_colon(tokens: &[TokenTree], at: usize) -> bool {
    is_punct(tokens.get(at), ":")
        && !(at.saturating_sub(1)..=at).any(|at| starts_separator(tokens, at))
}

/// As a struct's value or pattern does, and no block.
fn starts_with_field(tokens: &[TokenTree]) -> bool {
    match tokens {
        [hash, _, rest @ ..] if is_punct(Some(hash), "#") => starts_with_field(rest),
        [word, rest @ ..] if is_word(Some(word), &["mut", "ref"]) => starts_with_field(rest),
        _ => is_punct(tokens.get(1), ",") || is_colon(tokens, 1),
    }
}

/// `union` may also be a variable.
pub fn is_named_item(tokens: &[TokenTree], keywords: &[&str]) -> bool {
    is_word(tokens.first(), keywords)
        && matches!(tokens.get(1), Some(TokenTree::Ident(name)) if name != "as" && name != "in" && name != "if" && name != "else")
}

/// Up to and with the first braces or semicolon.
pub fn item_len(tokens: &[TokenTree]) -> Option<usize> {
    let is_end = |&at: &usize| {
        is_punct(tokens.get(at), ";")
            || is_group(tokens.get(at), Delimiter::Brace) && !is_punct(before(tokens, at, 1), "<")
    };
    Some((1..tokens.len()).find(is_end)? + 1)
}

/// How many of `tokens` are the angle brackets that they start with, and what is in them.
pub fn angled_len(tokens: &[TokenTree]) -> Option<usize> {
    let mut depth = 0;
    let closer = (0..tokens.len()).position(|at| {
        depth += angle(tokens, at);
        depth == 0 || is_punct(tokens.get(at), ";")
    })?;
    is_punct(tokens.get(closer), ">").then_some(closer + 1)
}

/// 1 for an opening angle bracket, and -1 for a closing one.
fn angle(tokens: &[TokenTree], at: usize) -> i32 {
    let closes = is_punct(tokens.get(at), ">") && !is_punct(before(tokens, at, 1), "-=");
    i32::from(is_punct(tokens.get(at), "<")) - i32::from(closes)
}

/// It may be a fragment of `macro_rules!`.
pub fn is_group(token: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    match token {
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
            is_group(group.stream().into_iter().next().as_ref(), delimiter)
        }
        Some(TokenTree::Group(group)) => group.delimiter() == delimiter,
        _ => false,
    }
}
