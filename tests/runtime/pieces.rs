//! Where input in pieces meets callbacks, limits and parsers.

use lexgen::stream::StreamError;
use lexgen::{Feed, Lexer, Stream};

use crate::show;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(modes(Head, Body), allow(unused_mode), skip " +")]
enum Token {
    #[regex("(?m)^#")]
    Directive,
    #[regex("[a-z#]+|\n", priority = 1)]
    #[regex("[A-Z]", mode(Body))]
    Word,
    #[token("'", quoted)]
    Quoted,
}

fn quoted(lexer: &mut Lexer<'_, Token>) {
    lexer.bump(lexer.remainder().find('\'').map_or(lexer.remainder().len(), |at| at + 1));
}

#[test]
fn a_resumed_lexer_knows_the_character_before() {
    for (first, expected) in [("a ", "Word"), ("a\n", "Directive")] {
        let mut lexer = Token::lexer(first);
        lexer.by_ref().count();
        assert_eq!(show(Lexer::<Token>::resume("#", lexer.state())), expected);
    }
}

#[test]
fn a_callback_that_takes_all_of_a_partial_text_waits() {
    let mut lexer = Lexer::<Token>::new_partial("'a' 'b");
    assert_eq!((lexer.by_ref().count(), lexer.remainder()), (1, "'b"));
}

#[test]
fn a_chunk_may_be_used_as_a_lexer() {
    fn count(lexer: &mut Lexer<'_, Token>) -> usize {
        lexer.count()
    }
    let (mut stream, mut counts) = (Stream::new("ab cd ef".as_bytes()), Vec::new());
    while let Some(mut chunk) = stream.chunk::<Token>().unwrap().filter(|_| counts.len() < 9) {
        counts.push(count(&mut chunk));
    }
    assert_eq!(counts, [2, 1]);
}

#[test]
fn the_remainder_of_a_chunk_is_an_error_without_a_window() {
    let mut stream = Stream::new("ab cd ef".as_bytes());
    stream.chunk::<Token>().unwrap().unwrap().remainder();
    assert!(matches!(stream.next_token::<Token>(), Err(StreamError::ReadAhead { .. })));
}

#[test]
fn skipped_blanks_may_exceed_the_limit_and_tokens_may_not() {
    let text = " ".repeat(500) + "abcd abcde";
    let mut stream = Stream::new(text.as_bytes()).max_token(4).read_ahead(50);
    assert_eq!(stream.next_token().unwrap(), Some(Ok(Token::Word)));
    assert!(matches!(
        stream.next_token::<Token>(),
        Err(StreamError::TokenTooLong { offset: 505, .. })
    ));
}

#[test]
fn a_finished_token_comes_with_the_push_that_ends_it() {
    for len in [3, 900, 50_000] {
        let mut feed = Feed::new();
        for _ in 0..len {
            feed.push("a");
            assert_eq!(feed.next_token::<Token>().unwrap(), None);
        }
        feed.push(" ");
        assert_eq!(feed.next_token().unwrap(), Some(Ok(Token::Word)));
    }
}

#[test]
fn a_parser_sets_the_mode_and_takes_the_reader_back() {
    let mut stream = Stream::new(&b"a BC\xFF"[..]);
    assert_eq!(stream.next_token().unwrap(), Some(Ok(Token::Word)));
    assert_eq!(stream.next_token::<Token>().unwrap(), Some(Err(())));
    stream.shorten(0);
    stream.set_mode::<Token>(TokenMode::Body);
    assert_eq!(
        (stream.next_token().unwrap(), stream.mode::<Token>()),
        (Some(Ok(Token::Word)), TokenMode::Body)
    );
    assert_eq!(stream.into_parts(), (&b""[..], b"C\xFF".to_vec()));
}

#[test]
fn each_grammar_gets_its_own_end() {
    #[derive(Lexer, Debug)]
    enum First {
        #[end]
        One,
    }
    #[derive(Lexer, Debug)]
    enum Second {
        #[end]
        Two,
    }
    let mut lexer = First::lexer("");
    assert_eq!(lexer.by_ref().count(), 1);
    assert_eq!(show(Lexer::<First>::resume("", lexer.state())), "");
    assert_eq!(show(Lexer::<First>::resume("?", lexer.state())), "!() One");
    assert_ne!(lexer.state(), First::lexer("").state());
    assert_eq!(show(lexer.morph::<Second>()), "Two");

    let mut feed = Feed::new();
    feed.finish();
    assert!(matches!(feed.next_token(), Ok(Some(Ok(First::One)))));
    assert!(matches!(feed.next_token::<First>(), Ok(None)) && feed.is_finished());
    assert!(matches!(feed.next_token(), Ok(Some(Ok(Second::Two)))));
}

