//! Grammars made from data. They are written out as an annotated enum, so that they mean just what
//! that enum would, and errors have a text to point at.

use std::collections::HashMap;
use std::path::PathBuf;

use crate::error::Error;
use crate::source::Source;

/// A token enum made from data, for [`Config::compile_grammar`](crate::Config::compile_grammar).
///
/// The enum is `pub`, and has its variants in the order in which they are first named. Mistakes
/// are reported when it is compiled.
///
/// ```
/// use lexgen_build::{Config, Grammar, Rule};
///
/// let mut grammar = Grammar::new("Token")
///     .attribute("derive(Debug, PartialEq)")
///     .skip(Rule::regex(r"\s+"))
///     .rule("Name", Rule::regex("[a-zA-Z]+"))
///     .rule("Number", Rule::regex("[0-9]+"))
///     .payload("Number", "u64");
/// for keyword in ["Select", "From"] {
///     grammar = grammar.rule(keyword, Rule::token(keyword).ignore_ascii_case());
/// }
/// # let folder = std::env::temp_dir().join(format!("lexgen-grammar-{}", std::process::id()));
/// # let config = Config::new().out_dir(&folder);
/// config.compile_grammar(&grammar)?; // writes token.rs
/// # std::fs::remove_dir_all(folder).unwrap();
/// # Ok::<(), lexgen_build::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Grammar {
    name: String,
    attributes: Vec<String>,
    skips: Vec<Rule>,
    variants: Vec<Variant>,
    variant_indices: HashMap<String, usize>,
}

#[derive(Clone, Debug, Default)]
struct Variant {
    name: String,
    payload: Option<String>,
    fields: Vec<Field>,
    attributes: Vec<String>,
    rules: Vec<Rule>,
}

#[derive(Clone, Debug)]
struct Field {
    name: String,
    type_name: String,
}

/// One rule of a [`Grammar`]. Each method is the attribute or option of the same name.
///
/// ```
/// use lexgen_build::{Grammar, Rule};
///
/// let grammar = Grammar::new("Token")
///     .modes(["Code", "Text"])
///     .rule("Float", Rule::regex(r"[0-9]+\.").not_followed_by(r"\.").priority(9))
///     .rule("Open", Rule::token("\"").push("Text"))
///     .rule("Close", Rule::token("\"").modes(["Text"]).pop());
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Rule {
    is_literal: bool,
    text: String,
    options: Vec<RuleOption>,
}

