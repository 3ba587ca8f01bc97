//! The trait `Lex` and the struct `Lexer`, each of which names the other.

use core::fmt::{self, Debug};
use core::marker::PhantomData;

use crate::cursor::{Cursor, Grammar, Slot, Window};
use crate::hint::cold;
use crate::source::Source;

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
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no token for this source",
    note = "a type of token needs `#[derive(Lexer)]`",
    note = "a token that borrows its text cannot come from `next_token`, whose buffer moves on; take it from `chunk`, or let it own its text, as with `String`"
)]
pub trait Lex<'source>: Sized {
    /// The user's state in [`Lexer::extras`]: `#[lexer(extras = ...)]`, or `()`.
    type Extras;

    /// What is lexed: `str`, or `[u8]` under `#[lexer(utf8 = false)]`.
    type Source: Source + ?Sized + 'source;

    /// What unmatched input gives: `#[lexer(error = ...)]`, or `()`.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    /// Reads one token. [`Lexer::next`](Iterator::next) calls this. One that is written by hand gets an empty
    /// span after the last token, and [bumps](Lexer::bump) it.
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

    #[doc(hidden)]
    const __GRAMMAR: Grammar = Grammar::PLAIN;

    /// The error for text that is unmatched or rejected.
    #[doc(hidden)]
    #[inline(always)]
    fn __error(_: &mut Lexer<'source, Self>) -> Self::Error {
        Default::default()
    }

    /// The error, if the derive finds that it has `Display`.
    #[doc(hidden)]
    fn __as_display(_: &Self::Error) -> Option<&dyn fmt::Display> {
        None
    }

    /// See `internal::NotImported`.
    #[doc(hidden)]
    fn __use_import(self) {}
}

/// Nothing implements this.
pub trait Never {}

// With a second impl to choose from, rustc finds a token that borrows where an owned one is needed
// while it checks types, and so shows the notes above. Else it only says "not general enough".
#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<'source, T: Never> Lex<'source> for T {
    type Extras = ();
    type Source = str;
    type Error = ();

    fn lex(_: &mut Lexer<'source, Self>) -> Option<Result<Self, ()>> {
        None
    }
}

/// A range of byte offsets in the source.
///
/// ```
/// # use lexgen::Lexer;
/// # #[derive(Lexer, Debug, PartialEq)]
/// # #[lexer(skip " ")]
/// # enum Token { #[regex("[a-z]+")] Word }
/// let span: lexgen::Span = Token::lexer(" one").spanned().next().unwrap().1;
/// assert_eq!(&" one"[span], "one");
/// ```
pub type Span = core::ops::Range<usize>;

/// An iterator over the tokens of a source, which also tells where the last one was.
///
/// It yields `Ok(token)`, or `Err(error)` for input that no rule matches, and goes on after an
/// error.
///
/// ```
/// # use lexgen::Lexer;
/// #[derive(Lexer, Debug, PartialEq)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut lexer = Token::lexer("ab?cd");
/// assert_eq!(lexer.next(), Some(Ok(Token::Word)));
/// assert_eq!(lexer.next(), Some(Err(())));
/// assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (2..3, "?", "cd"));
/// ```
pub struct Lexer<'source, Token: Lex<'source>> {
    pub(crate) source: &'source Token::Source,
    /// What a callback gets as its source. Only in a guess of `par_pieces` is that longer.
    pub(crate) shown: &'source Token::Source,
    /// Present when the source is a stream's buffer.
    pub(crate) window: Option<&'source Window>,
    pub(crate) cursor: Cursor,
    pub(super) token: PhantomData<fn() -> Token>,
    /// The user's state, for callbacks to read and change.
    pub extras: Token::Extras,
}

