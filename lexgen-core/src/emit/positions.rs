//! Where a name stands in a user's tokens: as a type, as a value, or in the scope of their own item.
//!
//! The derive has no parser for expressions, since that would lengthen each user's first build.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};

use crate::support::gather::{Collection, Gather};
use crate::support::tokens::{before, has_run, is_punct, is_word, mentions};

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
    let mut is_parameter = false;
    let step = |(at, token): (usize, &TokenTree)| {
        let [last, second_last] = [1, 2].map(|places| before(tokens, at, places));
        let wants_operand = match last {
            Some(TokenTree::Punct(punct)) => punct.as_char() != '?',
            _ => last.is_none(),
        };
        match token {
            TokenTree::Ident(_) => {
                is_definition |= is_word(Some(token), &["struct", "enum"]);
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
                    let is_second = is_punct(last, "|") && is_joint(last);
                    let may_open = wants_operand || is_word(last, &["async", "move", "return"]);
                    is_parameter = !is_parameter && may_open && !is_second;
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
                ';' => (is_all_type, is_inside, is_definition, depth) = (false, false, false, 0),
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
    is_punct(tokens.get(open), "<").then_some(())?;
    let (mut parameters, mut depth, mut is_in_list) = (Vec::new(), 0, true);
    for (at, token) in tokens.iter().enumerate().skip(open) {
        let (this, last) = (Some(token), before(tokens, at, 1));
        depth += i32::from(is_punct(this, "<"));
        depth -= i32::from(is_punct(this, ">") && !is_punct(last, "-"));
        is_in_list &= depth > 0;
        match token {
            TokenTree::Ident(name) if is_in_list && depth == 1 && is_punct(last, "<,") => {
                parameters.push(name)
            }
            _ if depth == 0 && (is_punct(this, ";") || is_group(this, Delimiter::Brace)) => {
                return Some(GenericItem { tokens: &tokens[..=at], parameters });
            }
            _ => {}
        }
    }
    None
}

/// Whether a statement of `block` declares or imports a type of this name.
pub fn declares(block: &[TokenTree], name: &Ident) -> bool {
    let is_name = |token: &TokenTree| mentions(token.clone().into(), name);
    let imports = |statement: &[TokenTree]| {
        statement.iter().any(|token| is_word(Some(token), &["use"]))
            && statement.last().is_some_and(is_name)
    };
    block.windows(2).any(|pair| {
        is_word(pair.first(), &TYPE_ITEMS) && matches!(&pair[1], TokenTree::Ident(it) if it == name)
    }) || block.split(|token| is_punct(Some(token), ";")).any(imports)
}

/// Whether a loop or a block in `tokens` has this label.
pub fn has_label(tokens: &TokenStream, label: &str) -> bool {
    has_run(tokens.clone(), &|run| {
        is_punct(run.first(), "'")
            && is_word(run.get(1), &[label])
            && is_punct(run.get(2), ":")
            && (is_word(run.get(3), &["for", "loop", "while"])
                || is_group(run.get(3), Delimiter::Brace))
    })
}

fn is_joint(token: Option<&TokenTree>) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint)
}

fn is_group(token: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    matches!(token, Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
}
