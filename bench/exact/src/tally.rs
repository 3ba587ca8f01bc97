//! What each loop adds up, so that no work can be optimised away.

use std::ops::Range;

#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub tokens: u64,
    pub errors: u64,
    /// Each lexer numbers its kinds in its own way.
    pub kinds: u64,
    /// The spans, or JSON's values.
    pub content: u64,
}

impl Tally {
    #[inline(always)]
    pub fn token(&mut self, kind: u64, span: Range<usize>) {
        self.kinds += kind;
        self.value((span.start + span.end) as u64);
    }

    #[inline(always)]
    pub fn value(&mut self, bits: u64) {
        self.tokens += 1;
        self.content = self.content.wrapping_add(bits);
    }
}

/// The loop over an enum of lexgen or of logos, as a function of the text.
macro_rules! tally_of {
    ($token:ty) => {
        |text: &str| {
            let (mut lexer, mut tally) = (<$token>::lexer(text), $crate::tally::Tally::default());
            while let Some(token) = lexer.next() {
                match token {
                    Ok(token) => tally.token(token as u64, lexer.span()),
                    Err(()) => tally.errors += 1,
                }
            }
            tally
        }
    };
}

pub(crate) use tally_of;
