//! The manual's heredocs beside bash, on generated scripts.

use std::io::Write;
use std::process::{Command, Stdio};

use lexgen::{LexErrorKind, Lexer};
use lexgen_testkit::Rng;

#[derive(Lexer)]
#[lexer(skip r"\r?\n")]
enum Token<'s> {
    #[regex(r"cat <<(?<tag>\w+)\r?\n", until("{tag}", line))]
    Plain { body: &'s str },
    #[regex(r"cat <<-(?<tag>\w+)\r?\n", until("{tag}", line = "\t", not_followed_by = "\t"))]
    Stripped { body: &'s str },
    /// It is a line of a body, or follows one that has closed early.
    #[regex("[^\r\n]+", priority = 1)]
    Other(&'s str),
}

/// Its lines are mostly near misses of a closer. With CRLF, bash takes the CR for part of the tag.
fn script(rng: &mut Rng) -> String {
    let (end, mut script) = (["\n", "\r\n"][rng.usize(..2)], String::new());
    for _ in 0..rng.usize(1..6) {
        let tag = ["E", "EE", "END", "e_1"][rng.usize(..4)];
        script += &format!("echo next{end}cat <<{}{tag}{end}", ["", "-"][rng.usize(..2)]);
        for last in (0..rng.usize(1..7)).rev().map(|left| left == 0) {
            let mut pick = |texts: &[&'static str]| texts[rng.usize(..texts.len())];
            let before = pick(&["", "", "", "\t", "\t\t", " ", "E", "é"]);
            let (word, after) =
                (pick(&[tag, tag, tag, "", "E", "end"]), pick(&["", "", "", "\t", " ", "E"]));
            script += &if last && rng.u8(..8) > 0 {
                format!("{tag}{end}")
            } else {
                format!("{before}{word}{after}{end}")
            };
        }
    }
    if rng.bool() && end == "\n" {
        script.pop();
    }
    script
}

/// What the script prints, up to any heredoc that is unclosed, and whether there is one.
fn by_lexer(script: &str) -> (String, bool) {
    let mut output = String::new();
    for token in Token::lexer(script).located() {
        match token {
            Ok((Token::Plain { body }, _)) => output += body,
            Ok((Token::Stripped { body }, _)) => {
                output.extend(body.split_inclusive('\n').map(|line| line.trim_start_matches('\t')))
            }
            Ok((Token::Other("echo next"), _)) => {
                output += if script.contains('\r') { "next\r\n" } else { "next\n" }
            }
            Ok((Token::Other(_), _)) => {}
            Err(error) => return (output, error.kind() == LexErrorKind::Unclosed),
        }
    }
    (output, false)
}

#[test]
fn heredocs_end_where_bash_ends_them() {
    let (rng, mut unclosed) = (&mut Rng::with_seed(0), 0);
    for script in (0..300).map(|_| script(rng)) {
        let mut bash = Command::new("bash");
        let bash = bash
            .env("LC_ALL", "C")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut bash = bash.spawn().expect("bash");
        // A stray line of a body must run no program.
        let safe = format!("cat() {{ \"$CAT\"; }}; CAT=$(type -P cat); PATH=/nowhere\n{script}");
        bash.stdin.take().unwrap().write_all(safe.as_bytes()).unwrap();
        let output = bash.wait_with_output().unwrap();
        let [printed, warned] =
            [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
        let (expected, is_unclosed) = by_lexer(&script);
        assert_eq!(warned.contains("delimited by end-of-file"), is_unclosed, "{script:?}");
        assert!(
            printed == expected || is_unclosed && printed.starts_with(&expected),
            "{script:?}: {printed:?}"
        );
        unclosed += usize::from(is_unclosed);
    }
    assert!((10..200).contains(&unclosed), "{unclosed}");
}
