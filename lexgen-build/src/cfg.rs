//! `#[cfg]` and `#[cfg_attr]`, which rustc settles before a derive runs.
//!
//! A build script knows the features and the target. For any other option, such as `test`, there is a
//! lexer for each answer, and rustc picks one.

use std::env;

use lexgen_core::support::tokens::is_punct;
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Ident, LitBool, LitStr, Meta, Token, parse_quote};

/// Cargo sets no variable for these if they are off.
const ABSENT_IF_UNSET: [&str; 3] = ["feature", "unix", "windows"];

/// The options that are set.
#[derive(Clone, Default)]
pub struct Cfg {
    settings: Vec<Setting>,
    /// The names that `settings` are complete for. `None` for all names.
    known: Option<Vec<String>>,
    /// Options that only rustc knows, and what this case takes them to be.
    assumptions: Vec<(Setting, bool)>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Setting {
    name: String,
    value: Option<String>,
}

pub(crate) enum Doubt {
    Mistake(syn::Error),
    /// Only rustc knows this option, which stands at the span.
    Unknown(Setting, Span),
}

impl From<syn::Error> for Doubt {
    fn from(error: syn::Error) -> Self {
        Self::Mistake(error)
    }
}

impl Cfg {
    /// What Cargo tells a build script about the crate that it builds.
    pub fn from_cargo() -> Self {
        let (mut cfg, mut known) = (Self::default(), Vec::new());
        for (variable, values) in env::vars_os() {
            let name = variable.to_string_lossy().strip_prefix("CARGO_CFG_").map(str::to_lowercase);
            match name.unwrap_or_default() {
                name if name == "unix" || name == "windows" => cfg.set(&name, None),
                name if name == "feature" || name.starts_with("target_") => {
                    values
                        .to_string_lossy()
                        .split(',')
                        .for_each(|value| cfg.set(&name, Some(value)));
                    known.push(name);
                }
                _ => {}
            }
        }
        if !known.is_empty() {
            known.extend(ABSENT_IF_UNSET.map(String::from));
        }
        Self { known: Some(known), ..cfg }
    }

    pub fn set(&mut self, name: &str, value: Option<&str>) {
        self.settings.push(Setting { name: name.to_owned(), value: value.map(str::to_owned) });
    }

    pub(crate) fn assuming(&self, setting: Setting, holds: bool) -> Self {
        let mut cfg = self.clone();
        cfg.assumptions.push((setting, holds));
        cfg
    }

    /// The attribute that lets rustc pick this case, if it assumes anything.
    pub(crate) fn guard(&self) -> Option<Attribute> {
        let conditions = self.assumptions.iter().map(|(Setting { name, value }, holds)| {
            let (name, value) = (format_ident!("{name}"), value.iter());
            if *holds { quote!(#name #(= #value)*) } else { quote!(not(#name #(= #value)*)) }
        });
        match &Vec::from_iter(conditions)[..] {
            [] => None,
            [only] => Some(parse_quote!(#[cfg(#only)])),
            all => Some(parse_quote!(#[cfg(all(#(#all),*))])),
        }
    }

    pub(crate) fn holds(&self, condition: &Condition) -> Result<bool, Doubt> {
        Ok(match condition {
            Condition::Constant(holds) => *holds,
            Condition::Not(inner) => !self.holds(inner)?,
            Condition::All(all) => all
                .iter()
                .try_fold(true, |so_far, one| Ok::<_, Doubt>(so_far && self.holds(one)?))?,
            Condition::Any(all) => all
                .iter()
                .try_fold(false, |so_far, one| Ok::<_, Doubt>(so_far || self.holds(one)?))?,
            Condition::Option(setting, _)
                if self.known.as_ref().is_none_or(|known| known.contains(&setting.name)) =>
            {
                self.settings.contains(setting)
            }
            Condition::Option(setting, span) => {
                let assumed = self.assumptions.iter().find(|(assumed, _)| assumed == setting);
                assumed.ok_or_else(|| Doubt::Unknown(setting.clone(), *span))?.1
            }
        })
    }
}

pub(crate) enum Condition {
    Constant(bool),
    Option(Setting, Span),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl Parse for Condition {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        if input.peek(LitBool) {
            return Ok(Self::Constant(input.parse::<LitBool>()?.value));
        }
        let name: Ident = input.parse()?;
        if !input.peek(syn::token::Paren) {
            let value = input.parse::<Option<Token![=]>>()?.map(|_| input.parse::<LitStr>());
            let setting = Setting {
                name: name.to_string(),
                value: value.transpose()?.map(|value| value.value()),
            };
            return Ok(Self::Option(setting, name.span()));
        }
        let list;
        syn::parenthesized!(list in input);
        let mut inner = Vec::from_iter(list.parse_terminated(Self::parse, Token![,])?);
        match &*name.to_string() {
            "all" => Ok(Self::All(inner)),
            "any" => Ok(Self::Any(inner)),
            "not" if inner.len() == 1 => Ok(Self::Not(inner.remove(0).into())),
            _ => Err(syn::Error::new(
                name.span(),
                "expected `all`, `any`, or `not` of one condition",
            )),
        }
    }
}

/// Settles each `cfg_attr` that holds an attribute that `matters`. The others are left to rustc.
pub(crate) fn unwrap_cfg_attrs(
    cfg: &Cfg,
    attributes: &mut Vec<Attribute>,
    matters: &dyn Fn(&Meta) -> bool,
) -> Result<(), Doubt> {
    for attribute in std::mem::take(attributes) {
        match parts_of_cfg_attr(&attribute.meta)
            .filter(|_| holds_one_that(&attribute.meta, matters))
        {
            None => attributes.push(attribute),
            Some((condition, metas)) if cfg.holds(&syn::parse2(condition.clone())?)? => {
                let mut inner =
                    metas.into_iter().map(|meta| Attribute { meta, ..attribute.clone() }).collect();
                unwrap_cfg_attrs(cfg, &mut inner, matters)?;
                attributes.extend(inner);
            }
            Some(_) => {}
        }
    }
    Ok(())
}

fn holds_one_that(meta: &Meta, matters: &dyn Fn(&Meta) -> bool) -> bool {
    parts_of_cfg_attr(meta).map_or_else(
        || matters(meta),
        |(_, metas)| metas.iter().any(|meta| holds_one_that(meta, matters)),
    )
}

pub(crate) fn parts_of_cfg_attr(meta: &Meta) -> Option<(TokenStream, Punctuated<Meta, Token![,]>)> {
    let list = meta.require_list().ok().filter(|list| list.path.is_ident("cfg_attr"))?;
    let mut tokens = list.tokens.clone().into_iter();
    let condition = tokens.by_ref().take_while(|token| !is_punct(Some(token), ",")).collect();
    Some((condition, Punctuated::parse_terminated.parse2(tokens.collect()).ok()?))
}

/// Takes the `cfg` attributes away, and tells whether all hold.
pub(crate) fn is_enabled(cfg: &Cfg, attributes: &mut Vec<Attribute>) -> Result<bool, Doubt> {
    let mut is_enabled = true;
    for attribute in attributes.extract_if(.., |attribute| attribute.path().is_ident("cfg")) {
        let conditions =
            attribute.parse_args_with(Punctuated::<Condition, Token![,]>::parse_terminated)?;
        is_enabled = is_enabled && cfg.holds(&Condition::All(Vec::from_iter(conditions)))?;
    }
    Ok(is_enabled)
}
