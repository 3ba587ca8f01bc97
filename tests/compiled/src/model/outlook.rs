//! What the oracle says of the next token, and what a subject that sees less may say instead.

use lexgen::stream::StreamError;
use lexgen_testkit::{Lexeme, Limits, Oracle, Place, Step};

/// The next token, and what it takes to find it.
pub(super) struct Outlook {
    pub lexeme: Option<Lexeme>,
    pub place: Place,
    pub horizon: usize,
    /// The most bytes that one attempt on the way looks at or takes.
    sight: usize,
}

impl Outlook {
    pub fn from(oracle: &Oracle, text: &[u8], place: &Place) -> Self {
        let mut outlook = Self { lexeme: None, place: place.clone(), horizon: 0, sight: 0 };
        loop {
            let (start, step) = (outlook.place.pos, oracle.step(text, &mut outlook.place));
            let reach = outlook.place.horizon.max(outlook.place.pos);
            outlook.horizon = outlook.horizon.max(reach);
            outlook.sight = outlook.sight.max(reach.max(outlook.place.pos + 1) - start);
            match step {
                Step::Skip => {}
                Step::Token(lexeme) => return Self { lexeme: Some(lexeme), ..outlook },
                Step::End => return outlook,
            }
        }
    }

    /// Whether a feed may stop with `error` in place of the token.
    pub fn excuses(&self, error: &StreamError, limits: Limits, oracle: &Oracle) -> bool {
        match error {
            StreamError::TokenTooLong { .. } => {
                limits.max_token.is_some_and(|max| self.sight > max + 1)
            }
            StreamError::ReadAhead { .. } => limits.read_ahead <= 4 && oracle.spec.bumps(),
            _ => false,
        }
    }
}
