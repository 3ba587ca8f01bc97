mod commands;
mod migrate;
mod mistakes;
mod page;
mod tokenize;

use std::io::Write;
use std::process::{Command, Stdio};

const ARITHMETIC: &str = "../examples/arithmetic.rs";
/// It would end a script, a label or a string, or drive a terminal, if it were not escaped.
const HOSTILE: &str =
    "</script><img src=x onerror=\"document.title='hit'\">&amp;\\\u{1B}[31m\u{9B}";

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lexgen"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn lexgen_on(arguments: &[&str], input: &[u8]) -> Run {
    let mut child = command(arguments).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

fn lexgen(arguments: &[&str]) -> Run {
    lexgen_on(arguments, b"")
}

/// The output of a command that must succeed.
#[track_caller]
fn out(arguments: &[&str]) -> String {
    let run = lexgen(arguments);
    assert_eq!(run.status, 0, "{run:?}");
    run.out
}

fn hostile_pattern() -> String {
    lexgen_core::support::text::escape_pattern(HOSTILE)
}
