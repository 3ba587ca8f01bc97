//! The comma-separated arguments of an attribute.
//!
//! They are split by their tokens, because parsing callbacks as expressions would need syn's
//! feature `full`, which every user would wait for.

use proc_macro2::{Delimiter, Ident, Spacing, Span, TokenStream, TokenTree};
use syn::parse::Parse;
use syn::spanned::Spanned;
use syn::{Attribute, Lit, LitStr, Meta};

use super::{Parsed, fail};
use crate::reading::grammar::{Callback, PatternText};
use crate::support::symbols::Unit;

/// Never empty.
#[derive(Clone)]
pub struct Argument(Vec<TokenTree>);

pub fn of(attribute: &Attribute) -> Parsed<Vec<Argument>> {
    match &attribute.meta {
        Meta::Path(_) => Ok(Vec::new()),
        Meta::List(list) => Ok(split(list.tokens.clone(), false)),
        Meta::NameValue(pair) => fail(
            pair.eq_token.span(),
            "this attribute takes its arguments in parentheses",
            "write `(...)` in place of `= ...`",
        ),
    }
}

fn is_punct(token: Option<&TokenTree>, c: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == c)
}

fn is_word(token: Option<&TokenTree>, words: &[&str]) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if words.iter().any(|word| ident == word))
}

/// Splits at each comma that is not between the angle brackets of generic arguments.
fn split(tokens: TokenStream, starts_with_type: bool) -> Vec<Argument> {
    let (mut arguments, mut current) = (Vec::new(), Vec::<TokenTree>::new());
    // In an expression `<` compares, unless it follows `::` or cannot have a left operand.
    let (mut in_type, mut depth) = (starts_with_type, 0usize);
    for token in tokens {
        let last = current.last();
        let joins = |c| matches!(last, Some(TokenTree::Punct(p)) if p.as_char() == c && p.spacing() == Spacing::Joint);
        match &token {
            TokenTree::Punct(punct) => match punct.as_char() {
                ',' if depth == 0 => {
                    arguments.push(Argument(std::mem::take(&mut current)));
                    in_type = false;
                    continue;
                }
                '<' if in_type || depth > 0 => depth += 1,
                '<' if last.is_none()
                    || [':', '=', '|', '&'].iter().any(|&c| is_punct(last, c)) =>
                {
                    depth += 1
                }
                '>' if joins('-') => in_type = true,
                '>' => depth = depth.saturating_sub(1),
                '=' if is_word(current.first(), &["extras", "error", "type"]) => in_type = true,
                // The type of a closure's parameter lasts from its colon to the bar.
                ':' if is_punct(current.iter().nth_back(1), '|')
                    && punct.spacing() == Spacing::Alone =>
                {
                    in_type = true
                }
                '|' => in_type = false,
                _ => {}
            },
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace && depth == 0 => {
                in_type = false
            }
            _ => {}
        }
        current.push(token);
    }
    arguments.push(Argument(current));
    arguments.retain(|argument| !argument.0.is_empty());
    arguments.into_iter().map(Argument::ungrouped).collect()
}

impl Argument {
    /// Without the invisible brackets that `macro_rules!` puts around a whole argument.
    fn ungrouped(mut self) -> Self {
        while let [TokenTree::Group(group)] = &self.0[..]
            && group.delimiter() == Delimiter::None
            && !group.stream().is_empty()
        {
            self.0 = group.stream().into_iter().collect();
        }
        self
    }

    pub fn span(&self) -> Span {
        let first = self.0[0].span();
        first.join(self.0[self.0.len() - 1].span()).unwrap_or(first)
    }

    pub fn tokens(&self) -> TokenStream {
        self.0.iter().cloned().collect()
    }

    pub fn name(&self) -> Parsed<&Ident> {
        match &self.0[0] {
            TokenTree::Ident(name) => Ok(name),
            _ => fail(
                self.span(),
                "expected the name of an option",
                "write `name = value` or `name(...)`",
            ),
        }
    }

    /// Whether this has the form `name = ...` or `name(...)`, which no callback has.
    pub fn is_option(&self) -> bool {
        match &self.0[..] {
            [TokenTree::Ident(_), TokenTree::Group(group)] => {
                group.delimiter() == Delimiter::Parenthesis
            }
            [TokenTree::Ident(_), ..] => is_punct(self.0.get(1), '='),
            _ => false,
        }
    }

