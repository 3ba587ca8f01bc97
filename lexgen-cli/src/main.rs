//! The command `lexgen`.

#![forbid(unsafe_code)]

mod arguments;
mod bodies;
mod expand;
mod failure;
mod graph;
mod input;
mod layout;
mod lexemes;
mod load;
mod migrate;
mod output;
mod stats;
mod svg;
mod table;
mod tokenize;
mod trace;

use std::process::ExitCode;

use clap::Parser;
use lexgen_build::internal::on_large_stack;

use arguments::{Arguments, Command};
use failure::{Result, Status};
use load::Purpose;

fn run(command: Command) -> Result<Status> {
    match command {
        Command::Check(origin) => return load::check(&origin),
        Command::Stats { origin, json } => stats::print(&load::one(&origin, Purpose::Look)?, json)?,
        Command::Table { origin, mode } => {
            table::print(&load::one(&origin, Purpose::Look)?, mode.as_deref())?
        }
        Command::Graph(arguments) => graph::run(&arguments)?,
        Command::Expand { origin, check, output } => {
            expand::run(&origin, check.as_deref(), output.as_deref())?
        }
        Command::Migrate(arguments) => return migrate::run(&arguments),
        Command::Tokenize(arguments) => return tokenize::run(arguments),
        Command::Trace(arguments) => trace::run(arguments)?,
    }
    Ok(Status::Success)
}

fn main() -> ExitCode {
    let command = Arguments::parse().command;
    let result = on_large_stack(|| run(command)).unwrap_or_else(|error| Err(error.into()));
    ExitCode::from(result.unwrap_or_else(report) as u8)
}

fn report(failure: failure::Failure) -> Status {
    output::tell(&failure.report);
    failure.status
}
