//! The lexers of logos, re2c and flex, and the interface that all entrants share.

#[macro_use]
pub mod scanner;
mod sink;

pub use sink::{Checksum, Lexeme, Payload, Sink};

/// One generator's lexer for one grammar.
pub struct Entrant {
    pub generator: &'static str,
    pub grammar: &'static str,
    /// What is timed.
    pub checksum: fn(&str) -> u64,
    pub collect: fn(&str) -> Vec<Lexeme>,
}

#[macro_export]
macro_rules! entrant {
    ($generator:expr, $grammar:expr, $drive:path) => {
        $crate::Entrant {
            generator: $generator,
            grammar: $grammar,
            checksum: |text| {
                let mut sum = $crate::Checksum(0);
                $drive(text, &mut sum);
                sum.0
            },
            collect: |text| {
                let mut lexemes = Vec::new();
                $drive(text, &mut lexemes);
                lexemes
            },
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/peers.rs"));
