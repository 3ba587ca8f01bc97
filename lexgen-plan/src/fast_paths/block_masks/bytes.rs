//! Sets of bytes, as bits.

use crate::support::symbols::SymbolSet;

/// A set of ASCII bytes, and all others or none.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Bytes {
    pub ascii: u128,
    pub rest: bool,
}

impl Bytes {
    pub const ALL: Self = Self { ascii: u128::MAX, rest: true };

    pub fn of(class: &SymbolSet) -> Self {
        let ascii =
            class.symbols().map_while(|symbol| u8::try_from(symbol).ok().filter(u8::is_ascii));
        Self { ascii: set_of(ascii), rest: !class.is_ascii() }
    }

    pub fn union(self, other: Self) -> Self {
        Self { ascii: self.ascii | other.ascii, rest: self.rest | other.rest }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self { ascii: self.ascii & other.ascii, rest: self.rest & other.rest }
    }

    pub fn has(self, byte: u8) -> bool {
        if byte.is_ascii() { self.ascii >> byte & 1 != 0 } else { self.rest }
    }

    pub fn members(self) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(move |&byte| self.has(byte))
    }
}

pub fn members(set: u128) -> impl Iterator<Item = u8> {
    (0..128).filter(move |byte| set >> byte & 1 != 0)
}

pub fn set_of(bytes: impl Iterator<Item = u8>) -> u128 {
    bytes.fold(0, |set, byte| set | 1 << byte)
}
