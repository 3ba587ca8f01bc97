//! Stopping at one place, and going on in another text.

use core::fmt;
use core::hash::{Hash, Hasher};

use super::lex_and_lexer::{Lex, Lexer};
use crate::cursor::{Behind, Carried, Cursor, FiredEnds, Grammar, Line, Modes, Outlook, Phase};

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
    modes: Modes,
    phase: Phase,
    /// See `Cursor::has_left_line`. It matters only to another grammar that resumes.
    has_left_line: bool,
    carried: Carried,
    ends: FiredEnds,
    /// What this grammar can tell of the character before. Another that resumes may see more.
    seen: Behind,
    /// The user's state.
    pub extras: Extras,
}

impl<Extras> State<Extras> {
    /// At the end of the current token, in the source `bytes`.
    pub(crate) fn of(cursor: &Cursor, bytes: &[u8], grammar: Grammar, extras: Extras) -> Self {
        let mut cursor = cursor.handed_over(grammar.indentation, bytes);
        let (flags, has_left_line) = (cursor.flags, cursor.has_left_line());
        let behind = cursor.behind(bytes, cursor.end);
        let history = cursor.history.take().unwrap_or_default();
        let (mut carried, ends) = (Carried { behind, ..history.carried }, history.outlook.ends());
        carried.has_token &= flags.phase == Phase::Start;
        let layout = &mut carried.layout;
        layout.line = match flags.phase {
            Phase::Inside => Line::default(),
            _ => layout.line.with_blanks(0..0),
        };
        let seen = match grammar {
            Grammar { looks_behind: true, .. } => carried.behind.simplified(),
            Grammar { skips_mark: true, .. } if !carried.behind.is_very_start() => {
                Behind::PAST_MARK
            }
            _ => Behind::default(),
        };
        Self {
            mode_list: flags.mode_list,
            modes: flags.modes,
            phase: flags.phase,
            has_left_line,
            carried,
            ends,
            seen,
            extras,
        }
    }

    pub(crate) fn into_cursor(self) -> (Cursor, Extras) {
        let mut cursor = Cursor::new(self.mode_list);
        (cursor.flags.modes, cursor.flags.phase) = (self.modes, self.phase);
        let history = cursor.history();
        (history.carried, history.outlook) = (self.carried, Outlook::Ends(self.ends));
        history.measured = if self.has_left_line { usize::MAX } else { 0 };
        (cursor, self.extras)
    }

    /// What tells two states apart, besides their saved modes and their extras.
    fn key(&self) -> impl Eq + Hash {
        let Carried { layout, has_token, older_modes: _, behind: _ } = &self.carried;
        (self.modes.current(), self.phase, self.seen, self.ends, layout, has_token)
    }

    /// The newest first.
    fn saved_modes(&self) -> impl Iterator<Item = u8> {
        self.modes.saved().chain(self.carried.older_modes.iter().copied())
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
        cursor.enter_grammar(Token::__GRAMMAR.indentation, rest.as_ref());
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
        self.key() == other.key()
            && self.saved_modes().eq(other.saved_modes())
            && self.extras == other.extras
    }
}

impl<Extras: Eq> Eq for State<Extras> {}

impl<Extras: Hash> Hash for State<Extras> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.key(), &self.extras).hash(hasher);
        self.saved_modes().for_each(|mode| mode.hash(hasher));
    }
}

impl<Extras: fmt::Debug> fmt::Debug for State<Extras> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns = || self.carried.layout.levels.iter().map(|depth| depth.column);
        f.debug_struct("State")
            .field("mode", &self.modes.current())
            .field("saved_modes", &List(|| self.saved_modes()))
            .field("behind", &self.seen.last_character())
            .field("indentation", &List(columns))
            .field("extras", &self.extras)
            .finish()
    }
}

struct List<F>(F);

impl<F: Fn() -> I, I: Iterator<Item: fmt::Debug>> fmt::Debug for List<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0()).finish()
    }
}
