use lexgen_build::{Config, Error, Grammar, Rule};

fn main() -> Result<(), Error> {
    lexgen_build::compile("src/token.rs")?;

    let mut grammar =
        Grammar::new("Word").attribute("derive(Debug)").rule("Other", Rule::regex("[a-zA-Z]+"));
    for keyword in include_str!("keywords.txt").lines() {
        grammar = grammar.rule(keyword, Rule::token(keyword).ignore_ascii_case());
    }
    Config::new().compile_grammar(&grammar)
}
