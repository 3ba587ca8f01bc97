#[cfg(unix)]
mod bash;
mod callbacks;
mod closers;
mod enums;
mod errors;
mod fields;
mod indentation;
mod large;
mod lengths;
mod lexer;
mod linear;
mod locations;
mod lossless;
mod many_failures;
mod modes;
mod options;
#[cfg(not(target_arch = "wasm32"))]
mod parallel;
mod pieces;
#[cfg(not(target_arch = "wasm32"))]
mod resources;
mod shared_blocks;
mod slices;
mod streams;
mod type_arguments;

use std::fmt::Debug;

use lexgen::{Lex, Lexer};

/// Each token in its `Debug` form, or `!` and the error's.
fn show<'s, T: Lex<'s> + Debug>(lexer: Lexer<'s, T>) -> String {
    let show = |token: Result<T, T::Error>| {
        token.map_or_else(|error| format!("!{error:?}"), |token| format!("{token:?}"))
    };
    lexer.map(show).collect::<Vec<_>>().join(" ")
}
