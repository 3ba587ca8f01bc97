//! The crate, the derive, the trait and `#[logos]` get their new names.
//!
//! It goes by tokens, so that it sees into macros, and by what each module imports, so that a user's own
//! `logos` or `Logos` stays. `Token::lexer` needs no import, so one stays only if the trait is named.

use std::cell::Cell;

use lexgen_core::support::tokens::{before, is_punct, is_word};
use proc_macro2::{Delimiter, Ident, Spacing, TokenTree};

use super::attributes::{Meta, metas};
use super::edits::{Edits, extent};
use super::imports::{self, Import, Leaf};
use super::manifest::Usage;
use super::survey::{Survey, is_enum_body};

/// What `use logos::*` brings besides the trait.
const EXPORTS: [&str; 9] =
    ["Lexer", "Span", "SpannedIter", "Source", "source", "Skip", "skip", "Filter", "FilterResult"];

#[derive(Clone, Copy, Default)]
struct Scope<'a> {
    /// A plain `logos` is a module of the user's.
    hides_crate: bool,
    /// A plain `Logos` is the user's.
    hides_trait: bool,
    /// If the trait is imported in this module: whether that is needed.
    import: Option<&'a Cell<bool>>,
    /// The same for `use logos::*`.
    glob: Option<&'a Cell<bool>>,
    /// The same for an import that `use super::*` brings. Only a call of the trait's function keeps that.
    outer_import: Option<&'a Cell<bool>>,
}

struct Renamer<'a, 't> {
    usage: &'a Usage,
    survey: &'a Survey,
    edits: &'a mut Edits<'t>,
}

pub fn apply(tokens: &[TokenTree], usage: &Usage, survey: &Survey, edits: &mut Edits<'_>) {
    let scope = Scope { hides_trait: survey.may_hide_trait(), ..Scope::default() };
    Renamer { usage, survey, edits }.block(tokens, scope, false);
}

fn is_separator(tokens: &[TokenTree], at: usize) -> bool {
    matches!(tokens.get(at), Some(TokenTree::Punct(colon)) if colon.as_char() == ':' && colon.spacing() == Spacing::Joint)
        && is_punct(tokens.get(at + 1), ":")
}

/// The name before `::` and the token `at`. A keyword is none, as in `impl ::logos::Source`.
fn qualifier(tokens: &[TokenTree], at: usize) -> Option<&Ident> {
    let Some(TokenTree::Ident(name)) =
        before(tokens, at, 3).filter(|_| is_separator(tokens, at - 2))
    else {
        return None;
    };
    let is_name = syn::parse2::<Ident>(TokenTree::from(name.clone()).into()).is_ok();
    (is_name || is_word(before(tokens, at, 3), &["crate", "super", "self", "Self"])).then_some(name)
}

/// Else it is a type, and what follows is a variant.
fn is_module(name: &Ident) -> bool {
    !name.to_string().starts_with(char::is_uppercase)
}

impl Renamer<'_, '_> {
    fn is_crate(&self, name: &Ident) -> bool {
        self.usage.crate_names.iter().chain(&self.survey.crate_aliases).any(|known| name == known)
    }

    fn rename(&mut self, name: &Ident, new: impl Into<String>) {
        self.edits.replace(name.span().byte_range(), new);
    }

    fn starts_at_crate(&self, leaf: &Leaf, scope: Scope<'_>) -> bool {
        let is_visible = |first: &Ident| !scope.hides_crate || first != "logos" || leaf.is_global;
        leaf.path.first().is_some_and(|first| self.is_crate(first) && is_visible(first))
    }

    /// `use logos::*`.
    fn is_crate_glob(&self, leaf: &Leaf, scope: Scope<'_>) -> bool {
        leaf.is_glob && leaf.path.len() == 1 && self.starts_at_crate(leaf, scope)
    }

    /// It may come through another module.
    fn is_trait(&self, leaf: &Leaf, scope: Scope<'_>) -> bool {
        let is_near = leaf
            .path
            .first()
            .is_some_and(|first| first == "crate" || first == "super" || first == "self");
        let is_in_module = leaf.path.iter().rev().nth(1).is_some_and(is_module);
        let is_passed_on =
            is_in_module && !self.survey.has_own_logos && (is_near || self.survey.may_get_trait);
        !leaf.is_glob
            && leaf.path.last().is_some_and(|last| last == "Logos")
            && (self.starts_at_crate(leaf, scope) || is_passed_on)
    }

