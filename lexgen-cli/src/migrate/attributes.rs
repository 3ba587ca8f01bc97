//! What the attributes of a grammar must say differently, mostly since logos has changed.

use std::ops::Range;

use lexgen_core::support::tokens::{before, is_punct, is_word};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use super::edits::{Edits, extent};
use super::manifest::{LATEST, Usage};
use super::patterns::{self, Rule};
use super::priorities::LAST_AFFECTED;
use super::survey::{Survey, is_braces, is_enum_body};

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

/// Those of the `#[...]` whose brackets are the token `at`, if there is one.
pub fn metas(tokens: &[TokenTree], at: usize) -> Option<Vec<Meta>> {
    let TokenTree::Group(group) = &tokens[at] else { return None };
    (group.delimiter() == Delimiter::Bracket && is_punct(before(tokens, at, 1), "#")).then(|| {
        let (tokens, end) = (Vec::from_iter(group.stream()), group.span().byte_range().end);
        Meta { tokens, conditions: Vec::new(), end }.unwrapped()
    })
}

/// Those at the top of `tokens`.
fn all_metas(tokens: &[TokenTree]) -> Vec<Meta> {
    (0..tokens.len()).filter_map(|at| metas(tokens, at)).flatten().collect()
}

struct Rewriter<'a, 't> {
    usage: &'a Usage,
    survey: &'a Survey,
    edits: &'a mut Edits<'t>,
}

pub fn apply(tokens: &[TokenTree], usage: &Usage, survey: &Survey, edits: &mut Edits<'_>) {
    Rewriter { usage, survey, edits }.items(tokens, Place::Code);
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Code,
    /// A macro may be given rules that have no enum around them.
    Macro,
}

impl Rewriter<'_, '_> {
    /// Each item ends with its braces.
    fn items(&mut self, tokens: &[TokenTree], place: Place) {
        for item in tokens.split_inclusive(is_braces) {
            let own = all_metas(item);
            let is_derive = |path: &Vec<TokenTree>| matches!(path.last(), Some(TokenTree::Ident(name)) if self.survey.is_derive(name));
            let mut derives = own.iter().filter(|meta| meta.is("derive")).peekable();
            let is_other = derives.peek().is_some() && is_enum_body(item, item.len() - 1);
            match (derives.find(|meta| meta.arguments().iter().any(is_derive)), item.last()) {
                (Some(derive), Some(TokenTree::Group(body))) => {
                    self.grammar(derive, &own, body, place)
                }
                _ if is_other && place == Place::Macro => {}
                _ => {
                    if place == Place::Macro && self.usage.is_direct() {
                        self.rules(&own, &own);
                        own.iter()
                            .filter(|_| self.usage.minor <= WITHOUT_RESULT)
                            .for_each(|meta| error_variant(meta, self.edits));
                    }
                    for (at, token) in item.iter().enumerate() {
                        let TokenTree::Group(group) = token else { continue };
                        let is_call = is_punct(before(item, at, 1), "!")
                            && !is_punct(before(item, at, 2), "#")
                            || is_word(before(item, at, 3), &["macro_rules"]);
                        self.items(
                            &Vec::from_iter(group.stream()),
                            if is_call { Place::Macro } else { place },
                        );
                    }
                }
            }
        }
    }

