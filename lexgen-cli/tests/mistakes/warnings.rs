#[derive(lexgen::Lexer)]
#[lexer(modes(Code, Text))]
pub enum Token {
    #[regex("[a-z]+", priority = 9)]
    Name,
    #[token("if")]
    If,
    #[regex("[a&&b]")]
    Nothing,
    #[token("x", mode(Text))]
    Text,
}
