//! Writes lexgen's lexers, each with the derive, and both generators' lexers for the calling styles.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use lexgen_bench_codegen::rust::{Generator, items};
use lexgen_bench_codegen::{GRAMMAR_FOLDER, RuleSpec, grammar, grammars};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed={GRAMMAR_FOLDER}");
    let (mut code, mut entrants) = (String::new(), String::new());
    for grammar in grammars() {
        let (name, module) = (&grammar.name, grammar.module());
        let items = items(&grammar, Generator::Lexgen);
        code += &format!("pub mod {module} {{\nuse super::*;\n{items}drive_in_bulk!();\n}}\n");
        entrants += &format!("entrant!(\"lexgen\", {name:?}, {module}::drive),\n");
        entrants += &format!("entrant!(\"bulk\", {name:?}, {module}::drive_in_bulk),\n");
        for (path, has_masks) in [("masks", true), ("states", false)] {
            let forced = format!("#[lexer(__block_masks = {has_masks})]\npub enum");
            let items = items.replace("pub enum", &forced);
            code += &format!("pub mod {module}_{path} {{\nuse super::*;\n{items}}}\n");
            entrants += &format!("entrant!({path:?}, {name:?}, {module}_{path}::drive),\n");
        }
    }
    code += &format!("pub static ENTRANTS: &[Entrant] = &[{entrants}];\n");
    let folder = env::var("OUT_DIR")?;
    for generator in [Generator::Logos, Generator::Lexgen] {
        let path = Path::new(&folder).join(format!("styles_{}.rs", generator.name()));
        fs::write(path, style_lexers(generator))?;
    }
    Ok(fs::write(Path::new(&folder).join("lexers.rs"), code)?)
}

fn style_lexers(generator: Generator) -> String {
    let variation = |module: &str, base: &str, change: &dyn Fn(&mut RuleSpec)| {
        let mut grammar = grammar(base);
        grammar.spec.rules.iter_mut().for_each(change);
        let items = items(&grammar, generator);
        format!("#[allow(dead_code)]\nmod {module} {{\nuse super::*;\n{items}}}\n")
    };
    let call_back = |rule: &mut RuleSpec| {
        let callback = match &*rule.name {
            "Ident" => "|lexer| lexer.slice().len() as u64",
            "Int" => "|lexer| lexer.slice().parse().unwrap_or(0u64)",
            _ => return,
        };
        (rule.payload, rule.callback) = (Some("u64".to_owned()), Some(callback.to_owned()));
    };
    let hold_slices = |rule: &mut RuleSpec| {
        if ["Ident", "Int", "String"].contains(&&*rule.name) {
            rule.payload = Some("&'s str".to_owned());
        }
    };
    let open_strings = |rule: &mut RuleSpec| {
        if rule.name == "String" {
            rule.pattern = Some("\"".to_owned());
        }
    };
    variation("c", "c", &|_| {})
        + &variation("c_with_callbacks", "c", &call_back)
        + &variation("c_with_slices", "c", &hold_slices)
        + &variation("c_with_quotes", "c", &open_strings)
        + &variation("json", "json", &open_strings)
}
