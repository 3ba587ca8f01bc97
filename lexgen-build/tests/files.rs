use std::fs;
use std::time::SystemTime;

use lexgen_build::{Closer, Config, Grammar, Rule};
use tempfile::{TempDir, tempdir};

const GRAMMAR: &str = "#![allow(dead_code)]
use lexgen::Lexer;

/// Kept.
#[derive(Lexer, Debug)]
#[lexer(skip \" \")]
pub enum Token {
    #[token(\"a
b\")]
    Lines,
    #[token(\"if\")]
    If,
    #[regex(\"[a-z]+\")]
    Name,
}

fn helper() {}
";

fn generate(bytes: impl AsRef<[u8]>) -> Result<String, String> {
    let folder = tempdir().unwrap();
    let path = folder.path().join("token.rs");
    fs::write(&path, bytes).unwrap();
    Config::new().cargo_messages(false).generate(path).map_err(|error| error.to_string())
}

fn config(folder: &TempDir) -> Config {
    Config::new().cargo_messages(false).out_dir(folder.path().join("out"))
}

#[test]
fn the_output_keeps_the_other_items_and_drops_the_attributes() {
    let code = generate(GRAMMAR).unwrap();
    assert!(
        code.contains("/// Kept.\n#[derive(Debug)]\npub enum Token {\n    Lines,")
            && code.contains("fn helper() {}"),
        "{code}"
    );
    assert!(!code.contains("#[lexer") && !code.contains("#![") && !code.contains("unsafe"));
}

#[test]
fn the_output_is_the_same_on_every_run_and_for_any_line_end() {
    let code = generate(GRAMMAR).unwrap();
    assert_eq!(generate(GRAMMAR).unwrap(), code);
    assert_eq!(generate(format!("\u{FEFF}{}", GRAMMAR.replace('\n', "\r\n"))).unwrap(), code);
}

#[test]
fn the_output_is_written_only_when_it_changes() {
    let folder = tempdir().unwrap();
    let (input, output) = (folder.path().join("token.rs"), folder.path().join("out/token.rs"));
    let is_written = |text: &str| {
        fs::write(&input, text).unwrap();
        config(&folder).compile(&input).unwrap();
        let file = fs::File::options().write(true).open(&output).unwrap();
        let modified = file.metadata().unwrap().modified().unwrap();
        file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
        modified != SystemTime::UNIX_EPOCH
    };
    assert_eq!(
        [GRAMMAR, GRAMMAR, &GRAMMAR.replace("if", "in")].map(is_written),
        [true, false, true]
    );
    let error = config(&folder).out_dir(folder.path()).compile(&input).unwrap_err();
    assert!(error.to_string().contains("would replace the grammar"));
}

