//! lexgen's lexers.

use lexgen_bench_peers::{Entrant, Payload, Sink, entrant};

macro_rules! drive_in_bulk {
    () => {
        #[inline(always)]
        pub fn drive_in_bulk(text: &str, sink: &mut impl Sink) {
            let (mut tokens, mut spans) = ([Err(()); 512], [const { 0..0 }; 512]);
            let mut lexer = Token::lexer(text);
            while let count @ 1.. = lexer.fill(&mut tokens, &mut spans) {
                for (token, span) in tokens[..count].iter().zip(&spans) {
                    sink.put(token.as_ref().map_or(0, Token::code), span.clone());
                }
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

/// The lexer of `generator` for `grammar`, ours or a peer's.
pub fn find(generator: &str, grammar: &str) -> Option<&'static Entrant> {
    let mut entrants = ENTRANTS.iter().chain(lexgen_bench_peers::ENTRANTS);
    entrants.find(|entrant| (entrant.generator, entrant.grammar) == (generator, grammar))
}
