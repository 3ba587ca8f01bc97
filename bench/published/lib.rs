// The root of a crate of published lexers. Each module beside this file holds one, fetched when the
// benchmark runs, with stand-ins for what it imports from the rest of its crate.

use std::fmt::Debug;
use std::ops::Range;

pub trait Sink {
    fn put(&mut self, token: &impl Debug, span: Range<usize>);
}

/// What is timed: each token must be made, and its span is summed.
impl Sink for u64 {
    #[inline(always)]
    fn put(&mut self, token: &impl Debug, span: Range<usize>) {
        std::hint::black_box(token);
        *self = self.wrapping_add((span.start ^ span.end << 1) as u64);
    }
}

impl Sink for Vec<String> {
    fn put(&mut self, token: &impl Debug, span: Range<usize>) {
        self.push(format!("{token:?} at {span:?}"));
    }
}

/// A parser gets its tokens from another function.
#[inline(never)]
fn advance<I: Iterator>(tokens: &mut I) -> Option<I::Item> {
    tokens.next()
}

pub struct Published {
    pub checksum: fn(&str) -> u64,
    pub collect: fn(&str) -> Vec<String>,
}

macro_rules! published {
    ($($name:ident)*) => {
        $(mod $name;)*

        pub static LEXERS: &[Published] = &[$(Published {
            checksum: |text| { let mut sum = 0; $name::drive(text, &mut sum); sum },
            collect: |text| { let mut all = Vec::new(); $name::drive(text, &mut all); all },
        }),*];
    };
}
