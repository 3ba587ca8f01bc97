//! A thousand states that can fail, most of which a lexer keeps in the room of its block.

use lexgen::{Feed, Lexer, Span};
use lexgen_testkit::Rng;

const PERIOD: usize = 1000;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip " +", __block_masks = true)]
pub enum Token {
    #[regex("[a-z]+")]
    Word,
    #[regex("[-;<#]")]
    Sign,
    #[regex("-([a-z <#-]{1000})+;")]
    Periods,
    #[regex("<[a-z -]+>")]
    Tag,
    #[end]
    End,
}

#[derive(Lexer)]
#[lexer(skip " +", __block_masks = true)]
enum Other {
    #[regex("[a-z]+|[-;]")]
    Any,
}

/// Each `-` starts an attempt that fails at the end, unless a `;` comes first.
pub fn hostile(dashes: usize) -> String {
    ("-".to_owned() + &"ab ".repeat(83)).repeat(dashes)
}

fn random_text(rng: &mut Rng) -> String {
    let mut text = Vec::from_iter((0..6000).map(|_| b"abc "[rng.usize(..4)]));
    for _ in 0..12 {
        text[rng.usize(..6000)] = b'-';
    }
    let dash = rng.usize(..3000);
    (text[dash], text[dash + 1 + rng.usize(1..3) * PERIOD]) = (b'-', b';');
    String::from_utf8(text).unwrap()
}

fn expected(text: &str) -> Vec<(Token, Span)> {
    let (mut tokens, mut end) = (Vec::new(), 0);
    while let Some(start) = text[end..].find(|char| char != ' ').map(|blanks| end + blanks) {
        let rest = &text[start..];
        let (token, len) = match (rest.as_bytes()[0], rest.find(';')) {
            (b'-', Some(at)) if at > 1 && at % PERIOD == 1 => (Token::Periods, at + 1),
            (b'-' | b';', _) => (Token::Sign, 1),
            _ => (Token::Word, rest.find([' ', '-', ';']).unwrap_or(rest.len())),
        };
        end = start + len;
        tokens.push((token, start..end));
    }
    tokens.push((Token::End, text.len()..text.len()));
    tokens
}

#[test]
fn peeking_rewinding_and_morphing_change_no_token() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..8 {
        let text = random_text(rng);
        let mut lexer = Token::lexer(&text);
        for (token, span) in expected(&text) {
            match rng.u8(..64) {
                0 => assert_eq!(lexer.peek_token(), Some(Ok(token))),
                1 => {
                    let checkpoint = lexer.checkpoint();
                    lexer.nth(40);
                    lexer.rewind(&checkpoint);
                }
                2..16 if token == Token::Word => {
                    let mut other = lexer.morph::<Other>();
                    assert_eq!((other.next().is_some(), other.span()), (true, span));
                    lexer = other.morph();
                    continue;
                }
                _ => {}
            }
            assert_eq!((lexer.next(), lexer.span()), (Some(Ok(token)), span));
        }
        assert_eq!(lexer.next(), None);
    }
}

#[test]
fn a_feed_and_threads_give_the_same_tokens() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..8 {
        let text = random_text(rng);
        let (mut feed, mut tokens) = (Feed::<str>::new(), Vec::new());
        for piece in text.as_bytes().chunks(rng.usize(500..3000)).chain([&[][..]]) {
            if piece.is_empty() {
                feed.finish()
            } else {
                feed.push(piece)
            }
            while let Some(token) = feed.next_token::<Token>().unwrap() {
                tokens.push((token.unwrap(), feed.span()));
            }
        }
        assert_eq!(tokens, expected(&text));
        #[cfg(not(target_arch = "wasm32"))]
        {
            let pieces = Token::lexer(&text).__in_pieces(4, 500, |piece| {
                Vec::from_iter(piece.map(|(token, span)| (token.unwrap(), span)))
            });
            assert_eq!(pieces.concat(), tokens);
        }
    }
}

#[test]
#[cfg(debug_assertions)]
fn no_block_of_any_grammar_overwrites_what_keeps_the_time_linear() {
    let steps = |dashes| {
        let text = hostile(dashes);
        let work = lexgen::internal::probe::work_of(|| {
            let mut lexer = Token::lexer(&text);
            while lexer.next().is_some() {
                let mut other = lexer.morph::<Other>();
                if other.remainder().starts_with(" ab") {
                    other.next();
                }
                lexer = other.morph();
            }
        });
        work.steps
    };
    let [small, large] = [30, 300].map(steps);
    assert!(large <= small * 14, "{small} steps, then {large}");
}

#[test]
#[cfg(debug_assertions)]
fn a_long_failure_that_starts_inside_a_short_one_is_not_forgotten_with_it() {
    let unit = format!("{:<250}", format!("<ab -{}#", "ab ".repeat(15)) + &" ab".repeat(30));
    let [small, large] = [30, 300].map(|count| work(&unit.repeat(count)).steps);
    assert!(large <= small * 14, "{small} steps, then {large}");
}

#[test]
#[cfg(debug_assertions)]
fn block_masks_come_back_when_a_later_failure_finds_the_old_states_dead() {
    let short_failure = format!(" <ab -{};", "ab ".repeat(15));
    let text = hostile(10) + ";" + &short_failure.repeat(2) + &"ab ".repeat(1000);
    assert!(work(&text).block_tokens >= 1000);
}

#[cfg(debug_assertions)]
fn work(text: &str) -> lexgen::internal::probe::Work {
    lexgen::internal::probe::work_of(|| Token::lexer(text).for_each(drop))
}
