/// An array of zeros that holds its first `N` items in place. The others go to the heap, and
/// without `alloc` cannot be set.
#[derive(Clone)]
pub(crate) struct SmallVec<T, const N: usize> {
    // `None` until the first write, so that a lexer that never needs it does not clear it.
    inline: Option<[T; N]>,
    #[cfg(feature = "alloc")]
    spilled: alloc::vec::Vec<T>,
}

impl<T, const N: usize> Default for SmallVec<T, N> {
    #[inline]
    fn default() -> Self {
        Self {
            inline: None,
            #[cfg(feature = "alloc")]
            spilled: alloc::vec::Vec::new(),
        }
    }
}

impl<T: Copy + Default, const N: usize> SmallVec<T, N> {
    #[inline]
    pub fn get(&self, index: usize) -> T {
        #[cfg(feature = "alloc")]
        if index >= N {
            return self.spilled.get(index - N).copied().unwrap_or_default();
        }
        self.inline.as_ref().and_then(|items| items.get(index).copied()).unwrap_or_default()
    }

    #[inline]
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        #[cfg(feature = "alloc")]
        if index >= N {
            if self.spilled.len() <= index - N {
                self.spilled.resize(index - N + 1, T::default());
            }
            return self.spilled.get_mut(index - N);
        }
        self.inline.get_or_insert_with(|| [T::default(); N]).get_mut(index)
    }

    /// Frees the heap part of all from `len` on, which keeps clones cheap.
    #[inline]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    pub fn shrink(&mut self, len: usize) {
        #[cfg(feature = "alloc")]
        self.spilled.truncate(len.saturating_sub(N));
    }
}
