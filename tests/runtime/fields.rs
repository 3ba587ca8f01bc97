use std::net::Ipv4Addr;

use lexgen::{Lexer, Span};

use crate::show;

type Text<'s> = &'s str;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip " ", subpattern part = "(?<type>[a-z])")]
enum Token<'s> {
    #[regex(r"(?<year>\d{4})-(?<month>\d\d)(-(?<day>\d\d))?")]
    Date { year: u16, month: u8, day: Option<u8> },
    #[regex("0x(?<digits>[0-9a-f]+)", |_, digits| u32::from_str_radix(digits, 16).ok())]
    #[regex("#(?<sign>-)?(?<n>[0-9])", |_, sign, mut n: Option<&str>| n.take().map(|_| sign.map_or(0, |_| 1)))]
    Hex(u32),
    #[regex("[0-9]+")]
    Byte(u8),
    #[regex(r"[0-9]+(\.[0-9]+){3}")]
    Address(Ipv4Addr),
    #[regex("[a-z]+")]
    Name(String),
    #[regex("@[a-z]+")]
    Alias(Text<'s>),
    #[token("!")]
    Place(Span),
    #[regex("<(?<inner>.*?)>", |lexer| lexer.slice() != "<no>")]
    Tag { inner: Span },
    #[regex(":(?&part)+,(?&part)?")]
    Last { r#type: &'s str },
}

#[test]
fn fields_take_groups_or_the_whole_match() {
    assert_eq!(
        show(Token::lexer("2024-02 2024-02-29 0xff #1 #-1 7 1.2.3.4 ab @c")),
        "Date { year: 2024, month: 2, day: None } Date { year: 2024, month: 2, day: Some(29) } Hex(255) Hex(0) Hex(1) \
         Byte(7) Address(1.2.3.4) Name(\"ab\") Alias(\"@c\")"
    );
    assert_eq!(show(Token::lexer(" ! <é> <no>")), "Place(1..2) Tag { inner: 4..6 } !()");
    assert_eq!(show(Token::lexer(":ab, :ab,c")), "Last { type: \"b\" } Last { type: \"c\" }");
}

#[test]
fn a_failed_parse_is_the_error_of_a_rejection() {
    let error = |text| Token::lexer(text).located().next().unwrap().unwrap_err().to_string();
    assert_eq!(error("300"), "line 1, column 1: invalid value `300`");
    assert_eq!(error("٢٠٢٤-02"), "line 1, column 1: invalid value `٢٠٢٤-02`");

    #[derive(Lexer, Debug)]
    #[lexer(utf8 = false, error(usize, |lexer| lexer.span().len()))]
    enum Bytes<'s> {
        #[regex(b"(?<n>[0-9\xFF]+)=(?<rest>[a-z]*);")]
        Pair { n: u8, rest: &'s [u8] },
    }
    assert_eq!(Bytes::lexer(b"\xFF=;").next().unwrap().unwrap_err(), 3);
    assert!(matches!(Bytes::lexer(b"12=a;").next(), Some(Ok(Bytes::Pair { n: 12, rest: b"a" }))));
}

#[test]
fn an_assertion_decides_a_group_by_the_text_around_the_token() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip "[,x]")]
    enum Edges<'s> {
        #[regex(r"(^|-)(?<dashes>-*)((?<last>a)\b|a)")]
        A { dashes: &'s str, last: Option<&'s str> },
    }
    assert_eq!(
        show(Edges::lexer("-a,-ax")),
        "A { dashes: \"-\", last: Some(\"a\") } A { dashes: \"\", last: None }"
    );
    assert_eq!(show(Lexer::<Edges>::new_partial("-a")), "");
}

#[test]
fn groups_allocate_nothing() {
    let text = "2024-02-29 <a> 0xff ".repeat(100);
    assert_eq!(
        allocation_counter::measure(|| assert_eq!(Token::lexer(&text).flatten().count(), 300))
            .count_total,
        0
    );
}

