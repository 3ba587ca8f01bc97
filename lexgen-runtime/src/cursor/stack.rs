use core::hash::{Hash, Hasher};

use super::layers::Layers;

/// A stack whose first `N` items need no allocation, and whose clone costs the same at any depth.
#[derive(Clone)]
pub(crate) struct Stack<T, const N: usize> {
    /// The newest items. There are some unless the stack is empty.
    top: [T; N],
    top_len: u8,
    len: u16,
    /// Half of each layer is used, so that a push and a pop in turn do not move any.
    below: Layers<[T; N]>,
}

impl<T: Copy + Default, const N: usize> Default for Stack<T, N> {
    #[inline]
    fn default() -> Self {
        Self { top: [T::default(); N], top_len: 0, len: 0, below: Layers::new() }
    }
}

impl<T: Copy, const N: usize> Stack<T, N> {
    #[inline]
    pub fn len(&self) -> usize {
        self.len.into()
    }

    #[inline(always)]
    pub fn has_heap(&self) -> bool {
        self.below.has_heap()
    }

    /// `None` if there are `limit` items already, or there is no room.
    #[inline]
    pub fn push(&mut self, item: T, limit: usize) -> Option<()> {
        if self.len() >= limit {
            return None;
        }
        if usize::from(self.top_len) >= N {
            self.spill()?;
        }
        self.top[usize::from(self.top_len) % N] = item;
        (self.top_len, self.len) = (self.top_len + 1, self.len + 1);
        Some(())
    }

    #[cold]
    fn spill(&mut self) -> Option<()> {
        self.below.push(self.top)?;
        self.top.copy_within(N / 2.., 0);
        self.top_len = (N / 2) as u8;
        Some(())
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        let item = self.last()?;
        (self.top_len, self.len) = (self.top_len - 1, self.len - 1);
        if self.top_len == 0 && self.len > 0 {
            (self.top, self.top_len) = (self.below.pop()?, (N / 2) as u8);
        }
        Some(item)
    }

    #[inline]
    pub fn last(&self) -> Option<T> {
        self.top.get(usize::from(self.top_len).wrapping_sub(1)).copied()
    }

    /// The newest first.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        let below = self.below.iter().flat_map(|layer| layer[..N / 2].iter().rev());
        self.top[..self.top_len.into()].iter().rev().chain(below)
    }
}

impl<T: Copy + PartialEq, const N: usize> PartialEq for Stack<T, N> {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.iter().eq(other.iter())
    }
}

impl<T: Copy + Eq, const N: usize> Eq for Stack<T, N> {}

impl<T: Copy + Hash, const N: usize> Hash for Stack<T, N> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.len.hash(hasher);
        self.iter().for_each(|item| item.hash(hasher));
    }
}
