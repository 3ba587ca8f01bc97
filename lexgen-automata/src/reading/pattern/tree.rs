//! A pattern as a tree, and what its assertions mean.

use std::ops::Range;

use crate::support::index::{IdVec, define_id};
use crate::support::map::Map;
use crate::support::symbols::{SymbolSet, Unit};

define_id!(SetId);
define_id!(
    /// The start of the group `n` is `2 * n`, and its end the next.
    TagId
);

#[derive(Clone, Debug)]
pub enum Pattern {
    /// One symbol of the set. `Unit::Char` in a byte lexer means its UTF-8 encoding.
    Set(SetId, Unit),
    /// An assertion, and where it stands in the text.
    Look(Look, Range<usize>),
    /// Only in the pattern from which groups are read.
    Tag(TagId),
    Concat(Vec<Pattern>),
    /// In order of preference, which only a lazy rule heeds.
    Alternate(Vec<Pattern>),
    Repeat(Box<Repeat>),
}

#[derive(Clone, Debug)]
pub struct Repeat {
    pub inner: Pattern,
    pub min: u32,
    pub max: Option<u32>,
    pub is_greedy: bool,
    /// Where its operator stands in the text, or the reference to the subpattern that has it.
    pub place: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Look {
    TextStart,
    TextEnd,
    LineStart { crlf: bool },
    LineEnd { crlf: bool },
    Word { edge: WordEdge, unicode: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum WordEdge {
    Boundary,
    NoBoundary,
    Start,
    End,
    StartHalf,
    EndHalf,
}

#[derive(Clone)]
pub struct NamedGroup {
    pub name: String,
    pub pattern: Pattern,
    /// It stands in an alternative, or under a repeat that may be left out.
    pub is_optional: bool,
    pub is_in_subpattern: bool,
}

#[derive(Clone)]
pub struct NamedClass {
    pub text: String,
    pub set: SymbolSet,
}

/// Each distinct set of symbols once.
#[derive(Clone, Default)]
pub struct SetPool {
    pub sets: IdVec<SetId, SymbolSet>,
    ids: Map<SymbolSet, SetId>,
}

impl SetPool {
    pub fn intern(&mut self, set: SymbolSet) -> SetId {
        *self.ids.get_or_insert_with(set, |set| self.sets.push(set.clone()))
    }
}

impl Pattern {
    /// The number of sets on the shortest path.
    pub fn min_len(&self) -> usize {
        match self {
            Self::Set(..) => 1,
            Self::Look(..) | Self::Tag(_) => 0,
            Self::Concat(parts) => parts.iter().map(Self::min_len).fold(0, usize::saturating_add),
            Self::Alternate(branches) => branches.iter().map(Self::min_len).min().unwrap_or(0),
            Self::Repeat(repeat) => repeat.inner.min_len().saturating_mul(repeat.min as usize),
        }
    }

    pub fn is_lazy(&self) -> bool {
        self.any(&|part| matches!(part, Self::Repeat(repeat) if !repeat.is_greedy))
    }

    /// Whether an assertion can see the text before the match.
    pub fn looks_behind(&self) -> bool {
        self.any(&|part| matches!(part, Self::Look(look, _) if *look != Look::TextEnd))
    }

    pub fn has_look(&self) -> bool {
        self.any(&|part| matches!(part, Self::Look(..)))
    }

    pub(super) fn is_nothing(&self) -> bool {
        matches!(self, Self::Concat(parts) if parts.is_empty())
    }

    pub fn consumes(&self) -> bool {
        self.any(&|part| matches!(part, Self::Set(..)))
    }

    /// Its own parts, in order.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Set(..) | Self::Look(..) | Self::Tag(_) => &[],
            Self::Concat(parts) | Self::Alternate(parts) => parts,
            Self::Repeat(repeat) => std::slice::from_ref(&repeat.inner),
        }
    }

    pub fn any(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.any(test))
    }

