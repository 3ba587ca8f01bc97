//! What the next token depends on, besides the text and a cursor's flags. A `State` holds all of this.

use super::behind::Behind;
use super::indentation::Layout;
use super::stack::Stack;

const MODES_WITHOUT_ALLOCATION: usize = 64;
/// Modes come four at a time, from flags that then keep at least four saved ones.
const INLINE_MODES: usize = MODES_WITHOUT_ALLOCATION - 4;

/// How many modes can wait on the stack: 65,536, or 64 without the feature `alloc`.
/// The first 64 need no allocation.
///
/// ```
/// # use lexgen::{Lexer, ModeError};
/// # #[derive(Lexer)]
/// # #[lexer(modes(Code, Text))]
/// # enum Token { #[token("'", push = Text)] Open, #[token("'", mode(Text), pop)] Close }
/// let mut lexer = Token::lexer("'");
/// while lexer.push_mode(TokenMode::Text).is_ok() {}
/// assert_eq!(lexer.mode_depth(), lexgen::MAX_MODE_DEPTH);
/// ```
pub const MAX_MODE_DEPTH: usize =
    if cfg!(feature = "alloc") { 0xFFFF_usize.saturating_add(1) } else { MODES_WITHOUT_ALLOCATION };

pub(crate) type ModeStack = Stack<u8, INLINE_MODES>;

#[derive(Clone, Default)]
pub(crate) struct Carried {
    /// The saved modes that have no room in the flags.
    pub older_modes: ModeStack,
    /// What came before the source.
    pub behind: Behind,
    pub layout: Layout,
    /// For `final_newline`: an ignored token has come since the last `Newline`.
    pub has_token: bool,
}
