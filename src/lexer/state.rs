//! Stopping at one place, and going on in another text.

use core::fmt;
use core::hash::{Hash, Hasher};

use super::base::{Grammar, Lex, Lexer};
use crate::cursor::{Behind, Cursor, Extent, Layout, ModeStack, Phase};

/// All that the next token depends on besides the text: the modes, the extras, the open levels of
/// indentation, and what anchors know of the character before.
///
/// It borrows nothing and holds no offset. So an editor can store one for each line, and stop lexing
/// again after an edit when two are equal. The default is the state at the start of an input.
///
/// ```
/// # use lexgen::Lexer;
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(modes(Code, Text))]
/// enum Token {
///     #[token("'", push = Text)]
///     Open,
///     #[regex("[^']+", mode(Text))]
///     Chars,
/// }
///
/// let mut first = Lexer::<Token>::new_partial("'ab");
/// assert_eq!(first.by_ref().collect::<Vec<_>>(), [Ok(Token::Open)]);
///
/// let rest = first.remainder().to_owned() + "cd";
/// let mut second = Lexer::<Token>::resume(&rest, first.state());
/// assert_eq!((second.next(), second.slice()), (Some(Ok(Token::Chars)), "abcd"));
/// ```
#[derive(Clone, Default)]
pub struct State<Extras = ()> {
    key: Key,
    mode_list: u32,
    tab: u8,
    /// Exact, since a grammar that sees more than this one may resume.
    behind: Behind,
    /// The user's state.
    pub extras: Extras,
}

/// What tells two states apart, besides their extras.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Key {
    mode: u8,
    saved_modes: ModeStack,
    behind: Behind,
    phase: Phase,
    layout: Layout,
}

impl<Extras> State<Extras> {
    /// At the end of the current token, in the source `bytes`.
    pub(crate) fn of(cursor: &Cursor, bytes: &[u8], grammar: Grammar, extras: Extras) -> Self {
        let behind = cursor.behind(bytes, cursor.end);
        let seen = match grammar {
            Grammar { looks_behind: true, .. } => behind.simplified(),
            Grammar { skips_mark: true, .. } if !behind.is_very_start() => Behind::PAST_MARK,
            _ => Behind::default(),
        };
        let saved_modes = cursor.history.as_ref().map(|history| history.saved_modes.clone());
        let indentation = cursor.indentation_at(bytes, cursor.end, grammar.tab).unwrap_or_default();
        let key = Key {
            mode: cursor.flags.mode,
            saved_modes: saved_modes.unwrap_or_default(),
            behind: seen,
            phase: cursor.flags.phase,
            layout: indentation.layout,
        };
        Self { key, mode_list: cursor.flags.mode_list, tab: indentation.tab, behind, extras }
    }

    pub(crate) fn into_cursor(self, extent: Extent) -> (Cursor, Extras) {
        let mut cursor = Cursor::new(self.mode_list, extent);
        (cursor.flags.mode, cursor.flags.phase) = (self.key.mode, self.key.phase);
        let history = cursor.history();
        (history.saved_modes, history.behind) = (self.key.saved_modes, self.behind);
        (history.indentation.layout, history.indentation.tab) = (self.key.layout, self.tab);
        (cursor, self.extras)
    }
}

impl<'source, Token: Lex<'source, Source: AsRef<[u8]>>> Lexer<'source, Token> {
    /// The state after the current token, with which to lex the [`remainder`](Self::remainder).
    pub fn state(&self) -> State<Token::Extras>
    where
        Token::Extras: Clone,
    {
        State::of(&self.cursor, self.source.as_ref(), Token::__GRAMMAR, self.extras.clone())
    }

    /// A lexer that goes on from `state` with `rest`, which is all that is left of the input.
    /// Spans and locations count from the start of `rest`.
    pub fn resume(rest: &'source Token::Source, state: State<Token::Extras>) -> Self {
        let (mut cursor, extras) = state.into_cursor(Extent::Whole);
        cursor.adopt_modes(Token::__GRAMMAR.mode_list);
        Self::at(rest, None, cursor, extras)
    }

    /// As [`resume`](Self::resume), if more input may follow `rest`. See
    /// [`new_partial`](Self::new_partial).
    pub fn resume_partial(rest: &'source Token::Source, state: State<Token::Extras>) -> Self {
        let mut lexer = Self::resume(rest, state);
        lexer.cursor.flags.extent = Extent::Partial;
        lexer
    }
}

impl<Extras: PartialEq> PartialEq for State<Extras> {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key && self.extras == other.extras
    }
}

impl<Extras: Eq> Eq for State<Extras> {}

impl<Extras: Hash> Hash for State<Extras> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (&self.key, &self.extras).hash(hasher);
    }
}

impl<Extras: fmt::Debug> fmt::Debug for State<Extras> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("State")
            .field("mode", &self.key.mode)
            .field("saved_modes", &self.key.saved_modes)
            .field("behind", &self.key.behind.last_character())
            .field("indentation", &self.key.layout.levels)
            .field("extras", &self.extras)
            .finish()
    }
}
