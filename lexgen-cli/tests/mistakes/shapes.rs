#[derive(lexgen::Lexer)]
pub enum Token {
    #[token("a")]
    A(),
    #[token("b")]
    B { field: u8 },
    #[token("c")]
    C(u8, u8),
    #[regex("d*")]
    Empty,
    #[token("")]
    Blank,
    #[token]
    Bare,
    #[token("e", push = Text)]
    NoModes,
    #[token("f", priority = 1, priority = 2)]
    Twice,
}
