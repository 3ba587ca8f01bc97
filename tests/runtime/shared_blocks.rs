//! A block of masks outlives a change of grammar only if the next one cuts it alike.

use lexgen::{Feed, Lexer};

macro_rules! words {
    ($name:ident, $word:tt) => {
        #[derive(Lexer, Debug, PartialEq)]
        #[lexer(skip " +", __block_masks = true)]
        enum $name {
            #[regex($word)]
            Word,
            #[token("-")]
            Minus,
        }
    };
}
words!(Plain, "[a-z]+");
words!(Twin, "[a-z]+");
words!(Hyphened, "[a-z][a-z-]*");

#[derive(Lexer, Debug, PartialEq)]
enum Symbol {
    #[regex(".")]
    Any,
}

const UNIT: &str = "ab-cd ";

#[test]
fn each_grammar_cuts_its_own_words_after_a_morph() {
    let text = UNIT.repeat(100);
    let mut plain = Plain::lexer(&text);
    for start in (0..50).map(|round| round * 2 * UNIT.len()) {
        assert_eq!((plain.nth(1), plain.span()), (Some(Ok(Plain::Minus)), start + 2..start + 3));
        let mut twin = plain.morph::<Twin>();
        assert_eq!((twin.next(), twin.slice()), (Some(Ok(Twin::Word)), "cd"));
        let mut symbol = twin.morph::<Symbol>();
        assert_eq!((symbol.next(), symbol.slice()), (Some(Ok(Symbol::Any)), " "));
        let mut hyphened = symbol.morph::<Hyphened>();
        assert_eq!((hyphened.next(), hyphened.slice()), (Some(Ok(Hyphened::Word)), "ab-cd"));
        plain = hyphened.morph();
    }
}

#[test]
fn each_grammar_cuts_its_own_words_in_a_feed() {
    let mut feed = Feed::<str>::new();
    feed.push(UNIT.repeat(100));
    for _ in 0..50 {
        for slice in ["ab", "-", "cd"] {
            assert!(matches!(feed.next_token::<Plain>(), Ok(Some(Ok(_)))));
            assert_eq!(feed.slice(), slice);
        }
        assert!(matches!(feed.next_token(), Ok(Some(Ok(Hyphened::Word)))));
        assert_eq!(feed.slice(), "ab-cd");
    }
}
