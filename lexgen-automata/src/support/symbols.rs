//! Sets of symbols: characters in a `str` lexer, bytes in a byte lexer.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::support::gather::{Collection, Gather};
use crate::support::text::printable;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    Char,
    Byte,
}

impl Unit {
    pub fn all(self) -> SymbolSet {
        SymbolSet::range(0, if self == Self::Char { char::MAX.into() } else { 0xFF })
    }

    pub fn encode(self, symbols: &[u32]) -> Vec<u8> {
        let mut text = Vec::new();
        symbols.iter().for_each(|&symbol| self.append(symbol, &mut text));
        text
    }

    pub fn append(self, symbol: u32, text: &mut Vec<u8>) {
        match (self, char::from_u32(symbol)) {
            (Self::Char, Some(c)) => text.add_all(c.encode_utf8(&mut [0; 4]).bytes()),
            _ => text.push(symbol as u8),
        }
    }

    pub fn decode(self, text: &[u8]) -> Vec<u32> {
        match self {
            Self::Char => String::from_utf8_lossy(text).chars().map(u32::from).gather(),
            Self::Byte => text.iter().copied().map(u32::from).gather(),
        }
    }

    /// The symbol as visible text.
    pub fn show(self, symbol: u32) -> String {
        match char::from_u32(symbol) {
            _ if self == Self::Byte && symbol >= 0x80 => format!("\\x{symbol:02X}"),
            Some(' ') => "␣".to_owned(),
            c => printable(&c.unwrap_or('\u{D7FF}').to_string()),
        }
    }
}

/// Both ends are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolRange {
    pub low: u32,
    pub high: u32,
}

/// How many characters `\s` has.
const WHITE_SPACE_COUNT: usize = 25;
const BEFORE_SURROGATES: u32 = 0xD7FF;
const LAST_SURROGATE: u32 = 0xDFFF;

/// Sorted ranges that do not touch. The surrogates, which are no characters, go with U+D7FF, so
/// that equal sets of characters are equal values.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolSet {
    ranges: Vec<SymbolRange>,
}

impl SymbolSet {
    pub fn range(low: u32, high: u32) -> Self {
        let high = if high == BEFORE_SURROGATES { LAST_SURROGATE } else { high };
        Self { ranges: vec![SymbolRange { low, high }] }
    }

    pub fn single(symbol: u32) -> Self {
        Self::range(symbol, symbol)
    }

    pub fn ascii() -> Self {
        Self::range(0, 0x7F)
    }

    pub fn ranges(&self) -> &[SymbolRange] {
        &self.ranges
    }

    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    pub fn is_ascii(&self) -> bool {
        self.ranges.last().is_none_or(|range| range.high < 0x80)
    }

    pub fn len(&self) -> usize {
        self.ranges.iter().map(|range| (range.high - range.low + 1) as usize).sum()
    }

    pub fn symbols(&self) -> impl Iterator<Item = u32> {
        self.ranges.iter().flat_map(|range| range.low..=range.high)
    }

    pub fn as_single(&self) -> Option<u32> {
        match self.ranges[..] {
            [SymbolRange { low, high }] if low == high => Some(low),
            _ => None,
        }
    }

    pub fn contains(&self, symbol: u32) -> bool {
        let index = self.ranges.partition_point(|range| range.high < symbol);
        self.ranges.get(index).is_some_and(|range| range.low <= symbol)
    }

    pub fn union(&self, other: &Self) -> Self {
        self.ranges.iter().chain(&other.ranges).copied().collect()
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let (mut ranges, mut i, mut j) = (Vec::new(), 0, 0);
        while let (Some(a), Some(b)) = (self.ranges.get(i), other.ranges.get(j)) {
            let (low, high) = (a.low.max(b.low), a.high.min(b.high));
            if low <= high {
                ranges.push(SymbolRange { low, high });
            }
            if a.high < b.high { i += 1 } else { j += 1 }
        }
        Self { ranges }
    }

