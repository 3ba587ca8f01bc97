//! `take`.

use lexgen::stream::StreamError;
use lexgen::{Feed, LexErrorKind, Lexer};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip ",", skip("#(?<n>[0-9])", take = n))]
enum Token {
    #[regex(r"(?<len>[-+]?\d*):", take = len)]
    Text { body: String },
    #[regex("'(?<len>[0-9])", take = len, |_, body| body.chars().count())]
    Count(usize),
}

fn text(body: &str) -> Result<Token, ()> {
    Ok(Token::Text { body: body.to_owned() })
}

#[test]
fn a_token_takes_as_many_bytes_as_it_says() {
    let tokens = Vec::from_iter(Token::lexer("3:1:,0:#2::002:é+1:a'3aé"));
    assert_eq!(tokens, [text("1:,"), text(""), text("é"), text("a"), Ok(Token::Count(2))]);
}

#[test]
fn a_bad_length_is_an_error_of_the_opener_and_too_few_bytes_one_of_the_rest() {
    let first = |text: &str| {
        let error = Token::lexer(text).located().next().unwrap().unwrap_err();
        (error.kind(), error.span)
    };
    for opener in ["1:", "-1:", ":", "+:", "٣:", "99999999999999999999:"] {
        assert_eq!(first(&format!("{opener}ééé")), (LexErrorKind::Invalid, 0..opener.len()));
    }
    for text in ["4:abc".to_owned(), "#1".to_owned(), format!("{}:a", usize::MAX)] {
        assert_eq!(first(&text), (LexErrorKind::Unclosed, 0..text.len()));
    }
}

#[test]
fn a_feed_gives_a_long_token_with_its_last_byte() {
    let body = "1:".repeat(20_000);
    for zeros in [0, 3000] {
        let mut feed = Feed::new();
        feed.push(format!("{}40000:", "0".repeat(zeros)));
        for byte in body.bytes() {
            assert_eq!(feed.next_token::<Token>().unwrap(), None);
            feed.push([byte]);
        }
        assert_eq!(feed.next_token().unwrap(), Some(text(&body)));
    }
}

#[test]
fn a_length_past_the_limit_is_refused_whatever_has_come() {
    for (rest, finishes) in
        [("7:", false), ("7:a", true), ("7:1234567", false), ("7:123456é", true), ("#7", false)]
    {
        let mut feed = Feed::new().max_token(8).read_ahead(9);
        feed.push(format!("6:abcdef{rest}"));
        if finishes {
            feed.finish();
        }
        assert_eq!(feed.next_token().unwrap(), Some(text("abcdef")));
        for _ in 0..2 {
            let error = feed.next_token::<Token>().unwrap_err();
            assert!(
                matches!(error, StreamError::TokenTooLong { offset: 8, limit: 8 }),
                "{rest}: {error}"
            );
        }
        assert_eq!(feed.into_unread(), rest.as_bytes());
    }
}
