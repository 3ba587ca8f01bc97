//! Random calls on a compiled lexer, each checked against the oracle.

use lexgen_testkit::{Oracle, Place, Rng};

use crate::Compiled;

/// Panics, with the grammar and the text, if the two ever differ.
pub fn exercise(compiled: &Compiled, oracle: &Oracle, text: &[u8], rng: &mut Rng) {
    let (mut lexer, mut place) = ((compiled.start)(text), Place::default());
    let context =
        || format!("{}\n{}on \"{}\"", compiled.name, oracle.spec.to_enum(), text.escape_ascii());
    let read = |place: &mut Place, count| {
        Vec::from_iter((0..count).map_while(|_| oracle.next(text, place)))
    };
    loop {
        match rng.u8(..24) {
            // Neither means anything inside a byte-order mark, or before a token that is held back.
            0 | 3 if place.is_held || oracle.spec.skips_mark && place.pos == 0 => {}
            0 => {
                let len = if rng.u8(..8) == 0 { rng.usize(..100) } else { rng.usize(..4) };
                let fits = oracle.is_boundary(text, place.pos + len);
                assert_eq!(lexer.try_bump(len), fits, "bump in {}", context());
                place.pos += if fits { len } else { 0 };
            }
            1 => lexer.morph(),
            2 => {
                let count = rng.usize(..12);
                assert_eq!(
                    lexer.look_ahead(count),
                    read(&mut place.clone(), count),
                    "rewind in {}",
                    context()
                );
            }
            3 if !oracle.spec.modes.is_empty() => {
                place.mode = rng.usize(..oracle.spec.modes.len());
                lexer.set_mode(place.mode);
            }
            4 | 5 => {
                let count = rng.usize(..=64) >> rng.u8(..4);
                assert_eq!(lexer.fill(count), read(&mut place, count), "fill in {}", context());
            }
            _ => {
                let expected = oracle.next(text, &mut place);
                assert_eq!(lexer.next(), expected, "next in {}", context());
                if expected.is_none() {
                    return;
                }
            }
        }
        assert!(place.is_held || lexer.span().end == place.pos, "the position in {}", context());
    }
}
