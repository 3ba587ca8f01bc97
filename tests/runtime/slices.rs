//! Variants that hold their slice are built with no branch, beside those without a field.

use std::cell::Cell;

use lexgen::Lexer;

use crate::show;

const TEXT: &str =
    "if Alpha + beta2 (12 if_ \"a b\" ++ Г) else  x\n7 a_rather_long_name_for_a_key ? ";

/// The same rules twice: one enum takes its slices by default, and the other by callback. The derive would drop a
/// plain `|lexer| lexer.slice()`.
macro_rules! twins {
    ($slice:ty, $($option:tt)*) => {
        twins!(@enum Direct, $slice, [$($option)*]);
        twins!(@enum Called, $slice, [$($option)*], |lexer| Some(lexer.slice()));
    };
    (@enum $name:ident, $slice:ty, [$($option:tt)*] $(, $callback:expr)?) => {
        #[derive(Lexer, Debug, Clone, PartialEq)]
        #[lexer(skip "[ \n]+", $($option)*)]
        enum $name<'s> {
            #[regex("[a-z_][a-zA-Z0-9_]*" $(, $callback)?)]
            Name(&'s $slice),
            #[token("if")]
            If,
            #[regex("[A-ZА-Я][a-zA-Z0-9_]*" $(, $callback)?)]
            Type(&'s $slice),
            #[token("else" $(, $callback)?)]
            Else(&'s $slice),
            #[regex("[0-9]+" $(, $callback)?)]
            Number(&'s $slice),
            #[regex("\"[^\"]*\"" $(, $callback)?)]
            Text(&'s $slice),
            #[regex(r"\+\+?" $(, $callback)?)]
            Plus(&'s $slice),
            #[regex("[()]")]
            Bracket,
        }
    };
}

#[test]
fn slices_of_text_are_those_of_a_callback_wherever_the_input_ends() {
    twins!(str, utf8 = true);
    let start = r#"If Type("Alpha") Plus("+") Name("beta2") Bracket Number("12") Name("if_")"#;
    assert_eq!(show(Direct::lexer(&TEXT[..24])), start);
    let text = TEXT.repeat(10);
    for part in (0..=text.len()).filter_map(|end| text.get(..end)) {
        assert_eq!(show(Direct::lexer(part)), show(Called::lexer(part)));
    }

    let (mut tokens, mut spans) = (vec![Err(()); 500], vec![0..0; 500]);
    let count = Direct::lexer(&text).fill(&mut tokens, &mut spans);
    let filled = Vec::from_iter(tokens.into_iter().zip(spans).take(count));
    assert_eq!(filled, Vec::from_iter(Direct::lexer(&text).spanned()));
}

#[test]
fn slices_of_bytes_are_those_of_a_callback_wherever_the_input_ends() {
    twins!([u8], utf8 = false);
    let text = TEXT.repeat(10).into_bytes();
    for end in 0..=text.len() {
        assert_eq!(show(Direct::lexer(&text[..end])), show(Called::lexer(&text[..end])));
    }
}

#[test]
fn only_the_tokens_that_the_user_gets_are_dropped() {
    thread_local!(static DROPS: Cell<usize> = const { Cell::new(0) });

    #[derive(Lexer)]
    #[lexer(skip " ")]
    enum Token<'s> {
        #[token("if")]
        If,
        #[regex("[a-z]+")]
        Name(#[expect(dead_code)] &'s str),
    }
    impl Drop for Token<'_> {
        fn drop(&mut self) {
            DROPS.set(DROPS.get() + 1);
        }
    }
    assert_eq!(Token::lexer(&"if name ".repeat(100)).count(), 200);
    assert_eq!(DROPS.get(), 200);
}

#[test]
fn a_large_payload_changes_no_other_token() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    #[expect(clippy::large_enum_variant)]
    enum Token<'s> {
        #[token("if")]
        If,
        #[token("in")]
        In,
        #[regex("[a-z]+")]
        Name(&'s str),
        #[token("!", |_| [7; 1024])]
        Large([u8; 1024]),
    }
    let expected = [Token::In, Token::Name("it"), Token::Large([7; 1024]), Token::If];
    assert_eq!(Vec::from_iter(Token::lexer("in it ! if")), expected.map(Ok));
}
