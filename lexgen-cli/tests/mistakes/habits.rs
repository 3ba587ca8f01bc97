#[derive(lexgen::Lexer)]
pub enum Token {
    #[regex(r"(['`]).*\1")]
    #[regex("<(a+)>", until = "{1}")]
    Quoted,
    #[token("/*", until = "*/")]
    Comment { text: String },
    #[regex("0x(?<n>[0-9]+)|#(?<n>[0-9]+)")]
    Number { n: u8 },
    #[token("\n")]
    Newline,
    #[indent(after = "\n")]
    Indent,
    #[dedent]
    Dedent,
}
