//! Writes logos's lexers, and those of re2c and flex if they are installed.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use lexgen_bench_codegen::rust::{Generator, items};
use lexgen_bench_codegen::{GRAMMAR_FOLDER, Grammar, flex, grammars, re2c};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    println!("cargo:rerun-if-changed={GRAMMAR_FOLDER}");
    println!("cargo:rerun-if-env-changed=BENCH_WITHOUT_PEERS");
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    let (mut code, mut lexers, mut scanners) = (String::new(), String::new(), String::new());
    for grammar in grammars().into_iter().filter(|_| env::var_os("BENCH_WITHOUT_PEERS").is_none()) {
        let (name, module) = (&grammar.name, grammar.module());
        let items = items(&grammar, Generator::Logos);
        code += &format!("mod logos_{module} {{\nuse crate::*;\n{items}}}\n");
        lexers += &format!("entrant!(\"logos\", {name:?}, logos_{module}::drive),\n");
        if grammar.is_plain() {
            scanners += &scanners_of(&grammar, &folder, &mut code)?;
        }
    }
    code += &format!("pub static ENTRANTS: &[Entrant] = &[{lexers}];\n");
    code += &format!("pub static SCANNERS: &[scanner::Scanner] = &[{scanners}];\n");
    Ok(fs::write(folder.join("peers.rs"), code)?)
}

/// The expressions of the grammar's `Scanner`s. The Rust that they need is added to `code`.
fn scanners_of(grammar: &Grammar, folder: &Path, code: &mut String) -> Result<String> {
    let (module, mut scanners) = (grammar.module(), String::new());
    let mut add = |generator: &str, [sum, collect]: [String; 2]| {
        let names = format!("generator: {generator:?}, grammar: {:?}", grammar.name);
        scanners += &format!("scanner::Scanner {{ {names}, sum: {sum}, collect: {collect} }},\n");
    };
    // Bit vectors, and computed gotos on top.
    for flag in ['b', 'g'] {
        let path = folder.join(format!("re2c_{flag}_{module}.c"));
        if generate("re2c", &["-8", &format!("-{flag}")], &re2c::c_source(grammar), &path)? {
            add("re2c", compile(&path));
        }
    }
    let path = folder.join(format!("flex_{module}.c"));
    if let Some(source) = flex::source(grammar)
        && generate("flex", &[], &source, &path)?
    {
        add("flex", compile(&path));
    }
    let path = folder.join(format!("re2rust_{module}.rs"));
    if generate("re2rust", &["-8"], &re2c::rust_source(grammar), &path)? {
        *code += "#[allow(warnings)]\n";
        *code += &format!(
            "mod re2rust_{module} {{ use crate::{{*, scanner::*}}; include!({path:?}); }}\n"
        );
        add(
            "re2rust",
            [false, true].map(|collects| format!("re2rust_{module}::scan::<{collects}>")),
        );
    }
    Ok(scanners)
}

/// `false` if `program` is not installed.
fn generate(program: &str, flags: &[&str], source: &str, output: &Path) -> Result<bool> {
    let input = output.with_extension("in");
    fs::write(&input, source)?;
    match Command::new(program).args(flags).arg("-o").args([output, &input]).status() {
        Ok(status) if !status.success() => {
            Err(format!("{program} failed on {}", input.display()).into())
        }
        status => Ok(status.is_ok()),
    }
}

/// Gives the function that only sums, and the one that collects too.
fn compile(path: &Path) -> [String; 2] {
    ["0", "1"].map(|collects| {
        let name = format!("{}_{collects}", path.file_stem().unwrap_or_default().display());
        let mut build = cc::Build::new();
        build.file(path).opt_level(2).warnings(false).out_dir(path.with_file_name(&name));
        // flex names its globals alike in every scanner.
        let globals = "in out leng text lineno _flex_debug restart _switch_to_buffer _create_buffer
            _delete_buffer _flush_buffer push_buffer_state pop_buffer_state _scan_buffer _scan_string
            _scan_bytes get_lineno get_in get_out get_leng get_text set_lineno set_in set_out
            get_debug set_debug lex_destroy alloc realloc free";
        for global in globals.split_whitespace() {
            build.define(&format!("yy{global}"), &*format!("{name}{global}"));
        }
        build.define("NAME", &*name).define("COLLECTS", collects).compile(&name);
        format!("foreign!({name})")
    })
}
