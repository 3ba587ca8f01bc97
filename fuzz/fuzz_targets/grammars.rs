//! Attribute and pattern text into the compiler: errors or valid code, never a panic or a hang.

#![no_main]

use lexgen_core::reading::rules::EmptyMatch;

/// The first byte of a line says what the rest of it is.
fn source(text: &str) -> String {
    let (mut head, mut variants) = (String::new(), String::new());
    for (index, line) in text.lines().enumerate() {
        let Some((tag, rest)) = line.split_at_checked(1) else { continue };
        let rule = |attribute: String| format!("#[{attribute}] V{index},");
        match tag {
            "@" => head += &format!("#[lexer({rest})]"),
            "#" => variants += &rule(rest.to_owned()),
            "!" => variants += rest,
            "=" => head += &format!("#[lexer(subpattern s{index} = {rest:?})]"),
            "_" => head += &format!("#[lexer(skip({rest:?}, priority = {index}))]"),
            "t" => variants += &rule(format!("token({rest:?}, priority = {index})")),
            "i" => variants += &rule(format!("token({rest:?}, ignore(case), priority = {index})")),
            "f" | "n" | "e" => {
                let option = if tag == "f" {
                    "followed_by"
                } else if tag == "n" {
                    "not_followed_by"
                } else {
                    "except"
                };
                let (pattern, other) = rest.split_once('~').unwrap_or(("a+", rest));
                variants += &rule(format!("regex({pattern:?}, {option} = {other:?})"));
            }
            "g" => {
                let names =
                    ["a", "b", "c"].iter().filter(|name| rest.contains(&format!("(?<{name}>")));
                let fields = String::from_iter(names.map(|name| format!("{name}: Option<Span>,")));
                variants +=
                    &format!("#[regex({rest:?}, priority = {index})] V{index} {{ {fields} }},");
            }
            "u" | "l" => {
                let (pattern, closer) = rest.split_once('~').unwrap_or(("a", rest));
                let line = if tag == "l" { format!(", line = {pattern:?}") } else { String::new() };
                variants += &rule(format!(
                    "regex({pattern:?}, until({closer:?}{line}), priority = {index})"
                ));
            }
            "v" => variants += &format!("#[regex({rest:?}, priority = {index})] V{index}(f32),"),
            "r" => variants += &rule(format!("regex({rest:?}, priority = {index})")),
            _ => variants += &rule(format!("regex({line:?})")),
        }
    }
    format!("{head} enum Token {{ {variants} }}")
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(input) = syn::parse_str(&source(text)) else { return };
    let analysis = lexgen_core::analyze(&input, EmptyMatch::Refuse);
    assert!(analysis.diagnostics.iter().all(|diagnostic| !diagnostic.to_plain_text().is_empty()));
    assert_eq!(
        analysis.automaton.is_none(),
        analysis.diagnostics.iter().any(|diagnostic| diagnostic.is_error())
    );
    // The code of a huge DFA takes more memory to parse than the fuzzer allows.
    let mut modes = analysis.automaton.iter().flat_map(|automaton| automaton.modes.iter());
    if modes.any(|mode| mode.minimal.states.len() > 5000) {
        return;
    }
    let code = analysis.code();
    analysis.exports();
    // Callbacks and types are passed on unread, and only these lines can hold any.
    if !text.lines().any(|line| line.starts_with(['@', '#', '!'])) {
        syn::parse2::<syn::File>(code).expect("valid Rust");
    }
});
