use lexgen::{Lexer, MAX_INDENT_DEPTH};

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(extras = usize, modes(Top, Bracket: Top), skip r"[ \t\x0C]+", skip("\n", mode(Bracket)))]
pub enum Token {
    #[regex("[a-z]+", |lexer| lexer.extras += 1)]
    #[token("(", push = Bracket)]
    #[token(")", mode(Bracket), pop)]
    Word,
    #[token("/*", until = "*/")]
    Comment,
    #[regex("[\n;]")]
    Newline,
    #[indent(after = Newline, ignore(Comment), tab = 4)]
    Indent,
    #[dedent]
    Dedent,
    #[end]
    End,
}

fn layout(text: &str) -> String {
    let show = |(token, span): (_, lexgen::Span)| match token {
        Ok(Token::Word | Token::Comment | Token::Newline) => text[span].replace('\n', "¶"),
        Ok(token) => format!("{token:?}@{span:?}"),
        Err(()) => format!("error@{span:?}"),
    };
    Vec::from_iter(Token::lexer(text).spanned().map(show)).join(" ")
}

#[test]
fn levels_open_and_close() {
    assert_eq!(
        layout(" a\n\n\tb\n    c"),
        "Indent@0..1 a ¶ ¶ Indent@4..5 b ¶ c Dedent@12..12 Dedent@12..12 End@12..12"
    );
    assert_eq!(
        layout("a\n /**/\n  /**/ b\n \x0Cc"),
        "a ¶ /**/ ¶ /**/ Indent@8..10 b ¶ Dedent@19..19 c End@20..20"
    );
    assert_eq!(layout("a(\n  b\n"), "a ( b End@7..7");
}

#[test]
fn a_line_that_meets_no_level_starts_with_an_error() {
    assert_eq!(layout("a\n  b\n c"), "a ¶ Indent@2..4 b ¶ Dedent@7..7 error@7..7 c End@8..8");
    let error = Token::lexer("a\n  b\n c").located().find_map(Result::err).unwrap();
    assert_eq!(
        error.to_string(),
        "line 3, column 2: indentation that meets no open level, or is too deep"
    );
}

#[test]
fn a_token_that_waits_runs_its_callback_once() {
    let mut lexer = Token::lexer("a\n b\n  c\nd");
    while let Some(ahead) = lexer.peek_token() {
        assert_eq!(lexer.next(), Some(ahead));
    }
    assert_eq!(lexer.extras, 4);
}

#[test]
fn past_the_limits_comes_an_error() {
    let stairs =
        String::from_iter((0..MAX_INDENT_DEPTH + 3).map(|depth| " ".repeat(depth) + "a\n"));
    let count = |text: &str, token| Token::lexer(text).filter(|each| *each == token).count();
    assert_eq!(
        [Ok(Token::Indent), Ok(Token::Dedent), Err(())].map(|token| count(&stairs, token)),
        [MAX_INDENT_DEPTH, MAX_INDENT_DEPTH, 2]
    );
    assert_eq!(
        [65_534, 65_535, 200_000].map(|width| count(&(" ".repeat(width) + "a"), Err(()))),
        [0, 1, 1]
    );
}

#[test]
fn a_state_holds_the_open_levels() {
    let state_after = |text| {
        let mut lexer = Lexer::<Token>::new_partial(text);
        lexer.by_ref().count();
        lexer.state()
    };
    assert_eq!(state_after("a\n  b\n"), state_after("long\n\n  name\n"));
    assert_ne!(state_after("a\n  b\n"), state_after("a\n b\n"));
    assert_eq!(
        Lexer::<Token>::resume("c", state_after("a\n  b\n")).next(),
        Some(Ok(Token::Dedent))
    );
}

#[test]
fn a_lexer_that_waits_does_not_give_back_blanks_that_were_bumped() {
    let mut lexer = Lexer::<Token>::new_partial("    ");
    lexer.bump(3);
    assert_eq!((lexer.next(), lexer.remainder()), (None, " "));
}
