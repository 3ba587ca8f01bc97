//! When to try an unfinished token again.
//!
//! An attempt cannot be resumed, so each try reads the token from its start. A short token is tried
//! whenever more has come. For a long one, tries are paid for by the bytes that came, which keeps the
//! total linear. Half of that is held back for the moments at which the token has probably ended, so
//! that a peer that waits for an answer gets one.

/// An unfinished token up to this long is tried whenever more has come.
const SHORT_TOKEN: usize = 1024;
/// Each byte pays for trying this many again, from each of the two accounts.
const CREDIT_PER_BYTE: usize = 8;

#[derive(Clone)]
pub(super) struct Retry {
    credit: usize,
    reserve: usize,
    /// The token has probably ended.
    is_urgent: bool,
    /// A bit for the hash of each pair of bytes in the token. What closes a string or a comment is
    /// mostly a pair that has not occurred in it.
    pairs: [u64; 64],
    /// The part of the stream that `pairs` covers.
    noted: core::ops::Range<usize>,
}

impl Retry {
    pub const NEW: Self =
        Self { credit: 0, reserve: 0, is_urgent: false, pairs: [0; 64], noted: 0..0 };

    pub fn earn(&mut self, bytes: usize) {
        let earned = bytes.saturating_mul(CREDIT_PER_BYTE);
        self.credit = self.credit.saturating_add(earned);
        self.reserve = self.reserve.saturating_add(earned);
    }

    #[cfg(feature = "std")]
    pub fn hurry(&mut self) {
        self.is_urgent = true;
    }

    /// Whether to try the token at `offset`, of which the last try has `seen` less than is `pending`.
    pub fn is_due(&mut self, offset: usize, pending: &[u8], seen: usize) -> bool {
        if seen <= SHORT_TOKEN {
            return true;
        }
        self.note_pairs(offset, pending, seen);
        // A caller that keeps asking gets the token in the end.
        self.credit = self.credit.saturating_add(SHORT_TOKEN);
        let account = match self.credit < pending.len() && self.is_urgent {
            true => &mut self.reserve,
            false => &mut self.credit,
        };
        let Some(left) = account.checked_sub(pending.len()) else { return false };
        (*account, self.is_urgent) = (left, false);
        true
    }

    fn note_pairs(&mut self, offset: usize, pending: &[u8], seen: usize) {
        if self.noted.start != offset || self.noted.is_empty() {
            (self.pairs, self.noted) = ([0; 64], offset..offset + 1);
        }
        for at in self.noted.len()..pending.len() {
            let pair = u32::from(pending[at - 1]) << 8 | u32::from(pending[at]);
            let hash = pair.wrapping_mul(0x9E37_79B1) >> 20;
            let (word, bit) = (&mut self.pairs[hash as usize / 64], 1 << (hash % 64));
            self.is_urgent |= at >= seen && *word & bit == 0;
            *word |= bit;
        }
        self.noted.end = offset + pending.len();
    }
}
