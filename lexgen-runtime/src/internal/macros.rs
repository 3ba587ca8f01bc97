//! The parts of an expansion that are the same for every grammar.

/// Generated code opens with this, so that a stale copy fails with a plain message. The number goes
/// up with every change to `internal` that old generated code would notice.
#[doc(hidden)]
#[macro_export]
macro_rules! __require_interface {
    (10) => {};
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
                self.numbered().1
            }
        }
        impl $kind {
            #[inline(always)]
            const fn numbered(self) -> $crate::internal::Numbered<Self> {
                $crate::internal::Numbered(self, self as _)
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
