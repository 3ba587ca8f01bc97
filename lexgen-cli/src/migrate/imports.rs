//! `use` declarations: what they import, and taking a name out of one.

use std::ops::Range;

use lexgen_core::support::tokens::{before, is_punct, is_word};
use proc_macro2::{Delimiter, Ident, Span, TokenTree};
use syn::spanned::Spanned;
use syn::{ItemUse, UseGroup, UseTree};

use super::edits::{Edits, between};

pub struct Import {
    /// Its place among the tokens, with its attributes.
    pub tokens: Range<usize>,
    pub item: ItemUse,
}

/// One name that is imported, or all of a module.
pub struct Leaf {
    /// Without a last `self` or `*`.
    pub path: Vec<Ident>,
    pub alias: Option<Ident>,
    pub is_glob: bool,
    /// Of its last part.
    pub span: Span,
}

impl Leaf {
    pub fn name(&self) -> Option<&Ident> {
        self.alias.as_ref().or(self.path.last()).filter(|_| !self.is_glob)
    }
}

/// Those at the top of `tokens`. One with a `$` of a macro in it is passed over.
pub fn find(tokens: &[TokenTree]) -> Vec<Import> {
    let is_group = |token: Option<&TokenTree>, delimiter| matches!(token, Some(TokenTree::Group(group)) if group.delimiter() == delimiter);
    let import = |at: usize| {
        let end = at + tokens[at..].iter().position(|token| is_punct(Some(token), ";"))? + 1;
        let mut start = at
            - usize::from(
                is_group(before(tokens, at, 1), Delimiter::Parenthesis)
                    && is_word(before(tokens, at, 2), &["pub"]),
            );
        start -= usize::from(is_word(before(tokens, start, 1), &["pub"]));
        while is_group(before(tokens, start, 1), Delimiter::Bracket)
            && is_punct(before(tokens, start, 2), "#")
        {
            start -= 2;
        }
        Some(Import {
            tokens: start..end,
            item: syn::parse2(tokens[start..end].iter().cloned().collect()).ok()?,
        })
    };
    (0..tokens.len()).filter(|&at| is_word(tokens.get(at), &["use"])).filter_map(import).collect()
}

impl Import {
    pub fn is_public(&self) -> bool {
        matches!(self.item.vis, syn::Visibility::Public(_))
    }

    pub fn leaves(&self) -> Vec<Leaf> {
        let mut all = Vec::new();
        collect(&self.item.tree, &[], &mut all);
        all
    }

    /// Takes out the leaves that are at `spans`. Tells which ranges are gone.
    pub fn remove(&self, spans: &[Span], edits: &mut Edits<'_>) -> Vec<Range<usize>> {
        let mut pruning = Pruning { spans, edits, gone: Vec::new() };
        if pruning.is_gone(&self.item.tree) {
            pruning.edits.remove(self.item.span().byte_range());
            return vec![self.item.span().byte_range()];
        }
        pruning.prune(&self.item.tree);
        pruning.gone
    }
}

fn collect(tree: &UseTree, prefix: &[Ident], all: &mut Vec<Leaf>) {
    let with = |name: &Ident| {
        Vec::from_iter(
            prefix.iter().chain((name != "self" || prefix.is_empty()).then_some(name)).cloned(),
        )
    };
    let (path, alias) = match tree {
        UseTree::Path(path) => return collect(&path.tree, &with(&path.ident), all),
        UseTree::Group(group) => {
            return group.items.iter().for_each(|tree| collect(tree, prefix, all));
        }
        UseTree::Name(name) => (with(&name.ident), None),
        UseTree::Rename(rename) => (with(&rename.ident), Some(rename.rename.clone())),
        UseTree::Glob(_) => (prefix.to_vec(), None),
    };
    all.push(Leaf { path, alias, is_glob: matches!(tree, UseTree::Glob(_)), span: tree.span() });
}

struct Pruning<'a, 't> {
    spans: &'a [Span],
    edits: &'a mut Edits<'t>,
    gone: Vec<Range<usize>>,
}

impl Pruning<'_, '_> {
    fn is_gone(&self, tree: &UseTree) -> bool {
        match tree {
            UseTree::Path(path) => self.is_gone(&path.tree),
            UseTree::Group(group) => {
                !group.items.is_empty() && group.items.iter().all(|tree| self.is_gone(tree))
            }
            leaf => self.spans.iter().any(|span| span.byte_range() == leaf.span().byte_range()),
        }
    }

    fn prune(&mut self, tree: &UseTree) {
        match tree {
            UseTree::Path(path) => self.prune(&path.tree),
            UseTree::Group(group) => self.prune_group(group),
            _ => {}
        }
    }

    fn prune_group(&mut self, group: &UseGroup) {
        let (gone, kept): (Vec<_>, Vec<_>) =
            group.items.pairs().partition(|pair| self.is_gone(pair.value()));
        kept.iter().for_each(|pair| self.prune(pair.value()));
        self.gone.extend(gone.iter().map(|pair| pair.value().span().byte_range()));
        let whole = group.span().byte_range();
        let is_self =
            |tree: &UseTree| self.edits.text[tree.span().byte_range()].starts_with("self");
        match &kept[..] {
            _ if gone.is_empty() => {}
            // As rustfmt would have it.
            [only] if !is_self(only.value()) && !self.edits.text[whole.clone()].contains('/') => {
                let inner = only.value().span().byte_range();
                self.edits.replace(whole.start..inner.start, "");
                self.edits.replace(inner.end..whole.end, "");
            }
            _ => {
                for pair in &gone {
                    self.edits.remove(between(
                        pair.value().span(),
                        pair.punct().map_or(pair.value().span(), |comma| comma.span),
                    ));
                }
                if let Some(comma) = kept
                    .last()
                    .and_then(|pair| pair.punct())
                    .filter(|_| !group.items.trailing_punct())
                {
                    self.edits.replace(comma.span.byte_range(), "");
                }
            }
        }
    }
}
