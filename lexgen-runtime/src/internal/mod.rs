//! What generated code calls. Not for users: it changes in any release.
//!
//! All of it is safe to call with any arguments. Wrong ones give wrong tokens or a panic.

#![allow(missing_docs)]

mod bodies;
mod callback_guard;
mod callback_results;
mod causes;
mod dispatch;
mod field_types;
mod fields;
mod indentation;
mod macros;
mod mode_changes;
mod outcome;
mod usual_lines;

pub use bodies::*;
pub use callback_guard::*;
pub use callback_results::*;
pub use causes::*;
pub use dispatch::*;
pub use field_types::*;
pub use fields::*;
pub use indentation::*;
pub use macros::NotImported;
pub use mode_changes::*;
pub use outcome::*;
pub use usual_lines::*;

pub use crate::automaton::{
    BlockMasks, ByMode, Case, Changing, CharSet, Closer, Keyword, KeywordTable, Keywords, Kind,
    ModeTable, Numbered, Run, Runs, Shape,
};
pub use crate::cursor::{
    Grammar, Indentation, Layout, LevelChange, Line, Misindentation, ModeChange, Resumption,
};
#[cfg(feature = "__probe")]
pub mod probe {
    pub use crate::probe::*;
}
pub use crate::vector::ByteSet;
pub use crate::{
    __constructors as constructors, __kinds as kinds, __require_interface as require_interface,
};

/// The scope of a generated automaton, which holds no code of the user's.
pub mod automaton {
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, u32, u64, usize};

    pub use crate::automaton::{
        Automaton, CharSet, Context, Input, LoneBytes, Masks, Pass, Step, WordEdge,
    };
    pub use crate::cursor::Modes;

    // A local variable may hide a function, but not a constant or a unit variant. So these keep the
    // user's items of the same names away from the automaton's variables.
    pub use core::mem::{
        drop as c, drop as case, drop as input, drop as kind, drop as marks, drop as modes,
        drop as word, drop as next, drop as pos, drop as state, drop as width,
    };
}
