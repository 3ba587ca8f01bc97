//! `until` and `take`, and their plain, slow meaning. Both use the group `g0`.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::matcher::Contexts;
use crate::oracle::ErrorKind;

#[derive(Clone, Debug, Deserialize, Serialize)]
pub enum Body {
    Until(Until),
    Take,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Until {
    pub closer: String,
    /// Empty for the opener's text.
    pub nested: Option<String>,
    pub ignores_case: bool,
    /// The characters that may stand around a closer that is alone on its line.
    pub line: Option<String>,
    pub followed_by: Option<String>,
    pub not_followed_by: Option<String>,
}

/// The search for a body after a match.
pub(crate) struct Search<'a> {
    pub text: &'a [u8],
    pub opener: Range<usize>,
    pub group: &'a [u8],
    pub contexts: &'a Contexts,
    pub is_boundary: &'a dyn Fn(usize) -> bool,
    /// No byte from here on has mattered.
    pub horizon: &'a mut usize,
}

pub(crate) struct Ends {
    pub body: usize,
    pub token: usize,
}

impl Body {
    pub fn options(&self) -> String {
        let Self::Until(until) = self else { return "take = g0".to_owned() };
        let valued = |name: &str, text: &Option<String>| {
            text.as_ref().map(|text| {
                if text.is_empty() { format!(", {name}") } else { format!(", {name} = {text:?}") }
            })
        };
        let options = [
            valued("line", &until.line),
            until.ignores_case.then(|| ", ignore(ascii_case)".to_owned()),
            valued("followed_by", &until.followed_by),
            valued("not_followed_by", &until.not_followed_by),
        ];
        let (options, nested) = (
            String::from_iter(options.into_iter().flatten()),
            valued("nested", &until.nested).unwrap_or_default(),
        );
        match options.is_empty() {
            true => format!("until = {:?}{nested}", until.closer),
            false => format!("until({:?}{options}){nested}", until.closer),
        }
    }
}

impl Search<'_> {
    pub fn run(&mut self, body: &Body) -> Result<Ends, ErrorKind> {
        let Body::Until(until) = body else { return self.take() };
        let ends = self.close(until);
        self.look(ends.as_ref().map_or(self.text.len() + 1, |ends| ends.token));
        ends.ok_or(ErrorKind::Unclosed)
    }

    fn look(&mut self, horizon: usize) {
        *self.horizon = horizon.max(*self.horizon);
    }

    fn take(&mut self) -> Result<Ends, ErrorKind> {
        let len: usize = String::from_utf8_lossy(self.group).parse().or(Err(ErrorKind::Invalid))?;
        let end = self.opener.end + len.min(usize::MAX / 4);
        if !(self.is_boundary)(end) {
            // A whole character must have come.
            self.look(end + 4);
            return Err(if end > self.text.len() {
                ErrorKind::Unclosed
            } else {
                ErrorKind::Invalid
            });
        }
        self.look(end);
        Ok(Ends { body: end, token: end })
    }

    fn spell(&self, template: &str) -> Vec<u8> {
        match template.split_once("{g0}") {
            _ if template.is_empty() => self.text[self.opener.clone()].to_vec(),
            Some((before, after)) => [before.as_bytes(), self.group, after.as_bytes()].concat(),
            None => template.into(),
        }
    }

    fn close(&mut self, until: &Until) -> Option<Ends> {
        let (text, closer) = (self.text, self.spell(&until.closer));
        let opener = until
            .nested
            .as_deref()
            .filter(|_| !closer.is_empty())
            .map(|nested| self.spell(nested))
            .unwrap_or_default();
        let stands = |wanted: &[u8], pos: usize| {
            text.get(pos..pos + wanted.len()).is_some_and(|found| {
                found == wanted || until.ignores_case && found.eq_ignore_ascii_case(wanted)
            })
        };
        let (mut pos, mut depth) = (self.opener.end, 1);
        while pos <= text.len() {
            let opens = !opener.is_empty() && stands(&opener, pos);
            let may_close = stands(&closer, pos) && !(opens && opener.len() > closer.len());
            self.look(pos + opener.len().max(closer.len()));
            match may_close.then(|| self.judge(until, pos..pos + closer.len())).flatten() {
                Some(ends) if depth == 1 => return Some(ends),
                Some(ends) => (pos, depth) = (ends.token, depth - 1),
                None if opens => (pos, depth) = (pos + opener.len(), depth + 1),
                None => pos += 1,
            }
        }
        None
    }

    /// Whether the closer's text counts at `span`.
    fn judge(&mut self, until: &Until, span: Range<usize>) -> Option<Ends> {
        let (text, mut ends) = (self.text, Ends { body: span.start, token: span.end });
        if let Some(padding) = &until.line {
            let pads = || padding.chars().map(|c| c.to_string().into_bytes());
            while let Some(pad) = pads().find(|pad| text[ends.token..].starts_with(pad)) {
                ends.token += pad.len();
            }
            while let Some(pad) = pads().find(|pad| text[self.opener.end..ends.body].ends_with(pad))
            {
                ends.body -= pad.len();
            }
            let rest = &text[ends.token..];
            self.look(
                ends.token
                    + match rest.first() {
                        Some(b'\r') => 2,
                        Some(0x80..) => 4,
                        _ => 1,
                    },
            );
            let is_at_end = rest.is_empty() || rest.starts_with(b"\n") || rest.starts_with(b"\r\n");
            (is_at_end && text[ends.body - 1] == b'\n').then_some(())?;
        }
        (self.is_boundary)(span.end).then_some(())?;
        self.look(self.contexts.horizon(text, span.end));
        self.contexts.hold(text, span.end).then_some(ends)
    }
}
