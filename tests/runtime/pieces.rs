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
    assert_eq!(show(lexer.morph::<Second>()), "Two");
}
