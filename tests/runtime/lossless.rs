use lexgen::Lexer;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip_bom, skip "\t")]
enum Token {
    /// It may take the blanks that an `Indent` spans.
    #[regex(" *a")]
    Word,
    #[token(" ")]
    Space,
    #[token("\n")]
    Newline,
    #[indent(after = Newline, ignore(Space), final_newline)]
    Indent,
    #[dedent]
    Dedent,
    #[end]
    End,
    Skipped,
}

#[test]
fn the_spans_cover_the_text_and_the_tokens_stay() {
    let parts = ["\u{FEFF}", "a", "\n", " ", "\t", "?"];
    for number in 0..6usize.pow(6) {
        let text = String::from_iter((0..6).map(|at| parts[number / 6usize.pow(at) % 6]));
        let tokens = Vec::from_iter(Token::lexer(&text).lossless(Token::Skipped));
        assert_eq!(String::from_iter(tokens.iter().map(|(_, span)| &text[span.clone()])), text);
        let mut plain = Token::lexer(&text).spanned();
        for (token, span) in tokens {
            match token {
                Ok(Token::Skipped) => assert!(!span.is_empty()),
                Ok(Token::Indent) => assert!(plain.next().unwrap().0 == token && span.is_empty()),
                _ => assert_eq!(plain.next(), Some((token, span)), "{text:?}"),
            }
        }
        assert_eq!(plain.next(), None);
    }
}

#[test]
fn it_starts_after_the_current_token_and_leaves_the_remainder() {
    let mut lexer = Lexer::<Token>::new_partial("a\t?\t ");
    lexer.next();
    let mut tokens = lexer.lossless(Token::Skipped);
    assert_eq!(
        Vec::from_iter(&mut tokens),
        [(Ok(Token::Skipped), 1..2), (Err(()), 2..3), (Ok(Token::Skipped), 3..4)]
    );
    assert_eq!(tokens.remainder(), " ");

    let mut tokens = Token::lexer("a\t?").lossless(Token::Skipped);
    assert_eq!(tokens.nth(2), Some((Err(()), 2..3)));
    assert_eq!(tokens.error_here(()).to_string(), "line 1, column 3: unexpected `?`");
}