    fn imported_name(&self, leaf: &Leaf) -> &'static str {
        if leaf.alias.is_none() && self.survey.has_own_lex { "Lex as Logos" } else { "Lex" }
    }

    /// The tokens between brackets, or of a file.
    fn block(&mut self, tokens: &[TokenTree], outer: Scope<'_>, is_enum: bool) {
        let (imports, is_import_needed, is_glob_needed) =
            (imports::find(tokens), Cell::new(false), Cell::new(false));
        let leaves = || imports.iter().flat_map(|import| &import.leaves);
        let mut scope = outer;
        scope.hides_crate |= tokens
            .windows(2)
            .any(|pair| is_word(pair.first(), &["mod"]) && is_word(pair.last(), &["logos"]))
            || leaves().any(|leaf| {
                leaf.name().is_some_and(|name| name == "logos")
                    && leaf.path.len() > 1
                    && self.survey.has_module("logos")
            });
        for leaf in leaves() {
            if self.is_trait(leaf, scope) {
                scope.import = Some(&is_import_needed);
                scope.hides_trait &= leaf.alias.is_some();
            } else if self.is_crate_glob(leaf, scope) {
                scope.glob = Some(&is_glob_needed);
                scope.hides_trait &= self.survey.has_own_logos;
            } else if leaf.name().is_some_and(|name| name == "Logos") {
                scope.hides_trait = true;
            }
        }
        for at in
            (0..tokens.len()).filter(|at| !imports.iter().any(|import| import.tokens.contains(at)))
        {
            self.token(tokens, at, scope, is_enum);
        }
        for import in &imports {
            self.import(import, scope, is_import_needed.get(), is_glob_needed.get());
        }
    }

    fn import(&mut self, import: &Import, scope: Scope<'_>, needs_trait: bool, needs_glob: bool) {
        // What such an import comes through may go, so it is made anew.
        let is_indirect =
            |leaf: &Leaf| self.usage.is_direct() && !self.starts_at_crate(leaf, scope);
        let is_unused = |leaf: &&Leaf| match leaf.is_glob {
            _ if import.is_public() => false,
            true => !needs_glob && self.is_crate_glob(leaf, scope),
            false => self.is_trait(leaf, scope) && (!needs_trait || is_indirect(leaf)),
        };
        let (unused, kept): (Vec<_>, Vec<_>) = import.leaves.iter().partition(is_unused);
        for leaf in unused.iter().filter(|leaf| needs_trait && !leaf.is_glob) {
            let alias = leaf.alias.as_ref().map_or(String::new(), |alias| format!(" as {alias}"));
            let new =
                format!("use {}::{}{alias};", self.usage.new_name(), self.imported_name(leaf));
            self.edits.insert_after(import.item.semi_token.span.byte_range().end, &new);
        }
        import.remove(&unused, self.edits);
        let mut renamed = Vec::new();
        for leaf in kept {
            let (Some(first), Some(last)) = (leaf.path.first(), leaf.path.last()) else { continue };
            if first == "logos"
                && self.starts_at_crate(leaf, scope)
                && !renamed.contains(&first.span().byte_range())
            {
                renamed.push(first.span().byte_range());
                self.rename(first, "lexgen");
            }
            let keeps_name =
                leaf.alias.is_none() && !matches!(import.item.vis, syn::Visibility::Inherited);
            if self.is_trait(leaf, scope) {
                self.rename(last, self.imported_name(leaf));
            } else if keeps_name
                && leaf.name().is_some_and(|name| name == "logos")
                && self.starts_at_crate(leaf, scope)
            {
                // Other modules reach the crate by this name.
                self.edits.insert(leaf.span.byte_range().end, " as logos");
            }
        }
    }

    fn token(&mut self, tokens: &[TokenTree], at: usize, scope: Scope<'_>, is_enum: bool) {
        if let Some(metas) = metas(tokens, at) {
            return metas.iter().for_each(|meta| self.meta(meta, scope));
        }
        match &tokens[at] {
            TokenTree::Group(group) => {
                let inner = Vec::from_iter(group.stream());
                let is_module = group.delimiter() == Delimiter::Brace
                    && is_word(before(tokens, at, 2), &["mod"]);
                let scope = if is_module { self.inner_module(&inner, scope) } else { scope };
                self.block(&inner, scope, is_enum_body(tokens, at));
            }
            TokenTree::Ident(name) => self.name(name, tokens, at, scope, is_enum),
            _ => {}
        }
    }

    fn inner_module<'s>(&self, tokens: &[TokenTree], outer: Scope<'s>) -> Scope<'s> {
        let mut leaves = imports::find(tokens).into_iter().flat_map(|import| import.leaves);
        match leaves.any(|leaf| leaf.is_glob && matches!(&leaf.path[..], [only] if only == "super"))
        {
            true => Scope {
                import: outer.import.filter(|_| !self.usage.is_direct()),
                outer_import: outer.import.or(outer.outer_import),
                ..outer
            },
            false => Scope { hides_trait: self.survey.may_hide_trait(), ..Scope::default() },
        }
    }

    fn name(
        &mut self,
        name: &Ident,
        tokens: &[TokenTree],
        at: usize,
        scope: Scope<'_>,
        is_enum: bool,
    ) {
        let (last, owner) = (before(tokens, at, 1), qualifier(tokens, at));
        let is_member =
            is_punct(last, "$'") || is_punct(last, ".") && !is_punct(before(tokens, at, 2), ".");
        let is_alias = self.survey.trait_aliases.iter().any(|alias| name == alias);
        // A module in another file may have `use super::*`.
        if owner.is_none() && is_word(Some(&tokens[at]), &EXPORTS)
            || name == "mod" && is_punct(tokens.get(at + 2), ";")
        {
            scope.glob.inspect(|is_needed| is_needed.set(true));
        }
        if owner.is_some()
            && (name == "lex" && !self.survey.has_own_lex_function
                || name == "lexer" && self.survey.implements_trait)
        {
            [scope.import.or(scope.outer_import), scope.glob]
                .into_iter()
                .flatten()
                .for_each(|is_needed| is_needed.set(true));
        }
        match owner {
            _ if is_member => {}
            None if name == "lexgen" && is_word(last, &["mod"]) => {
                self.edits.remark(name.span(), "this module hides the crate `lexgen`; rename it");
            }
            None if name == "logos" && self.is_crate(name) => {
                self.crate_name(name, tokens, at, scope)
            }
            Some(owner) if name == "Logos" => {
                let is_hidden = owner == "logos"
                    && scope.hides_crate
                    && !(at >= 5 && is_separator(tokens, at - 5));
                match self.is_crate(owner) && !is_hidden {
                    true => self.rename(name, "Lex"),
                    false if !is_module(owner) || self.survey.has_own_logos => {}
                    false
                        if !self.usage.is_direct()
                            || is_punct(before(tokens, at, 4), "$")
                            || owner == "logos" =>
                    {
                        self.rename(name, "Lex")
                    }
                    false => {
                        let mut first = at;
                        while qualifier(tokens, first).is_some() {
                            first -= 3;
                        }
                        let new = format!("{}::Lex", self.usage.new_name());
                        self.edits.replace(extent(&tokens[first..=at]), new);
                    }
                }
            }
            None if (name == "Logos" && !scope.hides_trait || is_alias)
                && !is_enum
                && !is_word(last, &["struct", "enum", "trait", "type"]) =>
            {
                match scope.import {
                    Some(is_needed) => {
                        is_needed.set(true);
                        if !is_alias && !self.survey.has_own_lex {
                            self.rename(name, "Lex");
                        }
                    }
                    None if self.usage.is_direct() => {
                        self.rename(name, format!("{}::Lex", self.usage.new_name()))
                    }
                    None => self.rename(name, "Lex"),
                }
            }
            _ => {}
        }
    }

    fn crate_name(&mut self, name: &Ident, tokens: &[TokenTree], at: usize, scope: Scope<'_>) {
        let is_global = at >= 2 && is_separator(tokens, at - 2);
        // A glob may bring the user's module.
        let is_export = is_word(tokens.get(at + 3), &EXPORTS)
            || is_word(tokens.get(at + 3), &["Logos"])
            || !self.survey.has_module("logos");
        if is_separator(tokens, at + 1) && (is_global || !scope.hides_crate && is_export) {
            self.rename(name, "lexgen");
        } else if is_word(before(tokens, at, 1), &["crate"])
            && is_word(before(tokens, at, 2), &["extern"])
        {
            let is_public =
                is_word(before(tokens, at, 3), &["pub"]) && is_punct(tokens.get(at + 1), ";");
            self.rename(name, if is_public { "lexgen as logos" } else { "lexgen" });
            if let [.., _, TokenTree::Group(attribute)] = &tokens[..at - 2]
                && attribute.stream().to_string() == "macro_use"
            {
                self.edits.remove(extent(&tokens[at - 4..at - 2]));
            }
        }
    }

    fn meta(&mut self, meta: &Meta, scope: Scope<'_>) {
        match &meta.tokens[..] {
            [TokenTree::Ident(name), TokenTree::Group(_)] if name == "derive" => {
                for path in meta.arguments() {
                    self.derive(&path);
                }
            }
            [TokenTree::Ident(name), TokenTree::Group(_)] if name == "logos" => {
                self.rename(name, "lexer");
                for option in meta.arguments() {
                    match &option[..] {
                        [_, _, .., TokenTree::Ident(_)] if is_word(option.first(), &["crate"]) => {
                            self.path_start(&option, option.len() - 1)
                        }
                        _ => self.block(&option, scope, false),
                    }
                }
            }
            tokens => self.block(tokens, scope, false),
        }
    }

    /// Renames the token `at` if it is the crate `logos`, and starts a path.
    fn path_start(&mut self, tokens: &[TokenTree], at: usize) {
        if let TokenTree::Ident(name) = &tokens[at]
            && name == "logos"
            && self.is_crate(name)
            && qualifier(tokens, at).is_none()
        {
            self.rename(name, "lexgen");
        }
    }

    fn derive(&mut self, path: &[TokenTree]) {
        let Some(TokenTree::Ident(last)) = path.last() else { return };
        if !self.survey.is_derive(last) {
            return;
        }
        let new = format!("{}::Lexer", self.usage.new_name());
        match qualifier(path, path.len() - 1) {
            Some(owner) if owner == "logos" || self.is_crate(owner) => {
                self.path_start(path, path.len() - 4);
                self.rename(last, "Lexer");
            }
            _ if self.usage.is_direct() => self.edits.replace(extent(path), new),
            _ => self.edits.remark(last.span(), format!("this crate gets the derive from another; let it depend on lexgen-rs, and write `{new}`")),
        }
    }
}