impl<'source, Token: Lex<'source>> Lexer<'source, Token> {
    /// A lexer at the start of `source`. `Token::lexer(source)` is the same.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// assert_eq!(Lexer::<Token>::new("one two").count(), 2);
    /// ```
    #[inline]
    pub fn new(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(source, Default::default())
    }

    /// A lexer at the start of `source` that holds `extras`.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer)]
    /// #[lexer(extras = u32)]
    /// enum Token {
    ///     #[token("a", |lexer| lexer.extras += 1)]
    ///     A,
    /// }
    ///
    /// let mut lexer = Lexer::<Token>::with_extras("a", 10);
    /// lexer.next();
    /// assert_eq!(lexer.extras, 11);
    /// ```
    #[inline]
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self::at(source, None, Cursor::new(const { Token::__GRAMMAR.mode_list }), extras)
    }

    /// A lexer for input of which only the beginning has come.
    ///
    /// It returns `None` as soon as the next token depends on what follows `source`. Then take its
    /// [`state`](Self::state), add to its [`remainder`](Self::remainder), and
    /// [`resume_partial`](Self::resume_partial). `Feed` does all that for you.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lexer = Lexer::<Token>::new_partial("one tw");
    /// assert_eq!(lexer.next(), Some(Ok(Token::Word)));
    /// assert_eq!(lexer.next(), None);
    /// assert_eq!(lexer.remainder(), "tw");
    /// ```
    pub fn new_partial(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::partial_with_extras(source, Default::default())
    }

    /// As [`new_partial`](Self::new_partial), with `extras`.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer)]
    /// #[lexer(extras = u32)]
    /// enum Token {
    ///     #[token("a", |lexer| lexer.extras += 1)]
    ///     A,
    /// }
    ///
    /// let mut first = Lexer::<Token>::new_partial("aa");
    /// first.by_ref().count();
    /// assert_eq!(Lexer::<Token>::partial_with_extras("a", first.extras).extras, 2);
    /// ```
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        let mut lexer = Self::with_extras(source, extras);
        lexer.cursor.reopen(true);
        lexer
    }

    #[inline(always)]
    pub(crate) fn at(
        source: &'source Token::Source,
        window: Option<&'source Window>,
        cursor: Cursor,
        extras: Token::Extras,
    ) -> Self {
        Self { source, shown: source, window, cursor, token: PhantomData, extras }
    }

    /// The whole source.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lexer = Token::lexer(" one two");
    /// lexer.next();
    /// assert_eq!(lexer.source(), " one two");
    /// ```
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.exceed_window();
        self.source
    }

    /// Where the current token is. `0..0` before the first; empty, at the end, after the last.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lexer = Token::lexer(" one two");
    /// lexer.next();
    /// assert_eq!(lexer.span(), 1..4);
    /// ```
    #[inline(always)]
    pub fn span(&self) -> Span {
        self.cursor.span(const { Token::__GRAMMAR.indents() })
    }

    #[doc(hidden)]
    #[deprecated = "use `span`"]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// The text of the current token.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lexer = Token::lexer(" one two");
    /// lexer.next();
    /// assert_eq!(lexer.slice(), "one");
    /// ```
    #[inline]
    pub fn slice(&self) -> <Token::Source as Source>::Slice<'source> {
        self.text(self.text_span())
    }

    #[inline(always)]
    pub(super) fn text_span(&self) -> Span {
        match const { Token::__GRAMMAR.indents() } {
            true => self.cursor.text_span(self.source.len()),
            false => self.cursor.start..self.cursor.end,
        }
    }

    /// The text after the current token.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lexer = Token::lexer(" one two");
    /// lexer.next();
    /// assert_eq!(lexer.remainder(), " two");
    /// ```
    #[inline]
    pub fn remainder(&self) -> <Token::Source as Source>::Slice<'source> {
        let end = match self.window {
            None => self.source.len(),
            Some(window) => self.window_end(window),
        };
        on_boundaries(self.source.slice(self.cursor.end..end))
    }

    #[cold]
    fn window_end(&self, window: &Window) -> usize {
        let (end, len) = (window.end(self.cursor.end), self.source.len());
        if window.len == 0 || end > len && self.cursor.is_partial() {
            window.exceed();
        }
        self.source.find_boundary(end.min(len)).max(self.cursor.end)
    }

    #[inline(always)]
    pub(crate) fn text(&self, span: Span) -> <Token::Source as Source>::Slice<'source> {
        on_boundaries(self.source.__inner_slice(span))
    }

    #[inline(always)]
    pub(crate) fn exceed_window(&self) {
        if let Some(window) = self.window {
            cold();
            window.exceed();
        }
    }

    /// Reads tokens into `tokens` and their spans into `spans`, until the shorter slice is full or
    /// the input ends, and returns how many it read. They are those that `next` would give.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let (mut tokens, mut spans) = (vec![Err(()); 256], vec![0..0; 256]);
    /// let mut lexer = Token::lexer("one two");
    /// assert_eq!(lexer.fill(&mut tokens, &mut spans), 2);
    /// assert_eq!((&tokens[1], &spans[1]), (&Ok(Token::Word), &(4..7)));
    /// assert_eq!(lexer.fill(&mut tokens, &mut spans), 0);
    /// ```
    #[inline]
    pub fn fill(
        &mut self,
        tokens: &mut [Result<Token, Token::Error>],
        spans: &mut [Span],
    ) -> usize {
        let mut count = 0;
        for (slot, span) in tokens.iter_mut().zip(spans) {
            let Some(token) = self.next() else { break };
            (*slot, *span) = (token, self.span());
            count += 1;
        }
        count
    }
}

#[inline(always)]
fn on_boundaries<Text>(text: Option<Text>) -> Text {
    match text {
        Some(text) => text,
        None => unreachable!("a lexer's position lies on a boundary of its source"),
    }
}

impl<'source, Token: Lex<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        // A `Lex` that is written by hand can only move the end.
        if const { Token::__GRAMMAR.is_by_hand() } {
            self.cursor.start = self.cursor.end;
        }
        Token::lex(self)
    }
}

impl<'source, Token: Lex<'source>> Clone for Lexer<'source, Token>
where
    Token::Extras: Clone,
{
    #[inline(always)]
    fn clone(&self) -> Self {
        // A copy can read ahead unseen.
        self.exceed_window();
        let block = self.cursor.block.copy_at(self.cursor.end);
        // Each path makes its own lexer. If they met in one cursor, the usual one would copy a history too.
        if self.cursor.history.is_some() {
            cold();
            let cursor = Cursor { history: self.cursor.history.clone(), block, ..self.cursor };
            return Self { cursor, extras: self.extras.clone(), ..*self };
        }
        let cursor = Cursor { history: Slot::new(None), block, ..self.cursor };
        Self { cursor, extras: self.extras.clone(), ..*self }
    }
}

impl<'source, Token: Lex<'source>> fmt::Debug for Lexer<'source, Token>
where
    Token::Source: fmt::Debug,
    Token::Extras: fmt::Debug,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("source", &self.source)
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}
