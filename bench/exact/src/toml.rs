//! The tokens that toml_parser gives for valid TOML.

use lexgen::Lexer;

#[derive(Lexer, Clone, Copy)]
#[lexer(skip_bom)]
pub enum Token {
    #[token(".")]
    Dot,
    #[token("=")]
    Equals,
    #[token(",")]
    Comma,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[regex(r"[ \t]+")]
    Blanks,
    #[regex(r"#[^\r\n]*")]
    Comment,
    #[regex(r"\r?\n")]
    Newline,
    #[regex(r"'[^'\n]*'")]
    Literal,
    #[regex(r#""([^"\\\n]|\\.)*""#)]
    String,
    #[regex("'''('?'?[^'])*'{3,5}")]
    LongLiteral,
    #[regex(r#""""("?"?([^"\\]|\\(?s:.)))*"{3,5}"#)]
    LongString,
    #[regex(r#"[^.=,\[\]{} \t#\r\n'"][^.=,\[\]{} \t#\r\n]*"#)]
    Atom,
    #[end]
    End,
}
