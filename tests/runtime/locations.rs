use lexgen::Lexer;
use lexgen_testkit::Rng;

#[derive(Lexer, Debug)]
enum Token {
    #[regex(r"[a-zé🦀]|\s")]
    Character,
}

/// Line, column and UTF-16 column, counted afresh.
fn recount(text: &str, offset: usize) -> [usize; 3] {
    let before = &text[..offset];
    // Between a CR and its LF, the line has not ended.
    let is_in_crlf = before.ends_with('\r') && text[offset..].starts_with('\n');
    let before = if is_in_crlf { before[..offset - 1].to_owned() + "_" } else { before.to_owned() };
    let before = before.replace("\r\n", "\n").replace('\r', "\n");
    let line = before.rsplit('\n').next().unwrap();
    [before.matches('\n').count() + 1, line.chars().count() + 1, line.encode_utf16().count() + 1]
}

#[test]
fn locations_are_right_in_any_order() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let text = String::from_iter(
            (0..rng.usize(..60)).map(|_| ["a", "é", "🦀", "\n", "\r", "\r\n"][rng.usize(..6)]),
        );
        let mut lexer = Token::lexer(&text);
        while lexer.next().is_some() {
            let other = lexgen::Source::find_boundary(&*text, rng.usize(..=text.len()));
            for (offset, at) in
                [(lexer.span().start, lexer.location()), (other, lexer.location_at(other).unwrap())]
            {
                assert_eq!(
                    [at.line, at.column, at.column_utf16],
                    recount(&text, offset),
                    "{offset} in {text:?}"
                );
            }
        }
        assert_eq!(lexer.location_at(text.len() + 1), None);
    }
}

#[test]
fn errors_name_invisible_characters() {
    let errors = Token::lexer("\u{FEFF}a\r\n\0\u{200B}?").located().filter_map(Result::err);
    let messages = errors.map(|error| Box::<dyn std::error::Error>::from(error).to_string());
    let expected = [
        "line 1, column 1: unexpected `<U+FEFF byte-order mark>`",
        "line 2, column 1: unexpected `<U+0000 null>`",
        "line 2, column 2: unexpected `<U+200B zero-width space>`",
        "line 2, column 3: unexpected `?`",
    ];
    assert_eq!(Vec::from_iter(messages), expected);
}

#[test]
fn a_parsers_message_is_shown_as_it_is() {
    let mut lexer = Token::lexer("a");
    assert_eq!(lexer.message_here("expected `;`").to_string(), "line 1, column 1: expected `;`");
    assert!(lexer.error_here("no").to_string().ends_with(": \"no\""));
}
