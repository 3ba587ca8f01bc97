//! The tokens that a parser of Python 3.11 needs, with indentation.
//!
//!     cargo run --example python -- FILE
//!
//! They are those of Python's `tokenize`, less its comments and its `NL`, and with keywords told from names.
//! scripts/compare-python checks that on the standard library. As Python's compiler does, and `tokenize` does
//! not, it refuses tabs that leave a level in doubt, and starts no block at a line that holds only a backslash.
//! A lone CR ends no line. After a last line of blanks without a line feed, the last tokens stand behind those,
//! and a last comment that is joined to the line before leaves that its `Newline`.

use std::error::Error;
use std::io::{self, BufWriter, Write};

use lexgen::Lexer;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip_bom, modes(Top, Bracket: Top, Joined))]
#[lexer(skip r"[ \t\x0C]+", skip r"#[^\r\n]*", skip r"\\\r?\n")]
#[lexer(skip r"(?m)^[ \t\x0C]*(#[^\r\n]*)?\r?\n", skip(r"\r?\n", mode(Bracket)))]
// A blank line that is joined to the one before does end that, except in brackets.
#[lexer(subpattern joined = r"\\\r?\n[ \t\x0C]*(#[^\r\n]*)?")]
#[lexer(skip("(?&joined)", followed_by = r"\r?\n", push = Joined), skip("(?&joined)", mode(Bracket)))]
#[lexer(subpattern digits = "[0-9](_?[0-9])*", subpattern exponent = "[eE][-+]?(?&digits)")]
#[lexer(subpattern prefix = "(?i-u:[rubf]|[bf]r|r[bf])?", subpattern escape = r"\\(\r\n|(?s:.))")]
pub enum Token {
    #[regex("False|None|True|and|as|assert|async|await|break|class|continue|def|del|elif|else")]
    #[regex("except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise")]
    #[regex("return|try|while|with|yield")]
    Keyword,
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
    #[regex(r"\r?\n", mode(Joined), pop)]
    Newline,
    #[indent(after = Newline, continuation = "\\", final_newline, strict_tabs)]
    Indent,
    #[dedent]
    Dedent,
    #[end]
    End,
}

const SAMPLE: &str = "if a:\n    f(1,\n2.e3)\n\n  # a comment\n    if b:\n    \tc = r'\\'' \\\n\nd";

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
