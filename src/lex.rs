use core::fmt::Debug;

use crate::{Lexer, Source, Span};

/// A type of token. `#[derive(Lexer)]` implements it; name it in generic code.
///
/// ```
/// use lexgen::{Lex, Lexer};
///
/// fn count<'s, T: Lex<'s, Source = str, Extras = ()>>(text: &'s str) -> usize {
///     T::lexer(text).count()
/// }
///
/// #[derive(Lexer)]
/// enum Bit {
///     #[regex("[01]")]
///     Bit,
/// }
///
/// assert_eq!(count::<Bit>("0110"), 4);
/// ```
pub trait Lex<'source>: Sized {
    /// The user's state in [`Lexer::extras`]: `#[lexer(extras = ...)]`, or `()`.
    type Extras;

    /// What is lexed: `str`, or `[u8]` under `#[lexer(utf8 = false)]`.
    type Source: Source + ?Sized + 'source;

    /// What unmatched input gives: `#[lexer(error = ...)]`, or `()`.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    /// Reads one token. [`Lexer::next`](Iterator::next) calls this.
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>>;

    /// A lexer at the start of `source`.
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// A lexer at the start of `source` that holds `extras`.
    fn lexer_with_extras(
        source: &'source Self::Source,
        extras: Self::Extras,
    ) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }

    /// What to call this token in a message such as "expected ...".
    ///
    /// It is the variant's `#[lexer(display = "...")]`; failing that, the text of its only
    /// `#[token]`, in backticks; failing that, the variant's name.
    ///
    /// ```
    /// use lexgen::{Lex, Lexer};
    ///
    /// #[derive(Lexer)]
    /// enum Token {
    ///     #[token(";")]
    ///     Semicolon,
    ///     #[regex("[0-9]+")]
    ///     #[lexer(display = "a number")]
    ///     Number,
    /// }
    ///
    /// assert_eq!(Token::Semicolon.display_name(), "`;`");
    /// assert_eq!(Token::Number.display_name(), "a number");
    /// ```
    fn display_name(&self) -> &'static str {
        core::any::type_name::<Self>()
    }

    /// Identifies the list of modes, so that `morph` knows whether the mode stack still fits.
    /// Zero without modes.
    #[doc(hidden)]
    const __MODES: u64 = 0;

    /// Takes as many tokens for [`Lexer::fill`] as a fast path can, and returns how many.
    #[doc(hidden)]
    #[inline(always)]
    fn __take_many(
        _: &mut Lexer<'source, Self>,
        _: &mut [Result<Self, Self::Error>],
        _: &mut [Span],
    ) -> usize {
        0
    }

    /// See [`crate::internal::NotImported`].
    #[doc(hidden)]
    fn __use_import(self) {}
}
