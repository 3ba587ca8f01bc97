//! The automaton's view of a lexer: reading bytes, and ending an attempt.

use super::block::Block;
use crate::cursor::Cursor;
use crate::{Lex, Lexer, Source};

/// The generated enum of the results of one attempt.
pub trait Kind: Copy + 'static {
    /// No rule matched.
    const ERROR: Self;
    /// The input is partial, and the result depends on what follows.
    const PENDING: Self;
    /// A fast path cannot tell; the state code must.
    const UNKNOWN: Self;

    fn is_unknown(self) -> bool;
}

pub struct Input<'a, 's> {
    pub(super) bytes: &'s [u8],
    pub(super) cursor: &'a mut Cursor,
}

/// The result of an attempt, which has yet to be made the lexer's current token.
#[derive(Clone, Copy)]
pub struct Found<K> {
    pub kind: K,
    pub start: usize,
    pub end: usize,
}

impl<K: Kind> Found<K> {
    /// Leaves the token at `start` to the state code.
    #[inline(always)]
    pub fn undecided(start: usize) -> Self {
        Self { kind: K::UNKNOWN, start, end: start }
    }
}

/// An attempt in progress, as it passes between the functions of a large automaton.
pub struct Attempt<K> {
    pub state: u32,
    pub pos: usize,
    pub best: K,
    pub best_end: usize,
}

#[inline(always)]
pub fn input<'a, 's, T>(lexer: &'a mut Lexer<'s, T>) -> Input<'a, 's>
where
    T: Lex<'s, Source: AsRef<[u8]>>,
{
    input_and_block(lexer).0
}

#[inline(always)]
pub fn input_and_block<'a, 's, T>(lexer: &'a mut Lexer<'s, T>) -> (Input<'a, 's>, &'a mut Block)
where
    T: Lex<'s, Source: AsRef<[u8]>>,
{
    (Input::new(lexer.source.as_ref(), &mut lexer.cursor), &mut lexer.block)
}

/// The text of `found`, which need not be the current token yet.
#[inline(always)]
pub fn slice<'s, T: Lex<'s>, K>(
    lexer: &Lexer<'s, T>,
    found: &Found<K>,
) -> <T::Source as Source>::Slice<'s> {
    lexer.text(found.start..found.end)
}

/// The source, without counting as a look past a stream's window.
#[inline(always)]
pub fn source<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>) -> &'s T::Source {
    lexer.source
}

