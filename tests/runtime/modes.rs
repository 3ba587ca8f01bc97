use lexgen::{Lexer, MAX_MODE_DEPTH, ModeError};

use crate::show;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(modes(Outer, Inner, Raw))]
enum Token {
    #[token("(", mode(Outer, Inner), push = Inner)]
    Open,
    #[token(")", mode(Outer, Inner), pop)]
    Close,
    #[token("!", |lexer| lexer.set_mode(TokenMode::Raw))]
    Bang,
    #[token("?", |lexer| lexer.mode_depth(), mode(Inner))]
    Depth(usize),
    #[fallback(mode(Raw))]
    Raw,
    #[end(mode(Inner), goto = Outer)]
    Unclosed,
    #[end]
    End,
}

#[test]
fn end_rules_fire_once_in_each_mode() {
    assert_eq!(show(Token::lexer("((?)")), "Open Open Depth(2) Close Unclosed End");
    assert_eq!(show(Token::lexer("")), "End");
}

#[test]
fn a_callback_changes_the_mode_and_a_fallback_takes_the_rest() {
    assert_eq!(show(Token::lexer("x!x(")), "!() Bang Raw Raw");
}

#[test]
fn a_parser_changes_the_mode() {
    let mut lexer = Token::lexer("??");
    assert_eq!(lexer.pop_mode(), Err(ModeError::NothingToPop));
    lexer.push_mode(TokenMode::Inner).unwrap();
    assert_eq!((lexer.next(), lexer.mode()), (Some(Ok(Token::Depth(1))), TokenMode::Inner));
    lexer.pop_mode().unwrap();
    assert_eq!(lexer.next(), Some(Err(())));
}

#[test]
fn too_many_pushes_or_pops_are_error_tokens() {
    let text = "(".repeat(MAX_MODE_DEPTH + 1) + &")".repeat(MAX_MODE_DEPTH + 1);
    let errors = Token::lexer(&text)
        .spanned()
        .filter(|(token, _)| token.is_err())
        .map(|(_, span)| span.start);
    assert_eq!(errors.collect::<Vec<_>>(), [MAX_MODE_DEPTH, text.len() - 1]);
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(initial = Operand, modes(Any, Operator: Any, Operand: Any), skip " ")]
enum Expression {
    #[regex("[a-z]+", goto = Operator)]
    Name,
    #[token("(", goto = Operator, push = Operand)]
    Open,
    #[token(")", pop)]
    Close,
    #[token("/", mode(Operator), goto = Operand)]
    Divide,
    #[regex("/[a-z]*/", mode(Operand), goto = Operator)]
    Pattern,
}

#[test]
fn lexing_starts_in_the_initial_mode_and_a_pop_returns_to_where_goto_went() {
    assert_eq!(show(Expression::lexer("/a/ (/b/) /c")), "Pattern Open Pattern Close Divide Name");
    assert_eq!(Lexer::resume("//", Default::default()).next(), Some(Ok(Expression::Pattern)));
    assert_eq!(Expression::lexer("").state(), Default::default());
    let feed = lexgen::Feed::<str>::new();
    assert_eq!(
        (feed.mode::<Expression>(), ExpressionMode::Any as u8),
        (ExpressionMode::Operand, 0)
    );
}

#[test]
fn a_push_that_fails_leaves_out_its_goto() {
    let text = "(".repeat(MAX_MODE_DEPTH + 1);
    let mut lexer = Expression::lexer(&text);
    assert_eq!((lexer.nth(MAX_MODE_DEPTH), lexer.mode()), (Some(Err(())), ExpressionMode::Operand));
}

#[test]
fn a_deep_stack_keeps_every_mode() {
    let modes = Vec::from_iter(
        (0..200).map(|depth| [TokenMode::Outer, TokenMode::Inner, TokenMode::Raw][depth % 3]),
    );
    let mut lexer = Token::lexer("");
    modes.iter().for_each(|&mode| lexer.push_mode(mode).unwrap());
    for &mode in modes.iter().rev() {
        assert_eq!((lexer.mode(), lexer.pop_mode()), (mode, Ok(())));
    }
}

#[test]
fn a_line_break_that_one_mode_skips_is_not_cut_from_its_match_before_an_anchor() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(modes(Free, Lines), allow(unused_mode), skip "[ \n]+", skip(" +", mode(Lines)))]
    enum Token {
        #[regex("[a-z]+", mode(Free, Lines))]
        Word,
        #[regex("if|do|let|for|end", mode(Free, Lines))]
        Keyword,
        #[regex("(?m)^ *\n", mode(Free, Lines), priority = 9)]
        BlankLine,
        #[token("\n", mode(Lines))]
        Newline,
    }
    assert_eq!(show(Token::lexer("one two\n\nthree four")), "Word Word Word Word");
}
