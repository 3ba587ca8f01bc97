//! Races lexgen against its peers. docs/performance.md tells how to read the tables.

mod builds;
mod declared;
mod exact;
mod hostile;
mod inputs;
mod lexers;
mod log;
mod masks;
mod measure;
mod parallel;
mod published;
mod race;
mod small;
mod stream;
mod styles;
mod table;
mod targets;
mod throughput;

use std::process::ExitCode;

use inputs::Input;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const SECTIONS: [&str; 13] = [
    "stream",
    "published",
    "styles",
    "speed",
    "masks",
    "declared",
    "exact",
    "parallel",
    "small",
    "hostile",
    "profiles",
    "targets",
    "builds",
];

fn run() -> Result<()> {
    let (mut sections, mut inputs) = (Vec::new(), Vec::new());
    for argument in std::env::args().skip(1) {
        match argument.split_once('=') {
            Some((grammar, path)) => inputs.push(Input::from_user(grammar, path)?),
            None if SECTIONS.contains(&&*argument) => sections.push(argument),
            None => {
                let sections = SECTIONS.join(", ");
                return Err(
                    format!("`{argument}` is neither GRAMMAR=FILE nor one of {sections}").into()
                );
            }
        }
    }
    if cfg!(debug_assertions) {
        return Err("run the benchmark with --release".into());
    }
    // The stream goes first, since it reports the peak memory of the whole process.
    for section in SECTIONS
        .into_iter()
        .filter(|all| sections.is_empty() || sections.iter().any(|name| name == all))
    {
        match section {
            "stream" => stream::report()?,
            "speed" => throughput::report(&inputs)?,
            "masks" => masks::report(&inputs)?,
            "published" => published::report()?,
            "styles" => styles::report()?,
            "profiles" => targets::report_profiles()?,
            "targets" => targets::report_targets()?,
            "declared" => declared::report()?,
            "exact" => exact::report()?,
            "parallel" => parallel::report()?,
            "small" => small::report()?,
            "hostile" => hostile::report(),
            _ => builds::report()?,
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
