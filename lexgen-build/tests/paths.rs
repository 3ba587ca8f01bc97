//! A grammar that names other files means the same in its output, wherever that is.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use lexgen_build::Config;
use tempfile::tempdir;

/// Each file that must not be taken says "wrong".
const FILES: &[(&str, &str)] = &[
    (
        "src/token.rs",
        r#"
        #[cfg(any())] #[derive(lexgen::Lexer)] enum Token { #[token("a")] A }
        mod plain;
        mod helper;
        mod folder;
        mod inline { pub mod deep; }
        #[path = "other/named.rs"] mod renamed;
        mod own { macro_rules! include { ($name:literal) => { $name } } pub const NAME: &str = include!("data.txt"); }
        #[cfg(any())] mod absent;
        #[cfg_attr(any(), path = "inner.rs")] #[cfg_attr(all(), path = "other/named.rs")] mod chosen;
        #[cfg_attr(any(), path = "inner.rs")] mod unchosen;
        #[cfg_attr(false, path = "inner.rs")] #[cfg_attr(true, path = "beside.rs")] mod constant;
        #[cfg_attr(true, cfg_attr(false, path = "inner.rs"), cfg_attr(true, allow(dead_code), path = "beside.rs"))] mod nested;
        #[allow(unused_attributes)] #[path = "beside.rs"] #[cfg_attr(true, path = "inner.rs")] mod earliest;
        fn main() {
            let include_str = ["data.txt", "list"];
            let all = [
                include_str!("data.txt",), concat!(std::include_str!("data.txt"), "2"), include_str[0],
                stringify!(include_str!("data.txt")).split('"').nth(1).unwrap(), own::NAME, plain::NAME,
                helper::DATA, helper::inner::NAME, helper::inner::last::NAME, helper::beside::NAME,
                folder::inner::NAME, inline::deep::NAME, renamed::inner::NAME, chosen::inner::NAME,
                unchosen::NAME, constant::NAME, nested::NAME, earliest::NAME,
            ];
            print!("{}", all.join(" "));
        }"#,
    ),
    ("src/data.txt", "data"),
    ("src/plain.rs", r#"pub const NAME: &str = "plain";"#),
    (
        "src/helper.rs",
        r#"//! Docs.
        #![allow(unused)]
        pub mod inner;
        #[path = "beside.rs"] pub mod beside;
        pub const DATA: &str = include_str!("data.txt");"#,
    ),
    ("src/helper/inner.rs", r#"pub mod last; pub const NAME: &str = "inner";"#),
    ("src/helper/inner/last.rs", r#"pub const NAME: &str = "last";"#),
    ("src/beside.rs", r#"pub const NAME: &str = "beside";"#),
    ("src/folder/mod.rs", "pub mod inner;"),
    ("src/folder/inner.rs", r#"pub const NAME: &str = "folder";"#),
    ("src/inline/deep.rs", r#"pub const NAME: &str = "deep";"#),
    ("src/other/named.rs", "pub mod inner;"),
    ("src/other/inner.rs", r#"pub const NAME: &str = "other";"#),
    ("src/unchosen.rs", r#"pub const NAME: &str = "default";"#),
    ("src/chosen.rs", "pub mod inner;"),
    ("src/chosen/inner.rs", r#"pub const NAME: &str = "wrong";"#),
    ("src/inner.rs", r#"pub const NAME: &str = "wrong";"#),
    ("src/helper/beside.rs", r#"pub const NAME: &str = "wrong";"#),
    ("src/helper/last.rs", r#"pub const NAME: &str = "wrong";"#),
];

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn output_of(root: &Path, file: &str) -> String {
    let mut rustc = Command::new("rustc");
    run(rustc
        .args(["--edition=2024", file, "-o", "program"])
        .current_dir(root)
        .env("CARGO_MANIFEST_DIR", root));
    run(&mut Command::new(root.join("program")))
}

#[test]
#[ignore = "the other test runs it as a build script"]
fn build_script() {
    let Some(root) = env::var_os("CRATE_UNDER_TEST") else { return };
    println!();
    lexgen_build::compile("src/token.rs").unwrap();
    Config::new().out_dir("generated").compile(Path::new(&root).join("src/token.rs")).unwrap();
    fs::write("target/anywhere.rs", Config::new().generate("src/token.rs").unwrap()).unwrap();
}

#[test]
fn a_moved_crate_finds_its_own_files_and_cargo_watches_them() {
    let folder = tempdir().unwrap();
    let [first, second] = ["first", "second"].map(|name| folder.path().join(name));
    for (name, text) in FILES {
        fs::create_dir_all(first.join(name).parent().unwrap()).unwrap();
        fs::write(first.join(name), text).unwrap();
    }
    let expected = output_of(&first, "src/token.rs");
    assert!(expected.starts_with("data data2 data.txt data.txt") && !expected.contains("wrong"));

    let mut script = Command::new(env::current_exe().unwrap());
    script
        .args(["--ignored", "--nocapture"])
        .current_dir(&first)
        .env("OUT_DIR", first.join("target/out"));
    let messages =
        run(script.envs(["CARGO_MANIFEST_DIR", "CRATE_UNDER_TEST"].map(|name| (name, &first))));
    for name in ["token.rs", "data.txt", "helper.rs", "helper/inner/last.rs"] {
        assert!(messages.contains(&format!("cargo:rerun-if-changed=src/{name}\n")), "{messages}");
    }
    let watched = messages.lines().filter_map(|line| line.strip_prefix("cargo:rerun-if-changed="));
    let watched = Vec::from_iter(watched);
    assert!(watched.contains(&"src"), "for absent.rs: {messages}");
    assert!(watched.iter().all(|path| first.join(path).exists()), "{messages}");
    assert!(watched.iter().any(|path| path.ends_with("out/../../src/token.rs")), "{messages}");

    fs::rename(&first, &second).unwrap();
    for output in ["target/out/token.rs", "generated/token.rs", "target/anywhere.rs"] {
        assert!(!fs::read_to_string(second.join(output)).unwrap().contains("first"), "{output}");
        assert_eq!(output_of(&second, output), expected, "{output}");
    }
}

#[test]
fn a_module_that_a_macro_declares_is_looked_for_in_its_parents_folder() {
    let folder = tempdir().unwrap();
    let root = folder.path();
    fs::create_dir(root.join("outer")).unwrap();
    let grammar = r#"#[cfg(any())] #[derive(lexgen::Lexer)] enum Token { #[token("a")] A }
        mod outer;
        fn main() { print!("{}", outer::inner::NAME) }"#;
    for (name, text) in [
        ("token.rs", grammar),
        (
            "outer.rs",
            "macro_rules! declare { ($name:ident) => { pub mod $name; } } declare!(inner);",
        ),
        ("outer/inner.rs", r#"pub const NAME: &str = "right";"#),
        ("inner.rs", r#"pub const NAME: &str = "wrong";"#),
    ] {
        fs::write(root.join(name), text).unwrap();
    }
    let config = Config::new().cargo_messages(false).out_dir(root.join("out"));
    config.compile(root.join("token.rs")).unwrap();
    assert_eq!(output_of(root, "out/token.rs"), "right");
}
