use lexgen::{Filter, FilterResult, Lexer, Skip};

use crate::show;

#[derive(Clone, Debug, Default, PartialEq)]
enum Fault {
    #[default]
    Default,
    Code(u8),
}

impl From<u8> for Fault {
    fn from(code: u8) -> Self {
        Self::Code(code)
    }
}

#[test]
fn a_variant_with_a_payload_takes_every_return_type() {
    #[derive(Lexer, Debug)]
    #[lexer(error = Fault)]
    #[allow(dead_code)]
    enum Token {
        #[token("a", |_| 1)]
        #[token("b", |_| Some(2))]
        #[token("c", |_| None)]
        #[token("d", |_| Ok::<_, u8>(3))]
        #[token("e", callback = |_| Err(4u8))]
        #[token("f", |_| Filter::Emit(5))]
        #[token("g", |_| Filter::Skip)]
        #[token("h", |_| FilterResult::<_, u8>::Emit(6))]
        #[token("i", |_| FilterResult::<_, u8>::Skip)]
        #[token("j", priority = 9, callback = |_| FilterResult::Error(7u8))]
        V(u32),
    }
    assert_eq!(
        show(Token::lexer("abcdefghij")),
        "V(1) V(2) !Default V(3) !Code(4) V(5) V(6) !Code(7)"
    );
}

#[test]
fn a_unit_variant_takes_every_return_type() {
    #[derive(Lexer, Debug)]
    #[lexer(error = Fault)]
    enum Token {
        #[token("a", |_| ())]
        #[token("b", |_| true)]
        #[token("c", |_| false)]
        #[token("d", |_| Some(()))]
        #[token("e", |_| Err::<(), u8>(1))]
        #[token("f", |_| Skip)]
        #[token("g", lexgen::skip)]
        #[token("h", |_| Ok::<_, u8>(Skip))]
        #[token("i", |_| Token::Other)]
        #[token("j", |_| Ok::<_, u8>(Self::Other))]
        #[token("k", |_| Filter::Emit(Token::Other))]
        #[token("l", |_| FilterResult::<Token, u8>::Error(2))]
        #[token("m", |_| Filter::Emit(()))]
        U,
        Other,
    }
    assert_eq!(
        show(Token::lexer("abcdefghijklm")),
        "U U !Default U !Code(1) Other Other Other !Code(2) U"
    );
}

#[test]
fn skip_rules_take_callbacks_and_options() {
    fn count(lexer: &mut Lexer<Token>) -> Skip {
        lexer.extras += 10;
        Skip
    }
    #[derive(Lexer, Debug)]
    #[lexer(extras = u32, error = Fault, skip("rem", ignore(case)), skip("-", count))]
    #[lexer(skip("\n", |lexer| lexer.extras += 1), skip("!", callback = |_| Err::<(), u8>(3)))]
    enum Token {
        #[token("=", |lexer| lexer.extras)]
        Count(#[allow(dead_code)] u32),
    }
    assert_eq!(show(Token::lexer("REM\n-\n=!")), "Count(12) !Code(3)");
}

#[test]
fn the_error_callback_serves_unmatched_and_rejected_text() {
    #[derive(Lexer, Debug)]
    #[lexer(error(String, |lexer| lexer.slice().to_uppercase()))]
    enum Token {
        #[regex("[a-z]+", |lexer| lexer.slice().len() < 3)]
        Short,
    }
    assert_eq!(show(Token::lexer("abéabc")), r#"Short !"É" !"ABC""#);
}

#[test]
fn a_closure_may_return_early_and_use_the_question_mark() {
    #[derive(Lexer, Debug)]
    enum Token<'a> {
        #[token("<", |lexer| {
            let len = lexer.remainder().find('>')?;
            if len == 0 { return None; }
            lexer.bump(len + 1);
            Some(lexer.slice())
        })]
        Tag(#[allow(dead_code)] &'a str),
    }
    assert_eq!(show(Token::lexer("<a><><")), r#"Tag("<a>") !() !() !()"#);
}

#[test]
fn callbacks_are_read_as_rust() {
    fn pick<const A: u8, const B: u8>(_: &mut Lexer<'_, Token>) -> u8 {
        A + B
    }
    macro_rules! lexer {
        ($sum:expr) => {
            #[derive(Lexer, Debug)]
            enum Token {
                #[token("a", |_| $sum * 2)]
                #[token("b", |lexer: &mut Lexer<'_, Token>| -> Result<u8, ()> { Ok(lexer.span().end as u8) }, priority = 3)]
                #[token("c", pick::<1, 2>)]
                #[token("d", |lexer| u8::from(lexer.span().end < 9 || 1 > lexer.span().end), priority = 3)]
                #[token("e", |_| <Result<u8, ()>>::Ok(5), priority = 3)]
                Value(u8),
            }
        };
    }
    lexer!(1 + 2);
    let values = Token::lexer("abcde").flatten().map(|Token::Value(value)| value);
    assert_eq!(Vec::from_iter(values), [6, 2, 3, 1, 5]);
}
