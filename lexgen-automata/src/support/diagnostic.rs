//! Errors and warnings as plain data. Each front end shows them in its own way.

use std::borrow::Borrow;
use std::ops::Range;

use proc_macro2::Span;

use crate::support::gather::Gather;
use crate::support::lint::Lint;
use crate::support::text::printable;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// Shown only by `lexgen check`.
    Note,
    Warning,
    Error,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub span: Span,
    /// The part at fault, if `span` is a pattern's literal.
    pub excerpt: Option<Excerpt>,
    pub related: Vec<Related>,
    /// The remedy.
    pub help: String,
    pub lint: Option<Lint>,
}

#[derive(Clone, Debug)]
pub struct Excerpt {
    pub pattern: String,
    pub range: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Related {
    pub span: Span,
    pub label: String,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        let (message, help) = (message.into(), help.into());
        Self {
            severity: Severity::Error,
            message,
            span,
            excerpt: None,
            related: Vec::new(),
            help,
            lint: None,
        }
    }

    pub fn warning(span: Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message, help) }
    }

    /// A warning about a rule that cannot do what it says.
    pub fn trap(lint: Lint, span: Span, message: String, fix: &str) -> Self {
        let help = format!("{fix}; if this is meant, add `#[lexer(allow({}))]`", lint.name());
        Self { lint: Some(lint), ..Self::warning(span, message, help) }
    }

    pub fn note(span: Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(span, message, help) }
    }

    pub fn with_related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push(Related { span, label: label.into() });
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The whole diagnostic as text, for a compiler that cannot point inside a literal.
    pub fn to_plain_text(&self) -> String {
        let mut text = self.message.clone();
        if let Some(Excerpt { pattern, range }) = &self.excerpt {
            const CONTEXT: usize = 40;
            let before: Vec<char> = printable(&pattern[..range.start]).chars().gather();
            let before: String =
                before[before.len().saturating_sub(CONTEXT)..].iter().copied().gather();
            let clip = |text: &str| printable(text).chars().take(CONTEXT).gather::<String>();
            let (part, after) = (clip(&pattern[range.clone()]), clip(&pattern[range.end..]));
            let indent = " ".repeat(before.chars().count());
            let carets = "^".repeat(part.chars().count().max(1));
            text += &format!("\n    {before}{part}{after}\n    {indent}{carets}");
        }
        text + "\nhelp: " + &self.help
    }
}

/// A remedy for the unknown `name`: the nearest of the `known` ones, or else all of them.
pub fn suggest(name: &str, known: &[impl Borrow<str>]) -> Option<String> {
    let nearest =
        known.iter().map(Borrow::borrow).min_by_key(|other| edit_distance(name, other))?;
    Some(if edit_distance(name, nearest) <= name.len().div_ceil(3) {
        format!("did you mean `{nearest}`?")
    } else {
        format!("use one of `{}`", known.join("`, `"))
    })
}

/// Levenshtein's, ignoring case.
fn edit_distance(a: &str, b: &str) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).gather();
    for (i, a) in a.bytes().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, b) in b.bytes().enumerate() {
            let replace = diagonal + usize::from(!a.eq_ignore_ascii_case(&b));
            diagonal = row[j + 1];
            row[j + 1] = replace.min(row[j] + 1).min(diagonal + 1);
        }
    }
    row[b.len()]
}