    pub fn as_word(&self) -> Option<&Ident> {
        match &self.0[..] {
            [TokenTree::Ident(word)] => Some(word),
            _ => None,
        }
    }

    pub fn word(&self) -> Parsed<&Ident> {
        self.as_word()
            .map_or_else(|| fail(self.span(), "expected a name", "write one identifier"), Ok)
    }

    /// What follows the first `skipped` tokens.
    fn after(&self, skipped: usize) -> Option<Self> {
        self.0
            .get(skipped..)
            .filter(|rest| !rest.is_empty())
            .map(|rest| Self(rest.to_vec()).ungrouped())
    }

    /// The `rest` of `name rest`.
    pub fn rest(&self, form: &str) -> Parsed<Self> {
        self.after(1).map_or_else(|| self.malformed(form), Ok)
    }

    /// The `value` of `name = value`.
    pub fn value(&self) -> Parsed<Self> {
        let value = self.after(2).filter(|_| is_punct(self.0.get(1), '='));
        value.map_or_else(|| self.malformed(&format!("{} = ...", self.0[0])), Ok)
    }

    /// The arguments of `name(...)`, if it has that form.
    pub fn as_list(&self) -> Option<Vec<Self>> {
        match &self.0[..] {
            [_, TokenTree::Group(group)] if group.delimiter() == Delimiter::Parenthesis => {
                Some(split(group.stream(), is_word(self.0.first(), &["error"])))
            }
            _ => None,
        }
    }

    /// The arguments of `name(...)`, of which there must be some.
    pub fn list(&self) -> Parsed<Vec<Self>> {
        let list = self.as_list().filter(|list| !list.is_empty());
        list.map_or_else(|| self.malformed(&format!("{}(...)", self.0[0])), Ok)
    }

    fn malformed<T>(&self, form: &str) -> Parsed<T> {
        fail(self.span(), format!("`{}` lacks its value", self.0[0]), format!("write `{form}`"))
    }

    pub fn parse<T: Parse>(&self, what: &str, example: &str) -> Parsed<T> {
        syn::parse2(self.tokens()).or_else(|_| {
            fail(
                self.span(),
                format!("expected {what}"),
                format!("write, for example, `{example}`"),
            )
        })
    }

    /// The string of `name = "string"`.
    pub fn string(&self) -> Parsed<LitStr> {
        self.value()?.parse("a string", "\"text\"")
    }

    /// The number of `name = number`.
    pub fn number(&self) -> Parsed<usize> {
        let number: syn::LitInt = self.value()?.parse("a whole number", "3")?;
        let help = format!("use a number from 0 to {}", usize::MAX);
        number.base10_parse().or_else(|_| fail(number.span(), "this number is out of range", help))
    }

    /// The truth of `name = truth`.
    pub fn truth(&self) -> Parsed<bool> {
        Ok(self.value()?.parse::<syn::LitBool>("`true` or `false`", "false")?.value)
    }

    pub fn pattern(&self) -> Parsed<PatternText> {
        let (bytes, unit) = match syn::parse2(self.tokens()) {
            Ok(Lit::Str(text)) => (text.value().into_bytes(), Unit::Char),
            Ok(Lit::ByteStr(bytes)) => (bytes.value(), Unit::Byte),
            _ => {
                let help =
                    "write the text in double quotes, as in `\"+\"`, `r\"\\d+\"` or `b\"\\xFF\"`";
                return fail(self.span(), "expected a string literal", help);
            }
        };
        Ok(PatternText { bytes: bytes.into(), unit, span: self.span() })
    }

    pub fn callback(&self) -> Parsed<Callback> {
        let first = usize::from(is_word(self.0.first(), &["move"]));
        let is_closure = is_punct(self.0.get(first), '|');
        let is_well_formed = if is_closure {
            let mut rest =
                self.0[first + 1..].iter().skip_while(|token| !is_punct(Some(token), '|'));
            rest.nth(1).is_some() && !is_punct(self.0.get(first + 1), '|')
        } else {
            syn::parse2::<syn::Expr>(self.tokens())
                .is_ok_and(|expr| !matches!(expr, syn::Expr::Lit(_)))
        };
        if !is_well_formed {
            let help = "write a function's path, or a closure of one parameter: `|lexer| ...`";
            return fail(self.span(), "expected a callback", help);
        }
        Ok(Callback { tokens: self.tokens(), span: self.span(), is_closure })
    }
}
