//! Times the lexers of one input, checks that they agree, and prints their rows.

use std::hint::black_box;

use crate::Result;
use crate::race::{Job, race};
use crate::tally::Tally;

pub const PASSES: usize = 30;

/// Whose count of tokens and whose content an entrant must have.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "peers"), allow(dead_code))]
pub enum AgreesWith {
    First,
    Previous,
    /// Its work differs, so its count is only printed.
    Nobody,
}

pub struct Entrant<'a> {
    name: &'static str,
    agrees_with: AgreesWith,
    run: Box<dyn Fn(&str) -> Tally + 'a>,
}

impl<'a> Entrant<'a> {
    pub fn new(
        name: &'static str,
        agrees_with: AgreesWith,
        run: impl Fn(&str) -> Tally + 'a,
    ) -> Self {
        Self { name, agrees_with, run: Box::new(run) }
    }
}

pub struct Row {
    pub lexer: &'static str,
    pub tokens: u64,
    pub seconds: f64,
}

pub fn measure(entrants: &[Entrant<'_>], text: &str) -> Result<Vec<Row>> {
    let tallies = Vec::from_iter(entrants.iter().map(|entrant| (entrant.run)(text)));
    for (index, (entrant, tally)) in entrants.iter().zip(&tallies).enumerate() {
        let model = match entrant.agrees_with {
            AgreesWith::First => &tallies[0],
            AgreesWith::Previous => &tallies[index - 1],
            AgreesWith::Nobody => tally,
        };
        if tally.errors > 0 {
            return Err(format!("{} finds {} errors", entrant.name, tally.errors).into());
        }
        if tally.tokens != model.tokens || tally.content != model.content {
            return Err(format!("{} has {tally:?}, not {model:?}", entrant.name).into());
        }
    }
    let jobs = Vec::from_iter(entrants.iter().map(|entrant| -> Job<'_> {
        Box::new(|| black_box((entrant.run)(black_box(text))).tokens)
    }));
    let results = entrants.iter().zip(tallies).zip(race(&jobs, PASSES));
    let rows = results.map(|((entrant, tally), seconds)| Row {
        lexer: entrant.name,
        tokens: tally.tokens,
        seconds,
    });
    Ok(rows.collect())
}

pub fn print_heading() {
    println!("\nExact lexers, with fat LTO\n");
    println!("| input | lexer | tokens | MB/s | ns a token | lexgen ÷ it |");
    println!("|---|---|---:|---:|---:|---:|");
}

/// The first row is lexgen's exact lexer.
pub fn print_rows(input: &str, bytes: usize, rows: &[Row]) {
    for Row { lexer, tokens, seconds } in rows {
        println!(
            "| {input} | {lexer} | {tokens} | {:.0} | {:.1} | {:.2} |",
            bytes as f64 / seconds / 1e6,
            seconds * 1e9 / *tokens as f64,
            seconds / rows[0].seconds
        );
    }
}
