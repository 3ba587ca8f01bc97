//! The search for the closer of `until`, with its options.
//!
//! It reads each byte a bounded number of times, and can stop at the end of partial input and go on later.

use core::ops::Range;

use super::text_search::Search;
use crate::cursor::Resumption;

/// What ends a token. Both texts come in pieces.
#[derive(Clone, Copy)]
pub struct Closer<'a, const C: usize, const N: usize> {
    text: [&'a [u8]; C],
    nested: [&'a [u8]; N],
    ignores_case: bool,
    /// It must be alone on its line, but for these symbols.
    padding: Option<&'a [&'a [u8]]>,
}

/// Where the body and the token end.
pub struct Ends {
    pub body: usize,
    pub token: usize,
}

/// The answer depends on input that has not come.
pub struct Undecided;

impl<'a, const C: usize, const N: usize> Closer<'a, C, N> {
    #[inline(always)]
    pub fn new(text: [&'a [u8]; C], nested: [&'a [u8]; N]) -> Self {
        Self { text, nested, ignores_case: false, padding: None }
    }

    #[inline(always)]
    pub fn ignoring_case(self) -> Self {
        Self { ignores_case: true, ..self }
    }

    #[inline(always)]
    pub fn alone_on_line(self, padding: &'a [&'a [u8]]) -> Self {
        Self { padding: Some(padding), ..self }
    }

    /// The ends of a token whose body starts at `body`, or else where a search can go on once more has
    /// come. `fits` tells whether the closer's text may end at a place.
    #[inline(always)]
    pub fn find(
        self,
        bytes: &[u8],
        is_partial: bool,
        body: usize,
        from: Resumption,
        mut fits: impl FnMut(usize) -> Result<bool, Undecided>,
    ) -> Result<Ends, Resumption> {
        let Resumption { mut pos, mut depth, tail, .. } = from;
        let mut closers = Search::new(self.text, self.ignores_case, pos);
        let mut openers = Search::new(self.nested, self.ignores_case, pos);
        let mut line =
            self.padding.map(|padding| Line { bytes, is_partial, padding, head: body..body, tail });
        // Where a closer has not counted, an opener still may.
        let mut untried = pos;
        loop {
            let found = closers.find(bytes, pos.max(untried)..bytes.len() + 1);
            let (Ok(close) | Err(close)) = found;
            if openers.len > 0 && closers.len > 0 && (found.is_ok() || is_partial) {
                // Of two texts that start at one place, the longer counts.
                let limit = close + usize::from(openers.len > closers.len);
                match openers.find(bytes, pos..limit) {
                    Ok(open) => {
                        (pos, depth) = (open + openers.len, depth + 1);
                        continue;
                    }
                    Err(pos) if is_partial && pos < limit => {
                        return Err(Resumption { depth, ..Resumption::at(pos) });
                    }
                    Err(_) => {}
                }
            }
            let stop = Resumption { depth, ..Resumption::at(close.min(bytes.len())) };
            let end = found.map_err(|_| stop)? + closers.len;
            let ends = match &mut line {
                Some(line) => line
                    .around(close, end)
                    .map_err(|Undecided| Resumption { tail: line.tail, ..stop })?,
                None => Some(Ends { body: close, token: end }),
            };
            match ends {
                Some(ends) if fits(end).map_err(|Undecided| stop)? => match depth {
                    0 => return Ok(ends),
                    _ => (pos, depth) = (ends.token, depth - 1),
                },
                _ => (pos, untried) = (close, close + 1),
            }
        }
    }
}

/// Tells whether texts are alone on their lines. They must come in order, and no padding is read twice.
struct Line<'a> {
    bytes: &'a [u8],
    is_partial: bool,
    padding: &'a [&'a [u8]],
    /// The last run of padding that was read backwards.
    head: Range<usize>,
    /// Where the last run ends that was read forwards.
    tail: usize,
}

impl Line<'_> {
    /// The line, if the text from `start` to `end` is alone on it.
    #[inline(always)]
    fn around(&mut self, start: usize, end: usize) -> Result<Option<Ends>, Undecided> {
        let Some(token) = self.end_after(end)? else { return Ok(None) };
        Ok(self.start_before(start).map(|body| Ends { body, token }))
    }

    #[inline(always)]
    fn end_after(&mut self, end: usize) -> Result<Option<usize>, Undecided> {
        let pad_at =
            |pos: usize| self.padding.iter().find(|pad| self.bytes[pos..].starts_with(pad));
        // In bytes, the text may end inside a character of the last run.
        if end < self.tail && pad_at(end).is_none() {
            return Ok(None);
        }
        self.tail = self.tail.max(end);
        while let Some(pad) = pad_at(self.tail) {
            count!(steps, 1);
            self.tail += pad.len();
        }
        let rest = &self.bytes[self.tail..];
        let may_go_on =
            || matches!(rest, [] | b"\r") || self.padding.iter().any(|pad| pad.starts_with(rest));
        if self.is_partial && may_go_on() {
            return Err(Undecided);
        }
        Ok(matches!(rest, [] | [b'\n', ..] | [b'\r', b'\n', ..]).then_some(self.tail))
    }

    #[inline(always)]
    fn start_before(&mut self, start: usize) -> Option<usize> {
        let (Range { start: known_start, end: known_end }, mut pos) = (self.head.clone(), start);
        let pad_before =
            |pos| self.padding.iter().find(|pad| self.bytes[known_start..pos].ends_with(pad));
        while pos != known_end
            && let Some(pad) = pad_before(pos)
        {
            count!(steps, 1);
            pos -= pad.len();
        }
        if pos == known_end {
            pos = known_start;
        }
        // A place inside a character is no run, and must not make the last one be read again.
        if pos < start || self.bytes.get(start).is_none_or(|byte| byte & 0xC0 != 0x80) {
            self.head = pos..start;
        }
        self.bytes[..pos].ends_with(b"\n").then_some(pos)
    }
}
