//! Races exact lexers against hand-written ones, and against their own plain rules.
//!
//!     cargo run --release [--no-default-features] -- FOLDER-OF-INPUTS [END-OF-AN-INPUT'S-NAME]...

mod examples;
#[cfg(feature = "peers")]
mod go_scanner;
mod inputs;
mod json;
#[cfg(feature = "peers")]
mod peers;
mod plain;
#[path = "../../src/race.rs"]
mod race;
mod table;
mod tally;
mod toml;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use inputs::{INPUTS, Input, Language};
use table::{AgreesWith, Entrant};
use tally::{Tally, tally_of};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn ours(language: Language) -> Vec<Entrant<'static>> {
    let exact = |run: fn(&str) -> Tally| Entrant::new("lexgen", AgreesWith::Nobody, run);
    let plain =
        |run: fn(&str) -> Tally| Entrant::new("lexgen, plain rules", AgreesWith::Nobody, run);
    match language {
        Language::Go => {
            vec![exact(tally_of!(examples::go::Token)), plain(tally_of!(plain::go::Token))]
        }
        Language::JavaScript => vec![
            exact(tally_of!(examples::javascript::Token)),
            plain(tally_of!(plain::javascript::Token)),
        ],
        Language::Python => {
            vec![exact(tally_of!(examples::python::Token)), plain(tally_of!(plain::python::Token))]
        }
        Language::Rust => vec![exact(tally_of!(examples::rust::Token))],
        Language::Toml => vec![exact(tally_of!(toml::Token))],
        Language::Json => vec![exact(json::values)],
    }
}

fn report(input: &Input, folder: &Path) -> Result<()> {
    let text = input.load(folder)?;
    let mut entrants = ours(input.language);
    #[cfg(feature = "peers")]
    entrants.extend(peers::entrants(input.language));
    if input.name == "canada.json" {
        // The ratio in this row is its share of our time.
        let floats = json::spellings_of_floats(&text);
        let parse = move |_: &str| json::parse_floats(&floats);
        entrants.push(Entrant::new("`f64::from_str` alone", AgreesWith::Nobody, parse));
    }
    let rows = table::measure(&entrants, &text)?;
    #[cfg(feature = "peers")]
    let rows = match input.language {
        Language::Go => {
            let scanner = go_scanner::measure(&folder.join(input.name), rows[0].tokens)?;
            rows.into_iter().chain(scanner).collect()
        }
        _ => rows,
    };
    table::print_rows(input.name, text.len(), &rows);
    Ok(())
}

fn run() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let folder = PathBuf::from(arguments.next().ok_or("give the folder of the inputs")?);
    let endings = Vec::from_iter(arguments);
    let has = |input: &Input, ending: &String| input.name.ends_with(ending);
    if let Some(ending) = endings.iter().find(|end| !INPUTS.iter().any(|input| has(input, end))) {
        return Err(format!("no input's name ends in `{ending}`").into());
    }
    table::print_heading();
    for input in &INPUTS {
        if endings.is_empty() || endings.iter().any(|ending| has(input, ending)) {
            report(input, &folder).map_err(|error| format!("{}: {error}", input.name))?;
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
