//! Patterns that logos ran otherwise than they say: lazy repeats, and those that match the empty string.

use std::ops::Range;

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
    /// A literal, or the `$` of a macro.
    pub text: TokenTree,
    pub is_pattern: bool,
    /// The word of `skip "..."`, which has no room for options.
    pub bare_skip: Option<Span>,
    /// An option that logos took and did not heed.
    pub ignored: Option<Span>,
}

/// The rule in an enum of its own, so that one in a macro or under a `cfg` is seen too.
fn alone(text: &Literal, subpatterns: &[Vec<TokenTree>]) -> Option<Analysis> {
    [true, false].into_iter().find_map(|utf8| {
        let subpatterns =
            subpatterns.iter().map(|tokens| TokenStream::from_iter(tokens.iter().cloned()));
        let input = syn::parse2(quote!(
            #[lexer(utf8 = #utf8 #(, #subpatterns)*)]
            enum Alone {
                #[regex(#text)]
                Rule,
            }
        ))
        .ok()?;
        Some(lexgen_core::analyze(&input, EmptyMatch::Allow))
            .filter(|analysis| analysis.automaton.is_some())
    })
}

fn pattern_of(analysis: &Analysis) -> Option<&Pattern> {
    Some(&analysis.automaton.as_ref()?.rules.rules.iter().next()?.as_ref()?.pattern)
}

/// Right after the `pattern` of a rule.
pub fn add_option(
    pattern: Range<usize>,
    bare_skip: Option<Span>,
    option: &str,
    edits: &mut Edits<'_>,
) {
    if let Some(end) = bare_skip.map(|word| word.byte_range().end) {
        edits.replace(end..end + usize::from(edits.text[end..].starts_with(' ')), "(");
    }
    edits.insert(pattern.end, format!(", {option}{}", if bare_skip.is_some() { ")" } else { "" }));
}

pub fn mend(rule: &Rule, subpatterns: &[Vec<TokenTree>], minor: u32, edits: &mut Edits<'_>) {
    rule.ignored.inspect(|&option| {
        edits.remark(option, "logos did not heed `ignore` on a skip rule, and lexgen does")
    });
    let TokenTree::Literal(text) = &rule.text else {
        return edits.remark(rule.text.span(), "a macro is given this pattern; check by hand that none has a lazy repeat, which logos ran greedily");
    };
    let Some(analysis) = alone(text, subpatterns) else { return };
    let Some(pattern) = pattern_of(&analysis) else { return };
    if pattern.min_len() == 0 && minor < LATEST {
        add_option(text.span().byte_range(), rule.bare_skip, "except = \"\"", edits);
    }
    if pattern.is_lazy() && mend_lazy(text, &analysis, subpatterns, edits) != Some(true) {
        edits.remark(text.span(), "logos ran a lazy repeat of this pattern greedily; it now stops at its first chance, as in the regex crate");
    }
}

/// Makes the repeats at the end greedy. Tells whether the rule then matches what it did, if that is known.
fn mend_lazy(
    text: &Literal,
    analysis: &Analysis,
    subpatterns: &[Vec<TokenTree>],
    edits: &mut Edits<'_>,
) -> Option<bool> {
    let (range, source) =
        (text.span().byte_range(), source_of(&analysis.grammar.rules.iter().next()?.pattern));
    let written = &edits.text[range.clone()];
    let offsets = value_offsets(written).filter(|offsets| offsets.len() == source.len() + 1)?;
    // The `?` that makes a repeat lazy. One in a subpattern or under the flag `U` has none here.
    let mark = |place: &Range<usize>| {
        (place.len() > 1 && source[place.clone()].ends_with('?'))
            .then(|| offsets[place.end - 1]..offsets[place.end])
    };
    let trailing =
        analysis.diagnostics.iter().filter(|it| it.lint == Some(Lint::TrailingLazyRepeat));
    let trailing = Vec::from_iter(trailing.filter_map(|it| mark(&it.excerpt.as_ref()?.range)));
    trailing
        .iter()
        .for_each(|mark| edits.replace(range.start + mark.start..range.start + mark.end, ""));

    let all = lazy_places(pattern_of(analysis)?).iter().map(mark).collect::<Option<Vec<_>>>()?;
    let automaton_without = |marks: &[Range<usize>]| {
        let kept =
            written.char_indices().filter(|(at, _)| !marks.iter().any(|mark| mark.contains(at)));
        let text = String::from_iter(kept.map(|(_, c)| c)).parse().ok()?;
        Some(alone(&text, subpatterns)?.automaton?.modes.iter().next()?.minimal.clone())
    };
    Some(automaton_without(&trailing)? == automaton_without(&all)?)
}

fn lazy_places(pattern: &Pattern) -> Vec<Range<usize>> {
    let own = match pattern {
        Pattern::Repeat(repeat) if !repeat.is_greedy => Some(repeat.place.clone()),
        _ => None,
    };
    own.into_iter().chain(pattern.parts().iter().flat_map(lazy_places)).collect()
}
