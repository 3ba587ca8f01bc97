use logos::Logos;

#[derive(Logos, Clone, Copy)]
#[logos(skip r"[ \t\r]+", skip r"\n", skip("//.*", allow_greedy = true))]
#[logos(skip r"/\*[^*]*\*+([^*/][^*]*\*+)*/")]
#[logos(subpattern digits = "[0-9](_?[0-9])*", subpattern hex = "[0-9a-fA-F](_?[0-9a-fA-F])*")]
#[logos(subpattern integer = "(?&digits)|0[xX]_?(?&hex)|0[oO](_?[0-7])+|0[bB](_?[01])+")]
#[logos(subpattern power = "[-+]?(?&digits)", subpattern point = r"(?&digits)\.(?&digits)?|\.(?&digits)")]
#[logos(subpattern hex_float = r"0[xX](_?(?&hex)(\.(?&hex)?)?|\.(?&hex))[pP](?&power)")]
#[logos(subpattern float = "(?&point)([eE](?&power))?|(?&digits)[eE](?&power)|(?&hex_float)")]
#[logos(subpattern escape = r"\\([abfnrtv\\]|[0-7]{3}|x[[:xdigit:]]{2}|u[[:xdigit:]]{4}|U[[:xdigit:]]{8})")]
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
