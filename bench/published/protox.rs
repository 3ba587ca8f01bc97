mod lexer;

mod error {
    use std::ops::Range;

    pub enum ParseErrorKind {
        NoSpaceBetweenIntAndIdent { span: Range<usize> },
        IntegerOutOfRange { span: Range<usize> },
        FloatSuffixOutsideTextFormat { span: Range<usize> },
        HashCommentOutsideTextFormat { span: Range<usize> },
        UnterminatedString { span: Range<usize> },
        InvalidStringCharacters { span: Range<usize> },
        InvalidStringEscape { span: Range<usize> },
        NestedBlockComment { span: Range<usize> },
        UnexpectedEof { expected: String },
    }
}

pub fn drive(text: &str, sink: &mut impl crate::Sink) {
    let mut tokens = <lexer::Token as logos::Logos>::lexer(text).spanned();
    while let Some((token, span)) = crate::advance(&mut tokens) {
        sink.put(&token, span);
    }
}
