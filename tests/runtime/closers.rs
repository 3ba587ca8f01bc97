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

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip r"\s")]
pub enum Optioned {
    #[regex(r"<<(?<tag>[A-Z\t]*)\r?\n", until("{tag}", line))]
    #[regex(r"<<-(?<tag>[A-Z\t]*)\r?\n", until("{tag}", line = "\t\u{A0}"))]
    #[token("=begin", until("=end", line), nested)]
    #[regex(
        "<(?<name>[a-zA-Z]+)>",
        until("</{name}", ignore(ascii_case), followed_by = r"[\s/>]"),
        nested
    )]
    #[token("'", until("'", not_followed_by = "a"), ignore(case))]
    #[regex("~(?<tag>é*):", until("{tag}", not_followed_by = "é"))]
    Text { body: String },
    #[regex(".", priority = 0)]
    Other,
}

#[test]
fn a_closer_counts_only_where_its_options_hold() {
    // The token, its body, and what follows.
    let cases = [
        ("<<E\nE", "", "\n"),
        ("<<E\r\nEE\r\n E\nE \nE\rE\ne\r\nE", "EE\r\n E\nE \nE\rE\ne\r\n", "\r\n"),
        ("<<E\na\nE", "a\n", ""),
        ("<<\na\n", "a\n", "\nb"),
        ("<<-E\n\ta\n\t E\n\t\u{A0}E\t", "\ta\n\t E\n", "\n"),
        ("<<-\t\t\n\t\n\t\t\t", "\t\n", ""),
        ("=begin=end\n=begin\n=end\n=end", "=end\n=begin\n=end\n", ""),
        ("<Div><dIV></div></divide></DIV", "<dIV></div></divide>", ">"),
        ("''a'", "'a", "A"),
        ("~:éé", "éé", "a"),
    ];
    for (token, body, rest) in cases {
        let text = [token, rest].concat();
        let expected = (Ok(Optioned::Text { body: body.to_owned() }), 0..token.len());
        assert_eq!(Optioned::lexer(&text).spanned().next(), Some(expected), "{text:?}");
    }
    for text in ["<<E\nE\r", "<<E\naE", "<a></a"] {
        assert_eq!(Vec::from_iter(Optioned::lexer(text).spanned()), [(Err(()), 0..text.len())]);
    }
}

/// The closer has no pair of bytes that the body lacks, and there is no credit for reading that again.
#[test]
fn a_feed_gives_a_long_token_as_soon_as_it_is_settled() {
    let cases =
        [("<<E\n", "E \n E\n", "E\n"), ("<a>", "<a></a></ab", "</a>"), ("'", "'a'ab'a", "'b")];
    let padded = format!("E{}\n", "\t".repeat(5000));
    for (opener, unit, closer) in cases.into_iter().chain([("<<-E\n", "xE\t\n", &*padded)]) {
        let (body, mut feed) = (unit.repeat(2000), Feed::new());
        for byte in [opener, &body, closer].concat().bytes() {
            assert_eq!(feed.next_token::<Optioned>().unwrap(), None);
            feed.push([byte]);
        }
        assert_eq!(feed.next_token().unwrap(), Some(Ok(Optioned::Text { body })), "{opener}");
    }
}

#[test]
fn a_search_goes_on_only_in_its_own_grammar_and_mode() {
    macro_rules! declare {
        ($module:ident, $first:literal, $second:literal) => {
            mod $module {
                #[derive(lexgen::Lexer, Debug, PartialEq)]
                #[lexer(modes(First, Second), allow(unused_mode))]
                pub enum Token {
                    #[token("(", until = $first)]
                    #[token("(", until = $second, mode(Second))]
                    Text,
                }
            }
        };
    }
    declare!(one, "x", "a");
    declare!(other, "b", "y");
    let mut feed = Feed::new();
    feed.push("(ab..");
    assert_eq!(feed.next_token::<one::Token>().unwrap(), None);
    feed.push(".");
    let mut copy = feed.clone();
    assert_eq!((copy.next_token().unwrap(), copy.slice()), (Some(Ok(other::Token::Text)), "(ab"));
    let mut chunk = feed.chunk::<one::Token>().unwrap().unwrap();
    chunk.set_mode(one::TokenMode::Second);
    assert_eq!((chunk.next(), chunk.slice()), (Some(Ok(one::Token::Text)), "(a"));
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

#[test]
fn the_cuts_do_not_decide_whether_a_skipped_body_is_too_long() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip("<", until = ">"))]
    enum Token {
        #[token("a")]
        A,
    }
    for len in 0..30 {
        let text = format!("<{}>a", "x".repeat(len));
        let [whole, cut] = [text.len(), 1].map(|size| {
            let mut feed = Feed::<str>::new().max_token(10).read_ahead(8);
            text.as_bytes().chunks(size).find_map(|piece| {
                feed.push(piece);
                feed.next_token::<Token>().map_err(|error| error.to_string()).transpose()
            })
        });
        assert_eq!(whole, cut, "{len}");
        assert!(matches!((len, &whole), (..20, Some(Ok(_))) | (9.., Some(Err(_)))), "{len}");
    }
}
