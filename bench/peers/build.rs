//! Writes the peers' lexers, and compiles those of re2c if it is installed.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use lexgen_bench_codegen::rust::{Generator, items};
use lexgen_bench_codegen::{GRAMMAR_FOLDER, Grammar, grammars, re2c};

/// Bit vectors, and computed gotos on top.
const RE2C_FLAGS: [char; 2] = ['b', 'g'];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed={GRAMMAR_FOLDER}");
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    let has_re2c = Command::new("re2c").arg("--version").output().is_ok();
    let (mut code, mut lexers, mut scanners) = (String::new(), String::new(), String::new());
    println!("cargo:rerun-if-env-changed=BENCH_WITHOUT_PEERS");
    for grammar in grammars().into_iter().filter(|_| env::var_os("BENCH_WITHOUT_PEERS").is_none()) {
        let herring = grammar.is_plain().then_some(Generator::Herring);
        for generator in herring.into_iter().chain([Generator::Logos]) {
            let (name, module) =
                (generator.name(), format!("{}_{}", generator.name(), grammar.module()));
            code += &format!("mod {module} {{\nuse crate::*;\n{}}}\n", items(&grammar, generator));
            lexers += &format!("entrant!({name:?}, {:?}, {module}::drive),\n", grammar.name);
        }
        for flag in RE2C_FLAGS.into_iter().filter(|_| has_re2c && grammar.is_plain()) {
            let [sum, collect] = compile_re2c(&grammar, flag, &folder)?;
            scanners += &format!("scanner!({:?}, {sum}, {collect}),\n", grammar.name);
        }
    }
    code += &format!("pub static ENTRANTS: &[Entrant] = &[{lexers}];\n");
    code += &format!("pub static RE2C_SCANNERS: &[re2c::Scanner] = &[{scanners}];\n");
    Ok(fs::write(folder.join("peers.rs"), code)?)
}

/// Gives the names of the function that only sums, and of the one that collects too.
fn compile_re2c(
    grammar: &Grammar,
    flag: char,
    folder: &Path,
) -> Result<[String; 2], Box<dyn Error>> {
    let stem = format!("re2c_{flag}_{}", grammar.module());
    let [input, output] = ["re", "c"].map(|extension| folder.join(&stem).with_extension(extension));
    fs::write(&input, re2c::source(grammar))?;
    let status = Command::new("re2c")
        .args(["-8", &format!("-{flag}"), "-o"])
        .args([&output, &input])
        .status()?;
    if !status.success() {
        return Err(format!("re2c failed on {}", input.display()).into());
    }
    Ok(["0", "1"].map(|collects| {
        let name = format!("{stem}_{collects}");
        let mut build = cc::Build::new();
        build.file(&output).opt_level(2).warnings(false).out_dir(folder.join(&name));
        build.define("NAME", &*name).define("COLLECTS", collects).compile(&name);
        name
    }))
}
