//! Stopping at one place, and going on in another text.

use core::fmt;
use core::hash::{Hash, Hasher};

use super::lex_and_lexer::{Lex, Lexer};
use crate::cursor::{Behind, Carried, Cursor, Grammar, Phase};

/// All that the next token depends on besides the text: the modes, the extras, the open levels of
/// indentation, what anchors know of the character before, and which `#[end]` rules have fired.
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
    mode_list: u32,
    mode: u8,
    phase: Phase,
    carried: Carried,
    /// What this grammar can tell of the character before. Another that resumes may see more.
    seen: Behind,
    /// The user's state.
    pub extras: Extras,
}

impl<Extras> State<Extras> {
    /// At the end of the current token, in the source `bytes`.
    pub(crate) fn of(cursor: &Cursor, bytes: &[u8], grammar: Grammar, extras: Extras) -> Self {
        let (carried, flags) = (cursor.carried(bytes, grammar.tab).0, cursor.flags);
        let seen = match grammar {
            Grammar { looks_behind: true, .. } => carried.behind.simplified(),
            Grammar { skips_mark: true, .. } if !carried.behind.is_very_start() => {
                Behind::PAST_MARK
            }
            _ => Behind::default(),
        };
        Self {
            mode_list: flags.mode_list,
            mode: flags.mode,
            phase: flags.phase,
            carried,
            seen,
            extras,
        }
    }

    pub(crate) fn into_cursor(self) -> (Cursor, Extras) {
        let mut cursor = Cursor::new(self.mode_list);
        (cursor.flags.mode, cursor.flags.phase) = (self.mode, self.phase);
        cursor.history().carried = self.carried;
        (cursor, self.extras)
    }

    /// What tells two states apart, besides their extras.
    fn key(&self) -> impl Eq + Hash {
        let Carried { saved_modes, ends, layout, behind: _, tab: _ } = &self.carried;
        (self.mode, self.phase, self.seen, saved_modes, ends, layout)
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
        let (mut cursor, extras) = state.into_cursor();
        if !rest.as_ref().is_empty() {
            cursor.forget_ends();
        }
        cursor.adopt_modes(Token::__GRAMMAR.mode_list);
        Self::at(rest, None, cursor, extras)
    }

    /// As [`resume`](Self::resume), if more input may follow `rest`. See
    /// [`new_partial`](Self::new_partial).
    pub fn resume_partial(rest: &'source Token::Source, state: State<Token::Extras>) -> Self {
        let mut lexer = Self::resume(rest, state);
        lexer.cursor.reopen(true);
        lexer
    }
}

impl<Extras: PartialEq> PartialEq for State<Extras> {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key() && self.extras == other.extras
    }
}

impl<Extras: Eq> Eq for State<Extras> {}

impl<Extras: Hash> Hash for State<Extras> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.key(), &self.extras).hash(hasher);
    }
}

impl<Extras: fmt::Debug> fmt::Debug for State<Extras> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("State")
            .field("mode", &self.mode)
            .field("saved_modes", &self.carried.saved_modes)
            .field("behind", &self.seen.last_character())
            .field("indentation", &self.carried.layout.levels)
            .field("extras", &self.extras)
            .finish()
    }
}
