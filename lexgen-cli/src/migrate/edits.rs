//! Changes to a text by byte ranges, which leave all else as it is.

use std::ops::Range;

use proc_macro2::{Span, TokenTree};

use super::review::Finding;

struct Edit {
    range: Range<usize>,
    text: String,
}

pub struct Edits<'a> {
    pub text: &'a str,
    edits: Vec<Edit>,
    /// What needs a look, by its offset in the old text.
    remarks: Vec<(usize, String)>,
}

pub fn line_of(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// From the first of `tokens` through the last. There must be one.
pub fn extent(tokens: &[TokenTree]) -> Range<usize> {
    tokens[0].span().byte_range().start..tokens[tokens.len() - 1].span().byte_range().end
}

impl<'a> Edits<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, edits: Vec::new(), remarks: Vec::new() }
    }

    pub fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.edits.push(Edit { range, text: text.into() });
    }

    pub fn insert(&mut self, at: usize, text: impl Into<String>) {
        self.replace(at..at, text);
    }

    /// On a line of its own after the item or attribute that ends at `at`, if that has one.
    pub fn insert_after(&mut self, at: usize, new: &str) {
        let line = &self.text[self.line_start(at)..];
        let indent = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
        let rest = self.text[at..].split_inclusive('\n').next().unwrap_or_default();
        match rest.trim_start().is_empty() || rest.trim_start().starts_with("//") {
            true => {
                let end = if rest.ends_with("\r\n") { "\r\n" } else { "\n" };
                self.insert(at + rest.len(), format!("{indent}{new}{end}"));
            }
            false => self.insert(at, format!(" {new}")),
        }
    }

    /// With the blanks on one side, or with its whole line if nothing else stands there.
    pub fn remove(&mut self, Range { start, end }: Range<usize>) {
        let (line, text) = (self.line_start(start), self.text);
        let after = text.len() - text[end..].trim_start_matches([' ', '\t']).len();
        let before = text[..start].trim_end_matches([' ', '\t']).len();
        let line_end = |at: usize| {
            ["\n", "\r\n"]
                .into_iter()
                .find(|end| text[at..].starts_with(end))
                .map(|end| at + end.len())
        };
        let range = match line_end(after) {
            Some(next) if before <= line => {
                // It may have been a paragraph of its own.
                let above = text[..line].lines().next_back().map_or("", str::trim);
                line..line_end(next)
                    .filter(|_| above.is_empty() || above.ends_with('{'))
                    .unwrap_or(next)
            }
            None if !text[after..].starts_with(['}', ')']) => start..after,
            _ => before.max(line)..end,
        };
        self.replace(range, "");
    }

    pub fn remark(&mut self, span: Span, message: impl Into<String>) {
        self.remarks.push((span.byte_range().start, message.into()));
    }

    fn line_start(&self, at: usize) -> usize {
        self.text[..at].rfind('\n').map_or(0, |end| end + 1)
    }

    /// The new text, and the remarks by its lines. Removals may overlap.
    pub fn finish(mut self) -> (String, Vec<Finding>) {
        self.edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
        let up_to = |limit: usize| {
            let (mut new, mut done) = (String::new(), 0);
            for Edit { range, text } in
                self.edits.iter().take_while(|edit| edit.range.start <= limit)
            {
                new += &self.text[done..range.start.max(done)];
                new += text;
                done = done.max(range.end);
            }
            new + &self.text[done..limit.max(done)]
        };
        let finding = |(at, message): &(usize, String)| Finding {
            line: line_of(&up_to(*at), usize::MAX),
            message: message.clone(),
        };
        (up_to(self.text.len()), self.remarks.iter().map(finding).collect())
    }
}
