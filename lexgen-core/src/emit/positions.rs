//! Where a name stands in a user's tokens: as a type, as a value, or in the scope of their own item.
//!
//! The derive has no parser for expressions, since that would lengthen each user's first build.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};

use crate::support::gather::{Collection, Gather};
use crate::support::tokens::{before, has_run, is_punct, is_word};

const TYPE_ITEMS: [&str; 5] = ["enum", "struct", "trait", "type", "union"];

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

/// For each token, whether it is part of a type, or holds the fields of a new one.
pub fn types_among(tokens: &[TokenTree], syntax: Syntax) -> Vec<bool> {
    let mut is_all_type = matches!(syntax, Syntax::Signature | Syntax::Type);
    let (mut is_inside, mut is_definition, mut depth) = (false, false, 0usize);
    let (mut is_parameter, mut is_bound) = (false, false);
    let step = |(at, token): (usize, &TokenTree)| {
        let [last, second_last] = [1, 2].map(|places| before(tokens, at, places));
        let wants_operand = match last {
            Some(TokenTree::Punct(punct)) => punct.as_char() != '?',
            _ => last.is_none(),
        };
        match token {
            TokenTree::Ident(_) => {
                is_definition |= is_word(Some(token), &["struct", "enum"])
                    || is_word(last, &["union"])
                        && !is_word(Some(token), &["as", "else", "if", "in"]);
                is_bound = is_bound && is_inside || is_word(Some(token), &["dyn", "impl", "where"]);
                is_inside |= is_definition || is_word(Some(token), &["as", "impl", "where"]);
            }
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                is_inside = false;
                return std::mem::take(&mut is_definition);
            }
            TokenTree::Group(_) | TokenTree::Literal(_) => {}
            TokenTree::Punct(punct) => match punct.as_char() {
                ':' if is_punct(last, ":") || is_punct(tokens.get(at + 1), ":") => {}
                ':' => {
                    let is_first = second_last.is_none()
                        || is_punct(second_last, ",")
                        || is_group(second_last, Delimiter::Bracket);
                    let is_field = syntax == Syntax::Braces && is_first && !is_parameter;
                    is_inside = !is_field && !is_punct(second_last, "'");
                }
                '|' => {
                    is_parameter = !is_parameter && opens_closure(tokens, at);
                    (is_inside, depth) = (false, 0);
                }
                // A pattern may have started with a bar.
                '>' if is_punct(last, "=") => (is_parameter, is_inside) = (false, false),
                '>' if is_punct(last, "-") => is_inside = true,
                '>' if depth > 0 => depth -= 1,
                '<' if is_punct(tokens.get(at + 1), "=") => is_inside = false,
                '<' if is_inside || depth > 0 || wants_operand && !is_punct(last, "<") => {
                    depth += 1
                }
                '<' if is_qualified_path(&tokens[at..]) => depth += 1,
                '+' if is_bound => {}
                ';' => {
                    (is_all_type, is_inside, is_definition) = (false, false, false);
                    (is_parameter, depth) = (false, 0);
                }
                '&' | '*' | '\'' if wants_operand || is_word(last, &["as", "mut", "const"]) => {}
                '=' if is_word(second_last, &["type"]) => is_inside = true,
                _ => is_inside &= depth > 0,
            },
        }
        is_all_type || is_inside || depth > 0
    };
    tokens.iter().enumerate().map(step).gather()
}

/// An item with generic parameters.
pub struct GenericItem<'t> {
    pub tokens: &'t [TokenTree],
    pub parameters: Vec<&'t Ident>,
}

/// The one that `tokens` start with.
pub fn generic_item(tokens: &[TokenTree]) -> Option<GenericItem<'_>> {
    let is_named = is_word(tokens.first(), &["fn"]) || is_word(tokens.first(), &TYPE_ITEMS);
    let open = if is_named { 2 } else { is_word(tokens.first(), &["impl"]).then_some(1)? };
    let (mut at, mut parameters) = (open + 1, Vec::new());
    let close = open + angled_len(tokens.get(open..)?)?;
    while at < close {
        let last = before(tokens, at, 1);
        if let TokenTree::Ident(name) = &tokens[at] {
            let is_first = is_punct(last, "<,") || is_group(last, Delimiter::Bracket);
            parameters.add_all(is_first.then_some(name));
        }
        at +=
            is_punct(tokens.get(at), "<").then(|| angled_len(&tokens[at..])).flatten().unwrap_or(1);
    }
    let len = (close..tokens.len()).find(|&at| {
        is_punct(tokens.get(at), ";")
            || is_group(tokens.get(at), Delimiter::Brace) && !is_punct(before(tokens, at, 1), "<")
    })?;
    Some(GenericItem { tokens: &tokens[..=len], parameters })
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
        let tree = statement.iter().skip_while(|token| !is_word(Some(token), &["use"]));
        has_run(tree.cloned().gather(), &is_leaf)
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

/// Whether the bar at `at` opens the parameters of a closure, and joins no operands or patterns.
fn opens_closure(tokens: &[TokenTree], at: usize) -> bool {
    let [last, second_last] = [1, 2].map(|places| before(tokens, at, places));
    let wants_operand = match last {
        Some(TokenTree::Punct(punct)) => match punct.as_char() {
            '>' => is_punct(second_last, "="),
            '|' => punct.spacing() == Spacing::Alone,
            sign => !"?.".contains(sign),
        },
        Some(TokenTree::Ident(_)) => {
            is_word(last, &["async", "break", "move", "mut", "return"])
                || is_punct(second_last, "'")
        }
        _ => last.is_none() || is_group(last, Delimiter::Brace),
    };
    wants_operand && tokens[at + 1..].iter().any(|token| is_punct(Some(token), "|"))
}

/// How many of `tokens` are the angle brackets that they start with, and what is in them.
fn angled_len(tokens: &[TokenTree]) -> Option<usize> {
    let mut depth = 0;
    let closer = (0..tokens.len()).position(|at| {
        depth += i32::from(is_punct(tokens.get(at), "<"));
        depth -= i32::from(is_punct(tokens.get(at), ">") && !is_punct(before(tokens, at, 1), "-="));
        depth == 0 || is_punct(tokens.get(at), ";")
    })?;
    is_punct(tokens.get(closer), ">").then_some(closer + 1)
}

/// Whether `tokens` start as `<Type>::item` does, which no comparison can.
fn is_qualified_path(tokens: &[TokenTree]) -> bool {
    angled_len(tokens).is_some_and(|len| is_punct(tokens.get(len), ":"))
}

/// It may be a fragment of `macro_rules!`.
fn is_group(token: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    match token {
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
            is_group(group.stream().into_iter().next().as_ref(), delimiter)
        }
        Some(TokenTree::Group(group)) => group.delimiter() == delimiter,
        _ => false,
    }
}
