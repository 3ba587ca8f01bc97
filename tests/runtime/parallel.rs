use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use lexgen::Lexer;

#[derive(Lexer, Debug, PartialEq)]
enum Token {
    #[regex(r#""[^"]*""#)]
    Text,
    #[regex("[:,]")]
    Sign,
    #[token("!", |_| -> bool { panic!("in a callback") })]
    Bang,
}

/// It guesses at every piece. A second thread could also pass the piece before, if it came early.
fn one_thread() -> rayon_core::ThreadPool {
    rayon_core::ThreadPoolBuilder::new().num_threads(1).build().unwrap()
}

#[test]
fn a_guess_that_starts_inside_a_string_finds_its_step() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    #[derive(Lexer)]
    enum Counted {
        #[regex(r#""[^"]*""#)]
        Text,
        #[regex("[:,]", |_| _ = CALLS.fetch_add(1, Relaxed))]
        Sign,
    }
    for padding in 0..30 {
        let text = r#""key":"some words","#.repeat(500) + &",".repeat(padding);
        let counts =
            one_thread().install(|| Counted::lexer(&text).__in_pieces(2, 500, |all| all.count()));
        assert_eq!(counts.iter().sum::<usize>(), 2000 + padding);
        // The second piece's 500 signs are read once, and its warm-up has 50.
        let calls = CALLS.swap(0, Relaxed);
        assert!((1020..1200).contains(&calls), "{calls} with {padding}");
    }
}

#[test]
fn only_a_panic_on_the_true_tokens_reaches_the_caller() {
    let total = |text: String| {
        let counts = || Token::lexer(&text).__in_pieces(4, 1000, |tokens| tokens.count());
        std::panic::catch_unwind(|| counts().iter().sum::<usize>())
    };
    assert_eq!(total(format!("\"{}\",", "!".repeat(10_000))).unwrap(), 2);
    for text in [",".repeat(10_000) + "!", "!".to_owned() + &",".repeat(10_000)] {
        assert_eq!(total(text).unwrap_err().downcast_ref(), Some(&"in a callback"));
    }
}

#[test]
fn the_closure_sees_each_true_token_once_and_no_other() {
    #[derive(Lexer)]
    #[lexer(modes(Code, Text))]
    enum Quoting {
        #[regex("[a-z]+")]
        Word,
        #[token("'", push = Text)]
        #[token("'", mode(Text), pop)]
        Quote,
        #[regex("[^']", mode(Text))]
        Char,
    }
    let (text, seen) = (format!("say'{}'", "1 a\n".repeat(5000)), AtomicUsize::new(0));
    Quoting::lexer(&text).__in_pieces(40, 50, |tokens| seen.fetch_add(tokens.count(), Relaxed));
    assert_eq!(seen.into_inner(), 20_003);
}

#[test]
fn the_closure_may_use_the_same_threads() {
    let text = ",".repeat(1 << 20);
    let counts = Token::lexer(&text).par_pieces(|tokens| {
        let inner = Token::lexer(&text[..9000]).__in_pieces(3, 10, |tokens| tokens.count());
        tokens.count() + inner.iter().sum::<usize>() - 9000
    });
    assert_eq!(counts.iter().sum::<usize>(), text.len());
}

#[test]
#[cfg(debug_assertions)]
fn guesses_cost_no_more_for_long_failed_attempts() {
    use lexgen::internal::probe::work_of;

    #[derive(Lexer)]
    #[lexer(skip " ")]
    enum Tags {
        #[regex("[a-z]+")]
        Word,
        #[token("<")]
        Less,
        #[regex("<( ([a-z]+[?]?|<))*>")]
        Tag,
        #[regex("\\(", until = ")")]
        Comment,
    }
    let mixed = "< ab? ".to_owned() + &"ab ".repeat(600);
    for unit in ["< ab? ", "< ab ", "( a ", &mixed, &mixed.replace('?', "")] {
        let text = unit.repeat(200_000 / unit.len());
        let alone = work_of(|| Tags::lexer(&text).for_each(drop)).steps;
        let in_pieces = one_thread().install(|| {
            work_of(|| drop(Tags::lexer(&text).__in_pieces(200, 32, |all| all.count())))
        });
        assert!(in_pieces.steps < alone * 3 / 2, "{} for {alone} on {unit:.9}", in_pieces.steps);
    }
}

#[test]
fn a_small_input_is_one_piece_on_the_callers_thread() {
    assert_eq!(
        Token::lexer(&",".repeat(200_000)).par_pieces(|_| thread::current().id()),
        [thread::current().id()]
    );
}

#[test]
fn a_piece_that_is_not_read_still_ends_in_the_right_place() {
    let text = ",".repeat(900);
    let firsts = Token::lexer(&text).__in_pieces(3, 10, |mut tokens| tokens.next().unwrap().1);
    assert_eq!(firsts, [0..1, 300..301, 600..601]);
}

#[test]
fn a_callback_of_a_guess_has_the_whole_text() {
    #[derive(Lexer, PartialEq)]
    enum Inner {
        #[token(")")]
        Close,
        #[regex("[^)]+")]
        Text,
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Outer {
        #[regex("[a-z]+")]
        Word,
        #[token("(", |lexer| lexer.clone().morph::<Inner>().any(|token| token == Ok(Inner::Close)))]
        #[token("<", |lexer| while lexer.remainder().starts_with(['x', ' ']) { _ = lexer.try_bump(1) })]
        Open,
    }
    for opener in ["(", "<"] {
        let text = "ab ".repeat(500) + opener + &"x ".repeat(2000) + ")" + &" ab".repeat(500);
        let pieces = Outer::lexer(&text).__in_pieces(8, 20, |tokens| Vec::from_iter(tokens));
        assert!(pieces.into_iter().flatten().eq(Outer::lexer(&text).spanned()));
    }
}

#[test]
fn a_callback_may_use_the_same_threads() {
    #[derive(Lexer)]
    #[lexer(skip " ")]
    enum Joining {
        #[regex("x+", |_| _ = rayon_core::join(thread::yield_now, thread::yield_now))]
        Word,
    }
    let text = ("x".repeat(8000) + " ").repeat(200);
    let pool = rayon_core::ThreadPoolBuilder::new().num_threads(8).build().unwrap();
    for _ in 0..20 {
        let counts = pool.install(|| Joining::lexer(&text).par_pieces(|tokens| tokens.count()));
        assert_eq!(counts.iter().sum::<usize>(), 200);
    }
}

#[test]
fn a_lexer_that_is_written_by_hand_gives_its_own_spans() {
    struct Line;
    impl<'s> lexgen::Lex<'s> for Line {
        type Extras = ();
        type Source = str;
        type Error = ();
        fn lex(lexer: &mut Lexer<'s, Self>) -> Option<Result<Self, ()>> {
            lexer.bump(lexer.remainder().find('\n')? + 1);
            Some(Ok(Line))
        }
    }
    let text = ("x".repeat(50_000) + "\n").repeat(40);
    let expected = Vec::from_iter((0..40).map(|line| line * 50_001..(line + 1) * 50_001));
    assert!(Lexer::<Line>::new(&text).spanned().map(|(_, span)| span).eq(expected.clone()));
    let (mut tokens, mut spans) = ([Err(()), Err(())], [0..0, 0..0]);
    Lexer::<Line>::new(&text).fill(&mut tokens, &mut spans);
    assert_eq!(spans, expected[..2]);
    let pieces =
        Lexer::<Line>::new(&text).par_pieces(|all| Vec::from_iter(all.map(|(_, span)| span)));
    assert_eq!(pieces.concat(), expected);
}
