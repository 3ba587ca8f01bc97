//! `par_pieces` against one core.

use lexgen::{Lex, Lexer};

use crate::measure::heading;
use crate::race::{Job, race};
use crate::{Result, inputs, lexers};

const SIZE: usize = 8 << 20;
const PASSES: usize = 25;

/// Its extras count, so no guess of a state is right.
#[derive(Lexer)]
#[lexer(extras = usize, skip " +", skip("\n", |lexer| lexer.extras += 1))]
enum Counting {
    #[regex("[^ \n]+")]
    Word,
}

fn row<T: for<'s> Lex<'s, Source = str, Extras: Clone + Default + PartialEq + Send>>(
    name: &str,
    unit: &str,
) -> Result<()> {
    fn checksum<T, E>(
        tokens: impl Iterator<Item = (std::result::Result<T, E>, lexgen::Span)>,
    ) -> u64 {
        tokens.map(|(token, span)| (span.start + span.end) as u64 * u64::from(token.is_ok())).sum()
    }
    // An odd number of copies keeps the middle away from a joint.
    let text = unit.repeat(SIZE.div_ceil(unit.len()) | 1);
    let jobs: [Job<'_>; 2] = [
        Box::new(|| checksum(T::lexer(&text).spanned())),
        Box::new(|| T::lexer(&text).par_pieces(|tokens| checksum(tokens)).into_iter().sum()),
    ];
    if jobs[0]() != jobs[1]() {
        return Err(format!("{name} gave other tokens in pieces").into());
    }
    let seconds = race(&jobs, PASSES);
    println!(
        "| {name} | {:.0} | {:.2} |",
        text.len() as f64 / seconds[0] / 1e6,
        seconds[0] / seconds[1]
    );
    Ok(())
}

pub fn report() -> Result<()> {
    let text = |name| inputs::named(name).map(|input| input.text);
    let cores = std::thread::available_parallelism()?;
    heading(&format!("One text on {cores} cores"), &["input", "MB/s on one", "all ÷ one"]);
    row::<lexers::c::Token>("sqlite3.c", &text("sqlite3.c")?)?;
    row::<lexers::rust::Token>("tokio.rs", &text("tokio.rs")?)?;
    row::<lexers::log::Token>("made-up.log", &text("made-up.log")?)?;
    for name in ["twitter.json", "citm_catalog.json"] {
        let json = text(name)?;
        row::<lexers::json::Token>(name, &json)?;
        row::<lexers::json::Token>(
            &format!("{name} on one line"),
            &String::from_iter(json.lines().map(str::trim)),
        )?;
    }
    row::<Counting>("made-up.log, where every guess fails", &text("made-up.log")?)
}
