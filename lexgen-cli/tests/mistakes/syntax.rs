#[derive(lexgen::Lexer)]
pub enum Token {
    #[regex("ab[z-a]")]
    Range,
    #[regex("\\d+(\\.")]
    Group,
    #[regex("a(?=b)")]
    Ahead,
    #[regex(r"a(?!b)")]
    NotAhead,
    #[regex("a^b")]
    Anchor,
    #[regex(r"\p{Greeek}")]
    Property,
    #[regex(b"\xFF")]
    Byte,
}
