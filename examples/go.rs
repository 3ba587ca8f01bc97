//! The tokens that a parser of Go needs, with the semicolons that line breaks stand for.
//!
//!     cargo run --example go -- FILE
//!
//! They are those of go/scanner, less its comments. Such a semicolon has only a place there; here it spans
//! the line break, or the whole comment that holds it. scripts/compare-go checks that on Go's library.
//! go/scanner also rejects some text that passes here, such as `09`, `'\400'` or a NUL in a string.

use std::error::Error;
use std::io::{self, BufWriter, Write};

use lexgen::Lexer;

/// The mode is `MayEnd` after a token that can end a statement.
#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip_bom, modes(GoesOn, MayEnd: GoesOn))]
#[lexer(skip r"[ \t\r]+", skip r"\n", skip "//.*", skip(r"/\*", until = "*/"))]
#[lexer(subpattern digits = "[0-9](_?[0-9])*", subpattern hex = "[0-9a-fA-F](_?[0-9a-fA-F])*")]
#[lexer(subpattern integer = "(?&digits)|0[xX]_?(?&hex)|0[oO](_?[0-7])+|0[bB](_?[01])+")]
#[lexer(subpattern power = "[-+]?(?&digits)", subpattern point = r"(?&digits)\.(?&digits)?|\.(?&digits)")]
#[lexer(subpattern hex_float = r"0[xX](_?(?&hex)(\.(?&hex)?)?|\.(?&hex))[pP](?&power)")]
#[lexer(subpattern float = "(?&point)([eE](?&power))?|(?&digits)[eE](?&power)|(?&hex_float)")]
#[lexer(subpattern escape = r"\\([abfnrtv\\]|[0-7]{3}|x[[:xdigit:]]{2}|u[[:xdigit:]]{4}|U[[:xdigit:]]{8})")]
pub enum Token {
    #[regex(r"[_\p{L}][_\p{L}\p{Nd}]*", goto = MayEnd)]
    Name,
    #[regex("break|continue|fallthrough|return", goto = MayEnd)]
    #[regex("case|chan|const|default|defer|else|for|func|go|goto|if|import", goto = GoesOn)]
    #[regex("interface|map|package|range|select|struct|switch|type|var", goto = GoesOn)]
    Keyword,
    #[regex("(?&integer)", goto = MayEnd)]
    Integer,
    #[regex("(?&float)", goto = MayEnd)]
    Float,
    #[regex("((?&integer)|(?&float))i", goto = MayEnd)]
    Imaginary,
    #[regex(r"'([^'\\\n]|(?&escape)|\\')'", goto = MayEnd)]
    Rune,
    #[regex(r#""([^"\\\n]|(?&escape)|\\")*"|`[^`]*`"#, goto = MayEnd)]
    String,
    #[regex(r"([-+*/%&|^<>=!:]|<<|>>|&\^)=?|&&|\|\||<-|\.\.\.|[~.,(\[{]", goto = GoesOn)]
    #[regex(r"\+\+|--|[)\]}]", goto = MayEnd)]
    Operator,
    #[token(";", goto = GoesOn)]
    #[token("\n", mode(MayEnd), goto = GoesOn)]
    #[regex(r"/\*([^*\n]|\*+[^*/\n])*\**\n", until = "*/", mode(MayEnd), goto = GoesOn)]
    #[end(mode(MayEnd))]
    Semicolon,
}

const SAMPLE: &str = "if a &^\n0x1p-2 {\n\treturn // b\n} /* c\n*/ d++";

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
fn ends_statements() {
    let show = |(token, span): (Result<Token, ()>, lexgen::Span)| match token.unwrap() {
        Token::Semicolon => ";",
        _ => &SAMPLE[span],
    };
    assert_eq!(
        Vec::from_iter(Token::lexer(SAMPLE).spanned().map(show)).join(" "),
        "if a &^ 0x1p-2 { return ; } ; d ++ ;"
    );
}
