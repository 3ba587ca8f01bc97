//! The start of an error's text, with what is invisible in it named.

use core::fmt::{self, Write};

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Excerpt {
    bytes: [u8; Self::CAPACITY],
    pub len: u8,
}

impl Excerpt {
    const CAPACITY: usize = 31;

    pub fn new(text: &[u8]) -> Self {
        let mut len = text.len().min(Self::CAPACITY);
        while len > Self::CAPACITY - 3 && text.get(len).is_some_and(|byte| byte & 0xC0 == 0x80) {
            len -= 1;
        }
        let mut bytes = [0; Self::CAPACITY];
        bytes[..len].copy_from_slice(&text[..len]);
        Self { bytes, len: len as u8 }
    }
}

impl fmt::Debug for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for chunk in self.bytes[..self.len.into()].utf8_chunks() {
            chunk.valid().chars().try_for_each(|c| write_visibly(f, c))?;
            chunk.invalid().iter().try_for_each(|byte| write!(f, "<byte 0x{byte:02X}>"))?;
        }
        Ok(())
    }
}

fn write_visibly(f: &mut fmt::Formatter<'_>, c: char) -> fmt::Result {
    let name = match c {
        '\0' => "null",
        '\t' => "tab",
        '\n' => "line feed",
        '\x0C' => "form feed",
        '\r' => "carriage return",
        '\x1B' => "escape",
        '\u{A0}' => "no-break space",
        '\u{AD}' => "soft hyphen",
        '\u{200B}' => "zero-width space",
        '\u{200C}' => "zero-width non-joiner",
        '\u{200D}' => "zero-width joiner",
        '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
            "text direction control"
        }
        '\u{2028}' => "line separator",
        '\u{2029}' => "paragraph separator",
        '\u{FEFF}' => "byte-order mark",
        ' '..='~' => return f.write_char(c),
        _ if c.is_control() => "control character",
        _ if c.is_whitespace() => "space",
        // `escape_debug` leaves alone exactly what prints on its own.
        _ if c.escape_debug().len() == 1 => return f.write_char(c),
        _ => return write!(f, "<U+{:04X}>", u32::from(c)),
    };
    write!(f, "<U+{:04X} {name}>", u32::from(c))
}
