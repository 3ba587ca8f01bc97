//! Random grammars that also have fields, bodies, indentation, callbacks, slices and inherited modes.

use crate::body::{Body, Until};
use crate::field::{Field, FieldType};
use crate::matcher::has_lazy_repeat;
use crate::random::{Generator, generator};
use crate::spec::{Effect, Indentation};
use crate::{RuleSpec, Spec};

const CLOSERS: &[&str] =
    &["a", "ab", "aab", "\n", "é", "bb", " ", "{g0}", "c{g0}", "{g0}b", "a{g0}a"];
const OPENERS: &[&str] = &["", "", "b", "ab", "aba", "{g0}", "b{g0}"];
const PADDINGS: &[&str] = &["", "", "\t", " \t", "a", " é\u{2003}"];
/// The oracle folds all of Unicode, so these have no letter for which that differs.
const CONTEXTS: &[&str] = &["[ \n>]", "a", "[^a]b", "a{2,3}", "$|b", r"(?-u:\b)", "(?s:.)", "×"];
const LENGTHS: &[&str] = &[
    "(?<g0>[0-9]):",
    "%(?<g0>[1-4]?[0-9])",
    "@(?<g0>0*[0-5]|-1|[+]2|9{21}|[1-3]00|٣|);",
    r"\$(?<g0>[0-9]{1,2})\r?\n",
];

/// Narrow, wide and negated classes, as the fields of a record have.
const CLASSES: &[&str] = &[
    "[A-Z]",
    "[0-9]",
    "[a-z-]",
    "[^ ]",
    ".",
    "[α-ω]",
    "[^α-ω]",
    r"[^\x00-\x7F]",
    r"[\x00-\x7Fé]",
    "(?s:.)",
    r"\s",
    r"\S",
    r"\p{Han}",
    r"\P{Han}",
    r"\w",
    r"\W",
    r"\d",
];
/// As bytes, each of the last few is hundreds of states.
const CLASSES_FOR_BYTES: usize = 12;

pub fn declaring_spec(seed: u64) -> Spec {
    let mut this = generator(seed);
    (this.spec.skips_mark, this.spec.counts_errors) = (this.one_in(4), this.one_in(4));
    for index in 0..this.spec.rules.len() {
        if !this.spec.rules[index].skip && this.one_in(8) {
            this.spec.rules[index].effect = this.effect();
        }
    }
    // A tidy language leaves spaces to its skip rule, as the fast path for lines needs.
    let is_tidy = seed % 4 == 1;
    let takes_spaces = |rule: &RuleSpec| {
        rule.opening.is_empty()
            && rule.pattern.iter().any(|text| text.contains(' ') || text.contains("\\s"))
    };
    this.spec.rules.retain(|rule| !is_tidy || !takes_spaces(rule));
    for _ in 0..if is_tidy { 0 } else { this.rng.usize(1..4) } {
        let rule = this.rule_with_groups();
        this.add_named(rule);
    }
    if seed % 2 == 1 && this.rng.bool() || this.one_in(6) {
        let rule = this.usual_body();
        this.add_named(rule);
    }
    if this.one_in(4) {
        let rule = this.length_prefix();
        this.add_named(rule);
    }
    if is_tidy || this.one_in(4) {
        this.add_indentation(is_tidy);
    }
    if this.rng.bool() {
        this.add_modes();
        this.add_parents();
        for rule in this.spec.rules.iter_mut().filter(|rule| rule.effect == Some(Effect::Bump)) {
            rule.effect = this.rng.choice([Effect::Bump, Effect::SwapAndBump]);
        }
    }
    if this.rng.bool() {
        this.add_slices();
    }
    this.spec
}

impl Generator {
    fn effect(&mut self) -> Option<Effect> {
        use Effect::*;
        self.rng.choice([RejectOdd, SkipOdd, Shorten, Count, Bump])
    }

    /// A raw string, a comment, a heredoc or an element.
    fn usual_body(&mut self) -> RuleSpec {
        let closer = |text: &str| Until { closer: text.to_owned(), ..Until::default() };
        let (pattern, until) = match self.rng.u8(..5) {
            0 => ("r(?<g0>#*)\"", closer("\"{g0}")),
            1 => ("/\\*", Until { nested: Some(String::new()), ..closer("*/") }),
            2 => (
                "<ab>",
                Until {
                    nested: self.rng.bool().then(String::new),
                    ignores_case: true,
                    followed_by: Some(CONTEXTS[0].to_owned()),
                    ..closer("</ab")
                },
            ),
            _ => (
                r"<<(?<g0>[ab]{0,2})\r?\n",
                Until { line: Some(self.pick(PADDINGS).to_owned()), ..closer("{g0}") },
            ),
        };
        self.rule_with_body(pattern, Body::Until(until))
    }

