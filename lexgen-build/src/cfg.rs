//! `#[cfg]` and `#[cfg_attr]`, which rustc settles before a derive runs.

use std::env;

use lexgen_core::support::diagnostic::Diagnostic;
use syn::parse::ParseStream;
use syn::{Ident, LitBool, LitStr, Token};

/// The options that are set.
#[derive(Default)]
pub struct Cfg {
    settings: Vec<Setting>,
    /// Cargo shows a build script only some options, so the absence of another proves nothing.
    is_partial: bool,
}

struct Setting {
    name: String,
    value: Option<String>,
}

impl Cfg {
    /// What Cargo tells a build script about the crate that it builds.
    pub fn from_cargo() -> Self {
        let mut cfg = Self { settings: Vec::new(), is_partial: true };
        for (variable, values) in env::vars_os() {
            let variable = variable.to_string_lossy();
            let Some(name) = variable.strip_prefix("CARGO_CFG_").map(str::to_lowercase) else {
                continue;
            };
            cfg.set(&name, None);
            values.to_string_lossy().split(',').for_each(|value| cfg.set(&name, Some(value)));
        }
        cfg
    }

    pub fn set(&mut self, name: &str, value: Option<&str>) {
        self.settings.push(Setting { name: name.to_owned(), value: value.map(str::to_owned) });
    }

    /// Reads one condition.
    pub(crate) fn holds(&self, input: ParseStream) -> syn::Result<bool> {
        if input.peek(LitBool) {
            return Ok(input.parse::<LitBool>()?.value);
        }
        let name: Ident = input.parse()?;
        if !input.peek(syn::token::Paren) {
            let value = input.parse::<Option<Token![=]>>()?.map(|_| input.parse::<LitStr>());
            return self.is_set(&name, value.transpose()?.map(|value| value.value()));
        }
        let list;
        syn::parenthesized!(list in input);
        let mut answers = Vec::new();
        while !list.is_empty() {
            answers.push(self.holds(&list)?);
            list.parse::<Option<Token![,]>>()?;
        }
        match (&*name.to_string(), &answers[..]) {
            ("all", _) => Ok(!answers.contains(&false)),
            ("any", _) => Ok(answers.contains(&true)),
            ("not", [answer]) => Ok(!answer),
            _ => Err(syn::Error::new(
                name.span(),
                "expected `all`, `any`, or `not` of one condition",
            )),
        }
    }

    fn is_set(&self, ident: &Ident, value: Option<String>) -> syn::Result<bool> {
        let name = ident.to_string();
        let mut settings = self.settings.iter().filter(|setting| setting.name == name).peekable();
        let is_shown =
            matches!(&*name, "feature" | "unix" | "windows") || name.starts_with("target_");
        if self.is_partial && (name == "test" || !is_shown && settings.peek().is_none()) {
            let message = format!("a build script cannot tell whether `{name}` is set");
            return Err(syn::Error::new(ident.span(), message));
        }
        Ok(settings.any(|setting| setting.value == value))
    }
}

pub(crate) fn mistake(error: &syn::Error) -> Diagnostic {
    let help =
        "test a feature or the target here, or use `#[derive(Lexer)]` without a build script";
    Diagnostic::error(error.span(), error.to_string(), help)
}
