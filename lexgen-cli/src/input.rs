//! Reads the text to lex, in the encodings that editors save.

use std::ffi::OsStr;
use std::io::{self, Read};
use std::path::Path;

use lexgen_core::support::symbols::Unit;

use crate::failure::{Failure, Result};

const REMEDY: &str = "convert it to UTF-8";

/// A file, or standard input. For a `str` lexer the result is UTF-8 without a byte-order mark.
pub fn read(path: Option<&OsStr>, unit: Unit) -> Result<Vec<u8>> {
    let (name, bytes) = match path.filter(|path| *path != "-").map(Path::new) {
        Some(path) => (format!("`{}`", path.display()), std::fs::read(path)),
        None => {
            let mut bytes = Vec::new();
            ("standard input".to_owned(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
        }
    };
    let bytes = bytes.map_err(|error| Failure::unusable(format!("cannot read {name}: {error}")))?;
    match unit {
        Unit::Byte => Ok(bytes),
        Unit::Char => decode(&bytes)
            .map(String::into_bytes)
            .map_err(|cause| Failure::unusable(format!("{name} {cause}"))),
    }
}

/// An error completes a sentence that starts with the input's name.
fn decode(bytes: &[u8]) -> Result<String, String> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err(format!("is UTF-32; {REMEDY}")),
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        [0x1F, 0x8B, ..] | [b'P', b'K', 3, 4, ..] => {
            Err("is compressed; unpack it first".to_owned())
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] => from_utf8(rest),
        _ if looks_wide(bytes) => {
            Err(format!("looks like UTF-16 or UTF-32 without a byte-order mark; {REMEDY}"))
        }
        _ => from_utf8(bytes),
    }
}

/// ASCII in a wide encoding is valid UTF-8, but nearly every other byte is NUL.
fn looks_wide(bytes: &[u8]) -> bool {
    let pairs = bytes[..bytes.len().min(512)].as_chunks::<2>().0;
    let is_mostly_nul =
        |half: usize| pairs.iter().filter(|pair| pair[half] == 0).count() * 4 > pairs.len() * 3;
    pairs.len() >= 2
        && bytes.len().is_multiple_of(2)
        && bytes.iter().any(|&byte| byte != 0)
        && (is_mostly_nul(0) || is_mostly_nul(1))
}

fn from_utf8(bytes: &[u8]) -> Result<String, String> {
    str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let (at, byte) = (Locator::new(bytes).locate(error.valid_up_to()), bytes[error.valid_up_to()]);
        format!("is not UTF-8: it has the byte 0x{byte:02X} at {at}; if it is Latin-1 or another legacy encoding, {REMEDY}")
    })
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, []) = bytes.as_chunks() else {
        return Err("starts as UTF-16, but ends in half a code unit".to_owned());
    };
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>();
    text.map_err(|error| {
        format!(
            "starts as UTF-16, but has the unpaired surrogate 0x{:04X}",
            error.unpaired_surrogate()
        )
    })
}

/// Counts lines and columns with the runtime's own code, so that they agree with a program's.
pub struct Locator<'s>(lexgen::Lexer<'s, NoToken>);

struct NoToken;

impl<'s> lexgen::Lex<'s> for NoToken {
    type Extras = ();
    type Source = [u8];
    type Error = ();

    fn lex(_: &mut lexgen::Lexer<'s, Self>) -> Option<Result<Self, ()>> {
        None
    }
}

impl<'s> Locator<'s> {
    pub fn new(text: &'s [u8]) -> Self {
        Self(lexgen::Lexer::new(text))
    }

    pub fn locate(&mut self, offset: usize) -> lexgen::Location {
        self.0.location_at(offset).expect("the offset lies in the text")
    }
}
