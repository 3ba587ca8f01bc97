//! Each scan against a plain loop, for every length of input and place of its stop.

use super::scans::{repeats, skip_to_pair};
use super::{Automaton, CharSet, Input, Kind, Shape};
use crate::cursor::Cursor;
use crate::vector::{ByteSet, HAS_VECTORS};

impl Kind for u8 {
    const NO_MATCH: Self = 0;
    const STOP: Self = 1;
    const UNDECIDED: Self = 2;

    fn index(self) -> usize {
        self.into()
    }
}

impl Automaton for u8 {
    fn by_states(_: &mut Input<'_, Self>, _: usize) -> Self {
        Self::STOP
    }
}

#[test]
fn every_scan_stops_where_a_plain_loop_does() {
    let sets = [&b"a"[..], b"\xFF", b"\0-\xFF", b""].map(ByteSet::new);
    let ([passed, stops, all, none], cursor) = (&sets, &mut Cursor::new(0));
    for (len, stop) in (0..120).flat_map(|len| (0..=len).map(move |stop| (len, stop))) {
        let mut bytes = std::vec![b'a'; len];
        bytes[stop..len.min(stop + 2)].fill(0xFF);
        for pos in [0, stop / 2, stop] {
            let mut input = Input::<u8>::new(&bytes, cursor, 0);
            let ends = [
                input.skip_while(pos, passed),
                input.skip_many(pos, passed),
                input.skip_few(pos, passed),
                input.skip_until(pos, stops),
                input.skip_line(pos, stops),
            ];
            assert_eq!(ends, [stop; 5], "{pos} to {stop} of {len}");
            let ends = [input.skip_while(pos, all), input.skip_line(pos, none)];
            assert_eq!((ends, input.skip_until(pos, all)), ([len; 2], pos), "{pos} of {len}");
            if let Some(text) = bytes[pos..].first_chunk() {
                assert_eq!(repeats(text, b'a'), 32.min(stop - pos), "{pos} to {stop}");
            }

            // These two may stop early, but only in the last vector.
            let pair = input.skip_until_pair(pos, stops, stops);
            for end in [pair, skip_to_pair(&bytes, pos..len, 0xFF, Some(0xFF), false)] {
                let is_early = (pos..stop).contains(&end) && end + 17 > len;
                assert!(end == stop || is_early || stop + 1 == len, "{end} for {stop} of {len}");
            }
        }
    }
}

#[test]
fn a_shape_fits_up_to_its_first_wrong_byte() {
    let shape =
        Shape::<2>::new(&[(b"0-9", 4), (b"-", 1), (b"-0-9A-Fa-f", 13), (b"9", 1), (b"\0", 1)]);
    let (text, cursor) = (b"x2026-0aF-9fA-0aF-99\0 and more than a vector", &mut Cursor::new(0));
    for (len, wrong) in (1..text.len()).flat_map(|len| (1..24).map(move |wrong| (len, wrong))) {
        let mut bytes = *text;
        bytes[wrong] = if wrong % 2 == 0 { b'g' } else { 0xB0 };
        let (mut input, end) = (Input::<u8>::new(&bytes[..len], cursor, 0), 21.min(len).min(wrong));
        assert_eq!((input.skip_fitting(1, &shape), input.fits(1, &shape)), (end, end == 21));
        assert_eq!(input.may_pass(1, &shape), end == 21 && len > 32 && HAS_VECTORS);
    }
}

#[test]
fn a_class_has_its_characters_in_every_plane() {
    let set = CharSet::<2>::new(&[b"AA C0-141 ", b"FFFF 10000-10002 10FFFF "]);
    let expected =
        [0xAA].into_iter().chain(0xC0..=0x141).chain(0xFFFF..=0x1_0002).chain([0x10_FFFF]);
    assert!((0..=0x10_FFFF).filter(|&c| set.has(c)).eq(expected));
}
