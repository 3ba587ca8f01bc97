//! The tokens that a parser of Python 3.11 needs, with indentation.
//!
//!     cargo run --example python -- FILE
//!
//! They are those of Python's `tokenize`, less its comments, its `NL` and the empty `NEWLINE` that it adds
//! to a last line without one. It also goes on after a line that is joined to a blank one by a backslash,
//! where `tokenize` gives a `NEWLINE`. scripts/compare-python checks that on the standard library.

use std::error::Error;
use std::io::{self, BufWriter, Write};

use lexgen::Lexer;

#[derive(Lexer, Debug)]
#[lexer(skip_bom, modes(Top, Bracket: Top))]
#[lexer(skip r"[ \t\x0C]+", skip r"#[^\r\n]*", skip r"\\\r?\n")]
#[lexer(skip r"(?m)^[ \t\x0C]*(#[^\r\n]*)?\r?\n", skip(r"\r?\n", mode(Bracket)))]
#[lexer(subpattern digits = "[0-9](_?[0-9])*", subpattern exponent = "[eE][-+]?(?&digits)")]
#[lexer(subpattern prefix = "(?i-u:[rubf]|[bf]r|r[bf])?", subpattern escape = r"\\(\r\n|(?s:.))")]
enum Token {
    #[regex(r"[_\p{XID_Start}]\p{XID_Continue}*")]
    Name,
    #[regex("0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+")]
    #[regex(r"((?&digits)\.?|(?&digits)?\.(?&digits))(?&exponent)?[jJ]?")]
    Number,
    #[regex(r#"(?&prefix)"([^"\\\n]|(?&escape))*""#)]
    #[regex(r"(?&prefix)'([^'\\\n]|(?&escape))*'")]
    #[regex(r#"(?&prefix)"""([^\\]|(?&escape))*?""""#)]
    #[regex(r"(?&prefix)'''([^\\]|(?&escape))*?'''")]
    String,
    #[regex(r"([-+*/%@&|^<>=:]|\*\*|//|<<|>>)=?|!=|->|\.\.\.|[~.,;]")]
    #[regex(r"[(\[{]", push = Bracket)]
    #[regex(r"[)\]}]", mode(Bracket), pop)]
    Operator,
    #[regex(r"\r?\n")]
    Newline,
    #[indent(after = Newline)]
    Indent,
    #[dedent]
    Dedent,
    #[end]
    End,
}

const SAMPLE: &str = "if a:\n    f(1,\n2.e3)\n\n  # a comment\n    if b:\n\t c = r'\\''\nd\n";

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
fn opens_and_closes_blocks() {
    let show = |(token, span): (Result<Token, ()>, lexgen::Span)| match token.unwrap() {
        token @ (Token::Newline | Token::Indent | Token::Dedent | Token::End) => {
            format!("{token:?}")
        }
        _ => SAMPLE[span].to_owned(),
    };
    assert_eq!(
        Vec::from_iter(Token::lexer(SAMPLE).spanned().map(show)).join(" "),
        r"if a : Newline Indent f ( 1 , 2.e3 ) Newline if b : Newline Indent c = r'\'' Newline Dedent Dedent d Newline End"
    );
}
