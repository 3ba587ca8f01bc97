//! The types that a field can have.

use core::marker::PhantomData;
use core::str::FromStr;

use crate::lexer::Span;

/// A type that a field can have. `How` is inferred; it keeps the impls apart.
#[diagnostic::on_unimplemented(
    message = "a field of the type `{Self}` cannot be made from the token's text",
    label = "not `{Text}`, `Span`, a type with `FromStr`, or a `Cow`, `Box`, `Rc`, `Arc` or `Vec` of text",
    note = "use one of those, alone or in an `Option`, or let a callback make the value of an unnamed field",
    note = "`Cow`, `Box`, `Rc`, `Arc` and `Vec` need the feature `alloc` of lexgen-rs"
)]
pub trait Field<Text, How>: Sized {
    /// The value for a group that takes no part.
    const ABSENT: Option<Self> = None;

    fn new(text: Text, span: Span) -> Option<Self>;
}

pub struct AsSlice;
pub struct AsSpan;
pub struct Parsed;
pub struct Optional<How>(PhantomData<How>);

#[diagnostic::do_not_recommend]
impl<'a, 's: 'a, S: ?Sized> Field<&'s S, AsSlice> for &'a S {
    #[inline(always)]
    fn new(text: &'s S, _: Span) -> Option<Self> {
        Some(text)
    }
}

#[diagnostic::do_not_recommend]
impl<Text> Field<Text, AsSpan> for Span {
    #[inline(always)]
    fn new(_: Text, span: Span) -> Option<Self> {
        Some(span)
    }
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> Field<&str, Parsed> for T {
    #[inline(always)]
    fn new(text: &str, _: Span) -> Option<Self> {
        text.parse().ok()
    }
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> Field<&[u8], Parsed> for T {
    #[inline(always)]
    fn new(text: &[u8], _: Span) -> Option<Self> {
        str::from_utf8(text).ok()?.parse().ok()
    }
}

#[diagnostic::do_not_recommend]
impl<Text, How, T: Field<Text, How>> Field<Text, Optional<How>> for Option<T> {
    const ABSENT: Option<Self> = Some(None);

    #[inline(always)]
    fn new(text: Text, span: Span) -> Option<Self> {
        T::new(text, span).map(Some)
    }
}

#[cfg(feature = "alloc")]
mod containers {
    use alloc::borrow::Cow;
    use alloc::{boxed::Box, rc::Rc, vec::Vec};

    use super::{Field, Span};

    pub struct Contained;

    /// A slice of either source, as text or as bytes.
    pub trait View<S: ?Sized> {
        fn view(&self) -> Option<&S>;
    }

    impl<S: AsRef<[u8]> + ?Sized> View<[u8]> for S {
        #[inline(always)]
        fn view(&self) -> Option<&[u8]> {
            Some(self.as_ref())
        }
    }

    impl View<str> for str {
        #[inline(always)]
        fn view(&self) -> Option<&str> {
            Some(self)
        }
    }

    impl View<str> for [u8] {
        #[inline(always)]
        fn view(&self) -> Option<&str> {
            str::from_utf8(self).ok()
        }
    }

    macro_rules! containers {
        ($a:lifetime; $($slice:ty => $($container:ty),*;)*) => {$($(
            #[diagnostic::do_not_recommend]
            impl<$a, 's: $a, S: View<$slice> + ?Sized> Field<&'s S, Contained> for $container {
                #[inline(always)]
                fn new(text: &'s S, _: Span) -> Option<Self> {
                    text.view().map(Self::from)
                }
            }
        )*)*};
    }

    containers! { 'a;
        str => Cow<'a, str>, Box<str>, Rc<str>;
        [u8] => Cow<'a, [u8]>, Box<[u8]>, Rc<[u8]>, Vec<u8>;
    }

    #[cfg(target_has_atomic = "ptr")]
    containers! { 'a; str => alloc::sync::Arc<str>; [u8] => alloc::sync::Arc<[u8]>; }
}
