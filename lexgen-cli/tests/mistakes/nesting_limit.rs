#[derive(lexgen::Lexer)]
#[lexer(limits(nesting = 3))]
pub enum Token {
    #[regex("((((((a))))))")]
    Deep,
}
