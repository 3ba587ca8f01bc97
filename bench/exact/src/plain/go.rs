//! The rules of examples/go.rs without modes. A line break is never a semicolon.

use lexgen::Lexer;

#[derive(Lexer, Clone, Copy)]
#[lexer(skip_bom)]
#[lexer(skip r"[ \t\r]+", skip r"\n", skip "//.*", skip(r"/\*", until = "*/"))]
#[lexer(subpattern digits = "[0-9](_?[0-9])*", subpattern hex = "[0-9a-fA-F](_?[0-9a-fA-F])*")]
#[lexer(subpattern integer = "(?&digits)|0[xX]_?(?&hex)|0[oO](_?[0-7])+|0[bB](_?[01])+")]
#[lexer(subpattern power = "[-+]?(?&digits)", subpattern point = r"(?&digits)\.(?&digits)?|\.(?&digits)")]
#[lexer(subpattern hex_float = r"0[xX](_?(?&hex)(\.(?&hex)?)?|\.(?&hex))[pP](?&power)")]
#[lexer(subpattern float = "(?&point)([eE](?&power))?|(?&digits)[eE](?&power)|(?&hex_float)")]
#[lexer(subpattern escape = r"\\([abfnrtv\\]|[0-7]{3}|x[[:xdigit:]]{2}|u[[:xdigit:]]{4}|U[[:xdigit:]]{8})")]
pub enum Token {
    #[regex(r"[_\p{L}][_\p{L}\p{Nd}]*")]
    Name,
    #[regex("break|continue|fallthrough|return")]
    #[regex("case|chan|const|default|defer|else|for|func|go|goto|if|import")]
    #[regex("interface|map|package|range|select|struct|switch|type|var")]
    Keyword,
    #[regex("(?&integer)")]
    Integer,
    #[regex("(?&float)")]
    Float,
    #[regex("((?&integer)|(?&float))i")]
    Imaginary,
    #[regex(r"'([^'\\\n]|(?&escape)|\\')'")]
    Rune,
    #[regex(r#""([^"\\\n]|(?&escape)|\\")*"|`[^`]*`"#)]
    String,
    #[regex(r"([-+*/%&|^<>=!:]|<<|>>|&\^)=?|&&|\|\||<-|\.\.\.|[~.,(\[{]")]
    #[regex(r"\+\+|--|[)\]}]")]
    Operator,
    #[token(";")]
    Semicolon,
}