#[test]
fn export_dir_may_name_one_file() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("graphs/only.mmd");
    generate(GRAMMAR.replace("skip", &format!("export_dir = {path:?}, skip"))).unwrap();
    assert!(fs::read_to_string(&path).unwrap().starts_with("flowchart"));
    assert_eq!(fs::read_dir(folder.path().join("graphs")).unwrap().count(), 1);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let cases: [(Vec<u8>, &str); 5] = [
        (GRAMMAR.replace("[a-z]+", "é[a-z").into(), "token.rs:13:15"),
        (GRAMMAR.replace("Name,", "Name;").into(), "token.rs:14:9"),
        (b"\n// caf\xE9".into(), "token.rs:2:7: this is not UTF-8"),
        (b"\xFF\xFEa\0".into(), "is UTF-16"),
        (b"".into(), "has no enum with `#[derive(Lexer)]`"),
    ];
    for (text, message) in cases {
        let error = generate(text).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn cfg_is_settled_on_variants() {
    let with = |condition| {
        generate(GRAMMAR.replace("#[token(\"if", &format!("#[cfg({condition})] #[token(\"if")))
            .unwrap()
    };
    assert!(!with("any()").contains("b\"if\""));
    assert!(with("not(any()),").contains("b\"if\""));
}

#[test]
fn a_grammar_from_data_is_the_enum_that_it_stands_for() {
    let grammar = Grammar::new("Token<'s>")
        .modes(["A", "B"])
        .skip(Rule::regex(" ").modes(["A", "B"]))
        .rule("Quote", Rule::token("\"\\\r\n").ignore_case().priority(7).push("B"))
        .rule(
            "Name",
            Rule::regex("[a-z]+")
                .followed_by("1")
                .not_followed_by("12")
                .except("x")
                .modes(["B"])
                .pop(),
        )
        .rule("Name", Rule::token("!").callback("|lexer| lexer.slice()").goto("B"))
        .payload("Name", "&'s str");
    let written = r#"#[derive(Lexer)] #[lexer(modes(A, B), skip(" ", mode(A, B)))]
    pub enum Token<'s> {
        #[token("\"\\\r\n", ignore(case), priority = 7, push = B)]
        Quote,
        #[regex("[a-z]+", followed_by = "1", not_followed_by = "12", except = "x", mode(B), pop)]
        #[token("!", |lexer| lexer.slice(), goto = B)]
        Name(&'s str),
    }"#;
    let folder = tempdir().unwrap();
    config(&folder).compile_grammar(&grammar).unwrap();
    assert_eq!(
        fs::read_to_string(folder.path().join("out/token.rs")).unwrap(),
        generate(written).unwrap()
    );

    let error = config(&folder)
        .compile_grammar(&Grammar::new("Token").rule("A, B", Rule::token("a")))
        .unwrap_err();
    assert!(error.to_string().contains("A, B"), "{error}");
}

#[test]
fn the_builder_has_fields_closers_and_indentation() {
    let grammar = Grammar::new("Token")
        .modes(["A", "B: A"])
        .rule("Raw", Rule::regex("r(?<n>[0-9])").until("{n}").nested_text("r").goto("B"))
        .rule("Raw", Rule::regex("s(?<n>[0-9])").until(";").nested())
        .rule("Raw", Rule::regex("t(?<n>[0-9])").take("n"))
        .rule(
            "Raw",
            Rule::regex("u(?<n>[0-9])").until_closer(Closer::new("{n}").line().followed_by("$")),
        )
        .rule(
            "Raw",
            Rule::regex("v(?<n>[0-9])").until_closer(
                Closer::new("e").line_with("\t").ignore_ascii_case().not_followed_by("\t"),
            ),
        )
        .field("Raw", "n", "u8")
        .variant_attribute("In", "indent(after = Raw)")
        .variant_attribute("Out", "dedent");
    let written = r#"#[derive(Lexer)] #[lexer(modes(A, B: A))]
    pub enum Token {
        #[regex("r(?<n>[0-9])", until = "{n}", nested = "r", goto = B)]
        #[regex("s(?<n>[0-9])", until = ";", nested)]
        #[regex("t(?<n>[0-9])", take = n)]
        #[regex("u(?<n>[0-9])", until("{n}", line, followed_by = "$"))]
        #[regex("v(?<n>[0-9])", until("e", line = "\t", ignore(ascii_case), not_followed_by = "\t"))]
        Raw { n: u8 },
        #[indent(after = Raw)] In,
        #[dedent] Out,
    }"#;
    let folder = tempdir().unwrap();
    config(&folder).compile_grammar(&grammar).unwrap();
    assert_eq!(
        fs::read_to_string(folder.path().join("out/token.rs")).unwrap(),
        generate(written).unwrap()
    );
}

#[test]
fn two_grammars_may_not_share_an_output() {
    let folder = tempdir().unwrap();
    let paths = ["a", "b"].map(|name| folder.path().join(name).join("token.rs"));
    for path in &paths {
        fs::create_dir(path.parent().unwrap()).unwrap();
        fs::write(path, GRAMMAR.replace("\"if\"", &format!("{path:?}"))).unwrap();
    }
    config(&folder).compile(&paths[0]).unwrap();
    let error = config(&folder).compile(&paths[1]).unwrap_err().to_string();
    assert!(
        paths.iter().all(|path| error.contains(path.to_str().unwrap()))
            && error.contains("file_name"),
        "{error}"
    );
    assert!(
        config(&folder)
            .compile_grammar(&Grammar::new("Token").rule("A", Rule::token("a")))
            .is_err()
    );
}

#[test]
fn a_cfg_that_a_build_script_cannot_know_is_left_to_rustc() {
    for condition in ["test", "debug_assertions", "panic = \"abort\""] {
        let code =
            generate(GRAMMAR.replace("#[token(\"if", &format!("#[cfg({condition})] #[token(\"if")))
                .unwrap();
        assert_eq!(
            (code.matches("enum __Kind").count(), code.matches("b\"if\"").count()),
            (2, 1),
            "{code}"
        );
    }
    let code =
        generate(GRAMMAR.replace("#[token(\"if", "#[cfg_attr(docsrs, doc(hidden))] #[token(\"if"))
            .unwrap();
    assert!(
        code.contains("#[cfg_attr(docsrs, doc(hidden))]")
            && code.matches("enum __Kind").count() == 1,
        "{code}"
    );
}

#[test]
fn a_renamed_derive_is_followed() {
    let text = GRAMMAR.replace("::Lexer;", "::Lexer as Lx;").replace("(Lexer,", "(Lx,");
    assert!(generate(text).unwrap().contains("enum __Kind"));
}