    /// An assertion with text possible on both sides. `first` and `last` tell whether this part
    /// lies at either edge of the whole.
    pub(super) fn inner_look(&self, first: bool, last: bool) -> Option<Range<usize>> {
        match self {
            Self::Set(..) | Self::Tag(_) => None,
            Self::Look(_, range) => (!first && !last).then(|| range.clone()),
            Self::Alternate(branches) => {
                branches.iter().find_map(|part| part.inner_look(first, last))
            }
            Self::Concat(parts) => {
                let text_start = parts.iter().position(Self::consumes).unwrap_or(parts.len());
                let text_end = parts.iter().rposition(Self::consumes).unwrap_or(0);
                parts.iter().enumerate().find_map(|(index, part)| {
                    part.inner_look(first && index <= text_start, last && index >= text_end)
                })
            }
            Self::Repeat(repeat) => {
                let is_once = repeat.max == Some(1) || !repeat.inner.consumes();
                repeat.inner.inner_look(first && is_once, last && is_once)
            }
        }
    }
}

/// All that an assertion can tell about the character on one side of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Neighbour {
    /// The start or end of the input.
    Edge,
    LineFeed,
    CarriageReturn,
    AsciiWord,
    UnicodeWord,
    Other,
    /// Bytes that are not UTF-8.
    Invalid,
}

impl Neighbour {
    pub fn of(c: char) -> Self {
        match c {
            '\n' => Self::LineFeed,
            '\r' => Self::CarriageReturn,
            _ if !regex_syntax::is_word_character(c) => Self::Other,
            _ if c.is_ascii() => Self::AsciiWord,
            _ => Self::UnicodeWord,
        }
    }
}

impl Look {
    pub fn holds(self, before: Neighbour, after: Neighbour) -> bool {
        use Neighbour::*;
        let splits_crlf = before == CarriageReturn && after == LineFeed;
        let ends_line = |side, crlf| match side {
            Edge => true,
            LineFeed => !(crlf && splits_crlf),
            CarriageReturn => crlf && !splits_crlf,
            _ => false,
        };
        match self {
            Self::TextStart => before == Edge,
            Self::TextEnd => after == Edge,
            Self::LineStart { crlf } => ends_line(before, crlf),
            Self::LineEnd { crlf } => ends_line(after, crlf),
            Self::Word { edge, unicode } => {
                let is_word = |side| side == AsciiWord || (unicode && side == UnicodeWord);
                // As in the regex crate, an edge that needs no word is not found inside a character.
                let [can_end, can_start] = [before, after].map(|side| !unicode || side != Invalid);
                let (before, after) = (is_word(before), is_word(after));
                match edge {
                    WordEdge::Boundary => before != after,
                    WordEdge::NoBoundary => before == after && can_end && can_start,
                    WordEdge::Start => !before && after,
                    WordEdge::End => before && !after,
                    WordEdge::StartHalf => !before && can_end,
                    WordEdge::EndHalf => !after && can_start,
                }
            }
        }
    }

    /// The assertion in the syntax of a pattern.
    pub fn describe(self) -> String {
        let line_flags = |crlf| if crlf { "(?mR)" } else { "(?m)" };
        match self {
            Self::TextStart => "^".to_owned(),
            Self::TextEnd => "$".to_owned(),
            Self::LineStart { crlf } => format!("{}^", line_flags(crlf)),
            Self::LineEnd { crlf } => format!("{}$", line_flags(crlf)),
            Self::Word { edge, unicode } => {
                let edge = match edge {
                    WordEdge::Boundary => r"\b",
                    WordEdge::NoBoundary => r"\B",
                    WordEdge::Start => r"\b{start}",
                    WordEdge::End => r"\b{end}",
                    WordEdge::StartHalf => r"\b{start-half}",
                    WordEdge::EndHalf => r"\b{end-half}",
                };
                format!("{}{edge}", if unicode { "" } else { "(?-u)" })
            }
        }
    }
}
