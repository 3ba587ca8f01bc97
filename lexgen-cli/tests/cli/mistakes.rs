//! Each file of tests/mistakes has a snapshot beside it. `UPDATE_EXPECT=1` rewrites them.

use std::fs;

use expect_test::expect_file;
use lexgen_testkit::UserCrate;

use crate::lexgen;

fn names() -> Vec<String> {
    let paths = fs::read_dir("tests/mistakes")
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let names = Vec::from_iter(paths.filter_map(|path| Some(path.strip_suffix(".rs")?.to_owned())));
    assert!(!names.is_empty());
    names
}

#[test]
fn the_command_and_the_build_script_give_the_snapshots() {
    for name in names() {
        let path = format!("tests/mistakes/{name}.rs");
        let run = lexgen(&["check", &path]);
        assert_eq!(
            run.status,
            if name == "warnings" || name == "traps" { 3 } else { 1 },
            "{run:?}"
        );
        expect_file![format!("../mistakes/{name}.txt")].assert_eq(&run.err);
        let error = lexgen_build::Config::new()
            .deny_warnings(true)
            .generate(&path)
            .unwrap_err()
            .to_string();
        assert_eq!(
            error.trim_end_matches("error: warnings are denied").trim_end(),
            run.err.trim_end()
        );
    }
}

#[test]
fn the_derive_gives_the_same_messages_on_the_same_lines_and_no_others() {
    for name in names() {
        let path = format!("tests/mistakes/{name}.rs");
        let usage = if name == "not_an_enum" {
            ""
        } else {
            "pub fn count() -> usize { Token::lexer(\"\").count() }"
        };
        let library = fs::read_to_string(&path).unwrap() + usage;
        let messages =
            UserCrate::new(env!("CARGO_TARGET_TMPDIR"), &name, "2024", &library).messages("check");

        let report = lexgen(&["check", &path]).err;
        let lines: Vec<&str> = report.lines().collect();
        let heads =
            Vec::from_iter(lines.windows(2).filter(|pair| pair[1].trim_start().starts_with("-->")));
        assert_eq!(messages.len(), heads.len(), "{messages:#?}");
        for head in heads {
            let (severity, text) = head[0].split_once(": ").unwrap();
            let place = format!("src/lib.rs:{}:", head[1].split(':').nth(1).unwrap());
            let is_it = |line: &String| {
                line.starts_with(&place) && line.contains(severity) && line.contains(text)
            };
            assert!(messages.iter().any(is_it), "{head:?} is not in {messages:#?}");
        }
    }
}

#[test]
fn five_thousand_nested_groups_are_refused() {
    let run = lexgen(&["check", "--regex", &("(".repeat(5000) + "a" + &")".repeat(5000))]);
    assert!(
        run.status == 1 && run.err.contains("`Rule1`") && run.err.contains("`nesting = 250`"),
        "{run:?}"
    );
}

#[test]
fn an_unbounded_context_gets_a_note() {
    let file = crate::commands::grammar(
        "#[derive(Lexer)] enum T { #[token(\"a\", followed_by = \" *b\")] A }",
    );
    let run = lexgen(&["check", file.to_str().unwrap()]);
    assert!(run.status == 0 && run.err.starts_with("note: the context of `A`"), "{run:?}");
}

#[test]
fn silent_traps_get_a_note() {
    let traps = [
        (r#"#[lexer(skip r"\s+")] enum T { #[token("\n")] A }"#, "can swallow `A`"),
        (r#"enum T { #[token("[0-9]+")] A }"#, "looks like a pattern"),
        (
            r#"#[lexer(skip ";.*\n")] enum T { #[token("\n")] N, #[indent(after = N)] I, #[dedent] D }"#,
            "takes the line break",
        ),
        (r#"enum T { #[token("a", until = "b", line)] A }"#, "is a callback here"),
        (r#"enum T { #[regex("@(?<n>[0-9]+)")] A }"#, "nothing uses the group `n`"),
        (r#"enum T { #[regex("[0-9]+")] #[regex("[0-9]+[a-z]+")] A(u8) }"#, "parses as `u8`"),
        (
            r#"enum T { #[regex("--.*")] A, #[token("--[[", long)] B }"#,
            "loses unless its line ends",
        ),
        (
            r#"enum T { #[token(" ")] S, #[token("\n")] N, #[indent(after = N)] I, #[dedent] D }"#,
            "`ignore(S)`",
        ),
        (
            r#"enum T { #[token(" ")] S, #[token("\n")] N, #[indent(after = N, ignore(S))] I, #[dedent] D }"#,
            "",
        ),
        (
            r#"enum T { #[token("\n")] N, #[indent(after = N, continuation = "&")] I, #[dedent] D }"#,
            "joins no lines",
        ),
        (
            r#"#[lexer(modes(M, N), skip " ")] enum T { #[token("a", mode(M, N), goto = N)] A }"#,
            "is an error in the mode `N`",
        ),
        (
            r#"#[lexer(modes(M, N))] enum T { #[token("a", mode(M, N), goto = N)] A, #[end] E }"#,
            "does not fire",
        ),
        (
            r#"#[lexer(modes(M, N: M), skip " ")] enum T { #[token(".*", goto = N)] A, #[end] E }"#,
            "",
        ),
    ];
    for (grammar, note) in traps {
        let file = crate::commands::grammar(&format!("#[derive(Lexer)] {grammar}"));
        let run = lexgen(&["check", file.to_str().unwrap()]);
        assert!(
            run.status == 0
                && run.err.contains(note)
                && run.err.contains("note:") != note.is_empty(),
            "{run:?}"
        );
    }
}

#[test]
fn mistakes_name_their_cause() {
    let indenting = |options: &str, field: &str| {
        format!(
            "enum T {{ #[token(\";\")] N{field}, #[indent(after = N, {options})] I, #[dedent] D }}"
        )
    };
    let modal =
        |options: &str| format!("#[lexer(modes(M))] enum T {{ #[token(\"a\", {options})] A }}");
    for (grammar, message) in [
        (indenting("final_newline", "(u8)"), "cannot make up a value for `N`"),
        (indenting("strict_tabs = true", ""), "`strict_tabs` takes no value"),
        (indenting(r#"continuation = "\\\n""#, ""), "visible text within one line"),
        (indenting(r#"continuation = """#, ""), "visible text within one line"),
        (modal("goto = M, pop"), "changes the mode twice"),
        (modal("goto = M, push = M, goto = M"), "changes the mode twice"),
        ("#[lexer(modes(M), initial = N)] enum T {}".to_owned(), "unknown mode `N`"),
        ("#[lexer(initial = N)] enum T {}".to_owned(), "unknown mode `N`"),
        ("enum T { #[error] E }".to_owned(), "`#[fallback]`"),
    ] {
        let file = crate::commands::grammar(&format!("#[derive(Lexer)] {grammar}"));
        let run = lexgen(&["check", file.to_str().unwrap()]);
        assert!(run.status == 1 && run.err.contains(message), "{grammar}: {run:?}");
    }
}
