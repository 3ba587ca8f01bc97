use std::fs;

use expect_test::expect;
use serde_json::Value;
use tempfile::{NamedTempFile, TempPath};

use crate::{ARITHMETIC, HOSTILE, hostile_pattern, lexgen, out};

pub fn grammar(text: &str) -> TempPath {
    let path = NamedTempFile::new().unwrap().into_temp_path();
    fs::write(&path, text).unwrap();
    path
}

#[test]
fn stats_count_states_and_explain_fast_paths() {
    let stats: Value =
        serde_json::from_str(&out(&["stats", "--json", "--regex", "1*(01*01*)*"])).unwrap();
    assert_eq!([&stats["minimal_states"], &stats["classes"]], [2, 3]);
    assert!(stats["nfa_states"].as_u64() > stats["dfa_states"].as_u64());
    expect![[r#"
        lexer           Token
        rules           2
        classes         6
        NFA states      8
        DFA states      5
        minimal states  5 (4 accepting)

        fast paths
          structured gotos  yes  every transition is a jump
          vector scans      yes  loops: 1
          literal runs      no   no three ASCII characters have fixed places in a token
          keyword table     yes  keywords: 1; states left without them: 2
          block masks       yes  words and operators are found 64 bytes at a time, while the text repays it
          lone bytes        no   few tokens are one byte, or masks or inlined states do better
    "#]]
    .assert_eq(&out(&["stats", "--regex", "for", "--regex", "[a-z][a-z0-9]*"]));
}

#[test]
fn the_table_has_readable_heads() {
    expect![[r#"
        state  \s  [()]  [*+\-/]  .  [0-9]  accepts
        0      1   2     3        -  4
        1      1   -     -        -  -      skip
        2      -   -     -        -  -      Bracket
        3      -   -     -        -  -      Operator
        4      -   -     -        5  4      Number
        5      -   -     -        -  6
        6      -   -     -        -  6      Number

        State 0 is the start. A dash, or a character of no column, ends the attempt.
    "#]]
    .assert_eq(&out(&["table", ARITHMETIC]));
    expect![[r#"
        state  a  accepts
        0      1
        1      -  (if \b: 2, else -)
        2      -  Rule1

        State 0 is the start. A dash, or a character of no column, ends the attempt.
    "#]]
    .assert_eq(&out(&["table", "--regex", r"a\b"]));
}

#[test]
fn a_trace_tells_of_rewinds_and_winners() {
    expect![[r#"
        start at 0
          "1"    0 -> 4     accept Number      last accept at 1
          "2"    4 -> 4     accept Number      last accept at 2
          "."    4 -> 5     go on              last accept at 2
          "+"    5 -> -     stop               last accept at 2
          rewind from 3 to 2, giving back "."
          => Number "12" at 0..2
          `Number` (/[0-9]+(\.[0-9]+)?/) is the only rule that matches
        start at 2
          "."    0 -> -     stop               nothing accepted yet
          => error "." at 2..3
          no rule matches here
        start at 3
          "+"    0 -> 3     accept Operator    last accept at 4
          => Operator "+" at 3..4
          `Operator` (/[-+*/]/) is the only rule that matches
    "#]]
    .assert_eq(&out(&["trace", ARITHMETIC, "12.+"]));
    expect![[r#"
        start at 0
          "i"    0 -> 3     accept Rule2       last accept at 1
          "f"    3 -> 4     accept Rule1       last accept at 2
          " "    4 -> -     stop               last accept at 2
          => Rule1 "if" at 0..2
          `Rule1` (/if/) wins:
            it has a higher priority, 3, than `Rule2` (/[a-z]+/), which has 2
        start at 2
          " "    0 -> 1     accept Rule3       last accept at 3
          => Rule3 " " at 2..3
          `Rule3` (/ /) is the only rule that matches
        start at 3
          "i"    0 -> 3     accept Rule2       last accept at 4
          "f"    3 -> 4     accept Rule1       last accept at 5
          "f"    4 -> 2     accept Rule2       last accept at 6
          end    2 -> -     stop               last accept at 6
          => Rule2 "iff" at 3..6
          `Rule2` (/[a-z]+/) wins:
            it is longer than `Rule1` (/if/), which matches only "if"
    "#]]
    .assert_eq(&out(&["trace", "--regex", "if", "--regex", "[a-z]+", "--regex", " ", "if iff"]));
    let modes = out(&["trace", "../examples/ascii_to_double.rs", "--", "-1"]);
    assert!(
        modes.contains("go to the mode Signed") && modes.contains("its callback is not run"),
        "{modes}"
    );
}

#[test]
fn graphs_come_in_three_formats() {
    expect![[r#"
        digraph lexer {
            rankdir=LR;
            start0 [shape=plaintext, label="start"];
            start0 -> n0;
            n0 [shape=circle, label="0"];
            n1 [shape=doublecircle, label="1\nRule1"];
            n0 -> n1 [label="a"];
            n1 -> n1 [label="a"];
        }
    "#]]
    .assert_eq(&out(&["graph", "--regex", "a+"]));
    expect![[r#"
        flowchart LR
            start0>"start"] --> n0
            n0(("0"))
            n1(("1"))
            n2(("2"))
            n3((("3<br>Rule1")))
            n0 -->|"ε"| n1
            n1 -->|"a"| n2
            n2 -->|"ε"| n1
            n2 -->|"ε"| n3
    "#]]
    .assert_eq(&out(&["graph", "--regex", "a+", "--format", "mermaid", "--stage", "nfa"]));
    // The last is too large for the layout crate.
    for (pattern, accepting) in [("(abc+)+", 1), ("a(b|c)*|x$", 2), ("[ab]*a[ab]{7}", 128)] {
        let svg = out(&["graph", "--regex", pattern, "--format", "svg"]);
        let document = roxmltree::Document::parse(&svg).unwrap();
        let double = document.descendants().filter(|node| {
            node.children().filter(|child| child.has_tag_name("circle")).count() == 2
        });
        let named =
            double.filter(|node| node.descendants().any(|text| text.text() == Some("Rule1")));
        assert_eq!(named.count(), accepting, "{pattern}");
        assert!(!svg.contains("NaN") && !svg.contains("inf"));
    }
}

#[test]
fn user_text_stays_text() {
    let pattern = hostile_pattern();
    // The label of a context shows its text whole.
    let file = grammar(&format!(
        "#[derive(Lexer)] enum T {{ #[regex({pattern:?}, followed_by = {pattern:?})] A }}"
    ));
    let file = file.to_str().unwrap();
    let graph = |format| out(&["graph", file, "--format", format]);
    let (svg, mermaid, dot) = (graph("svg"), graph("mermaid"), graph("dot"));
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(
        document
            .descendants()
            .any(|node| node.text().is_some_and(|text| text.contains("</script><img")))
    );
    assert!(mermaid.contains("#60;#47;script#62;") && !mermaid.contains("<img"));
    assert!(dot.contains(r#"onerror=\"document"#) && dot.contains("&amp;amp;"));
    let input = HOSTILE.repeat(2);
    let tokens = |flag| crate::lexgen_on(&["tokenize", file, flag], input.as_bytes()).out;
    let others = [
        out(&["table", file]),
        out(&["trace", file, &input]),
        out(&["expand", file]),
        tokens("-"),
        tokens("--json"),
    ];
    for text in [svg.clone(), mermaid, dot].iter().chain(&others) {
        assert!(!text.is_empty() && !text.contains(['\u{1B}', '\u{9B}']), "{text}");
    }
}

#[test]
fn an_enum_is_picked_by_name_or_path() {
    let file = grammar(
        r#"#[derive(Lexer)] enum A { #[token("a")] X }
        mod inner {
            #[derive(lexgen::Lexer)] enum A { #[token("bb")] X, #[cfg(feature = "more")] #[token("c")] Y }
            fn f() { #[derive(Lexer)] enum B { #[token("ccc")] X } }
        }"#,
    );
    let file = file.to_str().unwrap();
    let stats = |extra: &[&str]| {
        serde_json::from_str::<Value>(&out(&[&["stats", file, "--json", "--enum"], extra].concat()))
            .unwrap()
    };
    assert_eq!(
        ["A", "inner::A", "B"].map(|name| stats(&[name])["minimal_states"].clone()),
        [2, 3, 4]
    );
    assert_eq!(stats(&["inner::A", "--cfg", "feature=more"])["rules"], 2);
    assert_eq!(out(&["check", file]), "no errors or warnings in `A`, `inner::A`, `inner::B`\n");
    assert!(!out(&["expand", file, "--enum", "B"]).contains("enum A"));
    for (arguments, message) in [
        (&["stats", file][..], "pick one of `A`"),
        (&["check", file, "--enum", "C"], "no lexer `C`"),
    ] {
        let run = lexgen(arguments);
        assert!(run.status == 2 && run.err.contains(message), "{run:?}");
    }
}

#[test]
fn a_checked_in_copy_is_compared() {
    let copy = grammar("");
    let copy = copy.to_str().unwrap();
    out(&["expand", ARITHMETIC, "--output", copy]);
    let code = fs::read_to_string(copy).unwrap();
    fs::write(copy, code.replace('\n', "\r\n")).unwrap();
    out(&["expand", ARITHMETIC, "--check", copy]);
    fs::write(copy, code + "\n").unwrap();
    let run = lexgen(&["expand", ARITHMETIC, "--check", copy]);
    assert!(run.status == 1 && run.err.contains("is stale"), "{run:?}");
}

#[test]
fn the_grammar_is_never_overwritten() {
    let text = "#[derive(Lexer)] enum A { #[token(\"a\")] X }";
    let file = grammar(text);
    let path = file.to_str().unwrap();
    assert_eq!(lexgen(&["expand", path, "-o", path]).status, 2);
    assert_eq!(lexgen(&["trace", path, "a", "--html", path]).status, 2);
    assert_eq!(fs::read_to_string(path).unwrap(), text);
}

/// docs/inspecting.md walks through the snapshot. `UPDATE_EXPECT=1` rewrites it.
#[test]
fn a_small_expansion_stays_readable_and_rustfmt_leaves_it_alone() {
    let code = out(&["expand", "tests/expansion/grammar.rs"]);
    expect_test::expect_file!["../expansion/expanded.rs"].assert_eq(&code);
    assert!(code.lines().all(|line| line.len() <= 110));
    let check = std::process::Command::new("rustfmt")
        .args(["--check", "tests/expansion/expanded.rs"])
        .status();
    assert!(check.map_or(true, |status| status.success()));
}
