#[derive(lexgen::Lexer)]
pub struct Token;