#[test]
fn groups_are_found_among_wide_and_negated_classes() {
    #[derive(Lexer, Debug)]
    #[allow(dead_code)]
    enum Pairs<'s> {
        #[regex(r"(?<a>\p{Han}+)(?<b>\P{Han}*)")]
        #[regex(r"(?<a>[α-ω]+)(?<b>[^α-ω])")]
        #[regex(r"#(?<a>[^\x00-\x7F]+)(?<b>[\x00-\x7Fé]+)")]
        #[regex("(?<a>[A-Z]+)(?<b>[0-9]+)")]
        #[regex("-((?<a>a+)|a)(?<b>b*)")]
        Pair { a: &'s str, b: &'s str },
    }
    let rest = "kana, and more than a vector of it";
    let cases =
        [("", "漢字", rest), ("", "αβγ", "!"), ("#", "αα", rest), ("", "AB", "12"), ("-", "a", "")];
    for (sign, a, b) in cases {
        let text = [sign, a, b].concat();
        assert_eq!(show(Pairs::lexer(&text)), format!("Pair {{ a: {a:?}, b: {b:?} }}"));
    }
}

#[test]
fn a_pass_that_is_too_large_to_nest_finds_its_groups() {
    #[derive(Lexer)]
    enum Far<'s> {
        #[regex("(?<head>[aé-]*)-[aé-]{6}(?<tail>[aé-]*)")]
        Name { head: &'s str, tail: &'s str },
    }
    for bits in 0..2048 {
        let letters = (0..11).map(|at| if bits >> at & 1 == 1 { '-' } else { ['a', 'é'][at % 2] });
        let letters = Vec::from_iter(['-'].into_iter().chain(letters));
        let (text, dash) =
            (String::from_iter(&letters), letters[..6].iter().rposition(|&c| c == '-').unwrap());
        let Some(Ok(Far::Name { head, tail })) = Far::lexer(&text).next() else { panic!("{text}") };
        assert_eq!([head, tail], [&letters[..dash], &letters[dash + 7..]].map(String::from_iter));
    }
}

#[test]
fn a_field_may_be_a_container_of_text_or_of_bytes() {
    use std::borrow::Cow;
    use std::rc::Rc;
    use std::sync::Arc;
    macro_rules! declare {
        ($name:ident, $utf8:literal, $any:literal) => {
            #[derive(Lexer, Debug)]
            #[lexer(utf8 = $utf8)]
            #[allow(dead_code, reason = "payloads are read only by `Debug`")]
            enum $name<'s> {
                #[regex("1(?<a>.)(?<b>.)(?<c>.)(?<d>.)?")]
                Text { a: Cow<'s, str>, b: Box<str>, c: Rc<str>, d: Option<Arc<str>> },
                #[regex("2(?<a>.)(?<b>.)(?<c>.)(?<d>.)(?<e>.)")]
                Bytes { a: Cow<'s, [u8]>, b: Box<[u8]>, c: Rc<[u8]>, d: Arc<[u8]>, e: Vec<u8> },
                #[regex($any)]
                Whole(Cow<'s, str>),
            }
        };
    }
    declare!(OfText, true, "3.");
    declare!(OfBytes, false, b"3.");
    let text = "1abcd2abcde3f";
    let expected = r#"Text { a: "a", b: "b", c: "c", d: Some("d") } Bytes { a: [97], b: [98], c: [99], d: [100], e: [101] } Whole("3f")"#;
    assert_eq!([show(OfText::lexer(text)), show(OfBytes::lexer(text.as_bytes()))], [expected; 2]);
    assert!(matches!(OfBytes::lexer(b"3f").next(), Some(Ok(OfBytes::Whole(Cow::Borrowed("3f"))))));
    assert_eq!(show(OfBytes::lexer(b"3\xFF")), "!()");
}

#[test]
fn a_bool_tells_whether_its_group_took_part_if_that_is_in_doubt() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " ", type Flag = bool)]
    #[allow(dead_code, reason = "payloads are read only by `Debug`")]
    enum Token<Flag> {
        #[regex("a(?<flag>false|-)?")]
        #[regex("b(?<flag>false|-)")]
        #[regex("c(:(?<flag>))?")]
        Field { flag: Flag },
        #[regex("d(?<flag>false)?")]
        Optional { flag: Option<bool> },
        #[regex("e(?<minus>-)?", |_, minus: bool| if minus { -1 } else { 1 })]
        Sign(i8),
    }
    let flags = show(Token::lexer("a a- afalse bfalse b- c: c d dfalse e e-"))
        .replace("Field { flag: ", "");
    let expected = "false } true } true } false } !() true } false } Optional { flag: None } Optional { flag: Some(false) } Sign(1) Sign(-1)";
    assert_eq!(flags, expected);
}
