//! The tokens that a parser of JavaScript needs. Modes tell a regular expression from a division.
//!
//!     cargo run --example javascript -- FILE
//!
//! They are those that acorn's parser reads, less the empty texts of templates. A reserved word, with `await`
//! and `yield`, is a `Keyword` wherever no dot is before it; acorn makes a name of a key such as `{ if: 1 }`.
//! scripts/compare-javascript checks that on npm's sources. These rare cases need a parser, and differ:
//!
//! - A `/` starts a regular expression after a class, after an `async` function, and after an object or a
//!   function that follows `:`, `=>`, `default` or a `;` in a `for`. So it does after a variable called
//!   `await` or `yield`, or one called `of` that follows an operand, and after a function called so.
//! - A line break ends no statement. So a `/` divides on the line after `let a`, `break label` or `import "a"`,
//!   after a block or a function below a bare `return` or `yield`, and after a `++` or `--` below an operand.
//! - A `/` divides after the second `of` in `for (let of of`.
//! - The `<!--` and `-->` of old scripts start no comments.

use std::error::Error;
use std::io::{self, BufWriter, Write};

use lexgen::Lexer;

/// A mode is named for what comes next. A bracket's `goto` is the mode after its closing bracket.
#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(initial = Statement, modes(
    Any,
    Operand: Any,
    Statement: Operand,
    Operator: Any,
    Property: Any,
    Condition: Any,
    // These two are the parts of a function that is an operand.
    Signature: Any,
    Body: Any,
    Template,
))]
#[lexer(subpattern eol = r"[\n\r\u2028\u2029]", subpattern escape = r"\\(\r\n|(?s:.))")]
#[lexer(skip r"[\t\v\f\uFEFF\p{Zs}(?&eol)]+", skip(r"/\*", until = "*/"))]
#[lexer(skip "//[^(?&eol)]*", skip "^#![^(?&eol)]*")]
#[lexer(subpattern code = r"\\u([[:xdigit:]]{4}|\{[[:xdigit:]]+\})")]
#[lexer(subpattern name = r"([$_\p{ID_Start}]|(?&code))([$\u200C\u200D\p{ID_Continue}]|(?&code))*")]
#[lexer(subpattern digits = "[0-9](_?[0-9])*", subpattern whole = "0|[1-9](_?[0-9])*")]
#[lexer(subpattern based = "0[xX][[:xdigit:]](_?[[:xdigit:]])*|0[oO][0-7](_?[0-7])*|0[bB][01](_?[01])*")]
#[lexer(subpattern decimal = r"((?&whole)|0[0-7]*[89][0-9]*)(\.(?&digits)?)?|\.(?&digits)")]
#[lexer(subpattern quoted = r"\\[^(?&eol)]", subpattern class = r"\[([^\]\\(?&eol)]|(?&quoted))*\]")]
#[lexer(subpattern atom = r"[^*/\[\\(?&eol)]|(?&quoted)|(?&class)")]
#[lexer(subpattern text = r"[^`\\$]|\$+[^`\\${]|\$*(?&escape)")]
pub enum Token {
    #[regex("(?&name)", goto = Operator)]
    #[regex("(?&name)", mode(Property), priority = 20, goto = Operator)]
    #[regex("(?&name)", mode(Signature))]
    #[token("of", mode(Operator), goto = Operand)]
    Name,
    #[regex("#(?&name)", goto = Operator)]
    PrivateName,
    #[regex("false|null|super|this|true", goto = Operator)]
    #[regex("await|case|const|delete|extends|in|instanceof|new", goto = Operand)]
    #[regex("return|throw|typeof|var|void|yield", goto = Operand)]
    #[regex("break|catch|class|continue|debugger|default|do|else", goto = Statement)]
    #[regex("enum|export|finally|function|import|switch|try", goto = Statement)]
    #[regex("for|if|while|with", goto = Condition)]
    #[token("await", mode(Condition))]
    #[token("function", mode(Operand), goto = Signature)]
    #[token("function", mode(Statement))]
    Keyword,
    #[regex("(?&decimal)([eE][-+]?(?&digits))?|(?&based)|0[0-7]+", goto = Operator)]
    Number,
    #[regex("((?&whole)|(?&based))n", goto = Operator)]
    BigInt,
    #[regex(r#""([^"\\\n\r]|(?&escape))*"|'([^'\\\n\r]|(?&escape))*'"#, goto = Operator)]
    String,
    #[regex(r"/(?&atom)((?&atom)|\*)*/[a-z]*", mode(Operand), goto = Operator)]
    Regex,
    #[token("`", goto = Operator, push = Template)]
    #[token("`", mode(Template), pop)]
    Backtick,
    #[regex(r"(?&text)+|(?&text)*\$+", followed_by = r"`|\$\{", mode(Template))]
    TemplateText,
    #[regex(r"([-+*%&|^<>]|\*\*|<<|>>>?|&&|\|\||\?\?)=?|[=!](==?)?|\.\.\.|[~?,\[]", goto = Operand)]
    #[regex("/=?", mode(Operator), goto = Operand)]
    #[token("*", mode(Signature))]
    #[regex(r"\+\+|--")]
    #[regex("[;:]|=>", goto = Statement)]
    #[token(".", goto = Property)]
    #[token("?.", not_followed_by = "[0-9]", goto = Property)]
    #[token("]", goto = Operator)]
    #[token("(", goto = Operator, push = Operand)]
    #[token("(", mode(Condition), goto = Statement, push = Operand)]
    #[token("(", mode(Signature), goto = Body, push = Operand)]
    #[token("{", mode(Any, Statement), goto = Statement, push = Statement)]
    #[token("{", mode(Operand), goto = Operator, push = Operand)]
    #[token("{", mode(Body), goto = Operator, push = Statement)]
    #[token("${", mode(Template), push = Operand)]
    #[regex("[)}]", pop)]
    Punctuator,
}

const SAMPLE: &str = "if (a) /b/g; (c) /d/ e++ /f.if/ {} /1_0n; {} /[/]/; `$${`${/}/}`}h` /2";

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
fn tells_regular_expressions_from_divisions() {
    let tokens = Token::lexer(SAMPLE).spanned().map(|(token, span)| (token.unwrap(), span));
    assert_eq!(
        Vec::from_iter(tokens.map(|(_, span)| &SAMPLE[span])).join(" "),
        "if ( a ) /b/g ; ( c ) / d / e ++ / f . if / { } / 1_0n ; { } /[/]/ ; ` $ ${ ` ${ /}/ } ` } h ` / 2"
    );
}
