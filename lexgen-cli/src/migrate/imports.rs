//! `use` declarations: what they import, and taking a name out of one.

use std::ops::Range;

use lexgen_core::support::tokens::{before, is_punct, is_word};
use proc_macro2::{Delimiter, Ident, Span, TokenTree};
use syn::spanned::Spanned;
use syn::{ItemUse, UseTree};

use super::edits::Edits;

pub struct Import {
    /// Its place among the tokens, with its attributes.
    pub tokens: Range<usize>,
    pub item: ItemUse,
    pub leaves: Vec<Leaf>,
}

/// One name that is imported, or all of a module.
pub struct Leaf {
    /// Without a last `self` or `*`.
    pub path: Vec<Ident>,
    pub alias: Option<Ident>,
    pub is_glob: bool,
    /// Its path starts with `::`.
    pub is_global: bool,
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
        let item: ItemUse = syn::parse2(tokens[start..end].iter().cloned().collect()).ok()?;
        let leaves = leaves(&item.tree, &[], item.leading_colon.is_some());
        Some(Import { tokens: start..end, item, leaves })
    };
    (0..tokens.len()).filter(|&at| is_word(tokens.get(at), &["use"])).filter_map(import).collect()
}

impl Import {
    pub fn is_public(&self) -> bool {
        matches!(self.item.vis, syn::Visibility::Public(_))
    }

    pub fn remove(&self, leaves: &[&Leaf], edits: &mut Edits<'_>) {
        match is_gone(&self.item.tree, leaves) {
            true => edits.remove(self.item.span().byte_range()),
            false => prune(&self.item.tree, leaves, edits),
        }
    }
}

fn leaves(tree: &UseTree, prefix: &[Ident], is_global: bool) -> Vec<Leaf> {
    let with = |name: &Ident| {
        Vec::from_iter(
            prefix.iter().chain((name != "self" || prefix.is_empty()).then_some(name)).cloned(),
        )
    };
    let (path, alias) = match tree {
        UseTree::Path(path) => return leaves(&path.tree, &with(&path.ident), is_global),
        UseTree::Group(group) => {
            return group.items.iter().flat_map(|tree| leaves(tree, prefix, is_global)).collect();
        }
        UseTree::Name(name) => (with(&name.ident), None),
        UseTree::Rename(rename) => (with(&rename.ident), Some(rename.rename.clone())),
        UseTree::Glob(_) => (prefix.to_vec(), None),
    };
    let is_glob = matches!(tree, UseTree::Glob(_));
    vec![Leaf { path, alias, is_glob, is_global, span: tree.span() }]
}

fn is_gone(tree: &UseTree, removed: &[&Leaf]) -> bool {
    match tree {
        UseTree::Path(path) => is_gone(&path.tree, removed),
        UseTree::Group(group) => {
            !group.items.is_empty() && group.items.iter().all(|tree| is_gone(tree, removed))
        }
        _ => removed.iter().any(|leaf| leaf.span.byte_range() == tree.span().byte_range()),
    }
}

/// Takes leaves out of a tree of which some stays.
fn prune(tree: &UseTree, removed: &[&Leaf], edits: &mut Edits<'_>) {
    let group = match tree {
        UseTree::Path(path) => return prune(&path.tree, removed, edits),
        UseTree::Group(group) => group,
        _ => return,
    };
    let (gone, kept): (Vec<_>, Vec<_>) =
        group.items.pairs().partition(|pair| is_gone(pair.value(), removed));
    kept.iter().for_each(|pair| prune(pair.value(), removed, edits));
    let whole = group.span().byte_range();
    let is_self = |tree: &UseTree| edits.text[tree.span().byte_range()].starts_with("self");
    match &kept[..] {
        _ if gone.is_empty() => {}
        // As rustfmt would have it.
        [only] if !is_self(only.value()) && !edits.text[whole.clone()].contains('/') => {
            let inner = only.value().span().byte_range();
            edits.replace(whole.start..inner.start, "");
            edits.replace(inner.end..whole.end, "");
        }
        _ => {
            // The span of a pair has its comma.
            gone.iter().for_each(|pair| edits.remove(pair.span().byte_range()));
            let comma = kept.last().and_then(|pair| pair.punct());
            if let Some(comma) = comma.filter(|_| !group.items.trailing_punct()) {
                edits.replace(comma.span.byte_range(), "");
            }
        }
    }
}
