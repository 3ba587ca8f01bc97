//! Changing the type of token in mid-input.

use core::marker::PhantomData;

use super::lex_and_lexer::{Lex, Lexer};
use crate::source::Source;

impl<'source, Token: Lex<'source>> Lexer<'source, Token> {
    /// Goes on from the same place with another type of token. The extras are converted by `Into`.
    ///
    /// The mode stack is kept, unless the new type declares other modes than those on it, or another
    /// `initial` one.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer)]
    /// enum Outer { #[token("<")] Open }
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Inner { #[regex("[a-z]+")] Name }
    ///
    /// let mut outer = Outer::lexer("<b");
    /// outer.next();
    /// assert_eq!(outer.morph::<Inner>().next(), Some(Ok(Inner::Name)));
    /// ```
    #[inline(always)]
    pub fn morph<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Lex<'source, Source = Token::Source>,
        Token::Extras: Into<Token2::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// As [`morph`](Self::morph), with `extras` in place of the old ones.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer)]
    /// # #[lexer(extras = u32)]
    /// # enum Outer { #[token("<")] Open }
    /// # #[derive(Lexer)]
    /// # #[lexer(extras = String)]
    /// # enum Inner { #[regex("[a-z]+")] Name }
    /// let outer = Outer::lexer_with_extras("<b", 7);
    /// assert_eq!(outer.morph_with_extras::<Inner>("new".into()).extras, "new");
    /// ```
    #[inline(always)]
    pub fn morph_with_extras<Token2>(self, extras: Token2::Extras) -> Lexer<'source, Token2>
    where
        Token2: Lex<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// As [`morph`](Self::morph), with default extras in place of the old ones.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer)]
    /// # #[lexer(extras = u32)]
    /// # enum Outer { #[token("<")] Open }
    /// # #[derive(Lexer)]
    /// # #[lexer(extras = String)]
    /// # enum Inner { #[regex("[a-z]+")] Name }
    /// let outer = Outer::lexer_with_extras("<b", 7);
    /// assert_eq!(outer.morph_default_extras::<Inner>().extras, "");
    /// ```
    #[inline(always)]
    pub fn morph_default_extras<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Lex<'source, Source = Token::Source>,
        Token2::Extras: Default,
    {
        self.morph_with_extras(Default::default())
    }

    /// As [`morph`](Self::morph), with the extras converted by `convert`.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer)]
    /// # #[lexer(extras = u32)]
    /// # enum Outer { #[token("<")] Open }
    /// # #[derive(Lexer)]
    /// # #[lexer(extras = String)]
    /// # enum Inner { #[regex("[a-z]+")] Name }
    /// let outer = Outer::lexer_with_extras("<b", 7);
    /// let inner: Lexer<Inner> = outer.morph_map_extras(|count| count.to_string());
    /// assert_eq!(inner.extras, "7");
    /// ```
    #[inline(always)]
    pub fn morph_map_extras<Token2, F>(mut self, convert: F) -> Lexer<'source, Token2>
    where
        Token2: Lex<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Token2::Extras,
    {
        if const { Token::__GRAMMAR.indents() || Token2::__GRAMMAR.indents() } {
            self.cursor.leave_grammar(Token::__GRAMMAR.indentation, self.source.__bytes());
            self.cursor.enter_grammar(Token2::__GRAMMAR.indentation, self.source.__bytes());
        }
        self.cursor.adopt_modes(Token2::__GRAMMAR.mode_list);
        self.cursor.adopt_cut(Token2::__GRAMMAR.cut);
        self.cursor.trial.count_morph();
        let Self { source, shown, window, cursor, extras, .. } = self;
        Lexer { source, shown, window, cursor, token: PhantomData, extras: convert(extras) }
    }
}
