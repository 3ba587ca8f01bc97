//! The rules of examples/javascript.rs without modes and anchors, and so without regular
//! expressions and templates.

use lexgen::Lexer;

#[derive(Lexer, Clone, Copy)]
#[lexer(subpattern eol = r"[\n\r\u2028\u2029]", subpattern escape = r"\\(\r\n|(?s:.))")]
#[lexer(skip r"[\t\v\f\uFEFF\p{Zs}(?&eol)]+", skip(r"/\*", until = "*/"))]
#[lexer(skip "//[^(?&eol)]*")]
#[lexer(subpattern code = r"\\u([[:xdigit:]]{4}|\{[[:xdigit:]]+\})")]
#[lexer(subpattern name = r"([$_\p{ID_Start}]|(?&code))([$\u200C\u200D\p{ID_Continue}]|(?&code))*")]
#[lexer(subpattern digits = "[0-9](_?[0-9])*", subpattern whole = "0|[1-9](_?[0-9])*")]
#[lexer(subpattern based = "0[xX][[:xdigit:]](_?[[:xdigit:]])*|0[oO][0-7](_?[0-7])*|0[bB][01](_?[01])*")]
#[lexer(subpattern decimal = r"((?&whole)|0[0-7]*[89][0-9]*)(\.(?&digits)?)?|\.(?&digits)")]
pub enum Token {
    #[regex("(?&name)")]
    Name,
    #[regex("#(?&name)")]
    PrivateName,
    #[regex("false|null|super|this|true")]
    #[regex("await|case|const|delete|extends|in|instanceof|new")]
    #[regex("return|throw|typeof|var|void|yield")]
    #[regex("break|catch|class|continue|debugger|default|do|else")]
    #[regex("enum|export|finally|function|import|switch|try")]
    #[regex("for|if|while|with")]
    Keyword,
    #[regex("(?&decimal)([eE][-+]?(?&digits))?|(?&based)|0[0-7]+")]
    Number,
    #[regex("((?&whole)|(?&based))n")]
    BigInt,
    #[regex(r#""([^"\\\n\r]|(?&escape))*"|'([^'\\\n\r]|(?&escape))*'"#)]
    String,
    #[regex(r"([-+*/%&|^<>]|\*\*|<<|>>>?|&&|\|\||\?\?)=?|[=!](==?)?|\+\+|--|=>|\.\.\.")]
    #[regex(r"[~?,;:.()\[\]{}]")]
    #[token("?.", not_followed_by = "[0-9]")]
    Punctuator,
}
