//! What `type T = ...` means in callbacks.

#![allow(dead_code, reason = "payloads are read only by `Debug`")]

use lexgen::Lexer;

use crate::show;

#[test]
fn a_type_argument_is_an_alias_in_callbacks() {
    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    enum Kind {
        #[default]
        Plain,
        Text,
    }
    use Kind::Text;
    #[allow(non_snake_case)]
    struct Pair {
        kind: Kind,
        Text: u8,
    }
    #[derive(Lexer, Debug)]
    #[lexer(type Text = &str, type Kind = Kind, extras = Vec<(Text, Kind)>)]
    #[lexer(error(usize, |lexer| Text::from(lexer.slice()).len() + size_of::<Kind>()))]
    enum Token<Text, Kind: Copy> {
        #[token("a", |lexer| -> Text { lexer.extras.push((lexer.slice(), Text)); stringify!(Text) })]
        #[token("b", |lexer: &mut Lexer<'s, Token<Text, Kind>>| { fn same<Text>(it: Text) -> Text { it } same(lexer.slice()) })]
        Word(Text),
        #[token("c", |_| Pair { kind: Kind::Text, Text: 1 }.kind)]
        #[token("d", |lexer| match lexer.extras[0].1 { Text => Kind::Plain, other => other })]
        Sort(Kind),
    }
    assert_eq!(show(Token::lexer("abcd?")), r#"Word("Text") Word("b") Sort(Text) Sort(Plain) !2"#);
}

#[test]
fn a_type_argument_is_a_constructor_unless_a_value_has_its_name() {
    #[derive(Debug)]
    struct Unit;
    #[derive(Debug)]
    struct Length(usize);
    #[derive(Debug)]
    enum Sign {
        Own,
    }
    use Sign::Own;
    #[derive(Lexer, Debug)]
    #[lexer(type U = Unit, type L = Length, type Own = Length)]
    enum Token<U, L, Own> {
        #[token("u", |_| U)]
        Unit(U),
        #[regex("l+", |lexer| lexer.slice().rfind('l').map(L))]
        Length(L),
        #[token("o", |_| (Own, Length(0), U))]
        All((Sign, Own, U)),
    }
    assert_eq!(
        show(Token::lexer("ullo")),
        "Unit(Unit) Length(Length(1)) All((Own, Length(0), Unit))"
    );
}

#[test]
fn a_type_argument_is_a_constructor_in_a_function_with_a_parameter_of_its_name() {
    #[derive(Debug)]
    struct Unit;
    fn lexed<T: AsRef<str>>(text: T) -> String {
        #[derive(Lexer, Debug)]
        #[lexer(type T = Unit)]
        enum Token<T> {
            #[token("u", |_| T)]
            Unit(T),
        }
        show(Token::lexer(text.as_ref()))
    }
    assert_eq!(lexed("u"), "Unit(Unit)");
}

#[test]
fn a_type_argument_has_associated_types_and_other_parameters() {
    use std::str::FromStr;
    #[derive(Lexer, Debug)]
    #[lexer(type N = u8, type List = [T; 1], extras = Option<N::Err>)]
    enum Token<N: FromStr, List, T: Default> {
        #[regex("[0-9]+", |lexer| { let all: Result<N, N::Err> = N::from_str(lexer.slice()); all.ok() })]
        #[token("#", |_| Some(size_of::<N::Err>() as N).map(|size: N| size & N::MAX))]
        Number(N),
        #[token("[", |_| -> List { [T::default()] })]
        List(List),
        Other(T),
    }
    assert_eq!(
        show(Token::<u8, [bool; 1], bool>::lexer("7#[")),
        "Number(7) Number(1) List([false])"
    );
}

#[test]
fn only_an_associated_type_of_the_argument_is_taken_for_one() {
    use std::str::FromStr;
    macro_rules! value {
        ($key:ident: $value:expr) => {
            $value
        };
    }
    #[derive(Lexer, Debug)]
    #[lexer(type N = u8)]
    enum Token<N: FromStr> {
        #[token("a", |lexer| N::from(lexer.slice().len() as u8 <= N::MAX) + value!(key: N::MIN))]
        #[token("b", |_| { fn first<N: Iterator>(mut all: N) -> Option<N::Item> { all.next() } first(2..4) })]
        #[token("c", |_| { struct Held { error: Option<N::Err> } struct Plain(N::Err); Held { error: None }.error.map_or(3, |it| Plain(it).0.to_string().len() as N) })]
        Number(N),
    }
    assert_eq!(show(Token::lexer("abc")), "Number(1) Number(2) Number(3)");
}

#[test]
fn a_type_argument_may_have_the_name_of_its_parameter() {
    #[derive(Debug)]
    enum Sign {
        Plus,
    }
    #[derive(Lexer, Debug)]
    #[lexer(type Sign = Sign, type Vec = Vec<u8>)]
    enum Token<Sign, Vec> {
        #[token("+", |_| { use Sign::*; Plus })]
        Sign(Sign),
        #[token("a", |_| Vec::<u8>::new())]
        #[token("b", |_| { let (one, two): (Vec, Vec<u16>) = (vec![1], vec![2]); Vec::from([one[0], two[0] as u8]) })]
        List(Vec),
    }
    assert_eq!(show(Token::lexer("+ab")), "Sign(Plus) List([]) List([1, 2])");
}

#[test]
fn a_value_is_not_taken_for_the_type_of_its_name() {
    #[derive(Clone, Copy, Debug)]
    enum Kind {
        Plain,
        Text,
    }
    use Kind::Text;
    struct Three {
        first: u8,
        kind: Kind,
        last: u8,
    }
    #[derive(Lexer, Debug)]
    #[lexer(type Text = &str, type K = Kind)]
    enum Token<Text, K: Copy> {
        #[regex("[0-9]", |lexer| { if lexer.slice().parse::<u8>().ok()? < 5 { return Some(K::Plain) } Some(Text) })]
        #[token("a", |lexer| Three { first: lexer.span().len() as u8 | 2, kind: Text, last: 4 | 8 }.kind)]
        #[token("b", |lexer| Three { first: u8::from(lexer.slice() == "b" || lexer.slice() == "c"), kind: K::Text, last: 4 | 8 }.kind)]
        #[token("c", |_| Three { first: 1, #[cfg(test)] kind: Text, last: 4 }.kind)]
        #[token("d", |_| { enum Own { Text, Held { kind: Kind } } match Own::Text { Own::Text => Text, Own::Held { kind } => kind } })]
        #[token("f", |lexer| Three { first: 1 | if lexer.slice() == "f" { 2 } else { 0 } | 4, kind: K::Text, last: 4 | 8 }.kind)]
        #[token("g", |lexer| if 0 < K::Text as u8 && lexer.slice().len() > ::core::mem::size_of::<()>() { K::Text } else { K::Plain })]
        Sort(K),
        #[token("e", |_| stringify!(name: Text))]
        Word(Text),
    }
    assert_eq!(
        show(Token::lexer("17abcdefg")),
        r#"Sort(Plain) Sort(Text) Sort(Text) Sort(Text) Sort(Text) Sort(Text) Word("name: Text") Sort(Text) Sort(Text)"#
    );
}

#[test]
#[deny(elided_lifetimes_in_paths)]
fn an_item_in_a_callback_hides_only_the_argument_that_it_names() {
    use std::str::FromStr;
    #[derive(Lexer, Debug)]
    #[lexer(type T = &str, type N = u8)]
    enum Token<T, N: FromStr> {
        #[token("a", |lexer| { struct Held<T>(T); Held(lexer.slice()).0 })]
        #[token("b", |lexer| { struct Held<X>(X); impl<T> Held<T> { fn get(self) -> T { self.0 } } Held(lexer.slice()).get() })]
        #[token("c", |lexer| { type T = usize; let len: T = 1; &lexer.slice()[..len] })]
        #[token("d", |lexer| { use std::string::String as T; let _: (T, Option<N::Err>) = (T::new(), None); lexer.slice() })]
        #[token("e", |lexer| { fn first<T>(it: T, _: Option<N::Err>) -> T { it } let all: T = lexer.slice(); first(all, None) })]
        #[token("f", |lexer| { let second = move |_: u8, it: T| it.len(); &lexer.slice()[..second(0, "f")] })]
        #[token("g", |lexer| { fn one() -> impl Into<usize> + use<> { 1u8 } let pair: (T, usize) = (lexer.slice(), one().into()); pair.0 })]
        #[token("h", |lexer| { fn len<const T: usize>(_: [u8; T]) -> usize { T } &lexer.slice()[..len([0])] })]
        Word(T),
        Number(N),
    }
    assert_eq!(
        show(Token::lexer("abcdefgh")),
        r#"Word("a") Word("b") Word("c") Word("d") Word("e") Word("f") Word("g") Word("h")"#
    );
}

#[test]
fn an_associated_type_is_found_wherever_a_type_can_stand() {
    use std::str::FromStr;
    const N: u8 = 4;
    macro_rules! declare {
        ($body:block) => {
            #[derive(Lexer, Debug)]
            #[lexer(type N = u8, type Item = u8)]
            enum Token<N: FromStr, Item: FromStr> {
                #[token("a", |_| { let second = &mut |first: u8, _: Option<N::Err>| first; second(1, None) })]
                #[token("b", |_| { for _ in <Vec<N::Err>>::new() {} <Vec<N::Err>>::new().len() as u8 + 2 })]
                #[token("c", |_| { fn three<N>(_: N) -> u8 $body let _: Option<N::Err> = None; three(()) })]
                #[token("d", |_| { use std::primitive::u8 as Byte; let _: Option<N::Err> = None; N as Byte })]
                #[token("e", |_| { fn five(_: impl Copy + Into<Option<&'static N::Err>>) -> u8 { 5 } five(None) })]
                #[token("f", |_| { union Bits { all: u8, error: &'static N::Err } 6 })]
                #[token("h", |_| { struct Held<'x>(u8, &'x &'x N::Err); let _: ::core::option::Option<&'static *const N::Err> = None; 7 })]
                #[token("i", |_| { if let Err { .. } | Ok(9) = "".parse::<u8>() {} let first = |first: u8, _: Option<N::Err>| first; first(8, None) })]
                Number(N),
                #[token("g", |_| {
                    struct Errors;
                    impl Iterator for Errors {
                        type Item = Item::Err;
                        fn next(&mut self) -> Option<Item::Err> { None }
                    }
                    Errors.count() as Item
                })]
                Count(Item),
            }
        };
    }
    declare!({ 3 });
    assert_eq!(
        show(Token::lexer("abcdefghi")),
        "Number(1) Number(2) Number(3) Number(4) Number(5) Number(6) Count(0) Number(7) Number(8)"
    );
}