impl<'a, 's> Input<'a, 's> {
    /// Hands the parts to a function that is not inlined. They go in registers, and it knows that
    /// they do not overlap.
    #[inline(always)]
    pub fn call<K>(
        &mut self,
        function: impl FnOnce(&'s [u8], &mut Cursor, usize) -> (K, usize),
        start: usize,
    ) -> Found<K> {
        let (kind, end) = function(self.bytes, self.cursor, start);
        Found { kind, start: self.cursor.start, end }
    }

    #[inline(always)]
    pub fn new(bytes: &'s [u8], cursor: &'a mut Cursor) -> Self {
        Self { bytes, cursor }
    }

    /// A copy to hand to a function that is not inlined, so that this one can stay in registers.
    #[inline(always)]
    pub fn reborrow(&mut self) -> Input<'_, 's> {
        Input::new(self.bytes, self.cursor)
    }

    /// The current token.
    #[inline(always)]
    pub fn found<K>(&self, kind: K) -> Found<K> {
        Found { kind, start: self.cursor.start, end: self.cursor.end }
    }

    /// Makes `found` the current token. Generated code ends all its paths in one call of this, so
    /// that the caller's loop can keep the position in a register.
    #[inline(always)]
    pub fn settle<K>(&mut self, found: Found<K>) {
        (self.cursor.start, self.cursor.end) = (found.start, found.end);
    }

    #[inline(always)]
    pub fn mode(&self) -> u8 {
        self.cursor.modes.current
    }

    #[inline(always)]
    pub fn begin(&mut self, start: usize) {
        self.cursor.start = start;
    }

    #[inline(always)]
    pub fn end(&self) -> usize {
        self.cursor.end
    }

    #[inline(always)]
    pub fn start(&self) -> usize {
        self.cursor.start
    }

    #[inline(always)]
    pub fn is_end(&self, pos: usize) -> bool {
        pos >= self.bytes.len()
    }

    /// Whether the `#[end]` rule of `mode` has yet to fire.
    #[inline]
    pub fn is_first_end(&mut self, mode: u8) -> bool {
        self.cursor.modes.end(mode)
    }

    // The methods that every state calls are only `#[inline]`: forced inlining would multiply the
    // work of a debug build.
    #[inline]
    pub fn byte(&mut self, pos: usize) -> Option<u8> {
        self.count(1);
        if pos < self.bytes.len() { Some(self.bytes[pos]) } else { None }
    }

    /// The length of the character at `pos`, which is not ASCII.
    #[inline]
    pub fn width(&self, pos: usize) -> usize {
        let lead = self.bytes.get(pos).copied().unwrap_or(0);
        2 + usize::from(lead >= 0xE0) + usize::from(lead >= 0xF0)
    }

    /// The character at `pos`, which is not ASCII, and the position after it.
    #[inline]
    pub fn decode(&self, pos: usize) -> (u32, usize) {
        match self.bytes.get(pos..) {
            Some(&[a @ ..0xE0, b, ..]) => (u32::from(a & 0x1F) << 6 | u32::from(b & 0x3F), pos + 2),
            _ => decode_long(self.bytes, pos),
        }
    }

    /// Ends the token at `end`.
    #[inline]
    pub fn accept<K>(&mut self, kind: K, end: usize) -> K {
        self.cursor.end = end;
        kind
    }

    /// Ends the token at the end of the input, in a state that could have read on.
    #[inline]
    pub fn accept_at_end<K: Kind>(&mut self, kind: K) -> K {
        cold();
        if self.cursor.partial { self.stall() } else { self.accept(kind, self.bytes.len()) }
    }

    /// Ends an attempt that failed at `pos` by going back to its last match, which ended at
    /// `best_end`. Without one, that is the start, and the error covers all that was read, and at
    /// least one symbol.
    #[inline]
    pub fn give_up<K: Kind, const UTF8: bool>(
        &mut self,
        best: K,
        best_end: usize,
        pos: usize,
    ) -> K {
        if self.cursor.partial && (pos >= self.bytes.len() || self.cursor.starved) {
            return self.stall();
        }
        if best_end > self.cursor.start {
            return self.accept(best, best_end);
        }
        self.reborrow().reject(pos, UTF8);
        K::ERROR
    }

    #[cold]
    #[inline(never)]
    fn reject(self, pos: usize, is_utf8: bool) {
        let start = self.cursor.start;
        let is_wide = is_utf8 && self.bytes.get(start).is_some_and(|lead| !lead.is_ascii());
        self.cursor.end = pos.max(start + if is_wide { self.width(start) } else { 1 });
    }

    /// Notes that a test at `pos` saw the end of the input, which may not be the real end.
    #[inline]
    pub fn touch(&mut self, pos: usize) {
        if pos >= self.bytes.len() && self.cursor.partial {
            self.cursor.starved = true;
        }
    }

    /// Voids the result if a test on the way needed more input.
    #[inline]
    pub fn unless_starved<K: Kind>(&mut self, kind: K) -> K {
        if self.cursor.starved { self.stall() } else { kind }
    }

    #[inline(always)]
    pub(super) fn stall<K: Kind>(&mut self) -> K {
        self.cursor.stall();
        K::PENDING
    }
}

/// Marks its caller's branch as unlikely.
#[cold]
#[inline(always)]
pub(super) fn cold() {}

fn decode_long(bytes: &[u8], pos: usize) -> (u32, usize) {
    let push = |code: u32, byte: u8| code << 6 | u32::from(byte & 0x3F);
    match bytes.get(pos..) {
        Some(&[a @ ..0xF0, b, c, ..]) => (push(push((a & 0x0F).into(), b), c), pos + 3),
        Some(&[a, b, c, d, ..]) => (push(push(push((a & 0x07).into(), b), c), d), pos + 4),
        _ => (char::REPLACEMENT_CHARACTER.into(), bytes.len()),
    }
}
