//! Stack, heap and the edges of memory.

use lexgen::{Lex, Lexer};
use mmap_rs::MmapOptions;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(modes(Code), skip r"\s+", skip r"/\*(?s:.)*?\*/", skip "//.*")]
enum Token {
    #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
    Name,
    #[token("select", ignore(case))]
    Select,
    #[regex("[0-9]+")]
    Number,
    #[regex(r#""([^"\\]|\\.)*""#)]
    Text,
    #[regex("[/*]")]
    Operator,
    #[token("(", push = Code)]
    Open,
}

#[test]
fn long_tokens_and_many_skips_need_little_stack() {
    let work = || {
        let text = format!("\"{}\"", r"ab\n".repeat(2_500_000));
        assert_eq!(
            Vec::from_iter(Token::lexer(&text).spanned()),
            [(Ok(Token::Text), 0..text.len())]
        );
        let text = "/* a */// b\n".repeat(500_000) + "x";
        assert_eq!(Vec::from_iter(Token::lexer(&text)), [Ok(Token::Name)]);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn lexing_allocates_nothing() {
    let text = "(SELECT é 1 \"a\" ? ".repeat(50) + &"/* ".repeat(500);
    let allocations = allocation_counter::measure(|| {
        let mut lexer = Token::lexer(&text);
        while lexer.peek_token().is_some() {
            lexer.next();
            assert_eq!(lexer.location().line, 1);
        }
        assert_eq!(lexer.remainder(), " ");
    });
    assert_eq!(allocations.count_total, 0);
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(modes(Code), skip "[ \t]+")]
enum Nested {
    #[token("(", push = Code)]
    Open,
    #[token(")", pop)]
    Close,
    #[token("\n")]
    Newline,
    #[indent(after = Newline, strict_tabs)]
    Indent,
    #[dedent]
    Dedent,
}

#[test]
fn the_deepest_modes_and_levels_and_the_most_failures_that_are_promised_allocate_nothing() {
    let mut text = String::new();
    for level in 0..=32 {
        text += &format!("\t{}()\n", " ".repeat(level))[usize::from(level == 0)..];
    }
    text.pop();
    text += &"(".repeat(64);
    for depth in 1..=64 {
        text += &(")".repeat(depth) + &"(".repeat(depth));
    }
    text += &crate::many_failures::hostile(20);
    let allocations = allocation_counter::measure(|| {
        let (mut lexer, mut levels) = (Nested::lexer(&text), 0);
        while !lexer.remainder().starts_with('-') {
            levels += usize::from(lexer.next().unwrap().unwrap() == Nested::Indent);
        }
        assert_eq!((levels, lexer.mode_depth()), (32, 64));
        assert_eq!(lexer.morph::<crate::many_failures::Token>().flatten().count(), 20 * 84 + 1);
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn what_a_lexer_and_its_clone_allocate_is_freed() {
    #[derive(Lexer)]
    enum Spilling {
        #[regex("[-a]")]
        Short,
        #[regex("-([-a]{1100})+;")]
        Long,
    }
    fn check<'s, T: Lex<'s, Source = str, Extras = ()>>(text: &'s str, tokens: usize) {
        let allocations = allocation_counter::measure(|| {
            let mut lexer = T::lexer(text);
            assert!(lexer.nth(tokens).is_some() && lexer.clone().next().is_some());
        });
        assert!(allocations.count_total > 0 && allocations.count_current == 0, "{allocations:?}");
    }
    check::<Nested>(&"(".repeat(100), 90);
    check::<Nested>(&String::from_iter((0..50).map(|level| " ".repeat(level) + "()\n")), 180);
    check::<Spilling>(&("-".to_owned() + &"a".repeat(49)).repeat(60), 2000);
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_lexer_is_as_small_as_the_manual_says() {
    assert!(size_of::<Lexer<Token>>() <= 632, "{}", size_of::<Lexer<Token>>());
}

#[test]
fn nothing_is_read_outside_the_input() {
    let size = MmapOptions::page_size();
    let mut before = MmapOptions::new(3 * size).unwrap().map_mut().unwrap();
    let mut page = before.split_off(size).unwrap();
    let after = page.split_off(size).unwrap();
    let _unreadable = [before, after].map(|guard| guard.make_none().ok().unwrap());

    for (opening, unit) in [
        ("", "a"),
        ("", "я"),
        ("", " "),
        ("", "1"),
        ("\"", "x"),
        ("/*", "x*"),
        ("//", "x"),
        ("", "select * "),
    ] {
        for count in 0..300 {
            let text = opening.to_owned() + &unit.repeat(count);
            let expected = Vec::from_iter(Token::lexer(&text).spanned());
            for start in [0, size - text.len()] {
                let place = &mut page[start..][..text.len()];
                place.copy_from_slice(text.as_bytes());
                assert_eq!(
                    Vec::from_iter(Token::lexer(str::from_utf8(place).unwrap()).spanned()),
                    expected
                );
            }
        }
    }
}
