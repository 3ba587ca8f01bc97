#[derive(lexgen::Lexer)]
#[lexer(skip r"[ \t\r\n]+")]
enum Token<'s> {
    #[token("for")]
    For,
    #[token("+")]
    Plus,
    #[regex("[a-z][a-z0-9]*")]
    Name(&'s str),
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Number(f64),
}
