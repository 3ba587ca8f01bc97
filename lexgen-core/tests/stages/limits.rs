use lexgen_core::rules::EmptyMatch;

/// The messages for a grammar with these limits and the rules `Small` and `Large`.
fn messages(limits: &str, large: &str) -> String {
    let text = format!(
        "#[lexer(limits({limits}))] enum T {{ #[token(\"x\")] Small, #[regex({large:?})] Large }}"
    );
    let analysis = lexgen_core::analyze(&syn::parse_str(&text).unwrap(), EmptyMatch::Refuse);
    analysis.diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect()
}

#[test]
fn a_limit_names_the_large_rule() {
    for (limit, too_low, enough) in [("dfa_states", 6, 7), ("nfa_states", 7, 16)] {
        assert_eq!(messages(&format!("{limit} = {enough}"), "a{5}"), "");
        let refusal = messages(&format!("{limit} = {too_low}"), "a{5}");
        assert!(refusal.starts_with("`Large`") && refusal.contains(limit), "{refusal}");
    }
}

#[test]
fn few_states_with_long_lists_reach_the_limit_too() {
    assert!(messages("dfa_states = 1100", "(a?){1000}b").contains("makes the DFA too large"));
    assert_eq!(messages("dfa_states = 1100", "a{1000}b"), "");
}