    fn grammar(&mut self, derive: &Meta, own: &[Meta], body: &Group, place: Place) {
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
        let is_bytes_pattern =
            |meta: &Meta| rules_of(meta).iter().any(|rule| is_byte_string(&rule.text));
        let is_bytes_subpattern =
            |option: &Vec<TokenTree>| option.last().is_some_and(is_byte_string);
        // Before 0.16 a byte string was enough.
        let has_bytes = self.usage.minor < LATEST
            && (own.iter().chain(&variants).any(is_bytes_pattern)
                || options.iter().any(is_bytes_subpattern))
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
                format!("cfg_attr({}, {inner})", &self.edits.text[extent(condition)])
            };
            let attribute =
                derive.conditions.iter().rev().fold(format!("lexer({})", added.join(", ")), wrap);
            self.edits.insert_after(derive.end, &format!("#[{attribute}]"));
        }
        if self.usage.minor < OLDEST {
            self.edits.remark(body.span(), format!("this is for logos 0.{}; only the attributes of 0.{OLDEST} and later are known here", self.usage.minor));
        }
        if place == Place::Macro && self.usage.minor <= LAST_AFFECTED {
            self.edits.remark(body.span(), "a class counted 1 toward a priority before logos 0.14, and counts 2 now; in a macro, check by hand which rule wins");
        }
        for meta in &variants {
            error_variant(meta, self.edits);
            if let (true, Some(name)) = (meta.is("end"), meta.tokens.first()) {
                self.edits.remark(name.span(), "logos ignored `#[end]`; now this token comes at the end of the input, unless you remove it");
            }
        }
        self.rules(own, own);
        self.rules(&variants, own);
    }

    fn source(&mut self, option: &[TokenTree]) {
        let new = match &*String::from_iter(option[1..].iter().map(TokenTree::to_string)) {
            "=[u8]" => "utf8 = false",
            "=str" => "utf8 = true",
            _ => return self.edits.remark(
                option[0].span(),
                "a lexer reads `str`, or `[u8]` with `utf8 = false`; lex a slice of this source",
            ),
        };
        self.edits.replace(extent(option), new);
    }

    /// `around` are the attributes that may declare subpatterns.
    fn rules(&mut self, metas: &[Meta], around: &[Meta]) {
        let subpatterns = Vec::from_iter(
            options(around).into_iter().filter(|option| is_word(option.first(), &["subpattern"])),
        );
        for rule in metas.iter().flat_map(rules_of).filter(|rule| rule.is_pattern) {
            patterns::mend(&rule, &subpatterns, self.usage.minor, self.edits);
        }
    }
}

fn error_variant(meta: &Meta, edits: &mut Edits<'_>) {
    if let [TokenTree::Ident(name)] = &meta.tokens[..]
        && name == "error"
    {
        edits.replace(name.span().byte_range(), "fallback");
        edits.remark(
            name.span(),
            "`#[error]` is now `#[fallback]`, and `next` gives a `Result`: unmatched text is `Ok` of this variant, and a match that its callback rejects is `Err(())`",
        );
    }
}

fn is_byte_string(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Literal(text) if text.to_string().starts_with('b'))
}

/// Those of each `#[logos(...)]`.
fn options(metas: &[Meta]) -> Vec<Vec<TokenTree>> {
    metas.iter().filter(|meta| meta.is("logos")).flat_map(Meta::arguments).collect()
}

fn rules_of(meta: &Meta) -> Vec<Rule> {
    let rule = |arguments: &[Vec<TokenTree>], is_pattern| {
        Some(Rule {
            text: arguments.first()?.first()?.clone(),
            is_pattern,
            bare_skip: None,
            ignored: None,
        })
    };
    if !meta.is("logos") {
        let is_rule = meta.is("regex") || meta.is("token");
        return Vec::from_iter(rule(&meta.arguments(), meta.is("regex")).filter(|_| is_rule));
    }
    let skip = |option: Vec<TokenTree>| match option
        .split_first()
        .filter(|(name, _)| is_word(Some(name), &["skip"]))?
    {
        (_, [TokenTree::Group(group)]) => {
            let arguments = split_at_commas(group);
            let ignore = arguments
                .iter()
                .flat_map(|argument| argument.first())
                .find(|name| is_word(Some(name), &["ignore"]));
            Some(Rule { ignored: ignore.map(TokenTree::span), ..rule(&arguments, true)? })
        }
        (name, text) => {
            Some(Rule { bare_skip: Some(name.span()), ..rule(&[text.to_vec()], true)? })
        }
    };
    meta.arguments().into_iter().filter_map(skip).collect()
}

/// The word `skip` before the `pattern` of a `skip "..."`, anywhere in `tokens`.
pub fn bare_skip(tokens: TokenStream, pattern: &Range<usize>) -> Option<Span> {
    let tokens = Vec::from_iter(tokens);
    let at = tokens.iter().position(|token| {
        token.span().byte_range().contains(&pattern.start) && !is_punct(Some(token), "#!")
    })?;
    match &tokens[at] {
        TokenTree::Group(group) => bare_skip(group.stream(), pattern),
        _ => before(&tokens, at, 1)
            .filter(|name| is_word(Some(name), &["skip"]))
            .map(TokenTree::span),
    }
}
