//! Numbers, names, doc comments and sets of bytes, as tokens.

use std::cell::RefCell;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;

use crate::plan::flow::labels::word_for;
use crate::plan::flow::nodes::Shape;
use crate::reading::grammar::ModeId;
use crate::support::gather::{Collection, Gather};
use crate::support::map::Map;
use crate::support::order::Order;
use crate::support::symbols::{SymbolRange, SymbolSet};
use crate::support::text::shortened;

/// For code that is the derive's own, so that a type error in it is reported at the user's `place`.
pub fn located(place: Span) -> Span {
    Span::call_site().located_at(place)
}

pub fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}

/// A long one has its digits in fours.
pub fn hex(value: u64) -> syn::LitInt {
    let mut digits = format!("{value:X}");
    if digits.len() > 4 {
        digits = format!("{value:0width$X}", width = digits.len().next_multiple_of(4));
        (1..digits.len() / 4).rev().for_each(|group| digits.insert(4 * group, '_'));
    }
    syn::LitInt::new(&format!("0x{digits}"), Span::call_site())
}

/// Each line of `text` as a doc comment.
pub fn doc(text: &str) -> TokenStream {
    let lines = text.lines().map(|line| format!(" {line}"));
    quote!(#(#[doc = #lines])*)
}

/// The user's text as inline code, cut to fit a line.
pub fn code(text: &str) -> String {
    format!("`{}`", shortened(&text.replace('`', r"\x60"), 64))
}

pub fn pattern(set: &SymbolSet, symbol: &dyn Fn(u32) -> TokenStream) -> TokenStream {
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

pub fn mode_pattern(modes: impl Iterator<Item = ModeId>) -> TokenStream {
    pattern(&modes.map(|mode| mode.0).collect(), &|mode| number(mode).into_token_stream())
}

pub fn byte_pattern(set: &SymbolSet) -> TokenStream {
    pattern(set, &|value| match value as u8 {
        byte @ (b' '..=b'~' | b'\t' | b'\n' | b'\r') => {
            Literal::byte_character(byte).into_token_stream()
        }
        byte => hex(byte.into()).into_token_stream(),
    })
}

/// A set of bytes as the runtime reads it: `b"0-9A-Z_"`, with a hyphen that is a member first.
pub fn byte_class(set: &SymbolSet) -> Literal {
    let (mut text, mut ranges) = (Vec::new(), set.ranges().to_vec());
    ranges.order_by_key(|range| range.low != u32::from(b'-'));
    for SymbolRange { low, high } in ranges {
        text.push(low as u8);
        if high > low {
            text.add_all([b'-', high as u8]);
        }
    }
    Literal::byte_string(&text)
}

pub fn class_of(bytes: &[u8]) -> Literal {
    byte_class(&bytes.iter().copied().map(u32::from).collect())
}

/// `TagName` as `tag_name`, with only what is plain in any identifier.
pub fn snake_case(name: &Ident) -> String {
    let mut text = String::new();
    for c in name.unraw().to_string().chars() {
        if !(text.ends_with('_') || text.is_empty() || c.is_ascii_lowercase() || c.is_ascii_digit())
        {
            text.push('_');
        }
        text.add_all(Some(c.to_ascii_lowercase()).filter(char::is_ascii_alphanumeric));
    }
    Some(text.trim_end_matches('_')).filter(|text| !text.is_empty()).unwrap_or("mode").to_owned()
}

#[derive(Default)]
pub struct Names {
    counts: Map<String, usize>,
}

impl Names {
    /// `wanted`, or if that is taken, with `joint` and a number after it.
    pub fn unique(&mut self, wanted: String, joint: &str) -> String {
        let mut name = wanted.clone();
        while self.counts.get(&name).is_some() {
            let count = self.counts.get_or_insert_with(wanted.clone(), |_| 0);
            *count += 1;
            name = format!("{wanted}{joint}{count}");
        }
        self.counts.insert(name.clone(), 1);
        name
    }
}

/// The sets that the states have asked for.
#[derive(Default)]
pub struct ByteSets {
    sets: RefCell<Map<SymbolSet, Ident>>,
    names: RefCell<Names>,
}

impl ByteSets {
    pub fn name(&self, set: &SymbolSet) -> Ident {
        let new_name = |set: &SymbolSet| {
            let name = self.names.borrow_mut().unique(word_for(set).to_uppercase(), "_");
            format_ident!("__SET_{name}")
        };
        self.sets.borrow_mut().get_or_insert_with(set.clone(), new_name).clone()
    }

    pub fn declarations(&self) -> TokenStream {
        let sets = self.sets.borrow();
        let mut sets = Vec::of(sets.entries());
        sets.order();
        let (classes, names) =
            (sets.iter().map(|set| byte_class(&set.0)), sets.iter().map(|set| &set.1));
        quote!(#(const #names: &__rt::ByteSet = &__rt::ByteSet::new(#classes);)*)
    }
}

/// The shapes that are no literals.
#[derive(Default)]
pub struct Shapes(RefCell<Vec<Shape>>);

impl Shapes {
    pub fn name(&self, shape: &Shape) -> TokenStream {
        let mut all = self.0.borrow_mut();
        let index = all.iter().position(|known| known == shape).unwrap_or_else(|| {
            all.push(shape.clone());
            all.len() - 1
        });
        format_ident!("__SHAPE_{index}").into_token_stream()
    }

    pub fn declarations(&self) -> TokenStream {
        let declare = |(index, Shape(lanes)): (usize, &Shape)| {
            let runs = lanes.chunk_by(PartialEq::eq).map(|run| {
                let (class, count) = (byte_class(&run[0]), number(run.len()));
                quote!((#class, #count))
            });
            let (name, vectors) =
                (format_ident!("__SHAPE_{index}"), number(lanes.len().div_ceil(16)));
            let doc = doc("A fixed shape: so many bytes of each set, in turn.");
            quote!(#doc const #name: &__rt::Shape<#vectors> = &__rt::Shape::new(&[#(#runs),*]);)
        };
        self.0.borrow().iter().enumerate().map(declare).gather()
    }
}
