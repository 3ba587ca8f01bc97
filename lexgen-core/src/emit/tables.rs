//! Constants: classes of bytes and characters, the keyword table, and the quick path's tables.

use std::cell::RefCell;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::kinds::Kinds;
use super::{hex, number};
use crate::grammar::{ActionId, Case, ModeId};
use crate::pattern::word_characters;
use crate::plan::perfect_hash::{Hash, Table};
use crate::plan::quick::Quick;
use crate::plan::words::Word;
use crate::symbols::{SymbolRange, SymbolSet};

/// A class with more ranges than this is looked up, not compared.
const MAX_COMPARED_RANGES: usize = 6;

pub fn byte(value: u32) -> TokenStream {
    match value as u8 {
        byte @ (b' '..=b'~' | b'\t' | b'\n' | b'\r') => {
            Literal::byte_character(byte).into_token_stream()
        }
        byte => hex(byte.into()).into_token_stream(),
    }
}

fn pattern(set: &SymbolSet, symbol: &dyn Fn(u32) -> TokenStream) -> TokenStream {
    let alternatives = set.ranges().iter().map(|&SymbolRange { low, high }| {
        let (first, last) = (symbol(low), symbol(high));
        match high - low {
            0 => first,
            1 => quote!(#first | #last),
            _ => quote!(#first..=#last),
        }
    });
    quote!(#(#alternatives)|*)
}

pub fn byte_pattern(set: &SymbolSet) -> TokenStream {
    pattern(set, &byte)
}

pub fn byte_ranges(set: &SymbolSet) -> TokenStream {
    let lows = set.ranges().iter().map(|range| byte(range.low));
    let highs = set.ranges().iter().map(|range| byte(range.high));
    quote!(&[#((#lows, #highs)),*])
}

/// The large classes of characters that the state code has asked for.
#[derive(Default)]
pub struct CharSets {
    sets: RefCell<Vec<SymbolSet>>,
    words: std::cell::OnceCell<Ident>,
}

impl CharSets {
    fn name(&self, set: &SymbolSet) -> Ident {
        let mut sets = self.sets.borrow_mut();
        let index = sets.iter().position(|known| known == set).unwrap_or_else(|| {
            sets.push(set.clone());
            sets.len() - 1
        });
        format_ident!("CLASS_{index}")
    }

    /// A pattern, with any guard, for a character `c` of the set.
    pub fn pattern(&self, set: &SymbolSet) -> TokenStream {
        if set.ranges().len() <= MAX_COMPARED_RANGES {
            return pattern(set, &|symbol| hex(symbol.into()).into_token_stream());
        }
        let name = self.name(set);
        quote!(_ if #name.contains(c))
    }

    /// The argument that gives `\b` its word characters.
    pub fn words(&self) -> TokenStream {
        let name = self
            .words
            .get_or_init(|| self.name(&word_characters().difference(&SymbolSet::ascii())));
        quote!(Some(&#name))
    }

    pub fn declarations(&self) -> TokenStream {
        let declare = |(index, set)| char_set(&format_ident!("CLASS_{index}"), set);
        self.sets.borrow().iter().enumerate().map(declare).collect()
    }
}

fn char_set(name: &Ident, set: &SymbolSet) -> TokenStream {
    const PLANE: u32 = 0x1_0000;
    let mut bits = vec![0u8; PLANE as usize / 8];
    let mut flips = Vec::new();
    for &SymbolRange { low, high } in set.ranges() {
        let mut symbol = low;
        while symbol <= high.min(PLANE - 1) {
            let count = (8 - symbol % 8).min(high - symbol + 1);
            bits[symbol as usize / 8] |= (((1u32 << count) - 1) << (symbol % 8)) as u8;
            symbol += count;
        }
        if high >= PLANE {
            for flip in [low.max(PLANE), high + 1] {
                flips.extend_from_slice(&flip.to_be_bytes()[1..]);
            }
        }
    }
    let mut pages: Vec<&[u8]> = Vec::new();
    let page_number = |page| {
        pages.iter().position(|known| *known == page).unwrap_or_else(|| {
            pages.push(page);
            pages.len() - 1
        }) as u8
    };
    let index: Vec<u8> = bits.chunks(32).map(page_number).collect();
    let [index, pages, flips] =
        [index, pages.concat(), flips].map(|bytes| Literal::byte_string(&bytes));
    let doc = format!(" `{}`", set.describe(crate::symbols::Unit::Char).escape_default());
    quote! {
        #[doc = #doc]
        const #name: CharSet = CharSet { index: #index, pages: #pages, flips: #flips };
    }
}

pub fn keywords(name: &Ident, table: &Table, kinds: &Kinds) -> TokenStream {
    let keyword = |word: &Word, action: Option<ActionId>| {
        let (text, kind) = (Literal::byte_string(&word.text), kinds.path(action));
        match word.case {
            Case::Sensitive => quote!(Keyword::exact(#text, #kind)),
            Case::IgnoreAscii => quote!(Keyword::ascii_case(#text, #kind)),
            Case::Ignore => quote!(Keyword::unicode_case(#text, #kind)),
        }
    };
    let entries = table.entries.iter().map(|entry| keyword(&entry.word, entry.action));
    let overflow = table.overflow.iter().map(|entry| keyword(&entry.word, Some(entry.action)));
    let Hash { multipliers, slots, displacements } = &table.hash;
    let sizes = [*slots, if table.is_wide { *slots } else { 0 }, displacements.len()].map(number);
    let (multipliers, folds) = (multipliers.map(hex), table.folds);
    let displacements = displacements.iter().copied().map(number);
    quote! {
        const #name: &Keywords<Kind, #(#sizes),*> = &Keywords::new(
            KeywordHash { multipliers: [#(#multipliers),*], folds: #folds },
            [#(#displacements),*],
            &[#(#entries),*],
            &[#(#overflow),*],
        );
    }
}

/// `mode` is given if other modes fill blocks too.
pub fn quick(name: &Ident, mode: Option<ModeId>, quick: &Quick, kinds: &Kinds) -> TokenStream {
    let mode = mode.map(|mode| number(mode.0)).map_or(quote!(None), |index| quote!(Some(#index)));
    let runs =
        [&quick.words, &quick.operators, &quick.blanks].map(|bytes| Literal::byte_string(bytes));
    let skips_blanks = quick.skips_blanks;
    let firsts = quick.firsts.iter().map(|first| {
        let (bytes, kind) = (Literal::byte_string(&first.bytes), kinds.path(first.action));
        let group = number(first.continuation.map_or(0, |index| index + 1));
        quote!((#bytes, #kind, #group))
    });
    let continuations = quick.continuations.iter().map(byte_ranges);
    quote! {
        const #name: &Quick<Kind> = &Quick::new(
            #mode,
            [#(#runs),*],
            #skips_blanks,
            &[#(#firsts),*],
            &[#(#continuations),*],
        );
    }
}
