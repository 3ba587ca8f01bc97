//! Errors that say where they are and what was there.

use core::fmt::{self, Write};
use core::ops::{Deref, DerefMut};

use super::lex_and_lexer::{Lex, Lexer, Span};
use crate::cursor::{Fault, Location};

/// An iterator whose errors can be shown to a user, from [`Lexer::located`]. It dereferences to
/// the lexer.
///
/// ```
/// # use lexgen::Lexer;
/// # #[derive(Lexer, Debug, PartialEq)]
/// # #[lexer(skip " ")]
/// # enum Token { #[regex("[a-z]+")] Word }
/// let mut tokens = Token::lexer("one two").located();
/// assert_eq!(tokens.next(), Some(Ok((Token::Word, 0..3))));
/// assert_eq!(tokens.remainder(), " two");
/// ```
pub struct Located<'source, Token: Lex<'source>> {
    lexer: Lexer<'source, Token>,
}

impl<'source, Token: Lex<'source, Source: AsRef<[u8]>>> Lexer<'source, Token> {
    /// Pairs each token with its span, and makes each error a [`LexError`].
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug)]
    /// # #[lexer(skip "\n")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let tokens: Result<Vec<_>, _> = Token::lexer("one\ntwo\u{feff}").located().collect();
    /// let message = tokens.unwrap_err().to_string();
    /// assert_eq!(message, "line 2, column 4: unexpected `<U+FEFF byte-order mark>`");
    /// ```
    pub fn located(self) -> Located<'source, Token> {
        Located { lexer: self }
    }

    /// An error at the current token. `cause` may be the lexer's error or a parser's.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lexer = Token::lexer(" one two");
    /// lexer.next();
    /// let error = lexer.error_here("wanted a number");
    /// assert_eq!(error.to_string(), r#"line 1, column 2: unexpected `one`: "wanted a number""#);
    /// ```
    pub fn error_here<E>(&mut self, cause: E) -> LexError<E> {
        let bytes = self.source.as_ref();
        let excerpt = Excerpt::new(&bytes[self.text_span()]);
        LexError {
            span: self.span(),
            location: self.location(),
            cause,
            excerpt,
            fault: self.cursor.fault(Token::__GRAMMAR.indents(), bytes.len()),
        }
    }

    /// A parser's error at the current token, whose message is shown as it is.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lexer = Token::lexer(" one two");
    /// lexer.next();
    /// let error = lexer.message_here("expected a number");
    /// assert_eq!(error.to_string(), "line 1, column 2: expected a number");
    /// ```
    pub fn message_here<M: fmt::Display>(&mut self, message: M) -> Message<M> {
        Message { span: self.span(), location: self.location(), message }
    }
}

impl<'source, Token: Lex<'source, Source: AsRef<[u8]>>> Iterator for Located<'source, Token> {
    type Item = Result<(Token, Span), LexError<Token::Error>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(match self.lexer.next()? {
            Ok(token) => Ok((token, self.lexer.span())),
            Err(cause) => Err(self.lexer.error_here(cause)),
        })
    }
}

impl<'source, Token: Lex<'source, Extras: Clone>> Clone for Located<'source, Token> {
    fn clone(&self) -> Self {
        Self { lexer: self.lexer.clone() }
    }
}

impl<'source, Token: Lex<'source>> fmt::Debug for Located<'source, Token>
where
    Lexer<'source, Token>: fmt::Debug,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Located").field(&self.lexer).finish()
    }
}

impl<'source, Token: Lex<'source>> Deref for Located<'source, Token> {
    type Target = Lexer<'source, Token>;

    fn deref(&self) -> &Self::Target {
        &self.lexer
    }
}

impl<'source, Token: Lex<'source>> DerefMut for Located<'source, Token> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.lexer
    }
}

/// A lexer's error with its place and the start of its text. It borrows nothing.
///
/// It displays the line, the column and the text, with invisible characters named. The text is
/// "unexpected" if no rule matched, and an "invalid value" if a rule's callback rejected it. A `cause` that
/// is not its type's default follows, in its `Debug` form.
///
/// ```
/// # use lexgen::Lexer;
/// # #[derive(Lexer, Debug, PartialEq)]
/// # #[lexer(skip " ")]
/// # enum Token { #[regex("[a-z]+")] Word }
/// let error = Token::lexer("é ?").located().last().unwrap().unwrap_err();
/// assert_eq!((error.span, error.location.column, error.cause), (3..4, 3, ()));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LexError<E = ()> {
    /// The bytes that the error covers.
    pub span: Span,
    /// Where they start.
    pub location: Location,
    /// The lexer's own error.
    pub cause: E,
    excerpt: Excerpt,
    fault: Fault,
}

