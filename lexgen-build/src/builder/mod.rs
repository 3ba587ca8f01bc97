//! Grammars made from data. They are written out as an annotated enum, so that they mean just what
//! that enum would, and errors have a text to point at.

mod code;
mod rule;

use std::collections::HashMap;
use std::path::PathBuf;

use crate::error::Error;
use crate::source::Source;
use code::{checked, identifier};
pub use rule::{Closer, Rule};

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
