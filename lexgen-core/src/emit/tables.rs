//! The tables of each family of modes: its block masks, its keyword table and its lone bytes.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::emitter::Emitter;
use super::literals::{byte_class, class_of, doc, hex, number};
use crate::plan::fast_paths::block_masks::{BlockMasks, First};
use crate::plan::fast_paths::keyword_table::perfect_hash::{Hash, Table};
use crate::plan::fast_paths::keyword_table::words::Word;
use crate::plan::fast_paths::lone_bytes::{LoneBytes, LoneToken};
use crate::plan::verdicts::Verdict;
use crate::plan::{FamilyPlan, Plan};
use crate::reading::grammar::Case;
use crate::support::gather::{Collection, Gather};
use crate::support::order::Order;

impl Emitter<'_> {
    pub(super) fn tables(&self, plan: &Plan) -> TokenStream {
        let tables = plan.families.iter().map(|family| {
            let masks =
                family.block_masks.as_ref().map(|masks| self.block_masks(family, masks, plan));
            let keywords = family.table.as_ref().map(|table| self.keywords(family, table));
            quote!(#masks #keywords)
        });
        tables.gather()
    }

    /// An item of `impl Automaton`.
    pub(super) fn lone_bytes(&self, family: &FamilyPlan) -> Option<TokenStream> {
        let LoneBytes { tokens, blanks } = family.lone_bytes.as_ref()?;
        let tokens = tokens.iter().map(|LoneToken { action, bytes }| {
            let (bytes, kind) = (class_of(bytes), self.kinds.make(*action));
            quote!((#bytes, Self::#kind))
        });
        let (blanks, doc) =
            (byte_class(blanks), doc("The lone bytes: the blanks and tokens that need no state."));
        Some(quote! {
            #doc
            const LONE_BYTES: Option<&LoneBytes<Self>> = Some(&LoneBytes::new(#blanks, &[#(#tokens),*]));
        })
    }

    fn keywords(&self, family: &FamilyPlan, table: &Table) -> TokenStream {
        let keyword = |word: &Word, verdict: Option<Verdict>| {
            let (text, kind) = (Literal::byte_string(&word.text), self.kinds.of(verdict));
            match word.case {
                Case::Sensitive => quote!(__rt::Keyword::exact(#text, __Kind::#kind)),
                Case::IgnoreAscii => quote!(__rt::Keyword::ascii_case(#text, __Kind::#kind)),
                Case::Ignore => quote!(__rt::Keyword::unicode_case(#text, __Kind::#kind)),
            }
        };
        let entries = table.entries.iter().map(|entry| keyword(&entry.word, entry.action));
        let overflow = table.overflow.iter().map(|entry| keyword(&entry.word, Some(entry.action)));
        let Hash { multipliers, slots, displacements } = &table.hash;
        let sizes =
            [*slots, if table.is_wide { *slots } else { 0 }, displacements.len()].map(number);
        let (multipliers, folds) = (multipliers.map(hex), table.folds);
        let displacements = displacements.iter().copied().map(number);
        let name = self.family_constant("KEYWORDS", family);
        let doc = doc(&format!(
            "The keyword table{}: keywords and other short tokens, by a perfect hash.",
            self.in_modes(family)
        ));
        let meets_nul = family.hosts_take_nul;
        let is_plain = table.overflow.is_empty() && !folds && !meets_nul;
        let rest = match is_plain && table.hash.displacements == [0] {
            true => quote!(..__rt::KeywordTable::PLAIN),
            false => quote! {
                overflow: &[#(#overflow),*],
                ignores_case: #folds,
                meets_nul: #meets_nul,
                displacements: [#(#displacements),*],
            },
        };
        quote! {
            #doc
            const #name: &__rt::Keywords<__Kind, #(#sizes),*> = &__rt::Keywords::new(__rt::KeywordTable {
                entries: &[#(#entries),*],
                multipliers: [#(#multipliers),*],
                #rest
            });
        }
    }

    fn block_masks(&self, family: &FamilyPlan, masks: &BlockMasks, plan: &Plan) -> TokenStream {
        let classes = [
            ("words", &masks.classes.words),
            ("operators", &masks.classes.operators),
            ("blanks", &masks.classes.blanks),
            ("anchored", &masks.anchored),
        ];
        let classes =
            classes.into_iter().filter(|(_, bytes)| !bytes.is_empty()).map(|(name, bytes)| {
                let (name, class) = (format_ident!("{name}"), class_of(bytes));
                quote!(#name: #class,)
            });
        let mut firsts = Vec::of(&masks.firsts);
        firsts.order_by_key(|first| first.continuation);
        let tokens = firsts.into_iter().map(|First { bytes, verdict, continuation }| {
            let (bytes, kind) = (class_of(bytes), self.kinds.of(*verdict));
            let onward =
                continuation.map(|group| byte_class(&masks.continuations[group])).into_iter();
            quote!(__rt::Run::from(#bytes, __Kind::#kind) #(.unless_before(#onward))*)
        });
        let keeps_blanks = (!masks.classes.skips_blanks).then(|| quote!(skips_blanks: false,));
        let cut = plan.common_masks().is_none().then(|| self.cut(masks)).into_iter();
        let name = self.family_constant("BLOCK_MASKS", family);
        let doc = doc(&format!(
            "The block masks{}: a run of bytes of one class is a token, by its first byte.",
            self.in_modes(family)
        ));
        quote! {
            #doc
            const #name: &__rt::BlockMasks<__Kind> = &__rt::BlockMasks::new(__rt::Runs {
                #(#classes)*
                #keeps_blanks
                #(cut: #cut,)*
                tokens: &[#(#tokens),*],
                ..__rt::Runs::PLAIN
            });
        }
    }
}
