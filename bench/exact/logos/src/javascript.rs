use logos::Logos;

#[derive(Logos, Clone, Copy)]
#[logos(subpattern escape = r"\\(\r\n|(?s:.))")]
#[logos(skip r"[\t\v\f\uFEFF\p{Zs}\n\r\u2028\u2029]+", skip r"/\*[^*]*\*+([^*/][^*]*\*+)*/")]
#[logos(skip r"//[^\n\r\u2028\u2029]*")]
#[logos(subpattern code = r"\\u([[:xdigit:]]{4}|\{[[:xdigit:]]+\})")]
#[logos(subpattern name = r"([$_\p{ID_Start}]|(?&code))([$\u200C\u200D\p{ID_Continue}]|(?&code))*")]
#[logos(subpattern digits = "[0-9](_?[0-9])*", subpattern whole = "0|[1-9](_?[0-9])*")]
#[logos(subpattern based = "0[xX][[:xdigit:]](_?[[:xdigit:]])*|0[oO][0-7](_?[0-7])*|0[bB][01](_?[01])*")]
#[logos(subpattern decimal = r"((?&whole)|0[0-7]*[89][0-9]*)(\.(?&digits)?)?|\.(?&digits)")]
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
    #[token("?.")]
    Punctuator,
}
