//! `collect` and `extend`, as plain loops.
//!
//! Those of the standard library compile a dozen functions for each type of iterator, and every user of the derive
//! would wait for them. These compile only the iterator's `next`.

use proc_macro2::{TokenStream, TokenTree};
use quote::TokenStreamExt;

pub trait Collection<T>: Default {
    fn add(&mut self, item: T);

    fn add_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.add(item);
        }
    }

    fn of(items: impl IntoIterator<Item = T>) -> Self {
        let mut all = Self::default();
        for item in items {
            all.add(item);
        }
        all
    }
}

pub trait Gather: Iterator + Sized {
    #[inline(always)]
    fn gather<C: Collection<Self::Item>>(self) -> C {
        C::of(self)
    }

    /// `None` at the first item that is.
    fn gather_some<T, C: Collection<T>>(self) -> Option<C>
    where
        Self: Iterator<Item = Option<T>>,
    {
        let mut all = C::default();
        for item in self {
            all.add(item?);
        }
        Some(all)
    }
}

impl<I: Iterator> Gather for I {}

impl<T> Collection<T> for Vec<T> {
    fn add(&mut self, item: T) {
        self.push(item);
    }
}

impl Collection<char> for String {
    fn add(&mut self, item: char) {
        self.push(item);
    }
}

impl Collection<String> for String {
    fn add(&mut self, item: String) {
        self.push_str(&item);
    }
}

impl Collection<TokenStream> for TokenStream {
    fn add(&mut self, item: TokenStream) {
        self.extend([item]);
    }
}

impl Collection<TokenTree> for TokenStream {
    fn add(&mut self, item: TokenTree) {
        self.append(item);
    }
}
