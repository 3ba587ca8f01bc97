//! One attempt to find a token: reading bytes, and ending it.

use super::lone_bytes::LoneBytes;
use crate::cursor::{BOM, Cursor, GrammarId, Modes};
use crate::hint::cold;

/// The second pass over a token, which puts the bounds of its groups into registers.
pub type Pass<K, const N: usize> = fn(&mut Input<'_, K>, &mut [usize; N], usize) -> K;

/// The generated enum of the results of one attempt.
pub trait Kind: Copy + 'static {
    /// No rule matched.
    const NO_MATCH: Self;
    /// There is no token: the input has ended, or more of it must come first.
    const STOP: Self;
    /// A fast path cannot tell; the states must.
    const UNDECIDED: Self;

    fn index(self) -> usize;
}

/// When a lexer reads block masks.
pub enum Masks {
    Never,
    /// While they pay. See `cursor::trial`.
    OnTrial {
        /// They can give a kind that is neither direct nor `SKIP`.
        gives_others: bool,
    },
    Always,
}

pub trait Automaton: Kind {
    /// `utf8 = false`.
    const READS_BYTES: bool = false;
    /// `skip_bom`.
    const SKIPS_MARK: bool = false;
    const MASKS: Masks = Masks::Never;
    /// So many of the first kinds neither depend on the mode, nor change it, nor end a line.
    const PLAIN_COUNT: usize = usize::MAX;
    /// The kind that only skips, if block masks can give it.
    const SKIP: Option<Self> = None;
    /// Their kinds are all direct and plain.
    const LONE_BYTES: Option<&'static LoneBytes<Self>> = None;

    /// The token at `pos`, by the states.
    fn by_states(input: &mut Input<'_, Self>, pos: usize) -> Self;

    /// The token at or after `pos`, if block masks tell it.
    #[inline(always)]
    fn by_block_masks(input: &mut Input<'_, Self>, pos: usize) -> Self {
        input.undecided(pos)
    }

    /// By the mode table: what this kind is in the current mode, and the modes after its token.
    #[inline(always)]
    fn in_modes(self, modes: Modes) -> (Self, Modes) {
        (self, modes)
    }
}

// Each method that generated code calls takes `&mut self`, so that no trait of the user's can
// come before it. Those that every state calls are only `#[inline]`, since forced inlining would
// multiply the work of a debug build.
pub struct Input<'a, K> {
    pub(crate) bytes: &'a [u8],
    pub(crate) cursor: &'a mut Cursor,
    /// Where the token starts.
    pub start: usize,
    /// Where the last match ends, and at last the token.
    pub end: usize,
    pub(super) best: K,
    /// Where one function of far states has left off, for another to go on.
    far: (u32, usize),
}

impl<'a, K: Automaton> Input<'a, K> {
    #[inline(always)]
    pub(crate) fn new(bytes: &'a [u8], cursor: &'a mut Cursor, start: usize) -> Self {
        Self { bytes, cursor, start, end: start, best: K::NO_MATCH, far: (0, 0) }
    }

