#[derive(lexgen::Lexer)]
#[lexer(modes(Top: Inner, Inner: Top))]
pub enum Token {
    #[regex("(?<year>[0-9]+)-")]
    Missing { yaer: u16 },
    #[regex("a(-(?<day>[0-9]))?")]
    Absent { day: u8 },
    #[regex("b(?<sign>-)?", |_, sign: &str| sign.len())]
    Parameter(usize),
    #[token("c", until = "{tag}")]
    #[token("d", until = "}")]
    #[token("e", until = "")]
    #[token("f", nested = "f")]
    #[regex("||")]
    #[token("g", mode = Top)]
    Closers,
    #[end]
    End { at: usize },
    #[indent(after = Missing)]
    Indent,
}
