use std::sync::Mutex;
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

/// The caller's piece waits until the other has started, so that its guess counts.
fn threads_and_counts(text: &str) -> Vec<(thread::ThreadId, usize)> {
    let (sender, receiver) = std::sync::mpsc::channel();
    // A guess that panics never starts its piece.
    let patience = std::time::Duration::from_secs(if text.contains("!!") { 1 } else { 60 });
    let (caller, receiver) = (thread::current().id(), Mutex::new(Some(receiver)));
    Token::lexer(text).__in_pieces(2, 1000, |tokens| {
        match thread::current().id() == caller {
            true => receiver
                .lock()
                .unwrap()
                .take()
                .into_iter()
                .for_each(|receiver| _ = receiver.recv_timeout(patience)),
            false => sender.send(()).unwrap(),
        }
        (thread::current().id(), tokens.count())
    })
}

#[test]
fn a_guess_that_starts_inside_a_string_finds_its_step() {
    for padding in 0..30 {
        let text = r#""key":"some words","#.repeat(500) + &",".repeat(padding);
        let [(first, before), (second, after)] = threads_and_counts(&text)[..] else {
            panic!("not two pieces")
        };
        assert_eq!((first != second, before + after), (true, 2000 + padding));
    }
}

#[test]
fn only_a_panic_on_the_true_tokens_reaches_the_caller() {
    let total = |text: String| {
        std::panic::catch_unwind(|| {
            threads_and_counts(&text).iter().map(|piece| piece.1).sum::<usize>()
        })
    };
    assert_eq!(total(format!("\"{}\",", "!".repeat(10_000))).unwrap(), 2);
    assert_eq!(total(",".repeat(10_000) + "!").unwrap_err().downcast_ref(), Some(&"in a callback"));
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