#[test]
#[deny(elided_lifetimes_in_paths)]
fn a_type_argument_borrows_from_the_source_except_in_an_item() {
    #[derive(Lexer, Debug)]
    #[lexer(type T = &str, extras = Vec<T>)]
    enum Token<T> {
        #[token("a ", |lexer| { let trim = |text: T| text.trim(); trim(lexer.slice()) })]
        #[token("b", |lexer| { let text = lexer.slice(); let mut add = |text: T| lexer.extras.push(text); add(text); text })]
        #[token("c", |lexer| { let last: fn(T, T) -> T = |_, last| last; last("", lexer.slice()) })]
        #[token("d", |_| { const FIRST: T = "d"; fn same(text: T) -> T { text } same(FIRST) })]
        #[token("g", |lexer| { let _: Option<Box<dyn (Fn() -> T) + Send>> = None; lexer.slice() })]
        #[token("e", |lexer| { let all: [T; if true { 1 } else { 0 }] = [lexer.slice()]; all[0] })]
        #[token("f", |lexer| { macro_rules! first { ($len:expr, $text:expr) => {{ let all: [T; $len] = [$text; $len]; all[0] }} } first!(2, lexer.slice()) })]
        Word(T),
    }
    assert_eq!(
        show(Token::lexer("a bcdefg")),
        r#"Word("a") Word("b") Word("c") Word("d") Word("e") Word("f") Word("g")"#
    );
}

#[test]
fn the_length_of_an_array_is_a_value() {
    trait Width {
        const N: usize;
    }
    impl Width for u8 {
        const N: usize = 3;
    }
    #[derive(Lexer, Debug)]
    #[lexer(type T = u8, extras = [u8; T::N])]
    enum Token<T: Width> {
        #[token("a", |lexer| lexer.extras.len() as T)]
        Len(T),
    }
    assert_eq!(show(Token::lexer("a")), "Len(3)");
}

#[test]
fn a_bound_may_start_with_two_colons() {
    #[derive(Lexer, Debug)]
    #[lexer(type T = u8)]
    enum Token<T>
    where
        T: ::core::default::Default,
    {
        #[token("a", |_| T::default())]
        Zero(T),
    }
    assert_eq!(show(Token::lexer("a")), "Zero(0)");
}

#[test]
fn a_cast_may_stand_before_a_comparison() {
    #[derive(Lexer, Debug)]
    #[lexer(type T = u8)]
    enum Token<T: std::ops::Not> {
        #[token("a", |lexer| T::from(lexer.slice().len() as T::Output != 2))]
        Flag(T),
    }
    assert_eq!(show(Token::lexer("a")), "Flag(1)");
}
