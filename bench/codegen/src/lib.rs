//! Writes each grammar of the benchmark for each generator.

pub mod flex;
pub mod re2c;
pub mod rust;

use std::fs;

pub use lexgen_testkit::{Rng, RuleSpec, Spec, keyword_spec};

pub const GRAMMAR_FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../grammars");

pub struct Grammar {
    pub name: String,
    pub spec: Spec,
}

impl Grammar {
    pub fn module(&self) -> String {
        self.name.replace('-', "_")
    }

    /// It has no modes and no payloads, so that every peer can express it.
    pub fn is_plain(&self) -> bool {
        self.spec.modes.is_empty() && self.spec.rules.iter().all(|rule| rule.payload.is_none())
    }

    /// The highest priority first, as re2c and flex want them.
    pub fn ranked_rules(&self) -> Vec<&RuleSpec> {
        let mut rules = Vec::from_iter(&self.spec.rules);
        rules.sort_by_key(|rule| std::cmp::Reverse(rule.priority));
        rules
    }

    pub fn kind(&self, rule: &RuleSpec) -> usize {
        self.spec.variants().iter().position(|name| *name == rule.name).expect("not a skip rule")
    }
}

pub fn grammars() -> Vec<Grammar> {
    let entries = fs::read_dir(GRAMMAR_FOLDER).expect("the folder of grammars");
    let mut grammars =
        Vec::from_iter(entries.flatten().map(|entry| entry.path()).map(|path| Grammar {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            spec: Spec::from_json(&fs::read_to_string(path).expect("a readable grammar")),
        }));
    grammars.sort_by(|a, b| a.name.cmp(&b.name));
    grammars
}

pub fn grammar(name: &str) -> Grammar {
    grammars().into_iter().find(|grammar| grammar.name == name).expect("a grammar of that name")
}

/// The pattern of a rule, with ASCII case spelled out, since the peers fold only Unicode case.
fn spelled_out(rule: &RuleSpec) -> String {
    let letter = |c: char| match c.is_ascii_alphabetic() {
        true => format!("[{}{}]", c.to_ascii_lowercase(), c.to_ascii_uppercase()),
        false => regex_syntax::escape(&c.to_string()),
    };
    match &rule.literal {
        Some(literal) if rule.ignore_ascii_case => literal.chars().map(letter).collect(),
        _ => rule.plain_pattern(),
    }
}

fn parsed(rule: &RuleSpec) -> regex_syntax::hir::Hir {
    regex_syntax::parse(&spelled_out(rule)).expect("a valid pattern")
}

/// What both C scanners start with. `NAME` returns the checksum, and calls `put` if `COLLECTS`.
/// Neither peer tells how far a failed attempt read, so `error_end` gives the extent of an error.
const C_HEAD: &str = "#include <stdint.h>
#include <stddef.h>
typedef void Put(void *sink, uint64_t code, size_t start, size_t end);
typedef size_t ErrorEnd(const void *context, size_t start);
#define SCANNER uint64_t NAME(const uint8_t *text, size_t len, ErrorEnd *error_end, const void *context, Put *put, void *sink)
";
