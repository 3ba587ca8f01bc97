//! Lone bytes: the tokens of one byte, by a table. It also tells a skipped blank.

use super::input::Kind;
use crate::cursor::Cursor;
use crate::hint::cold;

pub struct LoneBytes<K> {
    /// `STOP` for a blank, and `UNDECIDED` for a byte that is neither.
    kinds: [K; 256],
    has_blanks: bool,
}

impl<K: Kind> LoneBytes<K> {
    /// Each set is written as for `ByteSet::new`.
    pub const fn new(blanks: &[u8], tokens: &[(&[u8], K)]) -> Self {
        let mut kinds = [K::UNDECIDED; 256];
        each!(index in 0, tokens.len() + 1, {
            let (set, kind) = if index < tokens.len() { tokens[index] } else { (blanks, K::STOP) };
            each_range!(low, high in set, {
                each!(byte in low, high + 1, { kinds[byte] = kind; });
            });
        });
        Self { kinds, has_blanks: !blanks.is_empty() }
    }

    /// The kind of the byte at `pos`. If that is a blank, it first moves `pos` past it.
    #[inline(always)]
    pub(crate) fn read(&self, bytes: &[u8], pos: &mut usize, cursor: &Cursor) -> K {
        count!(steps, 1);
        let Some(&byte) = bytes.get(*pos) else { return K::UNDECIDED };
        let kind = self.kinds[usize::from(byte)];
        if !self.has_blanks || kind.index() != K::STOP.index() {
            return kind;
        }
        // Blanks at the end of partial input are the states' to decide.
        if *pos + 1 >= bytes.len() || cursor.is_partial() {
            cold();
            return kind;
        }
        *pos += 1;
        self.kinds[usize::from(bytes[*pos])]
    }
}
