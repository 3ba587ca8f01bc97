//! The sizes of minimal automata, without the dead state.

use lexgen_core::automata::dfa::{Dfa, Transition};
use lexgen_core::reading::grammar::ModeId;
use lexgen_core::reading::rules::EmptyMatch;

/// The first pattern has the highest priority. Each state comes with its edges by symbols.
fn minimal(patterns: &[&str]) -> (Dfa, Vec<Vec<Transition>>) {
    let variant =
        |(index, pattern)| format!("#[regex({pattern:?}, priority = {})] R{index},", 100 - index);
    let text =
        format!("enum T {{ {} }}", String::from_iter(patterns.iter().enumerate().map(variant)));
    let automaton =
        lexgen_core::analyze(&syn::parse_str(&text).unwrap(), EmptyMatch::Allow).automaton.unwrap();
    let dfa = automaton.modes[ModeId(0)].minimal.clone();
    let transitions =
        dfa.states.iter().map(|state| state.transitions(&automaton.alphabet)).collect();
    (dfa, transitions)
}

fn accepting(dfa: &Dfa) -> Vec<bool> {
    dfa.states.iter().map(|state| state.action().is_some()).collect()
}

#[test]
fn textbook_state_counts() {
    let patterns = [
        "(abc+)+",
        "a(b|c)*",
        "1*(01*01*)*",
        "who|what|where",
        r"\p{XID_Start}\p{XID_Continue}*",
        "[ab]*a[ab]{5}",
    ];
    assert_eq!(patterns.map(|pattern| minimal(&[pattern]).0.states.len()), [4, 2, 2, 7, 2, 64]);
}

#[test]
fn a_keyword_above_a_name() {
    assert_eq!(accepting(&minimal(&["for", "[a-z][a-z0-9]*"]).0), [false, true, true, true, true]);
}

#[test]
fn one_language_has_one_automaton() {
    let list =
        Vec::from_iter((0..32).map(|n| format!("r{n}")).chain((0..10).map(|n| format!("r0{n}"))));
    let (short, long) = (minimal(&["r([0-2][0-9]?|[4-9]|3[01]?)"]), minimal(&[&list.join("|")]));
    assert_eq!(short.0.states.len(), 5);
    assert_eq!((accepting(&short.0), short.1), (accepting(&long.0), long.1));
}

#[test]
fn the_alphabet_has_the_fewest_classes_and_each_symbol_in_one() {
    let input = syn::parse_str(r#"enum T { #[regex("[a-m]x|[h-zя]y")] A }"#).unwrap();
    let alphabet = lexgen_core::analyze(&input, EmptyMatch::Refuse).automaton.unwrap().alphabet;
    let classes =
        Vec::from_iter(alphabet.classes.iter().map(|class| class.describe(alphabet.unit)));
    assert_eq!(classes, ["[^a-zя]", "[a-g]", "[h-m]", "[n-wzя]", "x", "y"]);
    assert_eq!(alphabet.spell(&['b', 'я', 'y'].map(|c| alphabet.class_of(c.into()))), b"any");
}

#[test]
fn dead_ends_and_needless_tests_leave_no_state() {
    let size = |patterns: &[&str]| minimal(patterns).0.states.len();
    assert_eq!(size(&["ab|cd[e&&f]"]), 3);
    assert_eq!(size(&[r"a\b|a\B|a"]), 2);
    assert_eq!(size(&["a", "a$|b"]), 3);
}
