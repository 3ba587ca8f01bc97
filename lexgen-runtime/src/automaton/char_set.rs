/// The characters below this have a bit each.
const PLANE: u32 = 0x1_0000;

/// A large class of characters, such as `\p{XID_Continue}`. It has `HIGH` ranges from U+10000 on.
pub struct CharSet<const HIGH: usize> {
    low: [u64; (PLANE / 64) as usize],
    high: [[u32; 2]; HIGH],
}

impl<const HIGH: usize> CharSet<HIGH> {
    /// Each line has hexadecimal characters and ranges, each followed by a space: `AA B5 C0-D6 `.
    /// They are in order, and none crosses U+10000. rustc reads text far sooner than expressions.
    pub const fn new(lines: &[&[u8]]) -> Self {
        let (mut low, mut high, mut count) = ([0; (PLANE / 64) as usize], [[0; 2]; HIGH], 0);
        let (mut first, mut last) = (u32::MAX, 0);
        each!(line in 0, lines.len(), {
            let mut rest = lines[line];
            while let [byte, after @ ..] = rest {
                match *byte {
                    b'A'.. => last = last << 4 | (*byte - b'A' + 10) as u32,
                    b'0'.. => last = last << 4 | (*byte & 15) as u32,
                    b'-' => (first, last) = (last, 0),
                    _ => {
                        first = if first < last { first } else { last };
                        if first >= PLANE {
                            high[count] = [first, last];
                            count += 1;
                        } else {
                            each!(word in first / 64, last / 64 + 1, {
                                let from = if word == first / 64 { first % 64 } else { 0 };
                                let to = if word == last / 64 { last % 64 } else { 63 };
                                low[word as usize] |= u64::MAX << from & u64::MAX >> (63 - to);
                            });
                        }
                        (first, last) = (u32::MAX, 0);
                    }
                }
                rest = after;
            }
        });
        Self { low, high }
    }

    #[inline]
    pub fn has(&self, c: u32) -> bool {
        match self.low.get((c / 64) as usize) {
            Some(word) => word >> (c % 64) & 1 != 0,
            None => is_in(&self.high, c),
        }
    }
}

fn is_in(ranges: &[[u32; 2]], c: u32) -> bool {
    ranges.get(ranges.partition_point(|[_, last]| *last < c)).is_some_and(|[first, _]| *first <= c)
}
