//! What rustc and clippy say of generated code in a user's crate.

use std::fs;
use std::path::Path;

use lexgen_testkit::UserCrate;

const GRAMMAR: &str = include_str!("grammar.txt");
const STRICT: &str = "//! A user's crate.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms, clippy::pedantic)]
";
const NONE: [String; 0] = [];

fn user(name: &str, edition: &str, library: &str) -> UserCrate {
    UserCrate::new(env!("CARGO_TARGET_TMPDIR"), name, edition, library)
}

#[test]
fn strict_crates_without_alloc_get_no_warning_in_any_edition() {
    for edition in ["2018", "2021", "2024"] {
        let user = user(&format!("strict{edition}"), edition, &[STRICT, GRAMMAR].concat());
        assert_eq!(user.messages("clippy"), NONE, "in {edition}");
    }
}

#[test]
fn the_prelude_may_be_shadowed() {
    let names = "Option Some None Result Ok Err Default Into Clone Copy Fn Kind Input Lexer u8 u32 u64 usize str bool core";
    let shadows = names
        .split(' ')
        .map(|name| format!("#[allow(dead_code, non_camel_case_types)] struct {name};\n"));
    let library =
        ["#![no_implicit_prelude]\n#![deny(warnings)]\n", &String::from_iter(shadows), GRAMMAR]
            .concat();
    assert_eq!(user("shadowed", "2024", &library).messages("check"), NONE);
}

#[test]
fn an_import_of_lex_counts_as_used() {
    let library = "use lexgen::Lex;
        #[derive(lexgen::Lexer)] pub enum Token { #[token(\"a\")] A }
        pub fn count(text: &str) -> usize { Token::lexer(text).count() }";
    assert_eq!(user("import", "2024", library).messages("check"), NONE);
}

#[test]
fn a_callback_of_the_wrong_type_is_reported_at_the_callback() {
    let library = r#"#[derive(lexgen::Lexer)]
#[lexer(skip(" ", |_| 1u8))]
pub enum Token {
    #[token("a", |_| "text")]
    A(u32),
    #[token("b", wrong)]
    B,
}
fn wrong(_: &mut lexgen::Lexer<Token>) -> f64 { 0.0 }"#;
    let mut messages = user("callbacks", "2024", library).messages("check");
    messages.sort();
    let expected = [
        "src/lib.rs:2:19: error[E0277]: this callback returns `u8`, but its rule has no variant",
        "src/lib.rs:4:18: error[E0277]: this callback returns `&str`, which does not fit a variant that holds `u32`",
        "src/lib.rs:6:18: error[E0277]: this callback returns `f64`, which does not fit a variant that holds `()`",
    ];
    let is_as_expected = messages.len() == 3
        && messages.iter().zip(expected).all(|(line, start)| line.starts_with(start));
    assert!(is_as_expected, "{messages:#?}");
}

#[test]
fn a_field_that_cannot_hold_the_slice_is_reported_at_its_type() {
    let library = r#"#[derive(lexgen::Lexer)]
pub enum Token {
    #[regex("[a-z]+")]
    FromBlock(String),
    #[regex("'.*'")]
    FromStates(u32),
}"#;
    let mut messages = user("payloads", "2024", library).messages("check");
    messages.sort();
    let places =
        Vec::from_iter(messages.iter().filter_map(|line| line.split(": error[E0308]").next()));
    assert_eq!(places, ["src/lib.rs:4:15", "src/lib.rs:6:16"], "{messages:#?}");
}

#[test]
fn export_dir_writes_graphs_or_says_why_not() {
    let library = |path| {
        format!(
            r#"#[derive(lexgen::Lexer)] #[lexer(export_dir = "{path}")] pub enum Token {{ #[token("a")] Letter }}"#
        )
    };
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("export/graphs");
    let _ = fs::remove_dir_all(&folder);
    assert_eq!(user("export", "2024", &library("graphs")).messages("check"), NONE);
    for (file, opening) in [("token.dot", "digraph"), ("token.mmd", "flowchart")] {
        let graph = fs::read_to_string(folder.join(file)).unwrap();
        assert!(graph.starts_with(opening) && graph.contains("Letter"), "{graph}");
    }
    let messages = user("export", "2024", &library("Cargo.toml/a.dot")).messages("check");
    assert!(
        matches!(&messages[..], [only] if only.contains("cannot write `Cargo.toml/a.dot`")),
        "{messages:#?}"
    );
}

#[test]
fn code_for_another_runtime_asks_to_be_regenerated() {
    let messages =
        user("stale", "2024", "lexgen::internal::require_interface!(0);").messages("check");
    assert!(
        messages[0].contains("another version of the lexgen runtime; regenerate it"),
        "{messages:#?}"
    );
}
