#[derive(lexgen::Lexer)]
pub enum Token {
    #[regex("[a-c]x")]
    First,
    #[regex("[c-e]x")]
    Second,
}
