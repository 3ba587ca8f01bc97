//! The rules of examples/python.rs without modes, anchors and indentation. Each line break is a token.

use lexgen::Lexer;

#[derive(Lexer, Clone, Copy)]
#[lexer(skip_bom)]
#[lexer(skip r"[ \t\x0C]+", skip r"#[^\r\n]*", skip r"\\\r?\n")]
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
    #[regex(r"[(\[{]")]
    #[regex(r"[)\]}]")]
    Operator,
    #[regex(r"\r?\n")]
    Newline,
}
