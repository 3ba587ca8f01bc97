//! The tokens of Rust, as rustc's own lexer cuts them: keywords are names, and each sign stands alone.
//!
//!     cargo run --example rust -- FILE
//!
//! tests/rustc compares the two on crates' sources. They differ only on text that no program can use as a
//! token: what is unclosed or reserved is an error here or several tokens, and a raw string has no suffix.

use std::error::Error;
use std::io::{self, BufWriter, Write};

use lexgen::Lexer;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip_bom, skip r"\p{Pattern_White_Space}+")]
#[lexer(subpattern name = r"[_\p{XID_Start}]\p{XID_Continue}*", subpattern digits = "[0-9][0-9_]*")]
#[lexer(subpattern exponent = "[eE][-+]?[0-9_]*", subpattern unit = r"[_\p{XID_Start}--eE]\p{XID_Continue}*")]
pub enum Token {
    #[regex("//.*")]
    LineComment,
    #[token("/*", until = "*/", nested)]
    BlockComment,
    #[regex("(r#)?(?&name)")]
    Name,
    #[regex("'(r#)?(?&name)")]
    Lifetime,
    #[regex("(?&digits)(?&unit)?|0x[0-9a-fA-F_]+(?&name)?")]
    Integer,
    #[regex(r"(?&digits)\.", not_followed_by = r"[._\p{XID_Start}]")]
    #[regex(r"(?&digits)(\.(?&digits))?(?&exponent)(?&name)?|(?&digits)\.(?&digits)(?&unit)?")]
    Float,
    #[regex(r"b?'([^'\\]|\\.[^'\n]*)'(?&name)?")]
    Character,
    #[regex(r#"[bc]?"([^"\\]|\\(?s:.))*"(?&name)?"#)]
    String,
    #[regex(r#"[bc]?r(?<marks>#*)""#, until = "\"{marks}")]
    RawString,
    #[regex(r"[-;,.(){}\[\]@#~?:$=!<>&|+*/^%]")]
    Sign,
}

const SAMPLE: &str = r###"f::<'a>(1..2, 3., b'\'', r##"a"#b"##) /* /* */ */"###;

/// Prints each token, its span and its text.
fn main() -> Result<(), Box<dyn Error>> {
    let text = match std::env::args_os().nth(1) {
        Some(path) => std::fs::read_to_string(&path)
            .map_err(|error| format!("{}: {error}", path.display()))?,
        None => SAMPLE.to_owned(),
    };
    let mut out = BufWriter::new(io::stdout());
    for token in Token::lexer(&text).located() {
        let (token, span) = token.map_err(|error| error.to_string())?;
        writeln!(out, "{token:?} {span:?} {:?}", &text[span.clone()])?;
    }
    Ok(out.flush()?)
}

#[test]
fn cuts_literals_and_comments() {
    let tokens = Token::lexer(SAMPLE).spanned().filter(|(token, _)| *token != Ok(Token::Sign));
    let texts = Vec::from_iter(
        tokens.map(|(token, span)| format!("{:?} {}", token.unwrap(), &SAMPLE[span])),
    );
    assert_eq!(
        texts.join("|"),
        r###"Name f|Lifetime 'a|Integer 1|Integer 2|Float 3.|Character b'\''|RawString r##"a"#b"##|BlockComment /* /* */ */"###
    );
}
