use lexgen::{Feed, Lexer, ShortenError};

use crate::show;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip " ", skip(r"\{-", until = "-}}", nested))]
pub enum Token<'s> {
    #[regex(r##"r(?<marks>#*)""##, until = "\"{marks}")]
    #[regex(r#"R"(?<tag>[a-z]*)\("#, until = "){tag}\"")]
    #[regex(r"\[(?<level>=*)\[", until = "]{level}]")]
    #[regex(r"\$(?<tag>[a-z]+)?\$", until = "${tag}$")]
    #[regex("<<(?<tag>[a-z]+)\n", until = "\n{tag}\n")]
    #[regex("~(?<tag>[ab]+):", until = "{tag}", nested = "aab")]
    Text { body: &'s str },
    #[token("/*", until = "*/", nested)]
    #[token("/**", until = "*/", nested = "/*")]
    Comment(&'s str),
    #[token("'", until = "'", |_, body| body.len())]
    Len(usize),
    #[regex(">>?")]
    Angle,
}

#[test]
fn a_token_runs_through_its_closer() {
    let texts = [
        (r##"r#"a"b"#"##, "a\"b"),
        ("R\"x()\")x\"", ")\""),
        ("[==[]]]=]]==]", "]]]=]"),
        ("$$a$b$$", "a$b"),
        ("$a$$$$a$", "$$"),
        ("<<e\né\nee\ne\n", "é\nee"),
    ];
    for (text, body) in texts {
        assert_eq!(Vec::from_iter(Token::lexer(text)), [Ok(Token::Text { body })]);
    }
    assert_eq!(
        show(Token::lexer("/*/ /**/ */ {- {- -} -} /** /* */*/ 'abc'")),
        r#"Comment("/*/ /**/ */") Comment("/** /* */*/") Len(3)"#
    );
}

#[test]
fn with_no_closer_the_rest_is_one_error() {
    for text in ["/* /* */ >", "r#\"a\" >", "{- >"] {
        let errors = Vec::from_iter(
            Token::lexer(text).located().map(|token| token.unwrap_err().to_string()),
        );
        assert_eq!(errors, [format!("line 1, column 1: unclosed `{text}`")]);
    }
}

#[test]
fn nested_is_a_callback_where_there_is_no_until() {
    fn nested(_: &mut Lexer<'_, Old>) -> bool {
        false
    }
    #[derive(Lexer, Debug)]
    enum Old {
        #[token("a", nested)]
        A,
    }
    assert_eq!(show(Old::lexer("a")), "!()");
}

#[test]
fn a_parser_shortens_a_token_of_a_lexer_or_a_feed() {
    let mut lexer = Token::lexer(">> >");
    lexer.next();
    assert_eq!((lexer.try_shorten(3), lexer.span()), (Err(ShortenError::PastEnd), 0..2));
    lexer.shorten(1);
    assert_eq!(Vec::from_iter(lexer.spanned().map(|token| token.1)), [1..2, 3..4]);

    #[derive(Lexer, Debug, PartialEq)]
    enum Angle {
        #[regex(">>?")]
        Any,
    }
    let mut feed = Feed::new();
    feed.push(">>");
    assert_eq!(feed.next_token().unwrap(), Some(Ok(Angle::Any)));
    feed.shorten(1);
    feed.push(">");
    assert_eq!((feed.next_token().unwrap(), feed.span()), (Some(Ok(Angle::Any)), 1..3));
}
