//! The methods of `Lexer`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use lexgen::{BumpError, Lexer};

#[derive(Lexer, Debug, PartialEq, Clone)]
#[lexer(skip " +", extras = u8)]
enum Token {
    #[regex("[a-z]+", |lexer| lexer.extras += 1)]
    Word,
    #[token("..")]
    Range,
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(extras = u32)]
enum Other {
    #[regex(".")]
    Any,
}

#[test]
fn spans_run_from_the_start_to_the_end() {
    let mut lexer = Token::lexer(" ab ");
    assert_eq!(
        (lexer.span(), lexer.slice(), lexer.remainder(), lexer.source()),
        (0..0, "", " ab ", " ab ")
    );
    assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Token::Word)), 1..3));
    assert_eq!((lexer.next(), lexer.next(), lexer.span()), (None, None, 4..4));
    assert_eq!(format!("{lexer:?}"), r#"Lexer { source: " ab ", extras: 1, .. }"#);
}

#[test]
#[cfg_attr(target_arch = "wasm32", ignore = "a panic aborts")]
fn a_bad_bump_panics_and_leaves_the_lexer_valid() {
    let mut lexer = Token::lexer("?éa");
    assert_eq!(lexer.next(), Some(Err(())));
    for (len, reason) in
        [(1, "inside a character"), (4, "past the end"), (usize::MAX, "past the end")]
    {
        let panic = catch_unwind(AssertUnwindSafe(|| lexer.bump(len))).unwrap_err();
        assert!(panic.downcast_ref::<String>().unwrap().contains(reason));
        assert_eq!(lexer.slice(), "?");
    }
    assert_eq!(lexer.try_bump(1), Err(BumpError::InsideCharacter));
    lexer.bump(2);
    assert_eq!((lexer.slice(), lexer.next()), ("?é", Some(Ok(Token::Word))));
}

#[test]
fn morphing_keeps_the_place() {
    let mut lexer = Token::lexer("ab c");
    lexer.next();
    let extras = [
        lexer.clone().morph::<Other>(),
        lexer.clone().morph_with_extras(7),
        lexer.clone().morph_default_extras(),
        lexer.morph_map_extras(|count| u32::from(count) * 9),
    ]
    .map(|mut other| {
        assert_eq!((other.span(), other.next(), other.span()), (0..2, Some(Ok(Other::Any)), 2..3));
        other.extras
    });
    assert_eq!(extras, [1, 7, 0, 9]);
}

#[test]
fn a_spanned_iterator_clones_and_dereferences() {
    let mut tokens = Token::lexer("a ?b").spanned();
    assert_eq!(tokens.next(), Some((Ok(Token::Word), 0..1)));
    let copy = tokens.clone();
    tokens.bump(2);
    assert_eq!(tokens.slice(), "a ?");
    assert_eq!(copy.collect::<Vec<_>>(), [(Err(()), 2..3), (Ok(Token::Word), 3..4)]);
}

#[test]
fn peeking_and_rewinding_leave_the_extras_alone() {
    let mut lexer = Token::lexer("a b c");
    lexer.next();
    let checkpoint = lexer.checkpoint();
    assert_eq!(
        (lexer.peek_spanned(), lexer.slice(), lexer.extras),
        (Some((Ok(Token::Word), 2..3)), "a", 1)
    );
    assert_eq!((lexer.by_ref().count(), lexer.extras), (2, 3));
    lexer.rewind(&checkpoint);
    assert_eq!((lexer.slice(), lexer.extras), ("a", 1));
}

#[test]
fn a_partial_lexer_waits_only_where_more_could_change_the_token() {
    let rest = |text| {
        let mut lexer = Lexer::<Token>::partial_with_extras(text, 0);
        (lexer.by_ref().count(), lexer.remainder())
    };
    assert_eq!(["a b", "a..", "a.", "a?"].map(rest), [(1, "b"), (2, ""), (1, "."), (2, "")]);
}

#[test]
#[cfg_attr(target_arch = "wasm32", ignore = "there are no threads")]
fn a_lexer_can_cross_threads() {
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    let lexer = shared(Token::lexer("a b"));
    assert_eq!(std::thread::spawn(|| lexer.count()).join().unwrap(), 2);
}
