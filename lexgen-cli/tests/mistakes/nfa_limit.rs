#[derive(lexgen::Lexer)]
pub enum Token {
    #[regex("((k{1000}){1000}){1000}")]
    Large,
}
