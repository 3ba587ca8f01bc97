use core::hash::{Hash, Hasher};

use super::small_vec::SmallVec;

/// A stack whose first `N` items need no allocation.
#[derive(Clone, Default)]
pub(crate) struct Stack<T: Copy + Default, const N: usize> {
    items: SmallVec<T, N>,
    len: usize,
}

impl<T: Copy + Default, const N: usize> Stack<T, N> {
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// `None` if there are `limit` items already, or there is no room.
    #[inline]
    pub fn push(&mut self, item: T, limit: usize) -> Option<()> {
        if self.len >= limit {
            return None;
        }
        *self.items.get_mut(self.len)? = item;
        self.len += 1;
        Some(())
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        Some(self.items.take_last(self.len))
    }

    #[inline]
    pub fn last(&self) -> Option<T> {
        Some(self.items.get(self.len.checked_sub(1)?))
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = T> {
        (0..self.len).map(|index| self.items.get(index))
    }
}

impl<T: Copy + Default + PartialEq, const N: usize> PartialEq for Stack<T, N> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<T: Copy + Default + Eq, const N: usize> Eq for Stack<T, N> {}

impl<T: Copy + Default + Hash, const N: usize> Hash for Stack<T, N> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.len.hash(hasher);
        self.iter().for_each(|item| item.hash(hasher));
    }
}

impl<T: Copy + Default + core::fmt::Debug, const N: usize> core::fmt::Debug for Stack<T, N> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
