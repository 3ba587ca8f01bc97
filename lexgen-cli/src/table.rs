//! `lexgen table`.

use std::io::{self, Write};

use lexgen_core::automata::dfa::{Dfa, Label, NO, StateId, YES};
use lexgen_core::support::symbols::SymbolSet;

use crate::failure::Result;
use crate::load::Loaded;
use crate::output::print_with;

/// The classes that all states of one automaton treat alike.
struct Column {
    symbols: SymbolSet,
    targets: Vec<Option<StateId>>,
}

pub fn print(loaded: &Loaded, mode: Option<&str>) -> Result<()> {
    let modes = loaded.modes(mode)?;
    print_with(|out| {
        for mode in modes {
            if loaded.grammar.has_modes() {
                writeln!(out, "mode {}", loaded.grammar.mode_name(mode))?;
            }
            write_aligned(out, &rows(loaded, &loaded.automaton.modes[mode].minimal))?;
            writeln!(out)?;
        }
        writeln!(
            out,
            "State 0 is the start. A dash, or a character of no column, ends the attempt."
        )
    })
}

fn columns(loaded: &Loaded, dfa: &Dfa) -> Vec<Column> {
    let mut columns: Vec<Column> = Vec::new();
    for (class, symbols) in loaded.automaton.alphabet.classes.entries() {
        let targets = Vec::from_iter(
            dfa.states.iter().map(|state| state.target(class).filter(|_| !state.is_test())),
        );
        match columns.iter_mut().find(|column| column.targets == targets) {
            Some(column) => column.symbols = column.symbols.union(symbols),
            None => columns.push(Column { symbols: symbols.clone(), targets }),
        }
    }
    columns.retain(|column| column.targets.iter().any(Option::is_some));
    columns
}

fn rows(loaded: &Loaded, dfa: &Dfa) -> Vec<Vec<String>> {
    let columns = columns(loaded, dfa);
    let cell = |target: Option<StateId>| target.map_or("-".to_owned(), |state| state.0.to_string());
    let heads = columns.iter().map(|column| column.symbols.describe(loaded.grammar.unit()));
    let mut rows =
        vec![["state".to_owned()].into_iter().chain(heads).chain(["accepts".to_owned()]).collect()];
    for (index, state) in dfa.states.iter().enumerate() {
        let meaning = match state.label {
            Label::Plain | Label::Moves(_) => String::new(),
            Label::Accept(action) | Label::Blank(action) => loaded.grammar.action_name(action),
            Label::Test(condition) => {
                let [yes, no] = [YES, NO].map(|answer| cell(state.target(answer)));
                format!("(if {}: {yes}, else {no})", loaded.automaton.describe_condition(condition))
            }
        };
        let targets = columns.iter().map(|column| cell(column.targets[index]));
        rows.push([index.to_string()].into_iter().chain(targets).chain([meaning]).collect());
    }
    rows
}

fn write_aligned(out: &mut dyn Write, rows: &[Vec<String>]) -> io::Result<()> {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    for row in rows {
        let line = String::from_iter(
            row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:<width$}  ")),
        );
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
