//! Diagnostics as text, with the source they point at.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use lexgen_core::support::diagnostic::{Diagnostic, Severity};
use lexgen_core::support::text::printable;

/// `name` is that of the file, and `text` its contents.
pub fn render(name: &str, text: &str, diagnostics: &[Diagnostic]) -> String {
    let mut in_order = Vec::from_iter(diagnostics);
    in_order.sort_by_key(|diagnostic| diagnostic.span.byte_range().start);
    in_order.iter().map(|diagnostic| render_one(name, text, diagnostic) + "\n\n").collect()
}

fn render_one(name: &str, text: &str, diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let in_source = |span: proc_macro2::Span| {
        Some(span.byte_range()).filter(|range| text.get(range.clone()).is_some()).unwrap_or(0..0)
    };
    let whole = in_source(diagnostic.span);
    let part = diagnostic.excerpt.as_ref().and_then(|excerpt| {
        let offsets = value_offsets(&text[whole.clone()])?;
        let Range { start, end } = excerpt.range;
        (offsets.len() == excerpt.pattern.len() + 1)
            .then(|| whole.start + offsets[start]..whole.start + offsets[end])
    });
    let related = diagnostic.related.iter();
    let snippet =
        Snippet::source(text)
            .path(printable(name))
            .annotation(AnnotationKind::Primary.span(part.unwrap_or(whole)))
            .annotations(related.map(|other| {
                AnnotationKind::Context.span(in_source(other.span)).label(&other.label)
            }));
    let group = level
        .primary_title(&diagnostic.message)
        .element(snippet)
        .element(Level::HELP.message(&diagnostic.help));
    Renderer::plain().render(&[group])
}

/// For each byte of a string literal's value, and for its end, the offset in the literal.
pub fn value_offsets(literal: &str) -> Option<Vec<usize>> {
    let (open, close) = (literal.find('"')?, literal.rfind('"')?);
    let is_raw = literal[..open].contains('r');
    let (mut offsets, mut at) = (Vec::new(), open + 1);
    while at < close {
        let rest = &literal[at..close];
        let first = rest.chars().next()?.len_utf8();
        let (written, meant) = match rest.as_bytes() {
            _ if is_raw => (first, first),
            [b'\\', b'x', ..] => (4, 1),
            [b'\\', b'u', ..] => {
                let end = rest.find('}')?;
                let code = u32::from_str_radix(&rest.get(3..end)?.replace('_', ""), 16).ok()?;
                (end + 1, char::from_u32(code)?.len_utf8())
            }
            [b'\\', b'\n', ..] => (rest.len() - rest[1..].trim_ascii_start().len(), 0),
            [b'\\', ..] => (2, 1),
            _ => (first, first),
        };
        offsets.extend(std::iter::repeat_n(at, meant));
        at += written;
    }
    offsets.push(close);
    Some(offsets)
}
