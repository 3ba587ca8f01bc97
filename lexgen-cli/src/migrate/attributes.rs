//! What the attributes of a grammar must say differently, mostly since logos has changed.

use lexgen_core::support::tokens::{is_punct, is_word};
use proc_macro2::{Delimiter, Group, TokenTree};

use super::edits::{Edits, between};
use super::manifest::{LATEST, Usage};
use super::patterns::{self, Rule};
use super::survey::Survey;

/// The last version whose `next` gave the token itself.
const WITHOUT_RESULT: u32 = 12;
const OLDEST: u32 = 11;

/// An attribute, or one of those in a `cfg_attr`.
pub struct Meta {
    pub tokens: Vec<TokenTree>,
    /// Those of each `cfg_attr` around it.
    conditions: Vec<Vec<TokenTree>>,
    /// Where the whole attribute ends.
    end: usize,
}

fn split_at_commas(group: &Group) -> Vec<Vec<TokenTree>> {
    let tokens = Vec::from_iter(group.stream());
    tokens
        .split(|token| is_punct(Some(token), ","))
        .filter(|part| !part.is_empty())
        .map(<[_]>::to_vec)
        .collect()
}

impl Meta {
    fn is(&self, name: &str) -> bool {
        is_word(self.tokens.first(), &[name]) && self.tokens.len() <= 2
    }

    pub fn arguments(&self) -> Vec<Vec<TokenTree>> {
        if let [_, TokenTree::Group(group)] = &self.tokens[..] {
            split_at_commas(group)
        } else {
            Vec::new()
        }
    }

    fn unwrapped(self) -> Vec<Self> {
        let arguments = self.arguments();
        let Some((condition, inner)) = arguments.split_first().filter(|_| self.is("cfg_attr"))
        else {
            return vec![self];
        };
        let conditions = [&self.conditions[..], std::slice::from_ref(condition)].concat();
        inner
            .iter()
            .flat_map(|tokens| {
                Self { tokens: tokens.clone(), conditions: conditions.clone(), end: self.end }
                    .unwrapped()
            })
            .collect()
    }
}

/// What stands between the brackets of `#[...]`.
pub fn metas(brackets: &Group) -> Vec<Meta> {
    Meta {
        tokens: Vec::from_iter(brackets.stream()),
        conditions: Vec::new(),
        end: brackets.span().byte_range().end,
    }
    .unwrapped()
}

/// Those at the top of `tokens`.
fn all_metas(tokens: &[TokenTree]) -> Vec<Meta> {
    let attribute = |pair: &[TokenTree]| match pair {
        [hash, TokenTree::Group(group)]
            if is_punct(Some(hash), "#") && group.delimiter() == Delimiter::Bracket =>
        {
            metas(group)
        }
        _ => Vec::new(),
    };
    tokens.windows(2).flat_map(attribute).collect()
}

struct Rewriter<'a, 't> {
    usage: &'a Usage,
    survey: &'a Survey,
    edits: &'a mut Edits<'t>,
}

pub fn apply(tokens: &[TokenTree], usage: &Usage, survey: &Survey, edits: &mut Edits<'_>) {
    Rewriter { usage, survey, edits }.items(tokens);
}

impl Rewriter<'_, '_> {
    /// Each item ends with its braces. A macro may also be given variants that have no enum around them.
    fn items(&mut self, tokens: &[TokenTree]) {
        let is_braces = |token: &TokenTree| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
        for item in tokens.split_inclusive(is_braces) {
            let own = all_metas(item);
            let is_derive = |path: &Vec<TokenTree>| matches!(path.last(), Some(TokenTree::Ident(name)) if self.survey.is_derive(name));
            match (
                own.iter().find(|meta| meta.is("derive") && meta.arguments().iter().any(is_derive)),
                item.last(),
            ) {
                (Some(derive), Some(TokenTree::Group(body))) => self.grammar(derive, &own, body),
                _ => {
                    self.rules(&own, &own, self.usage.minor <= WITHOUT_RESULT, false);
                    for token in item {
                        if let TokenTree::Group(group) = token {
                            self.items(&Vec::from_iter(group.stream()));
                        }
                    }
                }
            }
        }
    }

