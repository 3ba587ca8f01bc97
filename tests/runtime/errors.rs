//! Why a token is an error, and how that is shown.

use std::fmt;

use lexgen::LexErrorKind::{self, *};
use lexgen::{Feed, Lex, Lexer, Message, Stream};

/// The callback for errors gets the kind too.
#[derive(Lexer, Debug, PartialEq)]
#[lexer(error(Option<LexErrorKind>, |lexer| Some(lexer.error_kind())), skip " +", modes(Code, Other), allow(unused_mode))]
enum Token {
    #[regex("[1-9][0-9]*")]
    Byte(u8),
    #[token("/*", until = "*/")]
    Comment,
    #[token(")", pop)]
    #[token("3001", mode(Other))]
    Close,
    #[token("\n")]
    Newline,
    #[indent(after = Newline)]
    Indent,
    #[dedent]
    Dedent,
}

#[test]
fn each_way_to_read_tells_the_kind() {
    let (text, kinds) =
        ("?\n  300\n 400)/*", [Unexpected, Invalid, Misindented, Invalid, Unexpected, Unclosed]);
    let errors = Token::lexer(text).located().filter_map(Result::err);
    assert_eq!(
        Vec::from_iter(errors.map(|error| (error.kind(), error.cause))),
        kinds.map(|kind| (kind, Some(kind)))
    );

    let (mut stream, mut found) = (Stream::new(text.as_bytes()), Vec::new());
    while let Some(token) = stream.next_token::<Token>().unwrap() {
        found.extend(token.err().map(|_| stream.error_kind()));
    }
    assert_eq!(found, kinds);
}

#[test]
fn a_kind_stays_with_its_token() {
    let mut lexer = Token::lexer("300 ");
    lexer.next();
    lexer.shorten(1);
    assert_eq!(lexer.error_kind(), Invalid);
    assert_eq!((lexer.nth(1), lexer.span()), (Some(Err(Some(Unexpected))), 2..3));

    let mut feed = Feed::new();
    feed.push("300 ");
    assert_eq!(feed.next_token::<Token>().unwrap(), Some(Err(Some(Invalid))));
    feed.shorten(0);
    feed.set_mode::<Token>(TokenMode::Other);
    assert_eq!(feed.next_token::<Token>().unwrap(), Some(Err(Some(Unexpected))));
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Borrowed<'s>(&'s str);

impl fmt::Display for Borrowed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0)
    }
}

#[test]
fn display_for_only_one_lifetime_does_not_count() {
    #[derive(Clone, Debug, Default, PartialEq)]
    struct Cause<'s>(&'s str);
    impl fmt::Display for Cause<'static> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.pad(self.0)
        }
    }
    #[derive(Lexer, Debug)]
    #[lexer(error = Cause<'s>)]
    enum Token {
        #[token("a", |lexer| Err::<(), _>(Cause(lexer.slice())))]
        A,
    }
    let error = Token::lexer("a").located().next().unwrap().unwrap_err();
    assert_eq!(error.message().to_string(), r#"invalid value `a`: Cause("a")"#);
}

#[test]
fn display_that_demands_a_static_argument_does_not_stop_the_build() {
    #[derive(Clone, Debug, Default, PartialEq)]
    struct Cause<T>(T);
    impl<T: fmt::Display + 'static> fmt::Display for Cause<T> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0.fmt(f)
        }
    }
    macro_rules! message {
        ($error:ty, $value:expr) => {{
            #[derive(Lexer, Debug)]
            #[lexer(error = $error)]
            enum Token {
                #[token("a", |_| Err::<(), _>(Cause($value)))]
                A,
            }
            Token::lexer("a").located().next().unwrap().unwrap_err().message().to_string()
        }};
    }
    assert_eq!(message!(Cause<&'s str>, "b"), r#"invalid value `a`: Cause("b")"#);
    macro_rules! reference {
        ($target:ty => $other:ty, $lifetime:lifetime) => { &$lifetime $target };
        () => { Cause<&'s str> };
    }
    assert_eq!(message!(reference!(), "b"), r#"invalid value `a`: Cause("b")"#);
    assert_eq!(message!(Cause<reference!(str => u8, 's)>, "b"), r#"invalid value `a`: Cause("b")"#);
    let nested = message!(Cause<Borrowed<'s>>, Borrowed("b"));
    assert_eq!(nested, r#"invalid value `a`: Cause(Borrowed("b"))"#);
    assert_eq!(message!(Cause<&'static str>, "b"), "invalid value `a`: b");
    assert_eq!(
        message!(Cause<<[&'static str; 1] as IntoIterator>::Item>, "b"),
        "invalid value `a`: b"
    );

    #[derive(Lexer, Debug)]
    #[lexer(error = Cause<<[&'static_text str; 1] as IntoIterator>::Item>)]
    enum Named<'static_text> {
        #[token("a", |lexer| Err::<&str, _>(Cause(lexer.slice())))]
        A(#[allow(dead_code)] &'static_text str),
    }
    let error = Named::lexer("a").located().next().unwrap().unwrap_err();
    assert_eq!(error.message().to_string(), r#"invalid value `a`: Cause("a")"#);

    #[derive(Lexer, Debug)]
    #[lexer(error = Cause<T>)]
    enum Open<'s, T: Clone + fmt::Debug + fmt::Display + Default + PartialEq + From<&'s str> + 's> {
        #[token("a", |lexer| Err::<(), _>(Cause(T::from(lexer.slice()))))]
        A,
        #[token("b", |lexer| (lexer.slice(), T::default()))]
        B(#[allow(dead_code)] (&'s str, T)),
    }
    let error = Open::<&str>::lexer("a").located().next().unwrap().unwrap_err();
    assert_eq!(error.message().to_string(), r#"invalid value `a`: Cause("a")"#);
}

#[test]
fn a_cause_is_shown_by_display_if_it_has_that() {
    #[derive(Lexer, Debug)]
    #[lexer(error = Borrowed<'s>)]
    enum Shown {
        #[regex("a+", |lexer| Err::<(), _>(Borrowed(lexer.slice())))]
        A,
    }
    fn messages<'s, T: Lex<'s, Source = str, Extras = ()> + fmt::Debug>(
        text: &'s str,
    ) -> Vec<String> {
        T::lexer(text)
            .located()
            .map(|token| format!("{:9}", token.unwrap_err().message()))
            .collect()
    }
    assert_eq!(messages::<Shown>("aa?"), ["invalid value `aa`: aa", "unexpected `?`"]);
    assert_eq!(messages::<Token>("?"), ["unexpected `?`: Some(Unexpected)"]);

    let mut tokens = Shown::lexer("a").located();
    let error = tokens.next().unwrap().unwrap_err();
    assert_eq!(error, tokens.error_here(Borrowed("a")));
    let mut changed = error.clone();
    changed.cause = Borrowed("b");
    assert_eq!(changed.message().to_string(), r#"invalid value `a`: Borrowed("b")"#);
    assert_eq!(Message::from(error).to_string(), "line 1, column 1: invalid value `a`: a");
}

/// It builds only while a `LexError` is covariant in its cause.
fn _shortened<'a>(error: lexgen::LexError<&'static str>) -> lexgen::LexError<&'a str> {
    error
}
