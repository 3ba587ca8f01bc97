//! The input of a lexer.

use core::fmt::Debug;
use core::ops::{Deref, Range};

use crate::hint::cold;

/// What a lexer reads: `str`, `[u8]`, or anything that dereferences to one of them.
///
/// No implementation can make a lexer unsound, since every access is checked.
///
/// ```
/// use lexgen::Source;
///
/// assert_eq!(Source::slice("naïve", 2..4), Some("ï"));
/// assert_eq!("naïve".find_boundary(3), 4);
/// assert_eq!("naïve".read(0), Some(b"na"));
/// ```
// An `is_empty` would be ambiguous with the methods of that name on users' own traits.
#[allow(clippy::len_without_is_empty)]
pub trait Source {
    /// A borrowed part of the source.
    type Slice<'a>: PartialEq + Eq + Debug
    where
        Self: 'a;

    /// The length in bytes.
    fn len(&self) -> usize;

    /// The byte or array of bytes at `offset`, if the source is long enough.
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C>;

    /// The part in `range`, if both ends are boundaries.
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// The part in `range`. The lexer itself never calls this.
    ///
    /// # Safety
    ///
    /// Both ends of `range` must be boundaries, in order.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[allow(unsafe_code, reason = "only the signature is unsafe; the body checks")]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_> {
        self.slice(range).expect("the range lies on boundaries of the source")
    }

    /// The first boundary at or after `index`.
    fn find_boundary(&self, index: usize) -> usize {
        index
    }

    /// Whether a token may end at `index`: not past the end, and not inside a character.
    fn is_boundary(&self, index: usize) -> bool;

    /// The source up to the first boundary from `len` on, or more.
    #[doc(hidden)]
    fn __prefix(&self, _len: usize) -> &Self {
        self
    }

    /// All of it, if it is a type that the derive reads.
    #[doc(hidden)]
    fn __bytes(&self) -> &[u8] {
        &[]
    }

    /// As `slice`, for a range that seldom reaches the end.
    #[doc(hidden)]
    #[inline(always)]
    fn __inner_slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        self.slice(range)
    }
}

impl Source for str {
    type Slice<'a> = &'a str;

    #[inline]
    fn len(&self) -> usize {
        self.len()
    }

    #[inline]
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        self.as_bytes().read(offset)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&str> {
        self.get(range)
    }

    #[inline]
    fn find_boundary(&self, index: usize) -> usize {
        (index..self.len()).find(|&i| self.is_char_boundary(i)).unwrap_or(self.len())
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        self.is_char_boundary(index)
    }

    fn __prefix(&self, len: usize) -> &str {
        &self[..self.find_boundary(len)]
    }

    #[inline]
    fn __bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    // `get` jumps over its tests for the two ends of the text. After these, the optimiser drops all of them.
    #[inline(always)]
    fn __inner_slice(&self, Range { start, end }: Range<usize>) -> Option<&str> {
        let starts_character = |at: usize| self.as_bytes()[at] as i8 >= -0x40;
        if !is_debug!()
            && end < self.len()
            && start <= end
            && starts_character(start)
            && starts_character(end)
        {
            return Some(&self[start..end]);
        }
        cold();
        self.get(start..end)
    }
}

impl Source for [u8] {
    type Slice<'a> = &'a [u8];

    #[inline]
    fn len(&self) -> usize {
        self.len()
    }

    #[inline]
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        C::from_slice(self.get(offset..)?)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&[u8]> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        index <= self.len()
    }

    fn __prefix(&self, len: usize) -> &[u8] {
        &self[..len.min(self.len())]
    }

    #[inline]
    fn __bytes(&self) -> &[u8] {
        self
    }
}

impl<T: Deref<Target: Source>> Source for T {
    type Slice<'a>
        = <T::Target as Source>::Slice<'a>
    where
        T: 'a;

    fn len(&self) -> usize {
        T::Target::len(self)
    }

    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        T::Target::read(self, offset)
    }

    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        T::Target::slice(self, range)
    }

    fn find_boundary(&self, index: usize) -> usize {
        T::Target::find_boundary(self, index)
    }

    fn is_boundary(&self, index: usize) -> bool {
        T::Target::is_boundary(self, index)
    }
}

/// What [`Source::read`] can give: a `u8` or a `&[u8; N]`.
///
/// ```
/// use lexgen::Source;
///
/// assert_eq!("abc".read::<u8>(2), Some(b'c'));
/// assert_eq!("abc".read::<&[u8; 2]>(2), None);
/// ```
pub trait Chunk<'source>: Sized + Copy + PartialEq + Eq {
    /// The number of bytes.
    const SIZE: usize;

    /// The chunk at the start of `bytes`, if there are enough.
    fn from_slice(bytes: &'source [u8]) -> Option<Self>;
}

impl Chunk<'_> for u8 {
    const SIZE: usize = 1;

    #[inline]
    fn from_slice(bytes: &[u8]) -> Option<Self> {
        bytes.first().copied()
    }
}

impl<'source, const N: usize> Chunk<'source> for &'source [u8; N] {
    const SIZE: usize = N;

    #[inline]
    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        bytes.first_chunk()
    }
}

#[test]
fn an_inner_slice_is_the_same_as_any() {
    let text = "aé€\u{1F600}\x7F\u{80}¿z";
    for start in 0..text.len() + 2 {
        for end in 0..text.len() + 2 {
            assert_eq!(text.__inner_slice(start..end), text.get(start..end), "{start}..{end}");
        }
    }
}
