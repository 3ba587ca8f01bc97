use lexgen_core::reading::rules::EmptyMatch;
use lexgen_core::support::diagnostic::{Diagnostic, Severity};

/// The diagnostics for a grammar with these attributes and the rules `Small` and `Large`.
fn diagnostics(attributes: &str, large: &str) -> Vec<Diagnostic> {
    let text =
        format!("{attributes} enum T {{ #[token(\"x\")] Small, #[regex({large:?})] Large }}");
    lexgen_core::analyze(&syn::parse_str(&text).unwrap(), EmptyMatch::Refuse).diagnostics
}

fn messages(limits: &str, large: &str) -> String {
    let diagnostics = diagnostics(&format!("#[lexer(limits({limits}))]"), large);
    diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect()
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
    // The higher limit is reached only if the work of the closures counts too.
    for limit in ["dfa_states = 1100", "dfa_states = 4000"] {
        assert!(messages(limit, "(a?){1000}b").contains("makes the DFA too large"));
    }
    assert_eq!(messages("dfa_states = 1100", "a{1000}b"), "");
}

#[test]
fn the_blame_does_not_depend_on_the_order_of_the_rules() {
    for [first, last] in [[1, 9], [9, 1]] {
        for (limit, large) in
            [("dfa_states = 500", "[ab]*a[ab]{12}"), ("nfa_states = 500", "a{490}")]
        {
            let rules = format!(
                r#"#[regex("[a-c]+x{{20}}", priority = {first})] A, #[regex("{large}", priority = 5)] Large, #[regex("[a-d]+y{{20}}", priority = {last})] B"#
            );
            let input =
                syn::parse_str(&format!("#[lexer(limits({limit}))] enum T {{ {rules} }}")).unwrap();
            let diagnostics = lexgen_core::analyze(&input, EmptyMatch::Refuse).diagnostics;
            assert!(
                matches!(&diagnostics[..], [only] if only.message.starts_with("`Large`")),
                "{diagnostics:?}"
            );
        }
    }
}

#[test]
fn a_huge_dfa_within_the_limit_gets_a_note() {
    let pattern = r"T.*..*\PP\PPF.......\x01..2.........\x01..\x00...2..";
    let diagnostics = diagnostics("", pattern);
    let [note] = &diagnostics[..] else { panic!("{diagnostics:?}") };
    assert_eq!(note.severity, Severity::Note);
    assert!(note.message.starts_with("`Large`") && note.message.contains("slow to compile"));

    // Too few states, and many states that nothing multiplied.
    for pattern in ["[ab]*a[ab]{8}", "a{1000}b{1000}c{1000}"] {
        assert_eq!(messages("dfa_states = 50000", pattern), "");
    }
}

#[test]
fn length_and_multiplying_are_told_apart() {
    let blamed = |limit: usize, long: usize, tail: usize| {
        let long = "a{1000}".repeat(long);
        let text = format!(
            r#"#[lexer(limits(dfa_states = {limit}))] enum T {{ #[regex("{long}")] Long, #[regex("[xy]*x[xy]{{{tail}}}")] Multiplier }}"#
        );
        let input = syn::parse_str(&text).unwrap();
        let diagnostics = lexgen_core::analyze(&input, EmptyMatch::Refuse).diagnostics;
        let [only] = &diagnostics[..] else { panic!("{diagnostics:?}") };
        (only.severity, only.message.split('`').nth(1).unwrap().to_owned())
    };
    assert_eq!(blamed(50_000, 30, 10), (Severity::Note, "Multiplier".into()));
    assert_eq!(blamed(5_000, 1, 11), (Severity::Error, "Multiplier".into()));
    assert_eq!(blamed(5_000, 6, 3), (Severity::Error, "Long".into()));
}

/// The tokens of code for a rule whose groups are `g0`, `g1` and so on.
fn code_for_groups(limits: &str, pattern: &str, count: usize) -> Result<usize, String> {
    let fields = String::from_iter((0..count).map(|index| format!("g{index}: Option<Span>,")));
    let text =
        format!("#[lexer({limits})] enum T {{ #[regex({pattern:?})] Large {{ {fields} }} }}");
    let analysis = lexgen_core::analyze(&syn::parse_str(&text).unwrap(), EmptyMatch::Refuse);
    match analysis.diagnostics.first() {
        Some(refusal) => Err(refusal.message.clone()),
        None => Ok(analysis.code().to_string().split_whitespace().count()),
    }
}

#[test]
fn code_grows_in_step_with_the_groups() {
    for (group, repeat) in [("(?<g#>a*)b?", "x@"), ("(?<g#>[^,]*),", "@"), ("|(?<g#>#)", "(x@)+")] {
        let [few, many] = [10, 100].map(|count| {
            let groups = (0..count).map(|index| {
                group
                    .replacen('#', &index.to_string(), 1)
                    .replace('#', &char::from_u32(0x400 + index as u32).unwrap().to_string())
            });
            code_for_groups("", &repeat.replace('@', &String::from_iter(groups)), count).unwrap()
        });
        assert!(many < 11 * few, "{few} and {many} for {group}");
    }
}

#[test]
fn groups_that_stay_in_doubt_reach_their_limit() {
    let pattern = |count| format!("(?<g0>[a-z-]*)-[a-z-]{{{count}}}(?<g1>[a-z-]*)");
    let refusal = code_for_groups("", &pattern(10), 2).unwrap_err();
    assert!(refusal.contains("`Large`") && refusal.contains("group_moves = 10000"), "{refusal}");
    assert!(code_for_groups("", &pattern(4), 2).is_ok());
    assert!(code_for_groups("limits(group_moves = 20)", &pattern(4), 2).is_err());
}
