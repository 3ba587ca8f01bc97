/// A large class of characters, such as `\p{XID_Continue}`. Byte strings keep it quick to compile.
pub struct CharSet {
    /// For each run of 256 characters below U+10000, the number of its page.
    pub index: &'static [u8; 256],
    /// 32 bytes of bits for each page.
    pub pages: &'static [u8],
    /// From U+10000 on, the characters at which membership flips: three bytes each, big-endian.
    pub flips: &'static [u8],
}

impl CharSet {
    #[inline]
    pub fn contains(&self, c: u32) -> bool {
        match self.index.get(c as usize >> 8) {
            Some(&page) => {
                let bits = self.pages.get(usize::from(page) * 32 + (c as usize & 0xFF) / 8);
                bits.is_some_and(|bits| bits >> (c % 8) & 1 != 0)
            }
            None => self.contains_astral(c),
        }
    }

    fn contains_astral(&self, c: u32) -> bool {
        let [_, key @ ..] = c.to_be_bytes();
        self.flips.as_chunks::<3>().0.partition_point(|flip| *flip <= key) % 2 == 1
    }
}