#[test]
fn each_grammar_is_tried_once_on_what_has_come() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Field {
        #[regex("[a-z]+;")]
        Field,
    }
    #[derive(Lexer, Debug, PartialEq)]
    enum Letter {
        #[regex("[a-z]")]
        Letter,
    }
    let mut feed = Feed::new();
    feed.push("bc");
    assert_eq!(feed.chunk::<Field>().unwrap().map(Iterator::count), Some(0));
    assert_eq!(feed.chunk::<Token>().unwrap().map(Iterator::count), Some(0));
    assert!(feed.chunk::<Field>().unwrap().is_none() && feed.chunk::<Token>().unwrap().is_none());
    assert_eq!(feed.next_token().unwrap(), Some(Ok(Letter::Letter)));
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(modes(Main), extras = u32, error((), |lexer| lexer.extras += 1))]
enum Greedy {
    #[token("<", |lexer| while !lexer.slice().ends_with('>') { lexer.bump(1) })]
    Tag,
    #[token("$", |lexer| { lexer.bump(5); lexer.bump(2) })]
    Counted,
    #[token("?", |lexer| lexer.try_bump(3).is_ok())]
    Tried,
    #[token("(", |lexer| lexer.push_mode(GreedyMode::Main).is_ok())]
    Open,
    #[token("~", |lexer| { while lexer.pop_mode().is_ok() {} lexer.next(); })]
    Unwind,
}

#[test]
fn a_bump_past_what_has_come_waits_and_a_loop_of_them_ends() {
    for text in ["$ab", "?a"] {
        let mut lexer = Lexer::<Greedy>::new_partial(text);
        assert_eq!((lexer.next(), lexer.remainder(), lexer.extras), (None, text, 0));
    }
    if cfg!(panic = "unwind") {
        let partial = || Lexer::<Greedy>::new_partial("<ab").next().is_some();
        let stream = || Stream::new(&b"<ab"[..]).next_token::<Greedy>().is_ok();
        for panic in [std::panic::catch_unwind(partial), std::panic::catch_unwind(stream)] {
            let message = panic.unwrap_err().downcast::<String>().unwrap();
            assert!(message.contains("use `try_bump`"), "{message}");
        }
    }
}

#[test]
fn a_deep_stack_of_modes_is_restored_and_never_copied() {
    let text = "(".repeat(60_000) + "~";
    let mut lexer = Lexer::<Greedy>::new_partial(&text);
    let allocated = allocation_counter::measure(|| {
        while lexer.peek_token().is_some() {
            assert_eq!((lexer.state().extras, lexer.next()), (0, Some(Ok(Greedy::Open))));
        }
    });
    assert!(allocated.bytes_total < 10 * 60_000, "{allocated:?}");
    let before = lexer.state();
    assert_eq!((lexer.next(), lexer.mode_depth(), lexer.state()), (None, 60_000, before));
}

#[test]
fn a_callback_that_waits_leaves_no_mode_of_another_grammar() {
    #[derive(Lexer, Debug)]
    enum Outer {
        #[token("$", |lexer| {
            let mut inner = lexer.clone().morph_default_extras::<Greedy>();
            inner.by_ref().count();
            *lexer = inner.morph_default_extras();
        })]
        Group,
    }
    let mut lexer = Lexer::<Outer>::new_partial("$((");
    assert!(lexer.next().is_none());
    assert_eq!((lexer.remainder(), lexer.state()), ("$((", Outer::lexer("").state()));
}

#[test]
fn a_lexer_that_is_written_by_hand_may_stop_in_a_feed() {
    struct Byte;
    impl<'s> lexgen::Lex<'s> for Byte {
        type Extras = ();
        type Source = str;
        type Error = ();

        fn lex(lexer: &mut Lexer<'s, Self>) -> Option<Result<Self, ()>> {
            lexer.remainder().starts_with('a').then(|| lexer.bump(1)).map(|()| Ok(Self))
        }
    }
    let mut feed = Feed::new().read_ahead(4);
    feed.push("aa.aaaaaa");
    assert_eq!(std::iter::from_fn(|| feed.next_token::<Byte>().unwrap()).count(), 2);
}

#[test]
fn a_body_is_resumed_after_a_lower_limit_has_hidden_its_opener() {
    macro_rules! comment {
        ($name:ident) => {
            mod $name {
                #[derive(lexgen::Lexer, Debug, PartialEq)]
                pub enum Token {
                    #[token("<!--", until = "-->")]
                    Comment,
                }
            }
        };
    }
    comment!(first);
    comment!(twin);
    let mut feed = Feed::new();
    feed.push("<!--xxxxxxxxxx");
    assert!(matches!(feed.next_token::<first::Token>(), Ok(None)));
    let mut feed = feed.max_token(2);
    assert!(matches!(feed.next_token::<twin::Token>(), Err(StreamError::TokenTooLong { .. })));
    let mut feed = feed.max_token(1000);
    feed.push("-->");
    assert_eq!(feed.next_token().unwrap(), Some(Ok(twin::Token::Comment)));
}
