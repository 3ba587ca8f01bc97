//! Patterns that logos ran otherwise than they say: lazy repeats, and those that match the empty string.

use lexgen_build::internal::value_offsets;
use lexgen_core::Analysis;
use lexgen_core::reading::pattern::{Pattern, source_of};
use lexgen_core::reading::rules::EmptyMatch;
use lexgen_core::support::lint::Lint;
use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::quote;

use super::edits::Edits;
use super::manifest::LATEST;

pub struct Rule {
    pub text: Literal,
    pub is_pattern: bool,
}

impl Rule {
    pub fn is_bytes(&self) -> bool {
        self.text.to_string().starts_with('b')
    }
}

/// The rule in an enum of its own, so that one in a macro or under a `cfg` is seen too.
fn alone(text: &Literal, subpatterns: &[Vec<TokenTree>]) -> Option<Analysis> {
    let subpatterns =
        subpatterns.iter().map(|tokens| TokenStream::from_iter(tokens.iter().cloned()));
    let is_text = !text.to_string().starts_with('b');
    let input = syn::parse2(quote!(
        #[lexer(utf8 = #is_text #(, #subpatterns)*)]
        enum Alone {
            #[regex(#text)]
            Rule,
        }
    ))
    .ok()?;
    Some(lexgen_core::analyze(&input, EmptyMatch::Allow))
}

fn pattern_of(analysis: &Analysis) -> Option<&Pattern> {
    Some(&analysis.automaton.as_ref()?.rules.rules.iter().next()?.as_ref()?.pattern)
}

/// Right after the `pattern` of a rule. `skip "..."` gets parentheses for that.
pub fn add_option(pattern: Span, option: &str, edits: &mut Edits<'_>) {
    let range = pattern.byte_range();
    let before = edits.text[..range.start].trim_end();
    let is_bare =
        before.strip_suffix("skip").is_some_and(|rest| rest.trim_end().ends_with(['(', ',']));
    if is_bare {
        edits.insert(before.len(), "(");
        edits.replace(
            edits.text[..range.start].trim_end_matches(' ').len().max(before.len())..range.start,
            "",
        );
    }
    edits.insert(range.end, format!(", {option}{}", if is_bare { ")" } else { "" }));
}

pub fn mend(rule: &Rule, subpatterns: &[Vec<TokenTree>], minor: u32, edits: &mut Edits<'_>) {
    let range = rule.text.span().byte_range();
    let written = &edits.text[range.clone()];
    // Only 0.16 refuses a pattern that matches the empty string, and only 0.16 takes a lazy repeat.
    let may_differ =
        minor < LATEST || ["*?", "+?", "??", "}?"].iter().any(|lazy| written.contains(lazy));
    let Some(analysis) = may_differ.then(|| alone(&rule.text, subpatterns)).flatten() else {
        return;
    };
    let Some(pattern) = pattern_of(&analysis) else { return };
    if pattern.min_len() == 0 && minor < LATEST {
        add_option(rule.text.span(), "except = \"\"", edits);
    }

    let source =
        analysis.grammar.rules.iter().map(|rule| source_of(&rule.pattern)).collect::<String>();
    let Some(offsets) = value_offsets(written).filter(|offsets| offsets.len() == source.len() + 1)
    else {
        return;
    };
    // The place of the `?` that makes a repeat lazy. One in a subpattern has none here.
    let mark = |place: &std::ops::Range<usize>| {
        (place.len() > 1 && source[place.clone()].ends_with('?'))
            .then(|| offsets[place.end - 1]..offsets[place.end])
    };
    let trailing =
        analysis.diagnostics.iter().filter(|it| it.lint == Some(Lint::TrailingLazyRepeat));
    let trailing = Vec::from_iter(trailing.filter_map(|it| mark(&it.excerpt.as_ref()?.range)));
    trailing
        .iter()
        .for_each(|mark| edits.replace(range.start + mark.start..range.start + mark.end, ""));

    let all = std::cell::RefCell::new(Vec::new());
    pattern.any(&|part| {
        if let Pattern::Repeat(repeat) = part
            && !repeat.is_greedy
        {
            all.borrow_mut().extend(mark(&repeat.place));
        }
        false
    });
    let automaton_without = |marks: &[std::ops::Range<usize>]| {
        let text = String::from_iter(
            written
                .char_indices()
                .filter(|(at, _)| !marks.iter().any(|mark| mark.contains(at)))
                .map(|(_, c)| c),
        );
        Some(
            alone(&text.parse().ok()?, subpatterns)?
                .automaton?
                .modes
                .iter()
                .next()?
                .minimal
                .clone(),
        )
    };
    if automaton_without(&trailing) != automaton_without(&all.borrow()) {
        edits.remark(rule.text.span(), "logos ran this lazy repeat greedily; it now stops at its first chance, as in the regex crate");
    }
}
