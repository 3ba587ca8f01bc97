//! The comma-separated arguments of an attribute.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::parse::Parse;
use syn::spanned::Spanned;
use syn::{Attribute, Lit, LitStr, Meta};

use super::mistakes::{Parsed, fail, unknown};
use super::split;
use crate::reading::grammar::{Case, PatternText};
use crate::support::gather::Gather;
use crate::support::symbols::Unit;
use crate::support::tokens::{is_punct, is_word};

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

fn split(tokens: TokenStream, starts_with_type: bool) -> Vec<Argument> {
    let arguments = split::at_commas(tokens, starts_with_type).into_iter();
    arguments
        .filter(|tokens| !tokens.is_empty())
        .map(|tokens| Argument(tokens).ungrouped())
        .gather()
}

impl Argument {
    /// Without the invisible brackets that `macro_rules!` puts around a whole argument.
    fn ungrouped(mut self) -> Self {
        while let [TokenTree::Group(group)] = &self.0[..]
            && group.delimiter() == Delimiter::None
            && !group.stream().is_empty()
        {
            self.0 = group.stream().into_iter().gather();
        }
        self
    }

    pub fn span(&self) -> Span {
        let first = self.0[0].span();
        first.join(self.0[self.0.len() - 1].span()).unwrap_or(first)
    }

    pub fn tokens(&self) -> TokenStream {
        self.0.iter().cloned().gather()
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
            [TokenTree::Ident(_), ..] => is_punct(self.0.get(1), "="),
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

    /// Where an option stands that takes no value.
    pub fn flag(&self) -> Parsed<Span> {
        let name = self.name()?;
        if self.as_word().is_none() {
            return fail(
                self.span(),
                format!("`{name}` takes no value"),
                format!("write `{name}` alone"),
            );
        }
        Ok(name.span())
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
        if let Some([value]) = self.as_list().as_deref() {
            let message = format!("`{}` takes its value after `=`, not in parentheses", self.0[0]);
            return fail(
                self.span(),
                message,
                format!("write `{} = {}`", self.0[0], value.tokens()),
            );
        }
        let value = self.after(2).filter(|_| is_punct(self.0.get(1), "="));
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
        if let Ok(value) = self.value() {
            let (name, value) = (&self.0[0], value.tokens().to_string());
            let value = value.trim_matches(['"', '(', ')', '[', ']']);
            let message = format!("`{name}` takes its value in parentheses, not after `=`");
            return fail(self.span(), message, format!("write `{name}({value})`"));
        }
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

    /// The string or byte string of `name = "text"`.
    pub fn text(&self) -> Parsed<PatternText> {
        self.value()?.pattern()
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

    /// The flags of `ignore(...)`.
    pub fn case(&self) -> Parsed<Case> {
        let mut case = None;
        for flag in self.list()? {
            let name = flag.word()?;
            let value = match &*name.to_string() {
                "case" => Case::Ignore,
                "ascii_case" => Case::IgnoreAscii,
                _ => return unknown("flag", name, &["case", "ascii_case"]),
            };
            if case.replace(value).is_some_and(|other| other != value) {
                return fail(
                    name.span(),
                    "`case` and `ascii_case` exclude each other",
                    "keep one of them",
                );
            }
        }
        Ok(case.unwrap_or(Case::Sensitive))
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

    /// The two sides of `left: right`, or else the whole.
    pub fn split_at_colon(&self) -> (Self, Option<Self>) {
        let colon = (1..self.0.len()).find(|&index| is_punct(self.0.get(index), ":"));
        match colon.and_then(|index| Some((index, self.after(index + 1)?))) {
            Some((index, right)) => (Self(self.0[..index].to_vec()).ungrouped(), Some(right)),
            None => (self.clone(), None),
        }
    }
}