    fn grammar(&mut self, derive: &Meta, own: &[Meta], body: &Group) {
        let (mut variants, mut open) = (Vec::new(), vec![body.clone()]);
        while let Some(group) = open.pop() {
            let tokens = Vec::from_iter(group.stream());
            variants.extend(all_metas(&tokens));
            // The repetitions of a macro.
            open.extend(tokens.windows(2).filter_map(|pair| match pair {
                [dollar, TokenTree::Group(inner)] if is_punct(Some(dollar), "$") => {
                    Some(inner.clone())
                }
                _ => None,
            }));
        }
        let options = options(own);
        let named = |name: &str| options.iter().find(|option| is_word(option.first(), &[name]));
        let is_bytes_pattern = |meta: &Meta| rules_of(meta).iter().any(Rule::is_bytes);
        // Before 0.16 a byte string was enough.
        let has_bytes = self.usage.minor < LATEST
            && own.iter().chain(&variants).any(is_bytes_pattern)
            && named("utf8").is_none();
        let mut added = Vec::new();
        match named("source") {
            Some(option) => self.source(option),
            None if has_bytes => added.push("utf8 = false".to_owned()),
            None => {}
        }
        if self.usage.new_name() != "lexgen" && named("crate").is_none() {
            added.push(format!("crate = ::{}", self.usage.new_name()));
        }
        if !added.is_empty() {
            let wrap = |inner, condition: &Vec<TokenTree>| {
                format!(
                    "cfg_attr({}, {inner})",
                    &self.edits.text
                        [between(condition[0].span(), condition[condition.len() - 1].span())]
                )
            };
            let attribute =
                derive.conditions.iter().rev().fold(format!("lexer({})", added.join(", ")), wrap);
            self.edits.insert_after(derive.end, &format!("#[{attribute}]"));
        }
        if self.usage.minor < OLDEST {
            self.edits.remark(body.span(), format!("this is for logos 0.{}; only the attributes of 0.{OLDEST} and later are known here", self.usage.minor));
        }
        self.rules(own, own, false, true);
        self.rules(&variants, own, true, true);
    }

    fn source(&mut self, option: &[TokenTree]) {
        let (Some(first), Some(last)) = (option.first(), option.last()) else { return };
        let new = match &*String::from_iter(option[1..].iter().map(TokenTree::to_string)) {
            "=[u8]" => "utf8 = false",
            "=str" => "utf8 = true",
            _ => return self.edits.remark(
                first.span(),
                "a lexer reads `str`, or `[u8]` with `utf8 = false`; lex a slice of this source",
            ),
        };
        self.edits.replace(between(first.span(), last.span()), new);
    }

    /// `around` are the attributes of the enum, if `is_in_enum`.
    fn rules(&mut self, metas: &[Meta], around: &[Meta], may_be_error: bool, is_in_enum: bool) {
        let subpatterns = Vec::from_iter(
            options(around).into_iter().filter(|option| is_word(option.first(), &["subpattern"])),
        );
        for meta in metas.iter().filter(|_| is_in_enum || !self.usage.crate_names.is_empty()) {
            if let [TokenTree::Ident(name)] = &meta.tokens[..]
                && name == "error"
                && may_be_error
            {
                self.edits.replace(name.span().byte_range(), "fallback");
                self.edits.remark(
                    name.span(),
                    "`#[error]` is now `#[fallback]`, and `next` gives a `Result`: unmatched text is `Ok` of this variant, and a match that its callback rejects is `Err(())`",
                );
            }
            for rule in rules_of(meta).iter().filter(|rule| rule.is_pattern) {
                patterns::mend(rule, &subpatterns, self.usage.minor, self.edits);
            }
        }
    }
}

/// Those of each `#[logos(...)]`.
fn options(metas: &[Meta]) -> Vec<Vec<TokenTree>> {
    metas.iter().filter(|meta| meta.is("logos")).flat_map(Meta::arguments).collect()
}

fn rules_of(meta: &Meta) -> Vec<Rule> {
    let rule = |arguments: Vec<Vec<TokenTree>>, is_pattern| match &arguments.first()?[..] {
        [TokenTree::Literal(text)] => Some(Rule { text: text.clone(), is_pattern }),
        _ => None,
    };
    if !meta.is("logos") {
        return Vec::from_iter(
            (meta.is("regex") || meta.is("token"))
                .then(|| rule(meta.arguments(), meta.is("regex")))
                .flatten(),
        );
    }
    let skip = |option: Vec<TokenTree>| match &option[..] {
        [name, TokenTree::Group(group)] if is_word(Some(name), &["skip"]) => {
            rule(split_at_commas(group), true)
        }
        [name, text] if is_word(Some(name), &["skip"]) => rule(vec![vec![text.clone()]], true),
        _ => None,
    };
    meta.arguments().into_iter().filter_map(skip).collect()
}
