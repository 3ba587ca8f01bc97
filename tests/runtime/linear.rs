//! Linear time, shown by counting steps. Only debug builds count them.

#![cfg(debug_assertions)]

use lexgen::internal::probe::work_of;
use lexgen::{Lex, Lexer, Stream};
use lexgen_testkit::{Cuts, Rng};

fn steps<T: for<'s> Lex<'s, Source = str, Extras = ()>>(text: &str) -> u64 {
    work_of(|| T::lexer(text).for_each(drop)).steps
}

#[track_caller]
fn assert_linear(unit: &str, steps: impl Fn(&str) -> u64) {
    let [small, large] = [2_000, 20_000].map(|count| steps(&unit.repeat(count)));
    assert!(small >= 2_000 && large <= small * 14, "{small} steps, then {large}");
}

#[derive(Lexer)]
#[lexer(skip " +", skip r"/\*[^*]*\*+([^/*][^*]*\*+)*/")]
enum Hostile {
    #[regex("[-/*ab]")]
    Short,
    #[regex("-+>|(ab)+c|(ba)+d|<x+>")]
    Long,
    #[regex("[e-zA-Z]+")]
    Word,
    #[regex("[0-9]+", followed_by = "%")]
    #[regex("=.*?;")]
    Conditional,
    #[regex("[0-9=]", priority = 1)]
    Lone,
}

#[test]
fn failed_attempts_are_not_repeated() {
    for unit in ["-", "/* ", "ab", "1", "=", "/* - ab x ", "/*é"] {
        assert_linear(unit, steps::<Hostile>);
    }
}

#[test]
fn bumps_and_changes_of_mode_keep_it_linear() {
    #[derive(Lexer)]
    #[lexer(modes(Even, Odd))]
    enum Restless {
        #[token("-", |lexer| lexer.try_bump(1).is_ok(), goto = Odd)]
        #[token("-", mode(Odd), goto = Even)]
        Dash,
        #[regex("-+>")]
        #[regex("(--)+<", mode(Odd))]
        Arrow,
    }
    assert_linear("---", steps::<Restless>);
}

#[test]
fn a_long_token_that_comes_a_byte_at_a_time_is_linear() {
    let steps = |text: &str| {
        let text = text.repeat(20);
        let mut stream = Stream::new(Cuts {
            text: text.as_bytes(),
            longest: 1,
            fails: false,
            rng: Rng::with_seed(0),
        });
        let work = work_of(|| {
            let mut count = 0;
            while let Some(chunk) = stream.chunk::<Hostile>().unwrap() {
                count += chunk.count();
            }
            assert_eq!(count, 1);
        });
        work.steps
    };
    assert_linear("x", steps);
}

#[test]
fn the_options_of_a_closer_keep_it_linear_however_it_comes() {
    use crate::closers::Optioned;
    let streamed = |text: &str| {
        let mut stream = Stream::new(Cuts {
            text: text.as_bytes(),
            longest: 9,
            fails: false,
            rng: Rng::with_seed(0),
        });
        work_of(|| while stream.next_token::<Optioned>().unwrap().is_some() {}).steps
    };
    for steps in [steps::<Optioned>, streamed] {
        for unit in ["EEE\n", "E", "\t", "\t\t\tEE\t\t\tx\n"] {
            assert_linear(unit, |text| steps(&format!("<<-EE\n{text}")));
        }
        // Closers that are themselves padding, or as long as the text.
        assert_linear("\t", |tabs| steps(&format!("<<-\t\t\n{tabs}x\nx{tabs}\n")));
        assert_linear("\t", |tabs| steps(&format!("<<-\n{tabs}x\nx{tabs}\n")));
        assert_linear("E", |tag| steps(&format!("<<{tag}\n{}", tag.repeat(3))));
        assert_linear("aA", |name| steps(&format!("<{name}></{name}{name}")));
        assert_linear("<a></ab", steps);
    }
}

#[test]
fn closers_groups_and_indentation_are_linear() {
    let closers = |text: &str| work_of(|| crate::closers::Token::lexer(text).for_each(drop)).steps;
    for unit in ["/* ", "/**/", "r#\"", "[=[]]"] {
        assert_linear(unit, closers);
    }
    assert_linear("/*", |openers| closers(&(openers.to_owned() + &openers.replace("/*", " */"))));
    // Closers as long as the text, which nearly match everywhere.
    for unit in ["a", "ab", "aab", "abaab"] {
        assert_linear(unit, |tag| closers(&format!("~{tag}bb:{tag}{tag}")));
        assert_linear(unit, |tag| closers(&format!("~b{tag}:{}", tag.repeat(3))));
    }
    assert_linear("a;", |text| {
        work_of(|| crate::indentation::Token::lexer(text).for_each(drop)).steps
    });

    #[derive(Lexer)]
    enum Ambiguous {
        #[regex("(?<a>(a|aa)*)(?<b>a*?)a;", |_, a, b| a.len() > b.len())]
        Pair,
    }
    assert_linear("a", |text| steps::<Ambiguous>(&format!("{text};")));
}

#[test]
fn a_feed_pays_for_the_failed_attempt_that_each_try_of_a_body_repeats() {
    #[derive(Lexer)]
    enum Token {
        #[token("{", until = "end")]
        Block,
        #[regex(r"\{[a-z]+;")]
        Long,
        #[token("{x", not_followed_by = "a{40}")]
        Short,
    }
    assert_linear("a", |letters| {
        let mut feed = lexgen::Feed::<str>::new();
        let head = ["{x", &letters[..35], "a", letters, "!"];
        let work = work_of(|| {
            for piece in head.into_iter().chain(std::iter::repeat_n("en nd ", letters.len() / 10)) {
                feed.push(piece);
                assert!(feed.next_token::<Token>().unwrap().is_none());
            }
        });
        work.steps
    });
}

#[test]
fn short_failures_do_not_keep_the_lexer_trying_out_after_a_long_one() {
    #[derive(Lexer)]
    #[lexer(skip " +")]
    enum Token {
        #[regex("[a-z]+|[-<#]")]
        Short,
        #[regex("<[a-z -]+>|-[a-z #]*-[a-z #]*;")]
        Long,
    }
    let text = format!("<{}-ab #{}", "ab ".repeat(12), "ab cd -ef gh ".repeat(1000));
    let trials = work_of(|| Token::lexer(&text).for_each(drop)).trials;
    assert!((1..10).contains(&trials), "{trials}");
}