    pub fn difference(&self, other: &Self) -> Self {
        let (mut gaps, mut low) = (Vec::new(), 0);
        for range in &other.ranges {
            if range.low > low {
                gaps.push(SymbolRange { low, high: range.low - 1 });
            }
            low = range.high + 1;
        }
        gaps.push(SymbolRange { low, high: u32::MAX });
        self.intersection(&Self { ranges: gaps })
    }

    /// With the other case of each ASCII letter.
    pub fn fold_ascii(&self) -> Self {
        let letters = self.symbols().take_while(|&symbol| symbol <= b'z'.into());
        let others = letters.filter(|&symbol| (symbol as u8).is_ascii_alphabetic());
        self.union(&others.map(|letter| letter ^ 0x20).collect())
    }

    /// Closed under Unicode simple case folding.
    pub fn fold_unicode(&self) -> Self {
        let mut class = self.to_class();
        class.case_fold_simple();
        Self::from_class(&class)
    }

    pub fn from_class(class: &ClassUnicode) -> Self {
        let range = |range: &ClassUnicodeRange| {
            Self::range(range.start().into(), range.end().into()).ranges[0]
        };
        class.iter().map(range).collect()
    }

    pub fn to_class(&self) -> ClassUnicode {
        let char_at = |symbol| char::from_u32(symbol).unwrap_or('\u{D7FF}');
        ClassUnicode::new(
            self.ranges
                .iter()
                .map(|range| ClassUnicodeRange::new(char_at(range.low), char_at(range.high))),
        )
    }

    /// The member that is easiest to read.
    pub fn example(&self) -> Option<u32> {
        let preferred =
            [('a', 'z'), ('A', 'Z'), ('0', '9'), ('!', '~'), (' ', ' '), ('¡', char::MAX)];
        let first_in = |(low, high): (char, char)| {
            let range = self.ranges.iter().find(|range| range.high >= low.into())?;
            Some(range.low.max(low.into())).filter(|&symbol| symbol <= high.into())
        };
        preferred.into_iter().find_map(first_in).or(self.symbols().next())
    }

    /// The set in the syntax of a pattern, cut short if it is long.
    pub fn describe(&self, unit: Unit) -> String {
        const MAX_LEN: usize = 32;
        if let Some(symbol) = self.as_single() {
            return unit.show(symbol);
        }
        let complement = unit.all().difference(self);
        if complement.is_empty() {
            return "any".to_owned();
        }
        let is_negated = complement.len() < self.len();
        let shown = if is_negated { &complement } else { self };
        let is_space = |symbol| char::from_u32(symbol).is_some_and(char::is_whitespace);
        if shown.len() == WHITE_SPACE_COUNT && shown.symbols().all(is_space) {
            return if is_negated { r"\S" } else { r"\s" }.to_owned();
        }
        let member = |symbol| match unit.show(symbol) {
            special if matches!(&*special, "-" | "]" | "^" | "\\") => format!("\\{special}"),
            plain => plain,
        };
        let mut text = String::from(if is_negated { "[^" } else { "[" });
        for &SymbolRange { low, high } in shown.ranges() {
            if text.len() >= MAX_LEN {
                return text + "…]";
            }
            text += &match high - low {
                0 => member(low),
                1 => member(low) + &member(high),
                _ => member(low) + "-" + &member(high),
            };
        }
        text + "]"
    }
}

impl FromIterator<SymbolRange> for SymbolSet {
    fn from_iter<I: IntoIterator<Item = SymbolRange>>(ranges: I) -> Self {
        let mut all = Vec::new();
        for range in ranges {
            all.push(range);
        }
        Self::joining(all)
    }
}

impl SymbolSet {
    /// It is not generic, so that its sort is compiled only once.
    fn joining(mut ranges: Vec<SymbolRange>) -> Self {
        ranges.sort_unstable_by_key(|range| range.low);
        ranges.dedup_by(|next, kept| {
            let touches = next.low <= kept.high + 1;
            if touches {
                kept.high = kept.high.max(next.high);
            }
            touches
        });
        Self { ranges }
    }
}

impl FromIterator<u32> for SymbolSet {
    fn from_iter<I: IntoIterator<Item = u32>>(symbols: I) -> Self {
        symbols.into_iter().map(|symbol| SymbolRange { low: symbol, high: symbol }).collect()
    }
}
