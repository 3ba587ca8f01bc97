//! Calls what re2c and flex wrote.

use std::ffi::CStr;

use crate::{Lexeme, Sink};

/// From the start of an error to its end.
pub struct ErrorEnd<'a>(pub &'a dyn Fn(usize) -> usize);

pub(crate) type Put = extern "C" fn(&mut Vec<Lexeme>, u64, usize, usize);
pub(crate) type FindEnd = extern "C" fn(&ErrorEnd<'_>, usize) -> usize;
type Scan =
    unsafe extern "C" fn(*const u8, usize, FindEnd, &ErrorEnd<'_>, Put, &mut Vec<Lexeme>) -> u64;

pub struct Scanner {
    pub generator: &'static str,
    pub grammar: &'static str,
    pub(crate) sum: Scan,
    pub(crate) collect: Scan,
}

#[allow(unused_macros, reason = "re2c and flex may not be installed")]
macro_rules! foreign {
    ($function:ident) => {{
        #[allow(improper_ctypes, reason = "C only hands these pointers back")]
        unsafe extern "C" {
            fn $function(
                text: *const u8,
                len: usize,
                find_end: scanner::FindEnd,
                error_end: &scanner::ErrorEnd<'_>,
                put: scanner::Put,
                lexemes: &mut Vec<Lexeme>,
            ) -> u64;
        }
        $function
    }};
}

impl Scanner {
    pub fn checksum(&self, text: &CStr, error_end: &ErrorEnd<'_>) -> u64 {
        run(self.sum, text, error_end, &mut Vec::new())
    }

    pub fn collect(&self, text: &CStr, error_end: &ErrorEnd<'_>) -> Vec<Lexeme> {
        let mut lexemes = Vec::new();
        run(self.collect, text, error_end, &mut lexemes);
        lexemes
    }
}

fn run(scan: Scan, text: &CStr, error_end: &ErrorEnd<'_>, lexemes: &mut Vec<Lexeme>) -> u64 {
    extern "C" fn find_end(error_end: &ErrorEnd<'_>, start: usize) -> usize {
        error_end.0(start)
    }
    extern "C" fn put(lexemes: &mut Vec<Lexeme>, code: u64, start: usize, end: usize) {
        lexemes.put(code, start..end);
    }
    let len = text.count_bytes();
    let within_text = |start| error_end.0(start).min(len);
    // SAFETY: no rule reads past a NUL, the text ends in one, and no error ends beyond it.
    unsafe { scan(text.as_ptr().cast(), len, find_end, &ErrorEnd(&within_text), put, lexemes) }
}
