//! Tables of results, and running other programs.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;

/// The checkout.
pub const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

pub fn geometric_mean(ratios: &[f64]) -> Option<f64> {
    let logarithms = ratios.iter().map(|ratio| ratio.ln());
    (!ratios.is_empty()).then(|| (logarithms.sum::<f64>() / ratios.len() as f64).exp())
}

/// A folder that lasts from run to run.
pub fn work_folder(name: &str) -> Result<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target").join(name);
    std::fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// What the command printed, if it succeeded.
pub fn output_of(command: &mut Command) -> Result<String> {
    let output = command.output().map_err(|error| format!("cannot run {command:?}: {error}"))?;
    if !output.status.success() {
        return Err(
            format!("{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr)).into()
        );
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Prints the head of a Markdown table.
pub fn heading(title: &str, columns: &[&str]) {
    println!(
        "\n{title}\n\n| {} |\n|---|{}",
        columns.join(" | "),
        "---:|".repeat(columns.len() - 1)
    );
}

/// Leaves a file that is up to date alone, so that Cargo rebuilds nothing for its sake.
pub fn write(path: &Path, text: &str) -> Result<()> {
    if std::fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    std::fs::create_dir_all(path.parent().unwrap_or(path))?;
    Ok(std::fs::write(path, text)?)
}

/// The numbers that a command printed.
pub fn numbers_of(command: &mut Command) -> Result<Vec<f64>> {
    output_of(command)?.split_whitespace().map(|number| Ok(number.parse()?)).collect()
}

/// One input's seconds with logos and with lexgen.
pub struct Duel {
    pub name: String,
    pub bytes: usize,
    pub theirs: f64,
    pub ours: f64,
}

pub fn print_duels(title: &str, subject: &str, duels: &[Duel]) {
    heading(title, &[subject, "logos MB/s", "lexgen ÷ logos"]);
    for Duel { name, bytes, theirs, ours } in duels {
        println!("| {name} | {:.0} | {:.2} |", *bytes as f64 / theirs / 1e6, theirs / ours);
    }
    let ratios = Vec::from_iter(duels.iter().map(|duel| duel.theirs / duel.ours));
    println!("| geometric mean | | {:.2} |", geometric_mean(&ratios).unwrap_or_default());
}
