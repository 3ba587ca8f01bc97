//! Classes of characters outside ASCII: a short one is a pattern, and a long one a table.

use std::cell::RefCell;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::literals::{Names, code, doc, hex, number, pattern};
use crate::reading::pattern::{NamedClass, word_characters};
use crate::support::gather::{Collection, Gather};
use crate::support::symbols::{SymbolRange, SymbolSet, Unit};

/// A class with more ranges than this is looked up, not compared. `\s` has as many.
const MAX_COMPARED_RANGES: usize = 8;
const LINE_WIDTH: usize = 80;
/// The runtime has a bit for each character below this.
const PLANE: u32 = 0x1_0000;

struct Table {
    set: SymbolSet,
    name: Ident,
    description: String,
}

#[derive(Default)]
pub struct CharSets<'a> {
    named: &'a [NamedClass],
    tables: RefCell<Vec<Table>>,
    names: RefCell<Names>,
    words: std::cell::OnceCell<Ident>,
}

impl<'a> CharSets<'a> {
    pub fn new(named: &'a [NamedClass]) -> Self {
        Self { named, ..Self::default() }
    }

    /// A pattern, with any guard, for a character of `set`. It may take those of `handled` too.
    pub fn pattern(&self, set: &SymbolSet, handled: &SymbolSet) -> TokenStream {
        if set.ranges().len() <= MAX_COMPARED_RANGES {
            return pattern(set, &|symbol| hex(symbol.into()).into_token_stream());
        }
        // A class less the letters that go on to some keyword needs no table of its own.
        let whole = set.union(handled);
        let is_simpler = handled.ranges().len() <= MAX_COMPARED_RANGES
            && whole.ranges().len() <= set.ranges().len();
        let name = self.name(if is_simpler { &whole } else { set });
        quote!(c if CharSet::has(&#name, c))
    }

    /// The table that gives `\b` its word characters.
    pub fn words(&self) -> &Ident {
        self.words.get_or_init(|| self.name(&word_characters().difference(&SymbolSet::ascii())))
    }

    fn name(&self, set: &SymbolSet) -> Ident {
        let mut tables = self.tables.borrow_mut();
        if let Some(known) = tables.iter().find(|table| table.set == *set) {
            return known.name.clone();
        }
        let holders = self.named.iter().filter(|class| set.difference(&class.set).is_empty());
        let (name, description) = match holders.min_by_key(|class| class.set.len()) {
            Some(class) if class.set.difference(set).is_ascii() => {
                (word_for(&class.text), code(&class.text))
            }
            Some(class) => (
                format!("PART_OF_{}", word_for(&class.text)),
                format!("A part of {}", code(&class.text)),
            ),
            None => ("CLASS".to_owned(), code(&set.describe(Unit::Char))),
        };
        let name = format_ident!("__CHARS_{}", self.names.borrow_mut().unique(name, "_"));
        tables.push(Table { set: set.clone(), name: name.clone(), description });
        name
    }

    pub fn declarations(&self) -> TokenStream {
        self.tables.borrow().iter().map(declaration).gather()
    }
}

fn word_for(class: &str) -> String {
    match class {
        r"\w" => "WORD".to_owned(),
        r"\d" => "DIGIT".to_owned(),
        r"\W" | r"\D" | r"\S" => format!("NOT_{}", &class[1..]),
        _ => {
            let words = class[2..].split(|c: char| !c.is_ascii_alphanumeric());
            Vec::of(words.filter(|word| !word.is_empty())).join("_").to_uppercase()
        }
    }
}

fn declaration(Table { set, name, description }: &Table) -> TokenStream {
    let low = set.intersection(&SymbolSet::range(0, PLANE - 1));
    let high = set.difference(&low);
    let mut lines = vec![String::new()];
    for &SymbolRange { low, high } in low.ranges().iter().chain(high.ranges()) {
        let range = if low == high { format!("{low:X} ") } else { format!("{low:X}-{high:X} ") };
        match lines.last_mut() {
            Some(line) if line.len() + range.len() <= LINE_WIDTH => *line += &range,
            _ => lines.push(range),
        }
    }
    let lines = lines.iter().map(|line| Literal::byte_string(line.as_bytes()));
    let (doc, count) =
        (doc(&format!("{description}, outside ASCII.")), number(high.ranges().len()));
    quote!(#doc static #name: __rt::CharSet<#count> = __rt::CharSet::new(&[#(#lines),*]);)
}
