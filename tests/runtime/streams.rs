use std::io::{self, Read};

use lexgen::stream::StreamError;
use lexgen::{Lexer, Stream};
use lexgen_testkit::{Cuts, Rng};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip r"\s")]
enum Token {
    #[regex("[a-zé]+")]
    Word,
    #[regex("[0-9]", |lexer| lexer.try_bump(lexer.slice().parse().unwrap()).is_ok())]
    Counted,
}

fn cuts(text: &[u8], longest: usize) -> Cuts<'_> {
    Cuts { text, longest, fails: false, rng: Rng::with_seed(3) }
}

/// The text of each token, and the error that stopped the stream.
fn read(mut stream: Stream<impl Read>) -> (Vec<String>, Option<StreamError>) {
    let mut texts = Vec::new();
    loop {
        match stream.next_token::<Token>() {
            Ok(Some(_)) => texts.push(stream.slice().to_owned()),
            end => return (texts, end.err()),
        }
    }
}

#[test]
fn invalid_utf8_is_an_error_with_its_offset() {
    for longest in [1, 100] {
        for text in [&b"a b \xFF c"[..], b"a b \xC3"] {
            let (texts, error) = read(Stream::new(cuts(text, longest)));
            assert_eq!(texts, ["a", "b"]);
            assert_eq!(error.unwrap().to_string(), "at byte 4: the input is not valid UTF-8");
        }
    }
}

#[test]
fn a_token_past_the_limit_is_an_error_however_it_is_cut() {
    for longest in [1, 100] {
        let (texts, error) = read(Stream::new(cuts(b"abcd abcde a", longest)).max_token(4));
        assert_eq!(texts, ["abcd"]);
        assert!(
            matches!(error, Some(StreamError::TokenTooLong { offset: 5, limit: 4 })),
            "{error:?}"
        );
    }
}

#[test]
fn nothing_is_lost_to_an_io_error() {
    struct Flaky(Vec<io::Result<&'static [u8]>>);
    impl Read for Flaky {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.pop().unwrap_or(Ok(b""))?.read(buffer)
        }
    }
    let reads = vec![
        Ok(&b"c"[..]),
        Err(io::Error::other("gone")),
        Err(io::ErrorKind::Interrupted.into()),
        Ok(b"ab"),
    ];
    let mut stream = Stream::new(Flaky(reads));
    assert_eq!(
        stream.next_token::<Token>().unwrap_err().to_string(),
        "at byte 2: cannot read the input: gone"
    );
    assert_eq!(read(stream).0, ["abc"]);
}

#[test]
fn a_callback_reads_ahead_only_within_its_window() {
    for longest in [1, 100] {
        let stream = || Stream::new(cuts(b"a 3x y b 9123456789 c", longest));
        for (window, expected) in [(0, &["a"][..]), (5, &["a", "3x y", "b"])] {
            let (texts, error) = read(stream().read_ahead(window));
            assert_eq!(texts, expected);
            assert!(matches!(error, Some(StreamError::ReadAhead { .. })), "{error:?}");
        }
        let (texts, error) = read(stream().read_ahead(10));
        assert_eq!((texts.join("|"), error.is_none()), ("a|3x y|b|9123456789|c".to_owned(), true));
    }
}

#[test]
fn locations_hold_across_refills() {
    let text = "aé b\r\nc\rd\n".repeat(20_000);
    let (mut stream, mut whole) = (Stream::new(cuts(text.as_bytes(), 999)), Token::lexer(&text));
    while let Some(token) = stream.next_token::<Token>().unwrap() {
        assert_eq!(whole.next(), Some(token));
        assert_eq!((stream.span(), stream.location()), (whole.span(), whole.location()));
    }
    assert_eq!(whole.next(), None);
}

#[test]
fn the_buffer_does_not_grow_with_the_input() {
    let peak = |count| {
        let text = "abcdefg ".repeat(count);
        let measured = allocation_counter::measure(|| {
            let (mut stream, mut words) = (Stream::new(text.as_bytes()), 0);
            while let Some(chunk) = stream.chunk::<Token>().unwrap() {
                words += chunk.count();
            }
            assert_eq!(words, count);
        });
        measured.bytes_max
    };
    assert_eq!(peak(50_000), peak(500_000));
}

#[test]
fn chunks_fill_arrays() {
    let (mut stream, mut all) = (Stream::new(cuts(b"ab c de f", 5)), Vec::new());
    let (mut tokens, mut spans) = ([Err(()), Err(())], [0..0, 0..0]);
    while let Some(mut chunk) = stream.chunk::<Token>().unwrap() {
        let count = chunk.fill(&mut tokens, &mut spans);
        all.extend_from_slice(&spans[..count]);
    }
    assert_eq!(all, [0..2, 3..4, 5..7, 8..9]);
}
