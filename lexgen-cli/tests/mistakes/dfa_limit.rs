#[derive(lexgen::Lexer)]
pub enum Token {
    #[token("c")]
    Small,
    #[regex("(a|b)*a(a|b){24}")]
    Large,
}
