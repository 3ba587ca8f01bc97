//! A machine with actions on its transitions: a mode is a state, and a rule is a transition.
//!
//!     cargo run --example ascii_to_double -- -12.5

use std::fmt::Write;
use std::process::ExitCode;

use lexgen::Lexer;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(modes(Start, Signed, Whole, Fraction), extras = Number)]
enum Action {
    #[token("-", |lexer| lexer.extras.sign = -1.0, goto = Signed)]
    Negate,
    #[token("+", goto = Signed)]
    #[token(".", mode(Start, Signed, Whole), goto = Fraction)]
    #[regex(r"\s")]
    #[end]
    None,
    #[regex("[0-9]", whole, mode(Start, Signed, Whole), goto = Whole)]
    Whole,
    #[regex("[0-9]", fraction, mode(Fraction))]
    Fraction,
    #[regex(r"\s", finish, mode(Whole, Fraction))]
    #[end(finish, mode(Whole, Fraction))]
    Finish,
    #[fallback]
    #[end(mode(Signed))]
    Error,
}

struct Number {
    sign: f64,
    sum: f64,
    den: f64,
}

fn digit(lexer: &Lexer<Action>) -> f64 {
    f64::from(lexer.slice().as_bytes()[0] - b'0')
}

fn whole(lexer: &mut Lexer<Action>) {
    lexer.extras.sum = lexer.extras.sum * 10.0 + digit(lexer);
}

fn fraction(lexer: &mut Lexer<Action>) {
    lexer.extras.den *= 10.0;
    lexer.extras.sum += digit(lexer) / lexer.extras.den;
}

fn finish(lexer: &mut Lexer<Action>) {
    lexer.extras.sum *= lexer.extras.sign;
}

/// Adds a line for each step to `trace`: character, from state, to state, action.
fn convert(text: &str, trace: &mut String) -> Option<f64> {
    let mut lexer = Action::lexer_with_extras(text, Number { sign: 1.0, sum: 0.0, den: 1.0 });
    loop {
        let from = lexer.mode() as u8;
        let action = lexer.next()?.ok()?;
        let character = lexer.slice().chars().next().map_or("end".to_owned(), |c| format!("{c:?}"));
        let name = format!("{action:?}").to_lowercase();
        writeln!(trace, "{character} {from} -> {} {name}", lexer.mode() as u8).ok()?;
        match action {
            Action::Finish => return Some(lexer.extras.sum),
            Action::Error => return None,
            _ => {}
        }
    }
}

fn main() -> ExitCode {
    let (text, mut trace) = (std::env::args().nth(1).unwrap_or("-12.5".to_owned()), String::new());
    let number = convert(&text, &mut trace);
    println!(
        "{trace}{}",
        number.map_or("error: not a number".to_owned(), |number| number.to_string())
    );
    if number.is_some() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

#[test]
fn traces_each_step() {
    let mut trace = String::new();
    assert_eq!(convert("-12.5", &mut trace), Some(-12.5));
    let expected = "'-' 0 -> 1 negate\n'1' 1 -> 2 whole\n'2' 2 -> 2 whole\n'.' 2 -> 3 none\n'5' 3 -> 3 fraction\nend 3 -> 3 finish\n";
    assert_eq!(trace, expected);
}

#[test]
fn follows_the_table() {
    let value = |text| convert(text, &mut String::new());
    assert_eq!([" +.25 ", "7", "3. x"].map(value), [Some(0.25), Some(7.0), Some(3.0)]);
    assert_eq!(["1.2.3", "+-1", "-", "- 1", "1-", ""].map(value), [None; 6]);
}
