use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skip r"\s+")]
enum Token<'s> {
    #[regex("[a-zA-Z]+")]
    Word(&'s str),
    #[regex("[0-9]+", number)]
    Number(u64),
}

fn number<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Option<u64> {
    lexer.slice().parse().ok()
}
