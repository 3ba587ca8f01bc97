/// An endless array of defaults. The first `N` items are inline; without `alloc` there are no others.
#[derive(Clone)]
pub(crate) struct SmallVec<T, const N: usize> {
    inline: [T; N],
    #[cfg(feature = "alloc")]
    #[allow(clippy::box_collection, reason = "one word keeps a lexer small")]
    spilled: Option<alloc::boxed::Box<alloc::vec::Vec<T>>>,
}

impl<T: Copy + Default, const N: usize> Default for SmallVec<T, N> {
    #[inline]
    fn default() -> Self {
        Self {
            inline: [T::default(); N],
            #[cfg(feature = "alloc")]
            spilled: None,
        }
    }
}

impl<T: Copy + Default, const N: usize> SmallVec<T, N> {
    #[inline]
    pub fn get(&self, index: usize) -> T {
        #[cfg(feature = "alloc")]
        if let Some(spilled) = self.spilled.as_ref().filter(|_| index >= N) {
            return spilled.get(index - N).copied().unwrap_or_default();
        }
        self.inline.get(index).copied().unwrap_or_default()
    }

    /// `None` if there is no room.
    #[inline]
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        #[cfg(feature = "alloc")]
        if index >= N {
            return Some(self.spill(index - N));
        }
        self.inline.get_mut(index)
    }

    #[cfg(feature = "alloc")]
    #[cold]
    fn spill(&mut self, index: usize) -> &mut T {
        let spilled = self.spilled.get_or_insert_default();
        spilled.resize(spilled.len().max(index + 1), T::default());
        &mut spilled[index]
    }

    /// The item at `index`, after which none is needed any more. A clone then has less to copy.
    #[inline]
    pub fn take_last(&mut self, index: usize) -> T {
        let item = self.get(index);
        #[cfg(feature = "alloc")]
        match &mut self.spilled {
            Some(spilled) if index >= N => spilled.truncate(index - N),
            spilled => *spilled = None,
        }
        item
    }
}
