//! Inputs on which plain longest match takes quadratic time.

use lexgen::{Lex, Lexer};

use crate::lexers::c;
use crate::measure::heading;
use crate::race::{Job, race};

#[derive(Lexer)]
enum Arrow {
    #[token("-")]
    Dash,
    #[regex("-+>")]
    Arrow,
}

#[derive(Lexer)]
enum Alternating {
    #[regex("[ab]")]
    Letter,
    #[regex("(ab)+c|(ba)+d")]
    Run,
}

#[derive(Lexer)]
#[lexer(modes(Even, Odd))]
enum Restless {
    #[token("-", |lexer| lexer.try_bump(1).is_ok(), goto = Odd)]
    #[token("-", mode(Odd), goto = Even)]
    Dash,
    #[regex("-+>", mode(Even, Odd))]
    Arrow,
}

pub fn report() {
    heading("Hostile inputs", &["grammar and input", "ms for 300 KB", "ms for 3 MB", "ratio"]);
    row::<Arrow>("`-` and `-+>` on dashes", "-");
    row::<Restless>("the same, with `bump` and changes of mode", "-");
    row::<c::Token>("C on `/* ` repeated", "/* ");
    row::<Alternating>("`[ab]`, `(ab)+c` and `(ba)+d` on `abab`", "ab");
}

fn row<T: for<'s> Lex<'s, Source = str, Extras = ()>>(name: &str, unit: &str) {
    let jobs = [300_000, 3_000_000].map(|len| -> Job<'_> {
        let text = unit.repeat(len / unit.len());
        Box::new(move || T::lexer(&text).count() as u64)
    });
    let times = race(&jobs, 5);
    println!(
        "| {name} | {:.1} | {:.1} | {:.1} |",
        times[0] * 1e3,
        times[1] * 1e3,
        times[1] / times[0]
    );
}
