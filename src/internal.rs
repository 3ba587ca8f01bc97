//! What generated code calls. Not for users: it changes in any release.
//!
//! All of it is safe to call with any arguments. Wrong ones give wrong tokens or a panic.

pub use crate::automaton::{BlockMasks, CharSet, Keyword, KeywordTable, Keywords, Kind, Run, Runs};
pub use crate::lexer::generated::*;
#[cfg(feature = "__probe")]
pub mod probe {
    pub use crate::probe::*;
}
pub use crate::vector::ByteSet;
pub use crate::{
    __constructors as constructors, __kinds as kinds, __require_interface as require_interface,
};

/// The scope of a generated automaton, which holds no code of the user's.
pub mod automaton {
    pub use core::option::Option::{None, Some};
    pub use core::primitive::{bool, u32, u64, usize};

    pub use crate::automaton::{ABSENT, Automaton, CharSet, Input, Step, WordEdge};

    // A local variable may hide a function, but not a constant or a unit variant. So these keep the
    // user's items of the same names away from the automaton's variables.
    pub use core::mem::{
        drop as c, drop as case, drop as input, drop as kind, drop as marks, drop as next,
        drop as pos, drop as state, drop as width,
    };
}

/// Generated code opens with this, so that a stale copy fails with a plain message. The number goes
/// up with every change to this module that old generated code would notice.
#[doc(hidden)]
#[macro_export]
macro_rules! __require_interface {
    (3) => {};
    ($other:tt) => {
        ::core::compile_error!(
            "this lexer was generated for another version of the lexgen runtime; regenerate it \
             with the lexgen-build or lexgen command of the same version as lexgen-rs"
        );
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __kinds {
    ($kind:ident) => {
        impl ::core::marker::Copy for $kind {}
        #[automatically_derived]
        impl ::core::clone::Clone for $kind {
            fn clone(&self) -> Self {
                *self
            }
        }
        impl $crate::internal::Kind for $kind {
            const NO_MATCH: Self = Self::NoMatch;
            const STOP: Self = Self::Stop;
            const UNDECIDED: Self = Self::Undecided;
            #[inline(always)]
            fn index(self) -> ::core::primitive::usize {
                self as _
            }
        }
    };
}

/// The inherent functions of a token type.
#[doc(hidden)]
#[macro_export]
macro_rules! __constructors {
    ($s:lifetime, $source:ty, $extras:ty) => {
        /// A lexer at the start of the source.
        #[inline]
        pub fn lexer(__source: &$s $source) -> $crate::Lexer<$s, Self>
        where
            <Self as $crate::Lex<$s>>::Extras: ::core::default::Default,
        {
            $crate::Lexer::new(__source)
        }
        /// A lexer at the start of the source that holds these extras.
        #[inline]
        pub fn lexer_with_extras(__source: &$s $source, __extras: $extras) -> $crate::Lexer<$s, Self> {
            $crate::Lexer::with_extras(__source, __extras)
        }
        #[inline]
        fn __count_import_of_lex(self) {
            use $crate::internal::NotImported as _;
            self.__use_import();
        }
    };
}

/// `Token::lexer` is inherent, so a program that imports `Lex` only to call it would be warned of
/// an unused import. Generated code therefore calls `token.__use_import()`, which resolves to `Lex`
/// if that is in scope, and else, one autoref later, to this trait.
pub trait NotImported {
    fn __use_import(&self) {}
}

impl<T> NotImported for T {}
