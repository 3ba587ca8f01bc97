use std::io::Write;

use expect_test::expect;
use lexgen_testkit::{Oracle, Rng, declaring_spec, random_input};

use crate::{ARITHMETIC, command, lexgen_on};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn encodings_and_line_ends_give_the_same_tokens() {
    let expected = "1:1       Number           \"1\"\n2:2       Operator         \"+\"\n3:1       Number           \"2.5\"\n";
    for end in ["\n", "\r\n", "\r"] {
        let text = format!("1{end}\u{2003}+{end}2.5");
        let marked = format!("\u{FEFF}{text}");
        for input in [
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            marked.into(),
            text.into(),
        ] {
            let run = lexgen_on(&["tokenize", ARITHMETIC], &input);
            assert_eq!((run.status, &*run.out, &*run.err), (0, expected, ""));
        }
    }
}

#[test]
fn other_encodings_are_named() {
    let cases: [(&[u8], &str); 6] = [
        (b"1\n caf\xE9", "the byte 0xE9 at 2:5; if it is Latin-1"),
        (b"\xFF\xFE\0\x001\0\0\0", "is UTF-32"),
        (b"1\0+\x002\0", "UTF-16 or UTF-32 without a byte-order mark"),
        (b"\xFF\xFE1\x002", "half a code unit"),
        (b"\xFF\xFE\0\xD81\0", "unpaired surrogate 0xD800"),
        (b"\x1F\x8B\x08", "is compressed"),
    ];
    for (input, cause) in cases {
        let run = lexgen_on(&["tokenize", ARITHMETIC], input);
        assert!(run.status == 2 && run.out.is_empty() && run.err.contains(cause), "{run:?}");
    }
}

#[test]
fn json_lines_mark_errors_and_callbacks() {
    let run = lexgen_on(
        &["tokenize", "../examples/json.rs", "--enum", "Token", "--json"],
        "é 1".as_bytes(),
    );
    assert_eq!(run.status, 1);
    expect![[r#"
        {"token":"error","error":true,"text":"é","line":1,"column":1,"start":0,"end":2,"callback":false}
        {"token":"Number","error":false,"text":"1","line":1,"column":3,"start":3,"end":4,"callback":false}
        {"token":"End","error":false,"text":"","line":1,"column":4,"start":4,"end":4,"callback":false}
    "#]].assert_eq(&(run.out + &run.err));
}

#[test]
fn long_failures_end_where_they_would_without_the_memory_of_them() {
    let input = "-".repeat(100_000) + "\n" + &"-".repeat(200) + ">" + &"<".repeat(300);
    let run = lexgen_on(&["tokenize", "--regex", "-", "--regex", "-+>|\n|<+!"], input.as_bytes());
    let lengths = Vec::from_iter(run.out.lines().map(|line| line.split('"').nth(1).unwrap().len()));
    assert_eq!((lengths.len(), &lengths[99_999..]), (100_003, &[1, 2, 201, 300][..]));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = command(&["tokenize", "--regex", "a"]).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(&[b'a'; 50_000]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[test]
fn closers_and_indentation_keep_their_place() {
    let names = |grammar, text: &str| {
        let out = crate::lexgen_on(&["tokenize", grammar], text.as_bytes()).out;
        Vec::from_iter(out.lines().filter_map(|line| line.split_whitespace().nth(1))).join(" ")
    };
    assert_eq!(names("../examples/rust.rs", "r#\"\"a\"# b /* /* */"), "RawString Name error");
    assert_eq!(
        names("../examples/python.rs", "a\n  b\n c"),
        "Name Newline Indent Name Newline Dedent error Name Newline End"
    );
    assert!(
        crate::out(&["trace", "../examples/rust.rs", "r\"a\""])
            .contains("runs on through its closer")
    );
    assert!(
        crate::out(&["trace", "../examples/python.rs", " a"])
            .contains("deeper than the innermost level")
    );
}

#[test]
fn indentation_and_bodies_agree_with_the_oracle() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("token.rs");
    let specs = (0..).map(declaring_spec).filter(|spec| {
        spec.indentation.is_some() || spec.rules.iter().any(|rule| rule.body.is_some())
    });
    // The command takes a byte-order mark off a text itself.
    for mut spec in specs.filter(|spec| spec.is_bytes || !spec.skips_mark).take(100) {
        spec.rules.iter_mut().for_each(|rule| rule.effect = None);
        std::fs::write(&path, spec.to_enum()).unwrap();
        let oracle = Oracle::new(spec);
        let text = [b"a\n".to_vec(), random_input(&oracle, &mut Rng::with_seed(1), 1500)].concat();
        let run = lexgen_on(&["tokenize", "--json", path.to_str().unwrap()], &text);
        let found = run.out.lines().map(|line| {
            let record: serde_json::Value = serde_json::from_str(line).unwrap();
            let [start, end] = ["start", "end"].map(|key| record[key].as_u64().unwrap() as usize);
            (oracle.variant(record["token"].as_str().unwrap()), start..end)
        });
        let expected = oracle.tokens(&text).into_iter().map(|lexeme| (lexeme.variant, lexeme.span));
        assert_eq!(
            Vec::from_iter(found),
            Vec::from_iter(expected),
            "{}{}",
            oracle.spec.to_enum(),
            run.err
        );
    }
}
