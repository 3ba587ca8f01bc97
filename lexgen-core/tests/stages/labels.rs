use lexgen_core::reading::rules::EmptyMatch;

#[test]
fn a_label_tells_what_was_read() {
    let cases = [
        ("[a-c]", "letter"),
        ("[ab]", "a"),
        ("[01]", "digit"),
        ("7", "7"),
        (r"[ \t]", "blank"),
        (" ", "space"),
        ("[!-#]", "bang"),
        ("[^~]", "any"),
        ("é", "non_ascii"),
        (r"\x01", "control"),
        (r"/\*", "slash_star"),
        ("abcdef", "a_b_c_d_6"),
    ];
    for (lead, label) in cases {
        let pattern = format!("{lead}(?:~%)*;");
        let input = syn::parse_str(&format!("enum T {{ #[regex({pattern:?})] A }}")).unwrap();
        let code = lexgen_core::analyze(&input, EmptyMatch::Refuse).code().to_string();
        let labels = Vec::from_iter(code.split(' ').filter(|word| word.starts_with("'after_")));
        assert_eq!(labels.first(), Some(&&*format!("'after_{label}")), "{pattern}");
    }
}
