//! Writes lexgen's lexers, each with the derive.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use lexgen_bench_codegen::rust::{Generator, items};
use lexgen_bench_codegen::{GRAMMAR_FOLDER, grammars};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed={GRAMMAR_FOLDER}");
    let (mut code, mut entrants) = (String::new(), String::new());
    for grammar in grammars() {
        let (name, module) = (&grammar.name, grammar.module());
        let items = items(&grammar, Generator::Lexgen);
        code += &format!("pub mod {module} {{\nuse super::*;\n{items}drive_in_bulk!();\n}}\n");
        entrants += &format!("entrant!(\"lexgen\", {name:?}, {module}::drive),\n");
        entrants += &format!("entrant!(\"bulk\", {name:?}, {module}::drive_in_bulk),\n");
    }
    code += &format!("pub static ENTRANTS: &[Entrant] = &[{entrants}];\n");
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("lexers.rs"), code)?)
}
