//! A grammar for flex, with full tables. It scans one buffer, in one call of `yylex`.

use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::{Utf8Range, Utf8Sequences};

use crate::{C_HEAD, Grammar, parsed};

/// `None` for a grammar with large Unicode classes, which overflow flex's buffers.
pub fn source(grammar: &Grammar) -> Option<String> {
    let rules = grammar.ranked_rules().into_iter().map(|rule| {
        let action = match rule.skip {
            true => ";".to_owned(),
            false => format!("FOUND({});", grammar.kind(rule) + 1),
        };
        let pattern = Some(pattern(&parsed(rule))).filter(|pattern| pattern.len() < 2000)?;
        Some(format!("{pattern} {action}\n"))
    });
    let rules: String = rules.collect::<Option<_>>()?;
    Some(format!(
        r#"%option noyywrap full 8bit never-interactive nounput noinput
%{{
{C_HEAD}#define YY_DECL static uint64_t scan(const char *base, ErrorEnd *error_end, const void *context, Put *put, void *sink)
#define FOUND(code) do {{ size_t start = yytext - base, end = start + yyleng; \
    sum += ((code) ^ start) + end; if (COLLECTS) put(sink, code, start, end); }} while (0)
%}}
%%
    uint64_t sum = 0;
{rules}.|\n {{ int kept = error_end(context, yytext - base) - (yytext - base); yyless(kept); FOUND(0); }}
<<EOF>> return sum;
%%
SCANNER {{
    YY_BUFFER_STATE buffer = yy_scan_bytes((const char *)text, len);
    uint64_t sum = scan(buffer->yy_ch_buf, error_end, context, put, sink);
    yy_delete_buffer(buffer);
    return sum;
}}
"#
    ))
}

fn pattern(hir: &Hir) -> String {
    let group = |parts: Vec<String>, between| format!("({})", parts.join(between));
    let parts = |parts: &[Hir]| parts.iter().map(pattern).collect();
    match hir.kind() {
        HirKind::Literal(text) => text.0.iter().map(|byte| format!("\\x{byte:02X}")).collect(),
        HirKind::Class(Class::Unicode(class)) => {
            let range =
                |range: &Utf8Range| format!("[\\x{:02X}-\\x{:02X}]", range.start, range.end);
            let sequences =
                class.iter().flat_map(|each| Utf8Sequences::new(each.start(), each.end()));
            group(
                sequences.map(|bytes| bytes.as_slice().iter().map(range).collect()).collect(),
                "|",
            )
        }
        HirKind::Repetition(repeat) => match (pattern(&repeat.sub), repeat.min, repeat.max) {
            (inner, 0, None) => format!("({inner})*"),
            (inner, 0, Some(1)) => format!("({inner})?"),
            (inner, min, None) => format!("({inner}){{{min},}}"),
            (inner, min, Some(max)) => format!("({inner}){{{min},{max}}}"),
        },
        HirKind::Capture(capture) => pattern(&capture.sub),
        HirKind::Concat(all) => group(parts(all), ""),
        HirKind::Alternation(all) => group(parts(all), "|"),
        HirKind::Empty => "\"\"".to_owned(),
        HirKind::Class(Class::Bytes(_)) | HirKind::Look(_) => {
            panic!("`{hir}` has no flex form here")
        }
    }
}
