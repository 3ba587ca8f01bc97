use lexgen::internal::probe::work_of;
use lexgen::{Feed, Lexer, MAX_INDENT_DEPTH};

use crate::show;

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

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip r"[^\S\n]+", skip r"\\\r?\n", skip(r"/\*", until = "*/"), skip r"#.*\n")]
enum Strict<'s> {
    #[regex("[a-z]+")]
    Word,
    #[regex(" *=.*")]
    Text,
    #[regex(r"\{[^}]*\}")]
    Note,
    #[regex("[\n;]")]
    Newline(&'s str),
    #[indent(after = Newline, ignore(Note), continuation = "\\", final_newline, strict_tabs)]
    Indent,
    #[dedent]
    Dedent,
}

/// One letter for each token. With text after it too, since a line near the end takes another path.
#[track_caller]
fn letters(text: &str) -> String {
    let spell = |text: &str| {
        let letter = |token| format!("{token:?}").trim_start_matches("Ok(").chars().next().unwrap();
        String::from_iter(
            Strict::lexer(text)
                .map(|token| if token == Ok(Strict::Note) { '{' } else { letter(token) }),
        )
    };
    assert_eq!(spell(text), spell(&format!("{text}/*{}*/", " ".repeat(80))), "{text:?}");
    spell(text)
}

#[test]
fn a_line_is_as_deep_as_the_blanks_that_start_it() {
    for rest in ["  c", "  \\\nc", "  \\\r\n    c", "  /* x\n*/ c", "# x \\\n  c", "\n \n  c"] {
        assert_eq!(
            letters(&format!("a\n  b\n{rest}\n")).replace("NNN", "N"),
            "WNIWNWND",
            "{rest:?}"
        );
    }
    assert_eq!(letters("a\n  = b\n  c\n"), "WNITNWND");
    assert_eq!(letters("a\n  b; c\n"), "WNIWNWND");
    assert_eq!(Strict::lexer("a\n  = b").spanned().nth(2), Some((Ok(Strict::Indent), 2..4)));
}

#[test]
fn a_last_line_with_a_token_gets_a_newline() {
    for (text, expected) in
        [("", ""), (" \n ", "N"), ("a\n b", "WNIWND"), ("a\n b\n ", "WNIWND"), ("a\n{}", "WN{N")]
    {
        assert_eq!(letters(text), expected, "{text:?}");
    }
    assert_eq!(Strict::lexer("a ").spanned().last(), Some((Ok(Strict::Newline("")), 2..2)));
}

#[test]
fn doubtful_blanks_start_a_line_with_an_error() {
    let tabs = "indentation whose level depends on the width of a tab";
    for (text, expected, message) in [
        ("a\n\tb\n        c\n", "WNIWNEWND", tabs),
        ("a\n    b\n\tc\n", "WNIWNEWND", tabs),
        ("a\n\tb\n\t c\n        d\n", "WNIWNIWNDEWND", tabs),
        (
            "a\n b\n \u{A0}c\n",
            "WNIWNEWND",
            "indentation with a blank that is no space, tab or form feed",
        ),
    ] {
        assert_eq!(letters(text), expected, "{text:?}");
        let error = Strict::lexer(text).located().find_map(Result::err).unwrap().to_string();
        assert!(error.ends_with(message), "{error}");
    }
    assert_eq!(letters("a\n\tb\n\t  c\n\td\n\u{A0}\n"), "WNIWNIWNDWNND");
}

#[derive(Lexer, Debug, PartialEq)]
enum Raw {
    #[regex("[^;]*;\n?")]
    Text,
}

