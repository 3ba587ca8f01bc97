//! Enums as people write them.

#![allow(dead_code, reason = "payloads are read only by `Debug`")]

use std::borrow::Cow;

use lexgen::{Lex, Lexer};

use crate::show;

#[test]
fn lifetimes_nest_in_payloads_and_extras() {
    #[derive(Lexer, Debug)]
    #[lexer(extras = Vec<&'s str>, skip " ")]
    enum Token<'s> {
        #[regex("[a-z]+", |lexer| { lexer.extras.push(lexer.slice()); Cow::from(lexer.slice()) })]
        Word(Cow<'s, str>),
        #[token(";", |lexer| lexer.extras.clone())]
        All(Vec<&'s str>),
    }
    assert_eq!(show(Token::lexer("a b;")), r#"Word("a") Word("b") All(["a", "b"])"#);
}

#[test]
fn type_parameters_are_given_by_type() {
    #[derive(Lexer, Debug)]
    #[lexer(type S = &str, type N = u64)]
    enum Token<S, N> {
        #[regex("[a-z]+")]
        Word(S),
        #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
        Number(N),
    }
    assert_eq!(show(Token::lexer("a12")), r#"Word("a") Number(12)"#);
}

#[test]
fn the_source_lifetime_can_be_named_or_apart() {
    #[derive(Lexer, Debug)]
    #[lexer(lifetime = 'b, extras = &'a str)]
    enum Two<'a, 'b> {
        #[token("x", |lexer| lexer.extras)]
        Outer(&'a str),
        #[token("y")]
        Inner(&'b str),
    }
    #[derive(Lexer, Debug)]
    #[lexer(lifetime = none, extras = &'a str)]
    enum Apart<'a> {
        #[token("x", |lexer| lexer.extras)]
        Outer(&'a str),
    }
    assert_eq!(show(Two::lexer_with_extras("xy", "z")), r#"Outer("z") Inner("y")"#);
    let kept = Apart::lexer_with_extras(&String::from("x"), "z").next();
    assert!(matches!(kept, Some(Ok(Apart::Outer("z")))));
}

#[test]
fn cfg_repr_and_awkward_names_work() {
    #[derive(Lexer, Debug, Clone, Copy)]
    #[repr(u16)]
    enum Token {
        #[token("a")]
        #[token("A")]
        Error = 700,
        #[cfg(any())]
        #[token("b")]
        Absent,
        #[cfg_attr(all(), token("c"))]
        NoMatch = 3,
        #[token("d")]
        Source,
        Unused,
    }
    let numbers: Vec<_> =
        Token::lexer("aAbcd").map(|token| token.map(|token| token as u16)).collect();
    assert_eq!(numbers, [Ok(700), Ok(700), Err(()), Ok(3), Ok(4)]);
}

#[test]
fn a_macro_may_declare_the_enum() {
    macro_rules! declare {
        ($name:ident, $skip:literal, $callback:expr, $payload:ty, $($variant:ident = $text:expr),*) => {
            #[derive(Lexer, Debug)]
            #[lexer(skip $skip)]
            enum $name {
                $(#[token($text)] $variant,)*
                #[regex("[0-9]", $callback)]
                Digit($payload),
            }
        };
    }
    declare!(Token, " ", |lexer| lexer.span().start, usize, A = "a", B = "b");
    assert_eq!(show(Token::lexer("a b 1")), "A B Digit(4)");
}

#[test]
fn generic_code_can_name_the_associated_types() {
    fn first_slice<'s, T: Lex<'s, Extras: Default>>(
        source: &'s T::Source,
    ) -> <T::Source as lexgen::Source>::Slice<'s> {
        let mut lexer = T::lexer(source);
        let _: Option<Result<T, T::Error>> = lexer.next();
        lexer.slice()
    }
    #[derive(Lexer)]
    enum Token {
        #[regex("a+")]
        A,
    }
    assert_eq!(first_slice::<Token>("aab"), "aa");
}

#[test]
fn two_labels_stay_two_if_both_are_names_of_the_source() {
    #[derive(Lexer, Debug)]
    enum Token<'a> {
        #[regex("[a-z]+", |lexer| {
            'a: {
                's: for letter in lexer.slice().chars() {
                    if letter == 'a' { break 'a }
                    if letter == 's' { break 's }
                }
                return "other";
            }
            let word: &'s str = lexer.slice();
            word
        })]
        Word(&'a str),
    }
    assert_eq!(show(Token::lexer("as")), r#"Word("as")"#);
    assert_eq!(show(Token::lexer("sa")), r#"Word("other")"#);
}

#[test]
#[deny(redundant_semicolons)]
fn a_statement_of_a_macro_may_have_a_semicolon_or_none() {
    macro_rules! declare {
        ($($statement:stmt),* => $value:expr) => {
            #[derive(Lexer, Debug)]
            enum Token {
                #[token("a", |_| { $($statement)* $value })]
                #[token("b", |_| { $($statement;)* $value })]
                Value(i32),
            }
        };
    }
    declare!(let one = 1, let two = one + 1 => two);
    assert_eq!(show(Token::lexer("ab")), "Value(2) Value(2)");
}

#[test]
fn a_fragment_of_a_macro_stays_whole_wherever_it_stands() {
    macro_rules! declare {
        ($sum:expr, $call:expr, $literal:expr, $low:literal, $either:pat, $ty:ty, $vis:vis, [$($statement:stmt),*] $($item:item)*) => {
            #[derive(Lexer, Debug)]
            enum Token {
                #[token("a", |_| -$sum * 2 + $sum.pow(2) + $call(1))]
                #[token("b", |_| { $($statement)* $($item)* -5 })]
                #[token("c", |_| match $literal { Point { x: x @ $either } => x, Point { x: $low..=9 } => 0, _ => 1 })]
                #[token("d", |_| { #[derive(Clone)] $vis struct Held<'a>($vis &'a $ty); Held(&1).0.to_string().len() as i32 })]
                Value(i32),
            }
        };
    }
    struct Point {
        x: i32,
    }
    declare!(
        1i32 + 2, |n| { n + 1 }, Point { x: 2 }, -9, 1 | 2, dyn ToString + Sync, pub(crate),
        [if Some(1) < None { unreachable!() }, for _ in 0..2 { first() }, { second(); }]
        const fn first() {} union Bits { all: u8 } async fn third() {} pub(crate) fn second() {}
    );
    assert_eq!(show(Token::lexer("abcd")), "Value(5) Value(-5) Value(2) Value(1)");
}
