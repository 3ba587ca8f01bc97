//! A cause as `Display` showed it when its error was made.
//!
//! Only the derive can tell whether a type has `Display`. If a `LexError<E>` kept the function, it would be
//! invariant in `E`, so it keeps the text.

use core::fmt::{self, Debug, Display, Write};

#[derive(Clone, Default)]
pub(super) struct Shown {
    #[cfg(feature = "alloc")]
    text: alloc::boxed::Box<str>,
    #[cfg(not(feature = "alloc"))]
    text: Clipped,
    /// Of the cause's `Debug` form, since the user may put another in its place. 0 if there is no text.
    fingerprint: u32,
}

impl Shown {
    pub fn new(cause: &dyn Debug, text: &dyn Display) -> Self {
        #[cfg(feature = "alloc")]
        let mut all = alloc::string::String::new();
        #[cfg(not(feature = "alloc"))]
        let mut all = Clipped::default();
        // A failure leaves the start of the text.
        let _ = write!(all, "{text}");
        #[cfg(feature = "alloc")]
        let all = all.into_boxed_str();
        Self { text: all, fingerprint: fingerprint(cause) }
    }

    pub fn write(&self, cause: &dyn Debug, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.fingerprint == fingerprint(cause) {
            write!(f, "{}", self.text)
        } else {
            write!(f, "{cause:?}")
        }
    }
}

/// It is no part of what an error is.
impl PartialEq for Shown {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Shown {}

/// FNV-1a, but never 0.
fn fingerprint(cause: &dyn Debug) -> u32 {
    struct Hash(u32);
    impl Write for Hash {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 = text
                .bytes()
                .fold(self.0, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
            Ok(())
        }
    }
    let mut hash = Hash(0x811C_9DC5);
    let _ = write!(hash, "{cause:?}");
    hash.0.max(1)
}

/// As many whole characters as fit.
#[cfg(any(test, not(feature = "alloc")))]
#[derive(Clone)]
struct Clipped {
    bytes: [u8; 64],
    len: u8,
    is_cut: bool,
}

#[cfg(any(test, not(feature = "alloc")))]
const _: () = {
    impl Default for Clipped {
        fn default() -> Self {
            Self { bytes: [0; 64], len: 0, is_cut: false }
        }
    }

    impl Write for Clipped {
        fn write_char(&mut self, c: char) -> fmt::Result {
            let room =
                self.bytes[self.len.into()..].get_mut(..c.len_utf8()).filter(|_| !self.is_cut);
            match room {
                Some(room) => self.len += c.encode_utf8(room).len() as u8,
                None => self.is_cut = true,
            }
            Ok(())
        }

        fn write_str(&mut self, text: &str) -> fmt::Result {
            text.chars().try_for_each(|c| self.write_char(c))
        }
    }

    impl Display for Clipped {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            let text = str::from_utf8(&self.bytes[..self.len.into()]).unwrap_or_default();
            write!(f, "{text}{}", if self.is_cut { "..." } else { "" })
        }
    }
};

#[test]
fn a_long_text_is_cut_between_characters() {
    use std::string::ToString;
    let mut text = Clipped::default();
    write!(text, "a{}", "é".repeat(31)).unwrap();
    assert!(text.to_string().ends_with('é'));
    write!(text, "éb").unwrap();
    assert_eq!(text.to_string(), std::format!("a{}...", "é".repeat(31)));
}