    fn length_prefix(&mut self) -> RuleSpec {
        let pattern = self.pick(LENGTHS);
        self.rule_with_body(pattern, Body::Take)
    }

    fn rule_with_body(&mut self, pattern: &str, body: Body) -> RuleSpec {
        let skip = self.one_in(4);
        let fields =
            Vec::from_iter((!skip && self.rng.bool()).then(|| self.field("body".to_owned())));
        let effect = self.effect().filter(|_| !skip && self.one_in(5));
        RuleSpec {
            pattern: Some(pattern.to_owned()),
            body: Some(body),
            skip,
            fields,
            effect,
            ..RuleSpec::default()
        }
    }

    fn until(&mut self) -> Until {
        let mut maybe = |odds, texts| self.one_in(odds).then(|| self.pick(texts).to_owned());
        let (nested, line) = (maybe(3, OPENERS), maybe(3, PADDINGS));
        let (followed_by, not_followed_by) = (maybe(4, CONTEXTS), maybe(4, CONTEXTS));
        let (closer, ignores_case) = (self.pick(CLOSERS).to_owned(), self.one_in(3));
        let line = line.filter(|_| closer != "\n");
        Until { closer, nested, ignores_case, line, followed_by, not_followed_by }
    }

    fn field(&mut self, name: String) -> Field {
        let type_ = match self.rng.u8(..12) {
            0 => FieldType::CowBytes,
            1 => FieldType::VecBytes,
            2 if !self.spec.is_bytes => FieldType::BoxStr,
            _ => FieldType::Span,
        };
        Field { name, type_ }
    }

    fn add_slices(&mut self) {
        let rules = &self.spec.rules;
        let is_plain = |name: &str| {
            let mut own = rules.iter().filter(|rule| rule.name == name);
            own.all(|rule| rule.effect.is_none() && rule.fields.is_empty())
        };
        let names = rules.iter().map(|rule| &rule.name).filter(|name| is_plain(name));
        self.spec.slices = names.filter(|_| self.rng.bool()).cloned().collect();
    }

    /// Runs of classes in a row. It needs at least one symbol.
    fn record(&mut self, groups: &mut Vec<Field>) -> String {
        let classes = if self.spec.is_bytes { &CLASSES[..CLASSES_FOR_BYTES] } else { CLASSES };
        let mut pattern = String::new();
        for index in 0..self.rng.usize(2..5) {
            let repeats = ["+", "+", "", "{2}", "*", "*", "?", "*?"];
            let (class, repeat) =
                (self.pick(classes), self.pick(&repeats[..if index == 0 { 4 } else { 8 }]));
            let field =
                format!("{}(?<g{index}>{class}{repeat})", self.pick(&["", "", "", "=", "#é"]));
            let mut group = self.field(format!("g{index}"));
            if index > 0 && self.one_in(5) {
                // A mark of its own keeps the group from matching nothing in every token.
                if self.rng.bool() {
                    group.type_ = FieldType::Bool;
                    pattern += "(?:~";
                } else {
                    pattern += "(?:";
                }
                pattern += &format!("{field})?");
            } else {
                pattern += &field;
            }
            groups.push(group);
        }
        pattern
    }

    fn add_named(&mut self, rule: RuleSpec) {
        let index = self.spec.rules.len();
        self.add(rule);
        let rule = &mut self.spec.rules[index];
        (rule.name, rule.modes) = (format!("G{index}"), self.spec.modes.clone());
    }

    fn rule_with_groups(&mut self) -> RuleSpec {
        let (mut groups, may_be_lazy) = (Vec::new(), self.one_in(4));
        let mut pattern = match self.one_in(3) {
            true => self.record(&mut groups),
            false => {
                self.grouped(3, may_be_lazy, &mut groups)
                    + &self.grouped(1, may_be_lazy, &mut groups)
            }
        };
        if groups.is_empty() {
            groups.push(Field::span("g0"));
            pattern = format!("(?<g0>{pattern})");
        }
        let is_lazy = has_lazy_repeat(&pattern);
        let mut rule =
            RuleSpec { pattern: Some(pattern), is_lazy, fields: groups, ..RuleSpec::default() };
        if self.one_in(4) {
            self.add_conditions(&mut rule);
        }
        if self.one_in(4) {
            rule.body = Some(Body::Until(self.until()));
            rule.fields.push(self.field("body".to_owned()));
        }
        rule.effect = self.effect().filter(|_| self.one_in(5));
        rule
    }

