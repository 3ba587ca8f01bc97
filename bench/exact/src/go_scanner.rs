//! go/scanner, which times itself in a process of its own.

use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::Result;
use crate::table::{PASSES, Row};

const PROGRAM: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../programs/scanner.go");

/// `None` if Go is not installed.
pub fn measure(input: &Path, expected_tokens: u64) -> Result<Option<Row>> {
    let mut go = Command::new("go");
    // The number goes first, since `go run` would take the input for one more source file.
    go.args(["run", PROGRAM, &PASSES.to_string()]).arg(input).stderr(Stdio::inherit());
    let output = match go.output() {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        output => String::from_utf8(output?.stdout)?,
    };
    let (tokens, seconds) = output.trim().split_once(' ').ok_or("go/scanner's program failed")?;
    let row = Row { lexer: "go/scanner", tokens: tokens.parse()?, seconds: seconds.parse()? };
    if row.tokens != expected_tokens {
        return Err(format!("go/scanner has {tokens} tokens, not {expected_tokens}").into());
    }
    Ok(Some(row))
}