#[test]
fn a_lexer_goes_on_from_the_token_behind_an_indent() {
    let mut lexer = Strict::lexer("  {c} raw; one");
    assert_eq!(
        (lexer.nth(1), lexer.slice(), lexer.remainder()),
        (Some(Ok(Strict::Indent)), "  ", "raw; one")
    );
    assert_eq!(lexer.error_here(()).to_string(), "line 1, column 1: unexpected indentation");
    assert_eq!(Lexer::resume(lexer.remainder(), lexer.state()).next(), Some(Ok(Strict::Word)));

    let mut raw = lexer.clone().morph::<Raw>();
    assert_eq!((raw.next(), raw.slice()), (Some(Ok(Raw::Text)), "raw;"));
    assert_eq!(show(raw.morph::<Strict>()), r#"Word Newline("") Dedent"#);
    lexer.bump(4);
    assert_eq!((lexer.slice(), show(lexer)), ("raw;", r#"Word Newline("") Dedent"#.to_owned()));
}

#[test]
fn a_dedent_is_not_called_the_end_of_the_input() {
    let mut lexer = Strict::lexer("a\n  b\nc");
    assert_eq!(lexer.nth(5), Some(Ok(Strict::Dedent)));
    assert_eq!(lexer.error_here(()).to_string(), "line 3, column 1: unexpected end of a block");
}

#[test]
fn after_another_grammar_a_line_starts_only_at_a_line_break() {
    for (text, expected) in
        [("x\n  y;  a\n", "Word Newline"), ("x;\n  a\n", "Indent Word Newline Dedent")]
    {
        let mut raw = Raw::lexer(text);
        raw.next();
        assert_eq!(show(raw.morph_default_extras::<Token>()), format!("{expected} End"));
    }
}

#[test]
fn a_feed_gives_the_span_of_an_indent_that_it_no_longer_has() {
    let text = format!(" {} a", "{} ".repeat(30));
    for size in [1, 7, 200] {
        let (mut feed, mut tokens) = (Feed::new().max_token(16), Vec::new());
        for piece in text.as_bytes().chunks(size).map(Some).chain([None]) {
            match piece {
                Some(piece) => feed.push(piece),
                None => feed.finish(),
            }
            while let Some(mut chunk) = feed.chunk::<Strict>().unwrap() {
                while let Some(token) = chunk.next() {
                    assert!(text[chunk.span()].starts_with(chunk.slice()));
                    tokens.push((format!("{token:?}"), chunk.span()));
                }
            }
        }
        let whole =
            Strict::lexer(&text).spanned().map(|(token, span)| (format!("{token:?}"), span));
        assert_eq!(tokens, Vec::from_iter(whole));
    }
}

#[test]
fn a_long_line_is_measured_once() {
    for unit in ["a;", "{}", " ", "\\\n"] {
        let [short, long] = [1000, 4000].map(|count| {
            let text = " ".repeat(count) + &unit.repeat(count);
            let mut lexer = Strict::lexer(&text);
            work_of(|| {
                while lexer.next().is_some() {
                    drop(lexer.state())
                }
            })
            .steps
        });
        assert!(long <= 5 * short, "{short} and {long} steps on {unit:?}");
    }
}

#[test]
fn an_error_that_waits_for_its_window_is_not_due_after_another_grammar() {
    let mut feed = Feed::new().read_ahead(8);
    feed.push("\u{A0}a;");
    assert!(feed.chunk::<Strict>().unwrap().unwrap().next().is_none());
    feed.finish();
    assert_eq!(feed.next_token().unwrap(), Some(Ok(Raw::Text)));
    assert!(feed.chunk::<Strict>().unwrap().unwrap().next().is_none());
}

#[test]
fn the_final_newline_goes_by_what_another_grammar_has_read() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Final {
        #[token("#")]
        Comment,
        #[token("\n")]
        Newline,
        #[indent(after = Newline, ignore(Comment), final_newline)]
        Indent,
        #[dedent]
        Dedent,
    }
    #[derive(Lexer, Debug, PartialEq)]
    enum Plain {
        #[regex("#\n?")]
        Comment,
        #[regex("\r?\n")]
        Newline,
        #[indent(after = Newline, ignore(Comment))]
        Indent,
        #[dedent]
        Dedent,
    }
    let mut lexer = Final::lexer("\n#\n");
    assert_eq!(lexer.nth(1), Some(Ok(Final::Comment)));
    let mut lexer = lexer.morph::<Plain>();
    assert_eq!(lexer.next(), Some(Ok(Plain::Newline)));
    assert_eq!(lexer.morph::<Final>().next(), None);

    let mut lexer = Plain::lexer("#");
    assert_eq!(lexer.next(), Some(Ok(Plain::Comment)));
    assert_eq!(lexer.morph::<Final>().next(), Some(Ok(Final::Newline)));

    let [blank, comment] = ["\n", "#\n"].map(|text| {
        let mut lexer = Plain::lexer(text);
        lexer.next();
        lexer.state()
    });
    assert_ne!(blank, comment);
    let last = |state| Lexer::<Plain>::resume("", state).morph::<Final>().next();
    assert_eq!([last(blank), last(comment)], [None, Some(Ok(Final::Newline))]);
}
