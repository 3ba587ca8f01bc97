//! The text before a place, as far as an anchor can see it.

pub(crate) const BOM: &[u8; 3] = b"\xEF\xBB\xBF";

/// The last bytes before a place: enough for one character.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Behind {
    bytes: [u8; 4],
    len: u8,
    /// With no bytes: a byte-order mark has been skipped, so another is not.
    is_past_mark: bool,
}

impl Behind {
    pub const PAST_MARK: Self = Self { bytes: [0; 4], len: 0, is_past_mark: true };

    /// What lies behind once `text` has followed.
    pub fn then(mut self, text: &[u8]) -> Self {
        for &byte in &text[text.len().saturating_sub(4)..] {
            let [_, a, b, c] = self.bytes;
            self = Self { bytes: [a, b, c, byte], len: 4.min(self.len + 1), is_past_mark: false };
        }
        self
    }

    pub fn is_very_start(self) -> bool {
        self == Self::default()
    }

    pub fn last(self) -> Option<u8> {
        (self.len > 0).then_some(self.bytes[3])
    }

    /// From the last byte that can start a character.
    pub fn last_character(&self) -> &[u8] {
        let bytes = &self.bytes[4 - usize::from(self.len)..];
        &bytes[bytes.iter().rposition(|byte| byte & 0xC0 != 0x80).unwrap_or(0)..]
    }

    /// One value for all that no anchor can tell apart. Only generated code knows the classes of
    /// the characters outside ASCII.
    pub fn simplified(self) -> Self {
        let start = Self::default();
        match self.last() {
            Some(b'\n' | b'\r' | 0x80..) => start.then(self.last_character()),
            None => self,
            Some(byte) => start.then(if is_ascii_word(byte) { b"a" } else { b" " }),
        }
    }
}

pub(crate) fn is_ascii_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
