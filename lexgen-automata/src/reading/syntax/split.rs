//! Finds where each argument of an attribute ends.
//!
//! A comma can stand inside a Rust expression only between a closure's bars, or in a type or a path.
//! So this follows the grammar of expressions far enough to know where those start, and lets syn parse
//! them. Parsing all of it would need syn's feature `full`, which every user would wait for.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{AngleBracketedGenericArguments, BoundLifetimes, ExprPath, Token, Type};

use crate::support::gather::{Collection, Gather};

/// After these an operand starts, as after an operator.
const PREFIX_WORDS: [&str; 11] =
    ["async", "break", "else", "if", "in", "match", "move", "mut", "return", "static", "while"];

pub fn at_commas(tokens: TokenStream, starts_with_type: bool) -> Vec<Vec<TokenTree>> {
    let parser = |input: ParseStream| {
        let mut arguments = Vec::new();
        while !input.is_empty() {
            let start = input.cursor();
            if starts_with_type && arguments.is_empty() || pass_name_of_type_option(input) {
                pass(input, Type::parse);
            }
            pass_expression(input)?;
            arguments.push(since(start, input));
            input.parse::<Option<Token![,]>>()?;
        }
        Ok(arguments)
    };
    parser.parse2(tokens.clone()).unwrap_or_else(|_| vec![tokens.into_iter().gather()])
}

/// Passes what `parser` reads, or nothing if it fails.
fn pass<T>(input: ParseStream, parser: impl FnOnce(ParseStream) -> syn::Result<T>) -> bool {
    let fork = input.fork();
    parser(&fork).is_ok().then(|| input.advance_to(&fork)).is_some()
}

/// `extras =`, `error =` or `type T =`.
fn pass_name_of_type_option(input: ParseStream) -> bool {
    pass(input, |input| match &*input.call(Ident::parse_any)?.to_string() {
        "extras" | "error" => input.parse::<Token![=]>(),
        "type" => input.parse::<Ident>().and_then(|_| input.parse()),
        _ => Err(input.error("no type follows")),
    })
}

fn pass_expression(input: ParseStream) -> syn::Result<()> {
    let mut wants_operand = true;
    while let Some((token, _)) = input.cursor().token_tree() {
        let TokenTree::Punct(punct) = &token else {
            if pass(input, BoundLifetimes::parse) {
                continue;
            }
            input.parse::<TokenTree>()?;
            wants_operand = match &token {
                TokenTree::Ident(word) if word == "as" => !pass(input, Type::without_plus),
                TokenTree::Ident(word) if word == "let" => {
                    // A pattern may start with a bar.
                    pass(input, <Token![|]>::parse);
                    true
                }
                TokenTree::Ident(word) => PREFIX_WORDS.iter().any(|prefix| word == prefix),
                _ => false,
            };
            continue;
        };
        wants_operand = match punct.as_char() {
            ',' => break,
            '|' if wants_operand => pass_closure_head(input).map(|()| true)?,
            '<' if wants_operand && pass(input, ExprPath::parse) => false,
            ':' if pass(input, turbofish) => false,
            first => {
                input.parse::<TokenTree>()?;
                // `||` and `<<` are one operator each.
                let is_doubled = punct.spacing() == Spacing::Joint
                    && input.cursor().punct().is_some_and(|(next, _)| next.as_char() == first);
                if is_doubled && matches!(first, '|' | '<') {
                    input.parse::<TokenTree>()?;
                }
                first != '?'
            }
        };
    }
    Ok(())
}

/// `|patterns: Types| -> Type`.
fn pass_closure_head(input: ParseStream) -> syn::Result<()> {
    input.parse::<Token![|]>()?;
    while !input.is_empty() && !pass(input, <Token![|]>::parse) {
        pass_parameter(input)?;
        pass(input, <Token![,]>::parse);
    }
    pass(input, type_after::<Token![->]>);
    Ok(())
}

fn pass_parameter(input: ParseStream) -> syn::Result<()> {
    while !input.is_empty() && !input.peek(Token![|]) && !input.peek(Token![,]) {
        let is_invisible = input.cursor().group(Delimiter::None).is_some();
        if is_invisible
            || !pass(input, <Token![::]>::parse) && !pass(input, type_after::<Token![:]>)
        {
            input.parse::<TokenTree>()?;
        }
    }
    Ok(())
}

pub struct Closure {
    /// The closure without its other parameters.
    pub with_first: TokenStream,
    pub others: Vec<TokenStream>,
}

/// `None` unless `tokens` are a closure with a parameter and a body.
pub fn closure(tokens: TokenStream) -> Option<Closure> {
    let parser = |input: ParseStream| {
        let start = input.cursor();
        input.parse::<Option<Token![move]>>()?;
        input.parse::<Token![|]>()?;
        let has_parameter = !input.peek(Token![|]);
        pass_parameter(input)?;
        let (mut with_first, mut others) = (TokenStream::of(since(start, input)), Vec::new());
        while pass(input, <Token![,]>::parse) && !input.peek(Token![|]) {
            let start = input.cursor();
            pass_parameter(input)?;
            others.push(since(start, input).into_iter().gather());
        }
        let rest: TokenStream = input.parse()?;
        let is_whole = has_parameter && rest.clone().into_iter().nth(1).is_some();
        with_first.add_all(rest);
        Ok(is_whole.then_some(Closure { with_first, others }))
    };
    parser.parse2(tokens).ok()?
}

/// The tokens that `input` has passed since it was at `cursor`.
fn since(mut cursor: Cursor, input: ParseStream) -> Vec<TokenTree> {
    let mut tokens = Vec::new();
    while let Some((token, next)) = cursor.token_tree().filter(|_| cursor < input.cursor()) {
        tokens.push(token);
        cursor = next;
    }
    tokens
}

fn type_after<Mark: Parse>(input: ParseStream) -> syn::Result<Type> {
    input.parse::<Mark>()?;
    input.parse()
}

fn turbofish(input: ParseStream) -> syn::Result<AngleBracketedGenericArguments> {
    input.parse::<Token![::]>()?;
    input.parse()
}
