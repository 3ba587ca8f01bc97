//! The options of `#[lexer(...)]`.

use lexgen::Lexer;

use crate::show;

#[test]
fn a_subpattern_is_a_group() {
    #[derive(Lexer, Debug)]
    #[lexer(subpattern either = "a|b", subpattern twice = "(?&either){2}", subpattern loud = "(?i)k")]
    enum Token {
        #[regex("x(?&twice)y")]
        Pair,
        #[regex("(?&loud)z")]
        Flag,
    }
    assert_eq!(show(Token::lexer("xbayKzKZ")), "Pair Flag !() !()");
}

#[test]
fn byte_and_unicode_patterns_mix() {
    #[derive(Lexer, Debug)]
    #[lexer(utf8 = false)]
    enum Token<'s> {
        #[token(b"\xCA\xFE")]
        Magic,
        #[regex(r"\p{Greek}+")]
        Greek(#[allow(dead_code)] &'s [u8]),
        #[regex(b"[\x00-\x08]+")]
        Low,
    }
    assert_eq!(
        show(Token::lexer(b"\xCA\xFE\xCE\xB1\x00\x01\xFF")),
        "Magic Greek([206, 177]) Low !()"
    );
}

#[test]
fn the_runtime_may_have_another_path() {
    mod renamed {
        pub use lexgen as inner;
    }
    #[derive(Lexer, Debug)]
    #[lexer(crate = renamed::inner)]
    enum Token {
        #[regex("#.*", allow_greedy = true)]
        Comment,
    }
    assert_eq!(show(Token::lexer("#a\n")), "Comment !()");
}

#[test]
fn a_byte_order_mark_is_no_token_and_no_column() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip_bom)]
    enum Token {
        #[regex("^a")]
        First,
    }
    let mut lexer = Token::lexer("\u{FEFF}a\u{FEFF}");
    assert_eq!(
        (lexer.next(), lexer.span(), lexer.location().column),
        (Some(Ok(Token::First)), 3..4, 1)
    );
    assert_eq!(lexer.next(), Some(Err(())));
}

#[test]
fn byte_patterns_mean_what_they_do_in_the_regex_crate() {
    #[derive(Lexer, Debug)]
    #[lexer(utf8 = false)]
    enum Token {
        #[regex(b"\\\\\xFF|\xFE")]
        High,
        #[regex(r"-\B")]
        Dash,
    }
    assert_eq!(show(Token::lexer(b"\\\xFF-\xFE-")), "High !() High Dash");
}
