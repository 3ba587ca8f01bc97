//! Fetches the inputs of bench/exact, and runs it.

use std::process::Command;

use crate::Result;
use crate::inputs::Package::{Debian, Npm};
use crate::inputs::{self, Recipe, recipe};
use crate::measure::{ROOT, output_of, work_folder};

const SHARED_INPUTS: [&str; 7] = [
    "stdlib.py",
    "syn.rs",
    "tokio.rs",
    "cargo.toml",
    "twitter.json",
    "citm_catalog.json",
    "canada.json",
];

const OWN_INPUTS: [Recipe; 2] = [
    recipe(
        "library.go",
        "",
        Debian("golang-1.19-src"),
        r"/go-1\.19/src/(go/\w+|net/http)/\w+\.go$",
    ),
    recipe("typescript.js", "", Npm("typescript@5.9.3"), r"^lib/typescript\.js$"),
];

pub fn report() -> Result<()> {
    for name in SHARED_INPUTS {
        inputs::named(name)?;
    }
    for recipe in OWN_INPUTS {
        recipe.load()?;
    }
    let mut cargo = Command::new("cargo");
    cargo.args(["run", "--release", "--manifest-path", &format!("{ROOT}/bench/exact/Cargo.toml")]);
    print!("{}", output_of(cargo.arg("--").arg(work_folder("inputs")?))?);
    Ok(())
}
