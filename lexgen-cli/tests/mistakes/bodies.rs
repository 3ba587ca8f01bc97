#[derive(lexgen::Lexer)]
pub enum Token {
    #[token("a", until("x", lien))]
    #[token("b", until("x", ignore(case)))]
    #[token("c", until("x", line = "\r"))]
    #[token("d", until("x", nested))]
    #[token("e", until(line))]
    #[token("f", until("x", followed_by = " *>"))]
    #[token("g", until("x", not_followed_by = "("))]
    #[token("h", take = 4)]
    #[regex("i(?<len>[0-9])", take = length)]
    #[regex("j(?<len>[0-9])?", take = len)]
    #[regex("k(?<len>[0-9])", take = len, until = ",")]
    #[token("l", until())]
    #[token("m", until("\nx\n", line))]
    #[token("n", until = "x", line = " ")]
    Text,
}
