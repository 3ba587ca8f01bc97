//! What one file of a package cannot tell by itself.

use std::path::Path;

use lexgen_core::support::tokens::{before, is_punct, is_word};
use proc_macro2::{Delimiter, Ident, TokenTree};

use super::imports::{self, Leaf};
use super::project::Package;

#[derive(Default)]
pub struct Survey {
    /// `use logos as lg`.
    pub crate_aliases: Vec<String>,
    /// `use logos::Logos as L`.
    pub trait_aliases: Vec<String>,
    /// It has a `pub use` of logos or of its trait.
    pub exports_logos: bool,
    /// Some package of the project has.
    pub may_get_trait: bool,
    /// It defines a type or a trait `Logos`.
    pub has_own_logos: bool,
    /// An enum has a variant `Logos`.
    has_own_variant: bool,
    /// It uses the name `Lex`.
    pub has_own_lex: bool,
    /// Else `Token::lex` is the trait's, and needs the import.
    pub has_own_lex_function: bool,
    /// It implements the trait by hand, so `Token::lexer` may need the import.
    pub implements_trait: bool,
    /// The names in its `mod name;`.
    modules: Vec<String>,
    /// The paths in its `include_str!` and `include_bytes!`.
    included: Vec<String>,
}

impl Survey {
    pub fn of(package: &Package) -> Self {
        let (mut survey, names) =
            (Self::default(), package.usage.as_ref().map_or(&[][..], |usage| &usage.crate_names));
        for tokens in package.sources.iter().flatten().filter_map(|file| file.tokens().ok()) {
            survey.visit(&Vec::from_iter(tokens), names);
        }
        survey
    }

    pub fn is_derive(&self, name: &Ident) -> bool {
        name == "Logos" || self.trait_aliases.iter().any(|alias| name == alias)
    }

    /// Whether a plain `Logos` is the user's where the trait is not imported.
    pub fn may_hide_trait(&self) -> bool {
        self.has_own_logos || self.has_own_variant
    }

    /// A file that nothing declares may be broken, and no harm.
    pub fn is_module(&self, path: &Path) -> bool {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        ["lib", "main", "mod"].contains(&&*name) || self.has_module(&name)
    }

    pub fn has_module(&self, name: &str) -> bool {
        self.modules.iter().any(|module| module == name)
    }

    pub fn is_template(&self, name: &Path) -> bool {
        self.included.iter().any(|path| Path::new(path).file_name() == name.file_name())
    }

    fn visit(&mut self, tokens: &[TokenTree], crate_names: &[String]) {
        for import in imports::find(tokens) {
            for Leaf { path, alias, .. } in &import.leaves {
                let is_ours =
                    path.first().is_some_and(|first| crate_names.iter().any(|name| first == name));
                let aliases = match &path[..] {
                    [.., last] if is_ours && last == "Logos" => &mut self.trait_aliases,
                    [_] if is_ours => &mut self.crate_aliases,
                    _ => continue,
                };
                aliases.extend(alias.as_ref().map(Ident::to_string));
                self.exports_logos |= import.is_public();
            }
        }
        for (at, token) in tokens.iter().enumerate() {
            let last = before(tokens, at, 1);
            let is_definition = is_word(last, &["struct", "enum", "trait", "type", "union"]);
            match token {
                TokenTree::Ident(name) => {
                    self.modules.extend(is_word(last, &["mod"]).then(|| name.to_string()));
                    self.has_own_logos |= name == "Logos" && is_definition;
                    self.has_own_lex |= name == "Lex";
                    self.has_own_lex_function |= name == "lex" && is_word(last, &["fn"]);
                    self.implements_trait |= name == "Logos"
                        && is_punct(tokens.get(at + 1), "<")
                        && is_word(tokens.get(at + 5), &["for"]);
                    if is_word(last, &["as"])
                        && is_word(before(tokens, at, 2), &["logos"])
                        && is_word(before(tokens, at, 3), &["crate"])
                    {
                        self.crate_aliases.push(name.to_string());
                    }
                }
                TokenTree::Group(group)
                    if is_word(before(tokens, at, 2), &["include_str", "include_bytes"]) =>
                {
                    self.included.extend(last_string(group.stream()));
                }
                TokenTree::Group(group) => {
                    let inner = Vec::from_iter(group.stream());
                    self.has_own_variant |=
                        inner.iter().any(|token| is_word(Some(token), &["Logos"]))
                            && is_enum_body(tokens, at);
                    self.visit(&inner, crate_names);
                }
                _ => {}
            }
        }
    }
}

/// Whether the token `at` holds the variants of an enum.
pub fn is_enum_body(tokens: &[TokenTree], at: usize) -> bool {
    let mut head = tokens[..at]
        .iter()
        .rev()
        .take_while(|token| !is_punct(Some(token), ";") && !is_braces(token));
    is_braces(&tokens[at]) && head.any(|token| is_word(Some(token), &["enum"]))
}

pub fn is_braces(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// That of `concat!(env!(...), "/name")` too.
fn last_string(tokens: proc_macro2::TokenStream) -> Option<String> {
    let string = |token| match token {
        TokenTree::Group(group) => last_string(group.stream()),
        token => syn::parse2::<syn::LitStr>(token.into()).ok().map(|text| text.value()),
    };
    tokens.into_iter().filter_map(string).last()
}
