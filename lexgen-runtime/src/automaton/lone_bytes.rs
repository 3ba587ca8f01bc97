//! Lone bytes: the tokens of one byte, by a table.

use super::input::Kind;

/// `UNDECIDED` for a byte that is no such token.
pub struct LoneBytes<K>([K; 256]);

impl<K: Kind> LoneBytes<K> {
    /// Each set is written as for `ByteSet::new`.
    pub const fn new(tokens: &[(&[u8], K)]) -> Self {
        let mut kinds = [K::UNDECIDED; 256];
        each!(index in 0, tokens.len(), {
            let (set, kind) = tokens[index];
            each_range!(low, high in set, {
                each!(byte in low, high + 1, { kinds[byte] = kind; });
            });
        });
        Self(kinds)
    }

    #[inline(always)]
    pub(crate) fn at(&self, bytes: &[u8], pos: usize) -> K {
        let Some(&byte) = bytes.get(pos) else { return K::UNDECIDED };
        let kind = self.0[usize::from(byte)];
        count!(steps, kind.index() != K::UNDECIDED.index());
        count!(lone_bytes, kind.index() != K::UNDECIDED.index());
        kind
    }
}
