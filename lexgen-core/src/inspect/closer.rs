//! `until` and `nested`, for the interpreter.

use std::ops::Range;

use crate::automata::dfa::{Label, NO, START, YES};
use crate::automata::groups::{Bound, Groups};
use crate::automata::nfa::Condition;
use crate::automata::tagged::{Tagged, Value};
use crate::reading::grammar::{Piece, Until};
use crate::reading::pattern::Look;

/// The match of an opener in its input.
pub struct Opener<'a> {
    pub input: &'a [u8],
    pub span: Range<usize>,
    pub symbol_at: &'a dyn Fn(usize) -> Option<(u32, usize)>,
    pub holds: &'a dyn Fn(Look, usize) -> bool,
}

impl Opener<'_> {
    /// Where the token ends, if it does.
    pub fn close(&self, until: &Until, groups: Option<&Groups>) -> Option<usize> {
        let [closer, opener] =
            [&until.closer, &until.nested].map(|pieces| self.spell(pieces, groups));
        let (mut closers, mut openers) = (Search::new(&closer), Search::new(&opener));
        let (mut pos, mut depth) = (self.span.end, 1);
        while depth > 0 && !closer.is_empty() {
            let close = closers.find(self.input, pos..self.input.len())?;
            let limit = close + usize::from(opener.len() > closer.len());
            (pos, depth) = match openers.find(self.input, pos..limit) {
                Some(open) => (open + opener.len(), depth + 1),
                None => (close + closer.len(), depth - 1),
            };
        }
        Some(pos)
    }

    fn spell(&self, pieces: &[Piece], groups: Option<&Groups>) -> Vec<u8> {
        let marks = groups.and_then(|groups| self.marks(groups.pass.as_ref()?)).unwrap_or_default();
        let place = |bound| match bound {
            Bound::AfterStart(count) => Some(self.span.start + count),
            Bound::BeforeEnd(count) => Some(self.span.end - count),
            Bound::Mark(mark) => *marks.get(mark)?,
        };
        let group = |name| {
            let [start, end] = groups?.named(name)?.bounds.map(place);
            Some(&self.input[start?..end?])
        };
        let texts = pieces.iter().map(|piece| match piece {
            Piece::Text(text) => text,
            Piece::Group(name) => group(name).unwrap_or_default(),
            Piece::Opener => &self.input[self.span.clone()],
        });
        texts.flatten().copied().collect()
    }

    fn marks(&self, tagged: &Tagged) -> Option<Vec<Option<usize>>> {
        let (mut registers, mut state) = (vec![None; tagged.registers], &tagged.dfa.states[START]);
        let (mut before, mut pos) = (0, self.span.start);
        loop {
            let class = match state.label {
                Label::Accept(_) | Label::Blank(_) => return Some(registers),
                Label::Test(Condition::Look(look)) if (self.holds)(look, pos) => YES,
                Label::Test(_) => NO,
                Label::Moves(moves) => {
                    let old = registers.clone();
                    for each in &tagged.moves[moves] {
                        registers[each.register] = match each.value {
                            Value::Here => Some(pos),
                            Value::BeforeSymbol => Some(before),
                            Value::Register(register) => old[register],
                        };
                    }
                    YES
                }
                Label::Plain if pos == self.span.end => tagged.alphabet.end?,
                Label::Plain => {
                    let (symbol, len) = (self.symbol_at)(pos)?;
                    (before, pos) = (pos, pos + len);
                    tagged.alphabet.class_of(symbol)
                }
            };
            state = &tagged.dfa.states[state.target(class)?];
        }
    }
}

/// Knuth, Morris and Pratt's search, which reads each byte once however often it is asked.
struct Search<'a> {
    text: &'a [u8],
    /// For each prefix of the text, its longest border.
    borders: Vec<usize>,
    pos: usize,
    matched: usize,
}

impl<'a> Search<'a> {
    fn new(text: &'a [u8]) -> Self {
        let mut search = Self { text, borders: vec![0, 0], pos: 0, matched: 0 };
        for &byte in text.iter().skip(1) {
            search.read(byte);
            search.borders.push(search.matched);
        }
        Self { matched: 0, ..search }
    }

    fn read(&mut self, byte: u8) {
        while self.matched > 0 && self.text.get(self.matched) != Some(&byte) {
            self.matched = self.borders[self.matched];
        }
        self.matched += usize::from(self.text.get(self.matched) == Some(&byte));
    }

    /// The first occurrence that starts within `starts`, which must never move back.
    fn find(&mut self, input: &[u8], starts: Range<usize>) -> Option<usize> {
        if self.pos < starts.start {
            (self.pos, self.matched) = (starts.start, 0);
        }
        while !self.text.is_empty() && self.pos - self.matched < starts.end {
            if self.matched == self.text.len() && self.pos - self.matched >= starts.start {
                return Some(self.pos - self.matched);
            }
            self.read(*input.get(self.pos)?);
            self.pos += 1;
        }
        None
    }
}
