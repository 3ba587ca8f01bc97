use core::fmt;
use core::marker::PhantomData;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::cursor::Cursor;
use crate::internal::block::Block;
use crate::{Lex, Source};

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
    pub(crate) cursor: Cursor,
    pub(crate) block: Block,
    /// Something looked at more of a stream than its window. Atomic only to keep `Lexer: Sync`.
    pub(crate) overread: AtomicBool,
    token: PhantomData<fn() -> Token>,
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
        Self::resume(source, Cursor::new(Token::__MODES), extras)
    }

    /// A lexer for input of which only the beginning has come.
    ///
    /// It returns `None` as soon as the next token depends on what follows `source`. The
    /// [`remainder`](Self::remainder) is then the text to lex again with more.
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
        lexer.cursor.partial = true;
        lexer
    }

    #[inline]
    pub(crate) fn resume(
        source: &'source Token::Source,
        cursor: Cursor,
        extras: Token::Extras,
    ) -> Self {
        let overread = AtomicBool::new(false);
        Self { source, cursor, block: Block::empty(), overread, token: PhantomData, extras }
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
        self.note_overread();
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
    #[inline]
    pub fn span(&self) -> Span {
        self.cursor.origin + self.cursor.start..self.cursor.origin + self.cursor.end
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
        self.text(self.cursor.start..self.cursor.end)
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
        let end = match self.cursor.window {
            None => self.source.len(),
            Some(window) => {
                if window.size == 0 {
                    self.note_overread();
                }
                window.end.max(self.cursor.end)
            }
        };
        self.text(self.cursor.end..end)
    }

    #[inline]
    pub(crate) fn text(&self, span: Span) -> <Token::Source as Source>::Slice<'source> {
        self.source.slice(span).expect("a lexer's position lies on a boundary of its source")
    }

    #[inline]
    pub(crate) fn note_overread(&self) {
        if self.cursor.window.is_some() {
            self.overread.store(true, Relaxed);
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
        let (capacity, mut count) = (tokens.len().min(spans.len()), 0);
        while count < capacity {
            let Some(token) = Token::lex(self) else { break };
            (tokens[count], spans[count]) = (token, self.span());
            count += 1;
            count += Token::__take_many(self, &mut tokens[count..], &mut spans[count..]);
        }
        count
    }
}

impl<'source, Token: Lex<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        Token::lex(self)
    }
}

impl<'source, Token: Lex<'source>> Clone for Lexer<'source, Token>
where
    Token::Extras: Clone,
{
    fn clone(&self) -> Self {
        // A copy can read ahead unseen.
        self.note_overread();
        let mut copy = Self::resume(self.source, self.cursor.clone(), self.extras.clone());
        copy.block = self.block;
        copy.note_overread();
        copy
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