impl<E: fmt::Debug + Default + PartialEq> fmt::Display for LexError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_place(f, self.location)?;
        self.describe(f)
    }
}

fn write_place(f: &mut fmt::Formatter<'_>, Location { line, column, .. }: Location) -> fmt::Result {
    write!(f, "line {line}, column {column}: ")
}

impl<E: fmt::Debug + Default + PartialEq> LexError<E> {
    fn describe(&self, f: &mut impl Write) -> fmt::Result {
        let more = if self.span.len() > self.excerpt.len.into() { "..." } else { "" };
        match self.fault {
            Fault::Misindented(why) => f.write_str(why.describe()),
            Fault::Indent => f.write_str("unexpected indentation"),
            Fault::Dedent => f.write_str("unexpected end of a block"),
            _ if self.span.is_empty() => f.write_str("unexpected end of input"),
            Fault::Unmatched => write!(f, "unexpected `{:?}`{more}", self.excerpt),
            Fault::Rejected => write!(f, "invalid value `{:?}`{more}", self.excerpt),
            Fault::Unclosed => write!(f, "unclosed `{:?}`{more}", self.excerpt),
        }?;
        if self.cause != E::default() {
            write!(f, ": {:?}", self.cause)?;
        }
        Ok(())
    }
}

impl<E: fmt::Debug + Default + PartialEq> core::error::Error for LexError<E> {}

/// A parser's error with its place, from [`Lexer::message_here`]. It displays the line, the column and
/// the message. A [`LexError`] converts into a `Message<String>`, so one type can serve a parser for both.
///
/// ```
/// # use lexgen::{Lexer, Message};
/// #[derive(Lexer, Debug)]
/// enum Token {
///     #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
///     Byte(u8),
/// }
///
/// let error: Message<String> = Token::lexer("300").located().next().unwrap().unwrap_err().into();
/// assert_eq!(error.to_string(), "line 1, column 1: invalid value `300`");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message<M> {
    /// The bytes that the error covers.
    pub span: Span,
    /// Where they start.
    pub location: Location,
    /// What is wrong.
    pub message: M,
}

impl<M: fmt::Display> fmt::Display for Message<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_place(f, self.location)?;
        self.message.fmt(f)
    }
}

impl<M: fmt::Debug + fmt::Display> core::error::Error for Message<M> {}

#[cfg(feature = "alloc")]
impl<E: fmt::Debug + Default + PartialEq> From<LexError<E>> for Message<alloc::string::String> {
    fn from(error: LexError<E>) -> Self {
        let mut message = alloc::string::String::new();
        // A string takes all that is written to it.
        let _ = error.describe(&mut message);
        Self { span: error.span, location: error.location, message }
    }
}

#[derive(Clone, PartialEq, Eq)]
struct Excerpt {
    bytes: [u8; Self::CAPACITY],
    len: u8,
}

impl Excerpt {
    const CAPACITY: usize = 31;

    fn new(text: &[u8]) -> Self {
        let mut len = text.len().min(Self::CAPACITY);
        while len > Self::CAPACITY - 3 && text.get(len).is_some_and(|byte| byte & 0xC0 == 0x80) {
            len -= 1;
        }
        let mut bytes = [0; Self::CAPACITY];
        bytes[..len].copy_from_slice(&text[..len]);
        Self { bytes, len: len as u8 }
    }
}

impl fmt::Debug for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for chunk in self.bytes[..self.len.into()].utf8_chunks() {
            chunk.valid().chars().try_for_each(|c| write_visibly(f, c))?;
            chunk.invalid().iter().try_for_each(|byte| write!(f, "<byte 0x{byte:02X}>"))?;
        }
        Ok(())
    }
}

fn write_visibly(f: &mut fmt::Formatter<'_>, c: char) -> fmt::Result {
    let name = match c {
        '\0' => "null",
        '\t' => "tab",
        '\n' => "line feed",
        '\x0C' => "form feed",
        '\r' => "carriage return",
        '\x1B' => "escape",
        '\u{A0}' => "no-break space",
        '\u{AD}' => "soft hyphen",
        '\u{200B}' => "zero-width space",
        '\u{200C}' => "zero-width non-joiner",
        '\u{200D}' => "zero-width joiner",
        '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
            "text direction control"
        }
        '\u{2028}' => "line separator",
        '\u{2029}' => "paragraph separator",
        '\u{FEFF}' => "byte-order mark",
        ' '..='~' => return f.write_char(c),
        _ if c.is_control() => "control character",
        _ if c.is_whitespace() => "space",
        // `escape_debug` leaves alone exactly what prints on its own.
        _ if c.escape_debug().len() == 1 => return f.write_char(c),
        _ => return write!(f, "<U+{:04X}>", u32::from(c)),
    };
    write!(f, "<U+{:04X} {name}>", u32::from(c))
}
