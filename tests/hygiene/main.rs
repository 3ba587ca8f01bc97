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
fn a_field_that_cannot_be_made_is_reported_at_its_type() {
    let library = r#"#[derive(lexgen::Lexer)]
pub enum Token<'s> {
    #[regex("[a-z]+")]
    FromBlock(&'s u8),
    #[regex("'.*'")]
    Whole(Vec<u8>),
    #[regex("-(?<a>.)")]
    Named { a: Option<(u8, u8)> },
}"#;
    let mut messages = user("payloads", "2024", library).messages("check");
    messages.sort();
    let places = Vec::from_iter(messages.iter().filter_map(|line| line.split(": error").next()));
    assert_eq!(places, ["src/lib.rs:4:15", "src/lib.rs:6:11", "src/lib.rs:8:16"], "{messages:#?}");
    assert!(messages[1].contains("a field of the type `Vec<u8>` cannot be made"), "{messages:#?}");
}

#[test]
fn common_mistakes_name_their_cause() {
    let cases = [
        (
            r#"T { #[regex("1", |l| l.slice().parse())] A(u8) }"#,
            "does not convert into the lexer's error type `()`",
        ),
        (r#"T { #[regex(" +", skip)] A }"#, "cannot find value `skip`"),
        (
            r#"T<'s> { #[regex("1", text)] A(&'s str) }
            fn text<'s>(lexer: &'s mut lexgen::Lexer<'s, T<'s>>) -> &'s str { lexer.slice() }"#,
            "a_callback_must_take_plain_mut_ref",
        ),
        (
            r#"T<'s> { #[regex("1")] A(&'s str) }
            pub fn owned<T: for<'s> lexgen::Lex<'s>>() {} pub fn run() { owned::<T<'_>>() }"#,
            "is no token for this source",
        ),
    ];
    for (code, expected) in cases {
        let messages =
            user("mistaken", "2024", &format!("#[derive(lexgen::Lexer)] pub enum {code}"))
                .messages("check");
        assert!(messages.iter().any(|line| line.contains(expected)), "{messages:#?}");
    }
}

#[test]
fn a_bare_error_attribute_is_refused_unless_another_derive_may_own_it() {
    for (derives, is_refused) in [
        ("#[derive(Debug)]\n#[derive(lexgen::Lexer,\nClone)]", true),
        ("#[derive(lexgen::Lexer, // )]\nOther)]", false),
        ("#[derive(Other)]\n\n/// a;\n#[derive(lexgen::Lexer)]", false),
        ("#[derive(Other)]\n#[derive(lexgen::Lexer)]", false),
        ("#[derive(lexgen::Lexer)]\n#[lexer(skip \"[$]|/*a\")]\n", true),
        ("#[derive(Other)]\n#[doc = concat! {\n\"a\"\n}]\n#[derive(lexgen::Lexer)]", false),
        ("#[derive(lexgen::Lexer)]\n#[derive(Other)]", false),
        ("#[derive(Other)]\n/** a;\n*/\n#[derive(lexgen::Lexer)]", false),
        ("#[derive(Other)]\n/* a;\n*/ #[derive(lexgen::Lexer)]", false),
        ("#[derive(Other)]\n#[doc = \"a;\n[\"]\n#[derive(lexgen::Lexer)]", false),
    ] {
        let library =
            format!("use std::hash::Hash as Other;\n{derives} pub enum T {{ #[error] E }}");
        let messages = user("bare_error", "2024", &library).messages("check");
        let is_ours = |line: &String| line.contains("`Lexer` has no attribute");
        assert_eq!(messages.iter().any(is_ours), is_refused, "{derives}: {messages:#?}");
    }
}

#[test]
fn a_closure_gets_the_lints_of_any_other_code() {
    let library = r#"#[derive(lexgen::Lexer)] #[lexer(modes(Main))]
        pub enum Token { #[token("a", |lexer| { lexer.pop_mode(); })] A }"#;
    let messages = user("lints", "2024", library).messages("check");
    assert!(matches!(&messages[..], [only] if only.contains("unused `Result`")), "{messages:#?}");
}

#[test]
fn a_callback_that_makes_the_value_of_a_named_field_is_told_the_unnamed_form() {
    let library = r#"#[derive(lexgen::Lexer)]
pub enum Token {
    #[regex("0x(?<n>[0-9a-f]+)", |_, n| u32::from_str_radix(n, 16).ok())]
    Hex { n: u32 },
}"#;
    let messages = user("named", "2024", library).messages("check");
    assert!(
        matches!(&messages[..], [only] if only.contains("use an unnamed field")),
        "{messages:#?}"
    );
}

#[test]
fn no_lint_of_rustc_is_allowed_or_raised() {
    let forbidden = "#![forbid(unused, nonstandard_style, unreachable_pub, unused_qualifications, unused_results, \
        trivial_casts, unused_lifetimes, deprecated, elided_lifetimes_in_paths)]\n";
    let grammar = GRAMMAR.replace("::core::primitive::", "").replace("::core::option::", "");
    assert_eq!(user("forbidden", "2024", &[forbidden, &grammar].concat()).messages("check"), NONE);

    let user = user("built", "2024", &[forbidden, "include!(\"built.rs\");"].concat());
    user.write("src/grammar.rs", &grammar);
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("built/src/grammar.rs");
    user.write(
        "src/built.rs",
        &lexgen_build::Config::new().cargo_messages(false).generate(path).unwrap(),
    );
    assert_eq!(user.messages("clippy"), NONE);
}

#[test]
fn constants_and_traits_in_scope_capture_nothing() {
    let constants = "input pos state kind c case width marks next span slice token action call";
    let constants = constants.split(' ').map(|name| format!("pub const {name}: u8 = 0;\n"));
    let methods = "read byte accept save fail mode has decode past skip_while skip_until refine index call role ignoring_case alone_on_line";
    let methods = String::from_iter(methods.split(' ').map(|name| format!("fn {name}(self) {{}}")));
    let library = format!(
        "#![allow(non_upper_case_globals)] {} pub trait Greedy: Sized {{ {methods} }} impl<T> Greedy for T {{}} {GRAMMAR}",
        String::from_iter(constants)
    );
    assert_eq!(user("captured", "2024", &library).messages("check"), NONE);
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
