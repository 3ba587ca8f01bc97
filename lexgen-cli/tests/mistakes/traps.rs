#[derive(lexgen::Lexer)]
#[lexer(skip r"\s+", skip "--.*", skip r";[^\n]*?\n?")]
pub enum Token {
    #[regex(r"/\*", until = r"\*/")]
    #[token("{{", until = "}}")]
    #[regex(r"--\[(?<level>=*)\[", until = "]{level}]")]
    Comment,
    #[regex("#(?<n>[0-9]+)")]
    Reference(u32),
    #[token("\n")]
    Newline,
    #[indent(after = Newline)]
    Indent,
    #[dedent]
    Dedent,
}
