mod lexer;

pub fn drive(text: &str, sink: &mut impl crate::Sink) {
    let mut tokens = <lexer::Token as logos::Logos>::lexer(text).spanned();
    while let Some((token, span)) = crate::advance(&mut tokens) {
        sink.put(&token, span);
    }
}
