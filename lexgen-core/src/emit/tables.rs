//! The tables of each mode: its block masks and its keyword table.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::emitter::Emitter;
use super::literals::{byte_class, doc, hex, number};
use crate::plan::Plan;
use crate::plan::fast_paths::block_masks::{BlockMasks, First};
use crate::plan::fast_paths::keyword_table::perfect_hash::{Hash, Table};
use crate::plan::fast_paths::keyword_table::words::Word;
use crate::reading::grammar::{ActionId, Case, ModeId};
use crate::support::order::Order;

impl Emitter<'_> {
    pub(super) fn mode_tables(&self, plan: &Plan) -> TokenStream {
        let tables = plan.modes.entries().map(|(id, mode)| {
            let masks =
                mode.block_masks.as_ref().ok().map(|masks| self.block_masks(id, masks, plan));
            let keywords = mode.table.as_ref().map(|table| self.keywords(id, table));
            quote!(#masks #keywords)
        });
        tables.collect()
    }

    fn keywords(&self, mode: ModeId, table: &Table) -> TokenStream {
        let keyword = |word: &Word, action: Option<ActionId>| {
            let (text, kind) = (Literal::byte_string(&word.text), self.kinds.make(action));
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
        let name = self.mode_constant("KEYWORDS", mode);
        let doc = doc(&format!(
            "The keyword table{}: keywords and other short tokens, by a perfect hash.",
            self.in_mode(mode)
        ));
        quote! {
            #doc
            const #name: &__rt::Keywords<__Kind, #(#sizes),*> = &__rt::Keywords::new(__rt::KeywordTable {
                entries: &[#(#entries),*],
                overflow: &[#(#overflow),*],
                ignores_case: #folds,
                multipliers: [#(#multipliers),*],
                displacements: [#(#displacements),*],
            });
        }
    }

    fn block_masks(&self, mode: ModeId, masks: &BlockMasks, plan: &Plan) -> TokenStream {
        let class = |bytes: &[u8]| byte_class(&bytes.iter().copied().map(u32::from).collect());
        let [words, operators, blanks] =
            [&masks.words, &masks.operators, &masks.blanks].map(|bytes| class(bytes));
        let mut firsts = Vec::from_iter(&masks.firsts);
        firsts.order_by_key(|first| first.continuation);
        let tokens = firsts.into_iter().map(|First { bytes, action, continuation }| {
            let (bytes, kind) = (class(bytes), self.kinds.make(*action));
            let onward =
                continuation.map(|group| byte_class(&masks.continuations[group])).into_iter();
            quote!(__rt::Run::from(#bytes, __Kind::#kind) #(.unless_before(#onward))*)
        });
        let (skips_blanks, classes) = (masks.skips_blanks, number(plan.classes_of(mode)));
        let name = self.mode_constant("BLOCK_MASKS", mode);
        let doc = doc(&format!(
            "The block masks{}: a run of bytes of one class is a token, by its first byte.",
            self.in_mode(mode)
        ));
        quote! {
            #doc
            const #name: &__rt::BlockMasks<__Kind> = &__rt::BlockMasks::new(__rt::Runs {
                words: #words,
                operators: #operators,
                blanks: #blanks,
                skips_blanks: #skips_blanks,
                classes: #classes,
                tokens: &[#(#tokens),*],
            });
        }
    }
}
