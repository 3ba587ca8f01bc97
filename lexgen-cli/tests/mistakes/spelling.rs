#[derive(lexgen::Lexer)]
#[lexer(modes(Code, Text), subpattern digit = "[0-9]", skipp " ")]
#[lexer(subpattern word = "ab")]
pub enum Token {
    #[token("a", priorty = 3)]
    Option,
    #[token("b", push = Txet)]
    Mode,
    #[regex("(?&digt)")]
    Subpattern,
    #[regex("[(?&word)]x")]
    InClass,
    #[token("c", ignore(cases))]
    Flag,
}