    /// Runs a function that is not inlined on a copy, so that this one can stay in registers.
    #[inline(always)]
    pub fn call<R>(&mut self, function: impl FnOnce(&mut Input<'_, K>) -> R) -> R {
        let mut copy = Input { cursor: &mut *self.cursor, ..*self };
        let result = function(&mut copy);
        (self.start, self.end, self.best) = (copy.start, copy.end, copy.best);
        result
    }

    #[inline(always)]
    pub fn mode(&mut self) -> u8 {
        self.cursor.flags.mode()
    }

    #[inline]
    pub fn is_in(&mut self, modes: &[u8]) -> bool {
        modes.contains(&self.mode())
    }

    /// What a kind from the keyword table is in the current mode. That may be `host`.
    #[inline(always)]
    pub fn in_mode(&mut self, kind: K, host: K) -> K {
        let (kind, _) = kind.in_modes(self.cursor.flags.modes);
        if kind.index() == K::UNDECIDED.index() { host } else { kind }
    }

    /// Goes on in the states that are not nested.
    #[inline(always)]
    pub fn go_far(
        &mut self,
        state: u32,
        pos: usize,
        mut states: impl FnMut(&mut Input<'_, K>, u32, usize) -> K,
    ) -> K {
        self.call(|input| {
            input.far = (state, pos);
            loop {
                let kind = states(input, input.far.0, input.far.1);
                if kind.index() != K::UNDECIDED.index() {
                    return kind;
                }
            }
        })
    }

    /// Leaves a far state to the function that has it.
    #[inline]
    pub fn hand_over(&mut self, state: u32, pos: usize) -> K {
        self.far = (state, pos);
        K::UNDECIDED
    }

    /// Leaves the token at `start` to the states.
    #[inline(always)]
    pub fn undecided(&mut self, start: usize) -> K {
        (self.start, self.end) = (start, start);
        K::UNDECIDED
    }

    /// The byte at `pos`. The number of the state is for whoever reads the code.
    #[inline]
    pub fn read(&mut self, _state: u32, pos: usize) -> Option<u8> {
        count!(steps, 1);
        if pos < self.bytes.len() { Some(self.bytes[pos]) } else { None }
    }

    /// In the second pass over a token: its end, from any place.
    #[inline]
    pub fn token_end(&mut self, _: usize) -> usize {
        self.end
    }

    /// The place before the symbol that ends at `pos`.
    #[inline]
    pub fn back(&mut self, mut pos: usize) -> usize {
        pos -= 1;
        while !K::READS_BYTES && self.bytes[pos] & 0xC0 == 0x80 {
            pos -= 1;
        }
        pos
    }

    /// The place after the symbol at `pos`. From inside a character, that is the next byte.
    #[inline]
    pub fn past(&mut self, pos: usize) -> usize {
        let is_lead = !K::READS_BYTES && pos < self.bytes.len() && self.bytes[pos] >= 0xC0;
        pos + if is_lead { self.width(pos) } else { 1 }
    }

    /// The length of the character at `pos`, which is not ASCII.
    #[inline]
    pub fn width(&mut self, pos: usize) -> usize {
        let lead = self.bytes.get(pos).copied().unwrap_or(0);
        2 + usize::from(lead >= 0xE0) + usize::from(lead >= 0xF0)
    }

    /// The character at `pos`, which is not ASCII.
    #[inline]
    pub fn decode(&mut self, pos: usize) -> u32 {
        match self.bytes.get(pos..) {
            Some(&[a @ ..0xE0, b, ..]) => u32::from(a & 0x1F) << 6 | u32::from(b & 0x3F),
            _ => decode_long(self.bytes, pos),
        }
    }

    /// Notes a match that ends at `end`, to go back to if a longer one fails.
    #[inline]
    pub fn save(&mut self, kind: K, end: usize) {
        self.best = kind;
        self.end = end;
    }

    /// Ends the token at `end`.
    #[inline]
    pub fn accept(&mut self, kind: K, end: usize) -> K {
        self.end = end;
        kind
    }

    /// Ends the token at the end of the input, in a state that could have read on.
    #[inline]
    pub fn accept_last(&mut self, kind: K) -> K {
        cold();
        if self.cursor.is_partial() { self.stall() } else { self.accept(kind, self.bytes.len()) }
    }

    /// The same, for skipped blanks after any of which lexing may resume. A stream need not keep them.
    #[inline]
    pub fn accept_last_blanks(&mut self, kind: K) -> K {
        cold();
        if self.cursor.flags.is_buffer {
            self.accept(kind, self.bytes.len())
        } else {
            self.accept_last(kind)
        }
    }

    /// Ends the token where a scan has stopped, in a state that has no other way on.
    #[inline]
    pub fn accept_run(&mut self, kind: K, end: usize) -> K {
        self.end = end;
        if end < self.bytes.len() { kind } else { self.accept_last(kind) }
    }

    /// The same, for the blanks of `accept_last_blanks`.
    #[inline]
    pub fn accept_blanks(&mut self, kind: K, end: usize) -> K {
        self.end = end;
        if end < self.bytes.len() { kind } else { self.accept_last_blanks(kind) }
    }

    /// Ends an attempt that failed at `pos` by going back to its last match. Without one, the error
    /// covers all that was read, and at least one symbol.
    #[inline]
    pub fn fail(&mut self, pos: usize) -> K {
        if pos >= self.bytes.len() {
            cold();
            if self.cursor.is_partial() {
                return self.stall();
            }
            if self.start >= self.bytes.len() {
                self.cursor.finish();
                return K::STOP;
            }
        }
        if self.end > self.start {
            return self.best;
        }
        self.end = if pos > self.start {
            pos
        } else if K::READS_BYTES || self.bytes[pos] < 0x80 {
            pos + 1
        } else {
            pos + self.width(pos)
        };
        K::NO_MATCH
    }

    /// Whether the input has ended, and the `#[end]` rule of the mode has yet to fire.
    #[inline]
    pub fn is_first_end(&mut self, grammar: GrammarId, has_modes: bool) -> bool {
        // Another grammar may have left its mode.
        let mode = if has_modes { self.mode() } else { 0 };
        let cursor = &mut *self.cursor;
        let is_first = !cursor.is_partial() && cursor.history().outlook.note_end(grammar, mode);
        if is_first {
            cursor.reopen(false);
        }
        is_first
    }

    /// Passes a byte-order mark at the very start, and gives the position to go on from.
    #[inline]
    pub fn skip_mark(&mut self, pos: usize) -> usize {
        if pos == 0 {
            cold();
            if self.cursor.note_mark(self.bytes) {
                (self.start, self.end) = (BOM.len(), BOM.len());
            } else if BOM.starts_with(self.bytes) && self.cursor.has_very_start() {
                self.touch(self.bytes.len());
            }
        }
        self.start
    }

    /// Notes that a test at `pos` saw the end of the input, which may not be the real end.
    #[inline]
    pub fn touch(&mut self, pos: usize) {
        if pos >= self.bytes.len() {
            self.cursor.starve();
        }
    }

    /// Voids the result if a test on the way needed more input.
    #[inline]
    pub fn unless_starved(&mut self, kind: K) -> K {
        if self.cursor.is_starved() { self.stall() } else { kind }
    }

    #[inline(always)]
    pub(super) fn stall(&mut self) -> K {
        self.cursor.stall();
        self.accept(K::STOP, self.start)
    }
}

fn decode_long(bytes: &[u8], pos: usize) -> u32 {
    let push = |code: u32, byte: u8| code << 6 | u32::from(byte & 0x3F);
    match bytes.get(pos..) {
        Some(&[a @ ..0xF0, b, c, ..]) => push(push((a & 0x0F).into(), b), c),
        Some(&[a, b, c, d, ..]) => push(push(push((a & 0x07).into(), b), c), d),
        _ => char::REPLACEMENT_CHARACTER.into(),
    }
}
