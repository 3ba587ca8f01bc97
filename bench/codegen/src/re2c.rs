//! A grammar as C for re2c, in its quickest form: a NUL sentinel, and the loop around it in C too.

use std::cmp::Reverse;

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::{Grammar, spelled_out};

/// Defines the function `NAME`, which returns the checksum, and calls `put` if `COLLECTS`.
///
/// re2c does not tell how far a failed attempt read, so `error_end` gives the extent of an error.
pub fn source(grammar: &Grammar) -> String {
    let mut rules = Vec::from_iter(&grammar.spec.rules);
    rules.sort_by_key(|rule| Reverse(rule.priority));
    let rules = rules.into_iter().map(|rule| {
        let pattern = pattern(&regex_syntax::parse(&spelled_out(rule)).expect("a valid pattern"));
        match rule.skip {
            true => format!("{pattern} {{ continue; }}\n"),
            false => format!("{pattern} {{ code = {}; goto found; }}\n", grammar.kind(rule) + 1),
        }
    });
    let rules: String = rules.collect();
    format!(
        r#"#include <stdint.h>
#include <stddef.h>
typedef void Put(void *sink, uint64_t code, size_t start, size_t end);
typedef size_t ErrorEnd(const void *context, size_t start);
uint64_t NAME(const uint8_t *text, ErrorEnd *error_end, const void *context, Put *put, void *sink) {{
    const uint8_t *YYCURSOR = text, *YYMARKER;
    uint64_t sum = 0, code;
    for (;;) {{
        const uint8_t *start = YYCURSOR;
        /*!re2c
        re2c:define:YYCTYPE = uint8_t;
        re2c:yyfill:enable = 0;
        {rules}
        [\x00] {{ return sum; }}
        * {{ code = 0; YYCURSOR = text + error_end(context, start - text); goto found; }}
        */
    found:
        sum += (code ^ (start - text)) + (YYCURSOR - text);
        if (COLLECTS) put(sink, code, start - text, YYCURSOR - text);
    }}
}}
"#
    )
}

fn pattern(hir: &Hir) -> String {
    let range = |low: u32, high: u32| format!("\\U{:08X}-\\U{high:08X}", low.max(1));
    let join = |parts: &[Hir], between| {
        format!("({})", Vec::from_iter(parts.iter().map(pattern)).join(between))
    };
    match hir.kind() {
        HirKind::Empty => "\"\"".to_owned(),
        HirKind::Literal(literal) => {
            let text = String::from_utf8_lossy(&literal.0);
            format!(
                "\"{}\"",
                String::from_iter(text.chars().map(|c| format!("\\U{:08X}", u32::from(c))))
            )
        }
        HirKind::Class(Class::Unicode(class)) => {
            let ranges = class.iter().filter(|each| each.end() != '\0');
            format!(
                "[{}]",
                String::from_iter(ranges.map(|each| range(each.start().into(), each.end().into())))
            )
        }
        HirKind::Repetition(repeat) => {
            let max = repeat.max.map_or(String::new(), |max| max.to_string());
            format!("({}){{{},{max}}}", pattern(&repeat.sub), repeat.min)
        }
        HirKind::Capture(group) => pattern(&group.sub),
        HirKind::Concat(parts) => join(parts, " "),
        HirKind::Alternation(parts) => join(parts, " | "),
        HirKind::Class(Class::Bytes(_)) | HirKind::Look(_) => {
            panic!("`{hir}` has no re2c form here")
        }
    }
}
