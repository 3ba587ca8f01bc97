//! The part of a stack that is not inline.

first_of! {
    all(feature = "alloc", target_has_atomic = "ptr") => {
        use alloc::sync::Arc;

        /// A list whose clones share their layers.
        #[derive(Clone)]
        pub(super) struct Layers<T>(Option<Arc<Layer<T>>>);

        struct Layer<T> {
            items: T,
            below: Layers<T>,
        }

        impl<T: Copy> Layers<T> {
            pub const fn new() -> Self {
                Self(None)
            }

            #[inline(always)]
            pub fn has_heap(&self) -> bool {
                self.0.is_some()
            }

            pub fn push(&mut self, items: T) -> Option<()> {
                self.0 = Some(Arc::new(Layer { items, below: Self(self.0.take()) }));
                Some(())
            }

            #[cold]
            pub fn pop(&mut self) -> Option<T> {
                let layer = self.0.take()?;
                *self = layer.below.clone();
                Some(layer.items)
            }

            pub fn iter(&self) -> impl Iterator<Item = &T> {
                let layers = core::iter::successors(self.0.as_deref(), |layer| layer.below.0.as_deref());
                layers.map(|layer| &layer.items)
            }
        }

        // In a loop, since the stack's use must stay constant.
        impl<T> Drop for Layer<T> {
            fn drop(&mut self) {
                while let Some(mut layer) = self.below.0.take().and_then(Arc::into_inner) {
                    self.below.0 = layer.below.0.take();
                }
            }
        }
    }
    all() => {
        /// Without atomics nothing can be shared, and without `alloc` there is no room.
        #[derive(Clone)]
        pub(super) struct Layers<T> {
            #[cfg(feature = "alloc")]
            all: alloc::vec::Vec<T>,
            #[cfg(not(feature = "alloc"))]
            all: [T; 0],
        }

        impl<T> Layers<T> {
            pub fn new() -> Self {
                Self { all: Default::default() }
            }

            pub fn has_heap(&self) -> bool {
                cfg!(feature = "alloc")
            }

            pub fn push(&mut self, _items: T) -> Option<()> {
                #[cfg(feature = "alloc")]
                self.all.push(_items);
                cfg!(feature = "alloc").then_some(())
            }

            pub fn pop(&mut self) -> Option<T> {
                #[cfg(feature = "alloc")]
                return self.all.pop();
                #[cfg(not(feature = "alloc"))]
                None
            }

            pub fn iter(&self) -> impl Iterator<Item = &T> {
                self.all.iter().rev()
            }
        }
    }
}