#[derive(Clone, Debug)]
enum RuleOption {
    Priority(usize),
    Ignore(&'static str),
    Pattern { option: &'static str, pattern: String },
    Callback(String),
    Modes(Vec<String>),
    Enter { option: &'static str, mode: String },
    Pop,
    Nested,
}

impl Grammar {
    /// An enum without rules. `name` may have generics: `"Token<'s>"`.
    pub fn new(name: impl Into<String>) -> Self {
        let (attributes, skips, variants, variant_indices) = Default::default();
        Self { name: name.into(), attributes, skips, variants, variant_indices }
    }

    /// Puts any attribute on the enum, given without `#[` and `]`: `"derive(Debug)"`, or
    /// `"lexer(extras = u32)"`.
    pub fn attribute(mut self, attribute: impl Into<String>) -> Self {
        self.attributes.push(attribute.into());
        self
    }

    /// Declares the modes. `"Bracket: Top"` inherits from `Top`.
    pub fn modes(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let names: Vec<String> = names.into_iter().map(Into::into).collect();
        self.attribute(format!("lexer(modes({}))", names.join(", ")))
    }

    /// Starts lexing in this mode, and not in the first.
    pub fn initial(self, mode: impl Into<String>) -> Self {
        self.attribute(format!("lexer(initial = {})", mode.into()))
    }

    /// Adds a rule whose matches are dropped.
    pub fn skip(mut self, rule: Rule) -> Self {
        self.skips.push(rule);
        self
    }

    /// Adds a rule to `variant`.
    pub fn rule(mut self, variant: impl Into<String>, rule: Rule) -> Self {
        self.variant(variant.into()).rules.push(rule);
        self
    }

    /// Gives `variant` a field of the type `payload`.
    pub fn payload(mut self, variant: impl Into<String>, payload: impl Into<String>) -> Self {
        self.variant(variant.into()).payload = Some(payload.into());
        self
    }

    /// Gives `variant` a named field, which takes the group of that name.
    pub fn field(
        mut self,
        variant: impl Into<String>,
        name: impl Into<String>,
        type_name: impl Into<String>,
    ) -> Self {
        self.variant(variant.into())
            .fields
            .push(Field { name: name.into(), type_name: type_name.into() });
        self
    }

    /// Puts any attribute on `variant`, given without `#[` and `]`: `"end"`, or
    /// `"indent(after = Newline)"`.
    pub fn variant_attribute(
        mut self,
        variant: impl Into<String>,
        attribute: impl Into<String>,
    ) -> Self {
        self.variant(variant.into()).attributes.push(attribute.into());
        self
    }

    fn variant(&mut self, name: String) -> &mut Variant {
        let index = *self.variant_indices.entry(name.clone()).or_insert_with(|| {
            self.variants.push(Variant { name, ..Variant::default() });
            self.variants.len() - 1
        });
        &mut self.variants[index]
    }

    pub(crate) fn bare_name(&self) -> &str {
        self.name.split('<').next().unwrap_or_default().trim()
    }

    pub(crate) fn file_name(&self) -> PathBuf {
        format!("{}.rs", self.bare_name().to_lowercase()).into()
    }

    pub(crate) fn to_source(&self) -> Result<Source, Error> {
        let mut text = String::from("#[derive(Lexer)]\n");
        for attribute in &self.attributes {
            text += &format!("#[{}]\n", checked::<syn::Meta>(attribute, "an attribute")?);
        }
        for rule in &self.skips {
            text += &format!("#[lexer(skip({}))]\n", rule.as_skip().arguments()?);
        }
        let generics = self.name.find('<').map_or("", |at| &self.name[at..]);
        let (name, generics) =
            (identifier(self.bare_name())?, checked::<syn::Generics>(generics, "generics")?);
        text += &format!("pub enum {name}{generics} {{\n");
        for variant in &self.variants {
            text += &variant.to_text()?;
        }
        Ok(Source { name: format!("<grammar {name}>"), text: text + "}\n" })
    }
}

impl Variant {
    fn to_text(&self) -> Result<String, Error> {
        let mut text = String::new();
        for attribute in &self.attributes {
            text += &format!("    #[{}]\n", checked::<syn::Meta>(attribute, "an attribute")?);
        }
        for rule in &self.rules {
            let kind = if rule.is_literal { "token" } else { "regex" };
            text += &format!("    #[{kind}({})]\n", rule.arguments()?);
        }
        text += &format!("    {}", identifier(&self.name)?);
        let field = |Field { name, type_name }: &Field| {
            Ok(format!("{}: {}", identifier(name)?, checked::<syn::Type>(type_name, "a type")?))
        };
        match (&self.payload, self.fields.iter().map(field).collect::<Result<Vec<_>, Error>>()?) {
            (None, fields) if fields.is_empty() => {}
            (None, fields) => text += &format!(" {{ {} }}", fields.join(", ")),
            (Some(payload), fields) if fields.is_empty() => {
                text += &format!("({})", checked::<syn::Type>(payload, "a type")?)
            }
            (Some(_), _) => {
                return Err(Error::new(format!(
                    "`{}` has both a `payload` and a `field`; keep one kind",
                    self.name
                )));
            }
        }
        Ok(text + ",\n")
    }
}

impl Rule {
    /// Matches `text` as it stands.
    pub fn token(text: impl Into<String>) -> Self {
        Self { is_literal: true, text: text.into(), options: Vec::new() }
    }

    /// Matches a pattern in the syntax of the `regex` crate.
    pub fn regex(pattern: impl Into<String>) -> Self {
        Self { is_literal: false, ..Self::token(pattern) }
    }

    /// Among matches of one length, the highest priority wins.
    pub fn priority(self, priority: usize) -> Self {
        self.with(RuleOption::Priority(priority))
    }

    /// Ignores case, by Unicode simple case folding.
    pub fn ignore_case(self) -> Self {
        self.with(RuleOption::Ignore("case"))
    }

    /// Ignores the case of ASCII letters.
    pub fn ignore_ascii_case(self) -> Self {
        self.with(RuleOption::Ignore("ascii_case"))
    }

    /// Matches only where `pattern` comes next.
    pub fn followed_by(self, pattern: impl Into<String>) -> Self {
        self.with(RuleOption::Pattern { option: "followed_by", pattern: pattern.into() })
    }

    /// Matches only where `pattern` does not come next.
    pub fn not_followed_by(self, pattern: impl Into<String>) -> Self {
        self.with(RuleOption::Pattern { option: "not_followed_by", pattern: pattern.into() })
    }

    /// Never matches a text that `pattern` matches whole.
    pub fn except(self, pattern: impl Into<String>) -> Self {
        self.with(RuleOption::Pattern { option: "except", pattern: pattern.into() })
    }

    /// Makes the token run on through the first `closer`, in which `{name}` is the text of a group.
    pub fn until(self, closer: impl Into<String>) -> Self {
        self.with(RuleOption::Pattern { option: "until", pattern: closer.into() })
    }

    /// With [`until`](Self::until): each repeat of the opener's text needs a closer of its own.
    pub fn nested(self) -> Self {
        self.with(RuleOption::Nested)
    }

    /// As [`nested`](Self::nested), for another text than the opener's.
    pub fn nested_text(self, text: impl Into<String>) -> Self {
        self.with(RuleOption::Pattern { option: "nested", pattern: text.into() })
    }

    /// Calls `code`, a path or a closure in Rust, on each match.
    pub fn callback(self, code: impl Into<String>) -> Self {
        self.with(RuleOption::Callback(code.into()))
    }

    /// Applies in these modes, and not in the first alone.
    pub fn modes(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.with(RuleOption::Modes(names.into_iter().map(Into::into).collect()))
    }

    /// After a match, saves the current mode and enters `mode`.
    pub fn push(self, mode: impl Into<String>) -> Self {
        self.with(RuleOption::Enter { option: "push", mode: mode.into() })
    }

    /// After a match, returns to the mode saved last.
    pub fn pop(self) -> Self {
        self.with(RuleOption::Pop)
    }

    /// After a match, replaces the current mode.
    pub fn goto(self, mode: impl Into<String>) -> Self {
        self.with(RuleOption::Enter { option: "goto", mode: mode.into() })
    }

    fn with(mut self, option: RuleOption) -> Self {
        self.options.push(option);
        self
    }

    /// `skip` takes only patterns, so a literal is escaped and keeps its default priority.
    fn as_skip(&self) -> Self {
        if !self.is_literal {
            return self.clone();
        }
        let rule = Self {
            options: self.options.clone(),
            ..Self::regex(lexgen_core::support::text::escape_pattern(&self.text))
        };
        let has_priority =
            self.options.iter().any(|option| matches!(option, RuleOption::Priority(_)));
        if has_priority { rule } else { rule.priority(2 * self.text.len()) }
    }

    fn arguments(&self) -> Result<String, Error> {
        let mut text = format!("{:?}", self.text);
        for option in &self.options {
            text += ", ";
            text += &match option {
                RuleOption::Priority(priority) => format!("priority = {priority}"),
                RuleOption::Ignore(flag) => format!("ignore({flag})"),
                RuleOption::Pattern { option, pattern } => format!("{option} = {pattern:?}"),
                RuleOption::Callback(code) => {
                    format!("callback = {}", checked::<syn::Expr>(code, "a callback")?)
                }
                RuleOption::Modes(names) => {
                    let names = names.iter().map(|name| identifier(name));
                    format!("mode({})", names.collect::<Result<Vec<_>, _>>()?.join(", "))
                }
                RuleOption::Enter { option, mode } => format!("{option} = {}", identifier(mode)?),
                RuleOption::Pop => "pop".to_owned(),
                RuleOption::Nested => "nested".to_owned(),
            };
        }
        Ok(text)
    }
}

fn identifier(name: &str) -> Result<String, Error> {
    checked::<syn::Ident>(name, "a name")
}

/// `code` as one `T` and nothing else, so that data cannot break out of its place.
fn checked<T: syn::parse::Parse + quote::ToTokens>(
    code: &str,
    what: &str,
) -> Result<String, Error> {
    match syn::parse_str::<T>(code) {
        Ok(parsed) => Ok(parsed.to_token_stream().to_string()),
        Err(error) => Err(Error::new(format!("`{code}` is not {what} in Rust: {error}"))),
    }
}
