//! Whole files, with every generator side by side.

use std::ffi::CString;

use lexgen_bench_codegen::grammars;
use lexgen_bench_peers::scanner::ErrorEnd;
use lexgen_bench_peers::{Checksum, Lexeme, SCANNERS};

use crate::inputs::{CORPUS, Input, OTHER_FORMATS, OTHER_LANGUAGES, Recipe};
use crate::measure::{geometric_mean, heading};
use crate::race::{Job, race};
use crate::table::Table;
use crate::{Result, lexers};

const PASSES: usize = 40;
const COLUMNS: [&str; 7] = ["logos", "lexgen", "bulk", "re2c", "re2rust", "flex", "table"];

/// Seconds, in the order of `COLUMNS`.
type Times = [Option<f64>; COLUMNS.len()];

pub fn report(own: &[Input]) -> Result<()> {
    let load = |recipes: &[Recipe]| recipes.iter().map(Recipe::load).collect::<Result<Vec<_>>>();
    print_table("The corpus", &load(CORPUS)?)?;
    print_table("Other languages", &load(OTHER_LANGUAGES)?)?;
    print_table("Other formats", &load(OTHER_FORMATS)?)?;
    if !own.is_empty() {
        print_table("Your inputs", own)?;
    }
    for peer in ["re2c", "re2rust", "flex"] {
        if SCANNERS.iter().all(|scanner| scanner.generator != peer) {
            println!("\n{peer} was skipped: it was not installed when the benchmark was built.");
        }
    }
    Ok(())
}

fn print_table(title: &str, inputs: &[Input]) -> Result<()> {
    let columns = [&["input", "logos MB/s"], &COLUMNS[1..], &["lexgen ÷ re2c"]].concat();
    heading(&format!("{title}: throughput over that of logos"), &columns);
    let cell = |ratio: Option<f64>| ratio.map_or("-".to_owned(), |ratio| format!("{ratio:.2}"));
    let mut rows = Vec::new();
    for input in inputs {
        let [logos, lexgen, bulk, re2c, re2rust, flex, table] = measure(input)?;
        let pairs = [
            (logos, lexgen),
            (logos, bulk),
            (logos, re2c),
            (logos, re2rust),
            (logos, flex),
            (logos, table),
            (re2c, lexgen),
        ];
        let ratios = pairs.map(|(base, time)| Some(base? / time?));
        let speed = logos.map_or(0.0, |time| input.text.len() as f64 / time / 1e6);
        println!("| {} | {speed:.0} | {} |", input.name, ratios.map(cell).join(" | "));
        rows.push(ratios);
    }
    let mean =
        |column: usize| geometric_mean(&Vec::from_iter(rows.iter().filter_map(|row| row[column])));
    println!(
        "| geometric mean | | {} |",
        Vec::from_iter((0..COLUMNS.len()).map(mean).map(cell)).join(" | ")
    );
    Ok(())
}

fn measure(input: &Input) -> Result<Times> {
    let Input { text, grammar, .. } = input;
    let plain = grammars().into_iter().find(|known| known.name == *grammar && known.is_plain());
    let table = plain.map(|grammar| Table::new(&grammar.spec)).transpose()?;
    // The scanners take a NUL for the end, so they sit out on a text that has one.
    let c_text = CString::new(&**text).ok();
    let error_end = |start| table.as_ref().map_or(start + 1, |table| table.attempt(text, start).1);
    let error_end = &ErrorEnd(&error_end);

    let expected =
        lexers::find("logos", grammar).map(|logos| (logos.collect)(text)).unwrap_or_default();
    let (mut names, mut jobs) = (Vec::new(), Vec::<Job<'_>>::new());
    let mut enter = |name: &'static str, lexemes: Vec<Lexeme>, job| {
        names.push(name);
        jobs.push(job);
        match (0..lexemes.len().max(expected.len())).find(|&at| lexemes.get(at) != expected.get(at))
        {
            None => Ok(()),
            Some(at) => Err(format!(
                "on {}, {name} gives {:?} and logos {:?}",
                input.name,
                lexemes.get(at),
                expected.get(at)
            )),
        }
    };
    for entrant in COLUMNS.into_iter().filter_map(|name| lexers::find(name, grammar)) {
        enter(entrant.generator, (entrant.collect)(text), Box::new(|| (entrant.checksum)(text)))?;
    }
    for scanner in SCANNERS.iter().filter(|scanner| scanner.grammar == grammar) {
        if let Some(text) = &c_text {
            enter(
                scanner.generator,
                scanner.collect(text, error_end),
                Box::new(|| scanner.checksum(text, error_end)),
            )?;
        }
    }
    if let Some(table) = &table {
        enter(
            "table",
            table.drive(text, Vec::new()),
            Box::new(|| table.drive(text, Checksum(0)).0),
        )?;
    }
    if let Some(odd) = jobs.iter().position(|job| job() != jobs[0]()) {
        return Err(format!(
            "on {}, the timed loop of {} has another checksum",
            input.name, names[odd]
        )
        .into());
    }
    let times = race(&jobs, PASSES);
    let of = |column| {
        names.iter().zip(&times).filter(move |(name, _)| **name == column).map(|(_, &time)| time)
    };
    Ok(COLUMNS.map(|column| of(column).reduce(f64::min)))
}
