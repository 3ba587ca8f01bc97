mod lexer;

mod ast {
    pub type Number = malachite_q::Rational;
}

mod error {
    use std::ops::Range;

    #[derive(Debug)]
    pub enum LexicalError {
        Generic(Range<usize>),
        UnmatchedCloseBrace(usize),
        InvalidEscapeSequence(usize),
        InvalidAsciiEscapeCode(usize),
        InvalidUnicodeEscapeCode(Range<usize>),
        StringDelimiterMismatch { opening_delimiter: Range<usize>, closing_delimiter: Range<usize> },
    }
}

mod utils {
    use malachite_base::num::conversion::traits::FromSciString;

    use super::ast::Number;

    pub fn parse_number_sci(text: &str) -> Result<Number, ()> {
        Number::from_sci_string(text).ok_or(())
    }

    pub fn parse_number_base(base: u32, text: &str) -> Result<Number, ()> {
        u64::from_str_radix(text, base).map(Number::from).map_err(drop)
    }
}

pub fn drive(text: &str, sink: &mut impl crate::Sink) {
    let mut tokens = lexer::Lexer::new(text);
    while let Some(token) = crate::advance(&mut tokens) {
        sink.put(&token, token.as_ref().map_or(0..0, |(start, _, end)| *start..*end));
    }
}
