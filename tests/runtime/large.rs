//! Automata that are too large to nest.

use lexgen::Lexer;

use crate::show;

#[test]
fn a_thousand_states_in_one_cycle() {
    #[derive(Lexer, Debug)]
    enum Token {
        #[regex("[ab]*a[ab]{9}")]
        Long,
        #[regex("[ab]")]
        Short,
    }
    let mut rng = lexgen_testkit::Rng::with_seed(5);
    for len in 0..400 {
        let text =
            String::from_iter((0..len % 100).map(|_| if rng.u8(..6) == 0 { 'a' } else { 'b' }));
        let longest = text[..text.len().saturating_sub(9)].rfind('a').map(|at| at + 10);
        let rest = (longest.unwrap_or(0)..text.len()).map(|at| at + 1);
        let ends = Token::lexer(&text).spanned().map(|(_, span)| span.end);
        assert_eq!(Vec::from_iter(ends), Vec::from_iter(longest.into_iter().chain(rest)), "{text}");
    }
}

#[test]
fn a_counted_unicode_class() {
    #[derive(Lexer, Debug)]
    enum Token {
        #[regex(r"\p{Alphabetic}{1,12}")]
        Word,
    }
    assert_eq!(show(Token::lexer(&"aя漢𐐷".repeat(7))), "Word Word Word");
}
