//! Timing, and running other programs.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use crate::Result;

pub type Job<'a> = Box<dyn Fn() -> u64 + 'a>;

/// The least seconds that each job took. They take turns, so that noise hits all alike.
pub fn race(jobs: &[Job<'_>], passes: usize) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; jobs.len()];
    for _ in 0..passes {
        for (job, best) in jobs.iter().zip(&mut best) {
            let start = Instant::now();
            black_box(job());
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best
}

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
