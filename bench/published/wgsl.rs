mod lexer;

mod error {
    #[derive(Clone, Debug, Default, PartialEq)]
    pub enum ParseError {
        #[default]
        LexerError,
        ReservedWord(String),
    }
}

/// Only the crate's iterator calls its parser, and that iterator is not run.
mod parser {
    pub fn recognize_template_list<T>(_: T) -> Result<(), ()> {
        Err(())
    }
}

pub fn drive(text: &str, sink: &mut impl crate::Sink) {
    let mut tokens = <lexer::Token as logos::Logos>::lexer(text).spanned();
    while let Some((token, span)) = crate::advance(&mut tokens) {
        sink.put(&token, span);
    }
}
