//! A grammar as data, and as the text of an enum.

use serde::{Deserialize, Serialize};

use crate::body::Body;
use crate::field::{Field, FieldType};

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Spec {
    pub modes: Vec<String>,
    /// The index of the mode in which lexing starts.
    pub initial: usize,
    pub rules: Vec<RuleSpec>,
    /// `utf8 = false`.
    pub is_bytes: bool,
    /// There is a variant `End`, in every mode.
    pub has_end: bool,
    /// There is a variant `Fallback`.
    pub has_fallback: bool,
    pub skips_mark: bool,
    /// Block masks are not on trial, however few the fixed texts.
    pub forces_masks: bool,
    /// A callback makes each error, and adds 100 and the number of its kind to the extras.
    pub counts_errors: bool,
    /// These variants hold their slice.
    pub slices: Vec<String>,
    /// The index of the mode that each mode inherits from. It may be shorter than `modes`.
    pub parents: Vec<Option<usize>>,
    /// There are variants `Indent` and `Dedent`, and a rule named `Newline`.
    pub indentation: Option<Indentation>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Indentation {
    pub ignored: Vec<String>,
    pub tab: usize,
    pub has_continuation: bool,
    pub final_newline: bool,
    pub strict_tabs: bool,
}

pub const CONTINUATION: u8 = b'\\';

impl Indentation {
    /// Each after a comma.
    fn options(&self) -> String {
        let options = [
            (true, format!("tab = {}", self.tab)),
            (!self.ignored.is_empty(), format!("ignore({})", self.ignored.join(", "))),
            (self.has_continuation, format!("continuation = \"{}\"", CONTINUATION.escape_ascii())),
            (self.final_newline, "final_newline".to_owned()),
            (self.strict_tabs, "strict_tabs".to_owned()),
        ];
        options.into_iter().filter(|option| option.0).map(|(_, text)| format!(", {text}")).collect()
    }
}

/// What a rule's callback does.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
pub enum Effect {
    RejectOdd,
    SkipOdd,
    /// Keeps the first byte, if that is a whole character.
    Shorten,
    /// Adds 1 to the extras.
    Count,
    /// Takes two more bytes, or rejects the match.
    Bump,
    /// Pops two modes and pushes the first, and then bumps.
    SwapAndBump,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct RuleSpec {
    pub name: String,
    pub literal: Option<String>,
    pub pattern: Option<String>,
    pub priority: Option<usize>,
    pub skip: bool,
    pub ignore_case: bool,
    pub ignore_ascii_case: bool,
    pub followed_by: Option<String>,
    pub not_followed_by: Option<String>,
    pub except: Option<String>,
    pub modes: Vec<String>,
    pub push: Option<String>,
    pub pop: bool,
    pub goto: Option<String>,
    /// Assertions at the edges of `pattern`. The oracle needs them apart.
    pub opening: String,
    pub closing: String,
    /// `pattern` has a lazy repeat.
    pub is_lazy: bool,
    pub body: Option<Body>,
    pub fields: Vec<Field>,
    pub effect: Option<Effect>,
    /// A type, and an expression that makes it. Only the benchmark uses them.
    pub payload: Option<String>,
    pub callback: Option<String>,
}

/// A grammar, an input and its tokens, which are model-labelled.
#[derive(Deserialize)]
pub struct Case {
    pub name: String,
    #[serde(flatten)]
    pub spec: Spec,
    pub input: String,
    /// A name or `ERROR`, and the text.
    pub tokens: Vec<[String; 2]>,
}

impl Case {
    pub fn list(json: &str) -> Vec<Self> {
        serde_json::from_str(json).expect("a list of cases")
    }
}

impl Spec {
    /// From a list of rules, or an object with `modes` and `rules`.
    pub fn from_json(json: &str) -> Self {
        if json.starts_with('{') {
            return serde_json::from_str(json).expect("modes and rules");
        }
        Self { rules: serde_json::from_str(json).expect("a list of rules"), ..Self::default() }
    }

    pub fn bumps(&self) -> bool {
        self.rules
            .iter()
            .any(|rule| matches!(rule.effect, Some(Effect::Bump | Effect::SwapAndBump)))
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("plain data")
    }

    /// The names of the variants, in order.
    pub fn variants(&self) -> Vec<&str> {
        let names = self.rules.iter().filter(|rule| !rule.skip).map(|rule| &*rule.name);
        let layout = ["Indent", "Dedent"].map(|name| self.indentation.as_ref().map(|_| name));
        let own = [self.has_end.then_some("End"), self.has_fallback.then_some("Fallback")];
        let mut variants = Vec::new();
        for name in names.chain(own.into_iter().chain(layout).flatten()) {
            if !variants.contains(&name) {
                variants.push(name);
            }
        }
        variants
    }

    /// `pub enum Token`, with the derive.
    pub fn to_enum(&self) -> String {
        let mut text = String::from("#[derive(lexgen::Lexer, Clone, Debug, PartialEq)]\n");
        if self.rules.iter().all(|rule| rule.fields.is_empty()) {
            text += "#[derive(Copy)]\n";
        }
        if self.skips_mark {
            text += "#[lexer(skip_bom)]\n";
        }
        if self.forces_masks {
            text += "#[lexer(__block_masks = true)]\n";
        }
        if self.counts_errors {
            text +=
                "#[lexer(error((), |lexer| lexer.extras += 100 + lexer.error_kind() as u32))]\n";
        }
        text += "#[lexer(extras = u32, allow(unreachable_rule, unused_mode))]\n";
        text += "#[lexer(allow(trailing_lazy_repeat, shadowed_opener, lost_newline))]\n";
        let modes = self.modes.join(", ");
        if !modes.is_empty() {
            let declare = |(index, name): (usize, &String)| match self.parent(index) {
                Some(parent) => format!("{name}: {}", self.modes[parent]),
                None => name.clone(),
            };
            text += &format!(
                "#[lexer(modes({}))]\n",
                Vec::from_iter(self.modes.iter().enumerate().map(declare)).join(", ")
            );
        }
        if self.initial > 0 {
            text += &format!("#[lexer(initial = {})]\n", self.modes[self.initial]);
        }
        if self.is_bytes {
            text += "#[lexer(utf8 = false)]\n";
        }
        for rule in self.rules.iter().filter(|rule| rule.skip) {
            text += &format!("#[lexer(skip({:?}{}))]\n", rule.whole_pattern(), rule.options());
        }
        text += &format!("pub enum {} {{\n", self.type_name());
        for variant in self.variants() {
            for rule in self.rules.iter().filter(|rule| !rule.skip && rule.name == variant) {
                text += &match &rule.literal {
                    Some(literal) => format!("    #[token({literal:?}{})]\n", rule.options()),
                    None => format!("    #[regex({:?}{})]\n", rule.whole_pattern(), rule.options()),
                };
            }
            match variant {
                "End" if self.has_end && modes.is_empty() => text += "    #[end]\n",
                "End" if self.has_end => text += &format!("    #[end(mode({modes}))]\n"),
                "Fallback" if self.has_fallback => text += "    #[fallback]\n",
                _ => {}
            }
            match (variant, &self.indentation) {
                ("Indent", Some(indentation)) => {
                    text += &format!("    #[indent(after = Newline{})]\n", indentation.options())
                }
                ("Dedent", Some(_)) => text += "    #[dedent]\n",
                _ => {}
            }
            let fields = Vec::from_iter(
                self.fields(variant)
                    .iter()
                    .map(|Field { name, type_ }| format!("{name}: {}", type_.code())),
            );
            match fields.is_empty() {
                true if self.holds_slice(variant) => {
                    let slice = if self.is_bytes { "[u8]" } else { "str" };
                    text += &format!("    {variant}(&'s {slice}),\n");
                }
                true => text += &format!("    {variant},\n"),
                false => text += &format!("    {variant} {{ {} }},\n", fields.join(", ")),
            }
        }
        text + "}\n"
    }

    pub fn type_name(&self) -> &'static str {
        let borrows =
            |name| self.fields(name).iter().any(|field| field.type_ == FieldType::CowBytes);
        if self.variants().iter().any(|name| self.holds_slice(name) || borrows(name)) {
            "Token<'s>"
        } else {
            "Token"
        }
    }

    pub fn holds_slice(&self, variant: &str) -> bool {
        self.slices.iter().any(|name| name == variant)
    }

    /// The grammar without these rules, if that leaves one.
    pub fn without(&self, rules: std::ops::Range<usize>) -> Option<Self> {
        let mut rest = self.clone();
        rest.rules.drain(rules);
        let has = |name: &str| rest.rules.iter().any(|rule| !rule.skip && rule.name == name);
        rest.indentation.take_if(|_| !has("Newline"));
        rest.indentation.iter_mut().for_each(|indent| indent.ignored.retain(|name| has(name)));
        rest.rules.iter().any(|rule| !rule.skip).then_some(rest)
    }

    pub fn fields(&self, variant: &str) -> &[Field] {
        self.rules
            .iter()
            .find(|rule| !rule.skip && rule.name == variant)
            .map_or(&[], |rule| &rule.fields)
    }

    pub fn parent(&self, mode: usize) -> Option<usize> {
        *self.parents.get(mode)?
    }
}

impl RuleSpec {
    /// If `mode` has the rule: from how many modes up.
    pub fn distance(&self, spec: &Spec, mode: usize) -> Option<usize> {
        let owns = |mode: usize| {
            if self.modes.is_empty() { mode == 0 } else { self.modes.contains(&spec.modes[mode]) }
        };
        std::iter::successors(Some(mode), |&mode| spec.parent(mode)).position(owns)
    }

    /// The pattern or the escaped literal, without assertions.
    pub fn plain_pattern(&self) -> String {
        let literal = || regex_syntax::escape(self.literal.as_deref().unwrap_or_default());
        self.pattern.clone().unwrap_or_else(literal)
    }

    fn whole_pattern(&self) -> String {
        match (&*self.opening, &*self.closing) {
            ("", "") => self.plain_pattern(),
            (opening, closing) => format!("{opening}(?:{}){closing}", self.plain_pattern()),
        }
    }

    /// Each after a comma.
    pub fn options(&self) -> String {
        let pattern =
            |name, text: &Option<String>| text.as_ref().map(|text| format!("{name} = {text:?}"));
        let options = [
            self.priority.map(|priority| format!("priority = {priority}")),
            self.ignore_case.then(|| "ignore(case)".to_owned()),
            self.ignore_ascii_case.then(|| "ignore(ascii_case)".to_owned()),
            pattern("followed_by", &self.followed_by),
            pattern("not_followed_by", &self.not_followed_by),
            pattern("except", &self.except),
            (!self.modes.is_empty()).then(|| format!("mode({})", self.modes.join(", "))),
            self.push.as_ref().map(|mode| format!("push = {mode}")),
            self.pop.then(|| "pop".to_owned()),
            self.goto.as_ref().map(|mode| format!("goto = {mode}")),
            self.body.as_ref().map(Body::options),
            self.effect.map(|effect| effect.code().to_owned()),
        ];
        options.into_iter().flatten().map(|option| format!(", {option}")).collect()
    }
}

impl Effect {
    fn code(self) -> &'static str {
        match self {
            Self::RejectOdd => "|lexer| lexer.slice().len() & 1 == 0",
            Self::SkipOdd => {
                "|lexer| if lexer.slice().len() & 1 == 0 { lexgen::Filter::Emit(()) } else { lexgen::Filter::Skip }"
            }
            Self::Shorten => "|lexer| { let _ = lexer.try_shorten(1); }",
            Self::Count => "|lexer| lexer.extras += 1",
            Self::Bump => "|lexer| lexer.try_bump(2).is_ok()",
            Self::SwapAndBump => {
                "|lexer| { let _ = (lexer.pop_mode(), lexer.pop_mode(), lexer.push_mode(TokenMode::M0)); lexer.try_bump(2).is_ok() }"
            }
        }
    }
}
