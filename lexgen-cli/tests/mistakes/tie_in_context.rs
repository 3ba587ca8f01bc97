#[derive(lexgen::Lexer)]
pub enum Token {
    #[regex("[a-c]+", followed_by = "x[0-9]")]
    First,
    #[regex("b+c", not_followed_by = "x[0-6]", priority = 2)]
    Second,
    // These two cannot both hold, so they do not tie.
    #[token("k", followed_by = "1")]
    Third,
    #[token("k", followed_by = "2")]
    Fourth,
}