    /// A pattern that needs at least one symbol. Its groups may be empty, absent or repeated.
    fn grouped(&mut self, depth: u8, may_be_lazy: bool, groups: &mut Vec<Field>) -> String {
        if depth == 0 {
            return self.pattern(0, false);
        }
        let [a, b] =
            [(); 2].map(|()| self.grouped(depth - 1 - u8::from(depth > 2), may_be_lazy, groups));
        let lazy = if may_be_lazy && self.rng.bool() { "?" } else { "" };
        let choice = self.rng.u8(..9);
        let mut group = |inner: String| {
            if self.rng.bool() {
                return format!("(?:{inner})");
            }
            groups.push(self.field(format!("g{}", groups.len())));
            format!("(?<{}>{inner})", groups[groups.len() - 1].name)
        };
        match choice {
            0 | 1 => group(a) + &group(b),
            2 => format!("(?:{}|{})", group(a), group(b)),
            3 => format!("{}+{lazy}{b}", group(a)),
            4 => group(format!("(?:{a})*{lazy}")) + &group(b),
            5 => format!("{}{}*{lazy}", group(a), group(b)),
            6 => format!("{}{}?{lazy}", group(format!("(?:{a})+")), group(b)),
            7 => format!("{}*{lazy}{b}", group(format!("(?:{a})?"))),
            _ => format!("{}{{1,2}}{lazy}{b}", group(a)),
        }
    }

    fn add_indentation(&mut self, is_tidy: bool) {
        let names = Vec::from_iter(
            self.spec
                .variants()
                .into_iter()
                .filter(|name| name.starts_with(['R', 'G']))
                .map(str::to_owned),
        );
        let ignored = names.into_iter().filter(|_| self.one_in(5)).collect();
        let [has_continuation, final_newline, strict_tabs] = [(); 3].map(|()| self.rng.bool());
        let tab = [8, 4, 1][self.rng.usize(..3)];
        self.spec.indentation =
            Some(Indentation { ignored, tab, has_continuation, final_newline, strict_tabs });
        let blanks = self.pick(&[
            "[ \t\x0C]+",
            "[ \t\x0C]+",
            " ",
            r"[^\S\n]+",
            "[ \t,]+",
            r"([ \t]|\\\r?\n)+",
        ]);
        let blanks = if is_tidy && self.rng.bool() { "[ \t]+" } else { blanks };
        for (pattern, odds) in [(blanks, 1), (r"\\\r?\n", 2), (r"#[^#]*#[ \n]*", 3)] {
            if self.one_in(odds) {
                let skip = !self.one_in(if is_tidy { 20 } else { 5 });
                self.add_named(RuleSpec {
                    pattern: Some(pattern.to_owned()),
                    skip,
                    ..RuleSpec::default()
                });
            }
        }
        let pattern = self.pick(&["\n", "\n", "\r?\n", "\n *", "[\na]", r"\n\s*"]).to_owned();
        let effect = self.effect().filter(|_| self.one_in(8));
        self.add_named(RuleSpec { pattern: Some(pattern), effect, ..RuleSpec::default() });
        self.spec.rules.last_mut().expect("the rule just added").name = "Newline".to_owned();
    }

    /// The last mode also gets a rule that ties with one that it inherits.
    fn add_parents(&mut self) {
        let last = self.spec.modes.len() - 1;
        self.spec.parents = (0..=last).map(|mode| mode.checked_sub(self.rng.usize(1..3))).collect();
        self.spec.parents[last] = Some(last - 1);
        let index = self.rng.usize(..self.spec.rules.len());
        let rule = &mut self.spec.rules[index];
        rule.modes = vec![self.spec.modes[last - 1].clone()];
        let own = RuleSpec {
            name: "Own".to_owned(),
            modes: vec![self.spec.modes[last].clone()],
            ..rule.clone()
        };
        self.spec.rules.push(own);
    }
}
