//! Names for the labels in generated code, after the first symbols that lead to each state.

use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::{Dfa, Label, START, StateId};
use crate::support::gather::Gather;
use crate::support::index::IdVec;
use crate::support::map::Set;
use crate::support::symbols::SymbolSet;

const MAX_PARTS: usize = 4;

#[rustfmt::skip]
const PUNCTUATION: [(u8, &str); 36] = [
    (b' ', "space"), (b'\t', "tab"), (b'\n', "newline"), (b'\r', "return"), (b'!', "bang"),
    (b'"', "quote"), (b'#', "hash"), (b'$', "dollar"), (b'%', "percent"), (b'&', "and"),
    (b'\'', "tick"), (b'(', "lparen"), (b')', "rparen"), (b'*', "star"), (b'+', "plus"),
    (b',', "comma"), (b'-', "minus"), (b'.', "dot"), (b'/', "slash"), (b':', "colon"),
    (b';', "semi"), (b'<', "lt"), (b'=', "eq"), (b'>', "gt"), (b'?', "question"), (b'@', "at"),
    (b'[', "lbracket"), (b'\\', "backslash"), (b']', "rbracket"), (b'^', "caret"),
    (b'_', "underscore"), (b'`', "backtick"), (b'{', "lbrace"), (b'|', "bar"), (b'}', "rbrace"),
    (b'~', "tilde"),
];

/// A distinct name for each state. `dfa` is numbered breadth-first.
pub fn names(dfa: &Dfa, alphabet: &Alphabet) -> Vec<String> {
    let mut paths: IdVec<StateId, Option<Vec<String>>> = IdVec::filled(None, dfa.states.len());
    paths[START] = Some(Vec::new());
    for (id, state) in dfa.states.entries() {
        let path = paths[id].clone().unwrap_or_default();
        if matches!(state.label, Label::Test(_) | Label::Moves(_)) || path.len() == MAX_PARTS {
            for target in state.successors() {
                paths[target].get_or_insert_with(|| path.clone());
            }
        } else if state.successors().any(|target| paths[target].is_none()) {
            for transition in state.transitions(alphabet) {
                paths[transition.target]
                    .get_or_insert_with(|| [&path[..], &[word_for(&transition.symbols)]].concat());
            }
        }
    }
    let mut taken = Set::default();
    let name = |(id, path): (StateId, &Option<Vec<String>>)| {
        let name = path
            .as_ref()
            .filter(|path| !path.is_empty())
            .map_or("start".to_owned(), |path| path.join("_"));
        let mut name = name.to_lowercase();
        while !taken.insert(name.clone()) {
            name = format!("{name}_{}", id.0);
        }
        name
    };
    paths.entries().map(name).gather()
}

/// A name for a set of symbols, after its most readable member.
pub fn word_for(symbols: &SymbolSet) -> String {
    let ascii = symbols.intersection(&SymbolSet::ascii());
    let Some(example) = ascii.example().map(|symbol| symbol as u8) else {
        return if symbols.is_empty() { "end" } else { "non_ascii" }.to_owned();
    };
    match example {
        _ if ascii.len() > 80 => "any".to_owned(),
        _ if ascii.len() > 1 && symbols.contains(b' '.into()) && example == b' ' => {
            "blank".to_owned()
        }
        _ if ascii.len() > 2 && example.is_ascii_alphabetic() => "letter".to_owned(),
        _ if ascii.len() > 1 && example.is_ascii_digit() => "digit".to_owned(),
        _ if example.is_ascii_alphanumeric() => char::from(example).to_string(),
        _ => PUNCTUATION
            .iter()
            .find(|(byte, _)| *byte == example)
            .map_or("control", |(_, word)| word)
            .to_owned(),
    }
}
