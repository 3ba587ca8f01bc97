//! Which rule wins, which rules tie, and which conditions need no test.

use lexgen_core::inspect::interpret::{Interpreter, Outcome};
use lexgen_core::reading::grammar::ModeId;
use lexgen_core::reading::rules::EmptyMatch;

fn analyze(variants: &str) -> lexgen_core::Analysis {
    let text = format!("#[lexer(allow(unreachable_rule))] enum T {{ {variants} }}");
    lexgen_core::analyze(&syn::parse_str(&text).unwrap(), EmptyMatch::Refuse)
}

fn messages(variants: &str) -> String {
    analyze(variants).diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect()
}

/// The name and length of the first token.
fn first_token(variants: &str, text: &str) -> (String, usize) {
    assert_eq!(messages(variants), "");
    let analysis = analyze(variants);
    let (grammar, automaton) = (&analysis.grammar, &analysis.automaton.unwrap());
    let lexeme = Interpreter::new(grammar, automaton, text.as_bytes()).next().unwrap();
    let Outcome::Action(action) = lexeme.outcome else { panic!("no token in {text:?}") };
    (grammar.action_name(action), lexeme.span.end)
}

#[test]
fn a_context_or_an_anchor_beats_a_literal_of_its_priority() {
    for rule in [r#""a", followed_by = " ""#, r#""a", not_followed_by = "b""#, r#"r"a\b""#] {
        let variants = format!(r#"#[token("a")] Plain, #[regex({rule})] Placed"#);
        assert_eq!(first_token(&variants, "a "), ("Placed".into(), 1));
        assert_eq!(first_token(&variants, "ab"), ("Plain".into(), 1));
    }
}

#[test]
fn contexts_tie_only_where_both_hold() {
    let rules = |second: &str| {
        format!(
            r#"#[regex("ab+c", followed_by = "[12]")] A, #[regex("a+bc", followed_by = "{second}")] B"#
        )
    };
    assert_eq!(first_token(&rules("3"), "abc3"), ("B".into(), 3));
    assert!(messages(&rules("[23]")).contains(r#"both match "abc" before "2""#));
}

#[test]
fn a_tie_comes_with_a_shortest_example() {
    let message = messages(r#"#[regex("(xyz|q)[a-c]+")] A, #[regex("[a-z]+[c-e]")] B"#);
    assert!(message.contains(r#"both match "qc""#), "{message}");
}

#[test]
fn a_beaten_rule_is_not_tested() {
    let has_tests = |priority: usize| {
        let variants = format!(
            r#"#[token("a", priority = {priority})] A, #[token("a", followed_by = "b", priority = 5)] B"#
        );
        analyze(&variants).automaton.unwrap().modes[ModeId(0)].subsets.dfa.has_tests()
    };
    assert_eq!([4, 6].map(has_tests), [true, false]);
}

#[test]
fn a_lazy_rule_ends_at_its_first_match_even_if_that_is_beaten() {
    let variants = r#"#[token("a", priority = 9)] A, #[regex("[ab]+?", followed_by = "b")] Lazy"#;
    assert_eq!(first_token(variants, "abb"), ("A".into(), 1));
    assert_eq!(first_token(variants, "aab"), ("Lazy".into(), 2));
}

#[test]
fn an_empty_match_is_refused_unless_except_removes_it() {
    for rule in [r#""a*""#, r#""a*", except = "aa""#] {
        assert!(messages(&format!("#[regex({rule})] A")).ends_with("can match the empty string"));
    }
    assert_eq!(first_token(r#"#[regex("a*", except = "(aa)?")] A"#, "aaa"), ("A".into(), 3));
}
