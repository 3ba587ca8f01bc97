//! `#[indent]` and `#[dedent]`.

use proc_macro2::{Ident, Span};
use syn::Attribute;
use syn::spanned::Spanned;

use super::arguments::{self, Argument};
use super::mistakes::{Parsed, fail, repeated, set_once, unknown};
use super::reader::Reader;
use crate::reading::grammar::*;
use crate::support::gather::Collection;

const DEFAULT_TAB: u8 = 8;
const OPTIONS: [&str; 6] =
    ["after", "ignore", "tab", "continuation", "final_newline", "strict_tabs"];

/// A variant with one of the two attributes.
struct Marked {
    variant: VariantId,
    span: Span,
    arguments: Vec<Argument>,
}

impl Reader<'_> {
    /// After all variants, since it names them.
    pub(super) fn read_indentation(&mut self, variants: &[&syn::Variant]) -> Parsed<()> {
        let (indent, dedent) =
            match (self.marked(variants, "indent")?, self.marked(variants, "dedent")?) {
                (None, None) => return Ok(()),
                (Some(indent), Some(dedent)) if indent.variant != dedent.variant => {
                    (indent, dedent)
                }
                (Some(one), _) | (_, Some(one)) => {
                    let help =
                        "give one variant `#[indent(after = Newline)]`, and another `#[dedent]`";
                    return fail(one.span, "`#[indent]` and `#[dedent]` need a variant each", help);
                }
            };
        if let Some(extra) = dedent.arguments.first() {
            return fail(
                extra.span(),
                "`#[dedent]` takes no options",
                "move them to `#[indent(...)]`",
            );
        }
        let (mut newline, mut ignored, mut tab) = (None, None, None);
        let (mut continuation, mut final_newline, mut strict_tabs) = (None, None, None);
        for argument in &indent.arguments {
            let name = argument.name()?;
            match &*name.to_string() {
                "after" => {
                    set_once(&mut newline, self.read_variant_name(&argument.value()?)?, name)?
                }
                "ignore" => {
                    let list = argument.list()?;
                    let variants = list.iter().map(|variant| self.read_variant_name(variant));
                    set_once(&mut ignored, variants.collect::<Parsed<Vec<_>>>()?, name)?;
                }
                "tab" => match u8::try_from(argument.number()?) {
                    Ok(width @ 1..) => set_once(&mut tab, width, name)?,
                    _ => {
                        return fail(
                            argument.span(),
                            "this width is out of range",
                            "use a number from 1 to 255",
                        );
                    }
                },
                "continuation" => {
                    set_once(&mut continuation, Self::read_continuation(argument)?, name)?
                }
                "final_newline" => set_once(&mut final_newline, argument.flag()?, name)?,
                "strict_tabs" => set_once(&mut strict_tabs, argument.flag()?, name)?,
                _ => return unknown("option", name, &OPTIONS),
            }
        }
        let Some(newline) = newline.filter(|&id| id != indent.variant && id != dedent.variant)
        else {
            let help = "name that variant, as in `#[indent(after = Newline)]`";
            return fail(indent.span, "`#[indent]` must know which token ends a line", help);
        };
        let variant = &self.grammar.variants[newline];
        if let (Some(span), Shape::Value(_) | Shape::Named(_) | Shape::Other) =
            (final_newline, &variant.shape)
        {
            let message = format!("`final_newline` cannot make up a value for `{}`", variant.name);
            return fail(span, message, "let that variant hold nothing, or its slice");
        }
        let mut action =
            |variant| self.grammar.actions.push(Action { variant: Some(variant), ..Action::SKIP });
        self.grammar.indentation = Some(Indentation {
            indent: action(indent.variant),
            dedent: action(dedent.variant),
            newline,
            ignored: ignored.unwrap_or_default(),
            tab: tab.unwrap_or(DEFAULT_TAB),
            continuation: continuation.unwrap_or_default(),
            final_newline: final_newline.map(|_| action(newline)),
            strict_tabs: strict_tabs.is_some(),
        });
        Ok(())
    }

    fn read_continuation(argument: &Argument) -> Parsed<Vec<u8>> {
        let PatternText { bytes, span, .. } = argument.text()?;
        let is_blank = String::from_utf8_lossy(&bytes).trim().is_empty();
        if is_blank || bytes.contains(&b'\n') || bytes.contains(&b'\r') {
            let help =
                r#"give the text that stands before the line break, as in `continuation = "\\"`"#;
            return fail(span, "a continuation must be visible text within one line", help);
        }
        Ok(bytes.to_vec())
    }

    fn marked(&self, variants: &[&syn::Variant], name: &str) -> Parsed<Option<Marked>> {
        let mut found = None;
        for (id, variant) in self.grammar.variants.ids().zip(variants) {
            let is_it = |attribute: &&Attribute| attribute.path().is_ident(name);
            for attribute in variant.attrs.iter().filter(is_it) {
                let span = attribute.path().span();
                if !matches!(self.grammar.variants[id].shape, Shape::Unit) {
                    let message = format!("the variant with `#[{name}]` cannot hold a value");
                    return fail(span, message, format!("write `{}` alone", variant.ident));
                }
                if found
                    .replace(Marked { variant: id, span, arguments: arguments::of(attribute)? })
                    .is_some()
                {
                    return repeated(&Ident::new(name, span));
                }
            }
        }
        Ok(found)
    }

    fn read_variant_name(&self, argument: &Argument) -> Parsed<VariantId> {
        if let Ok(text) = argument.pattern() {
            let rule = self.grammar.rules.iter().find(|rule| rule.pattern.bytes == text.bytes);
            let help = match rule.and_then(|rule| self.grammar.actions[rule.action].variant) {
                Some(variant) => format!(
                    "write `{}`, the variant that has this rule",
                    self.grammar.variants[variant].name
                ),
                None => {
                    "write the name of the variant that matches it, such as `Newline`".to_owned()
                }
            };
            return fail(text.span, "expected the name of a variant, not its text", help);
        }
        let name = argument.word()?;
        let variants = &self.grammar.variants;
        if let Some(id) = variants.ids().find(|&id| variants[id].name == *name) {
            return Ok(id);
        }
        unknown("variant", name, &Vec::of(variants.iter().map(|variant| variant.name.to_string())))
    }
}
