use lexgen_compiled_tests::LARGE;
use lexgen_testkit::{Lexeme, keyword_spec, long_literal_spec};

#[test]
fn two_thousand_keywords() {
    let words = keyword_spec(2000).rules.into_iter().filter_map(|rule| rule.literal);
    let text = String::from_iter(words.map(|word| format!("{word} {word}x ")));
    let variants =
        LARGE[0].tokens(text.as_bytes()).into_iter().map(|lexeme| lexeme.variant.unwrap());
    assert!(variants.eq((1..=2000).flat_map(|keyword| [keyword, 0])));
}

#[test]
fn literals_of_five_thousand_characters() {
    for (variant, rule) in long_literal_spec().rules.iter().enumerate() {
        let text = rule.literal.as_ref().unwrap().as_bytes();
        assert_eq!(LARGE[1].tokens(text), [Lexeme::new(Some(variant), 0..text.len())]);
        assert_eq!(LARGE[1].tokens(&text[..4500]), [Lexeme::new(None, 0..4500)]);
    }
}
