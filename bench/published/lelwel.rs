mod lexer;

mod frontend {
    pub mod parser {
        pub type Diagnostic = codespan_reporting::diagnostic::Diagnostic<()>;
        pub type Span = std::ops::Range<usize>;
    }
}

pub fn drive(text: &str, sink: &mut impl crate::Sink) {
    let (tokens, spans) = lexer::tokenize(text, &mut Vec::new());
    tokens.iter().zip(spans).for_each(|(token, span)| sink.put(token, span));
}
