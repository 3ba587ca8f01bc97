//! Each primitive against a plain loop, on whichever back end is built.

use std::vec::Vec;

use super::*;

fn ranges() -> impl Iterator<Item = [u8; 2]> {
    (0..=255).flat_map(|low| (low..=255).map(move |high| [low, high]))
}

#[test]
fn find_tells_every_byte_for_every_range() {
    let all: [u8; 256] = core::array::from_fn(|at| (at * 7) as u8);
    let lane = !(u64::MAX << LANE_BITS);
    for (index, [low, high]) in ranges().enumerate().filter(|_| HAS_VECTORS) {
        // It stands at each place in the list in turn, among copies of its first byte.
        let mut ranges = Ranges::of(low);
        ranges.len = 1 + index % ranges.all.len();
        ranges.all[index / 7 % ranges.len] = [low, high];
        for vector in all.as_chunks::<16>().0 {
            let mut expected = 0;
            each!(at in 0, 16, {
                if low <= vector[at] && vector[at] <= high {
                    expected |= lane << (at as u32 * LANE_BITS);
                }
            });
            assert_eq!(find(vector, &ranges), expected, "{low}..={high} in {vector:?}");
        }
    }
}

#[test]
fn each_lane_has_its_own_ranges() {
    let all = Vec::from_iter(ranges());
    for lanes in all.as_chunks::<16>().0.iter().filter(|_| HAS_VECTORS) {
        let own = LaneRanges {
            lows: lanes.map(|[low, _]| low),
            spans: lanes.map(|[low, high]| high - low),
        };
        let other = LaneRanges { lows: [7; 16], spans: [0; 16] };
        for byte in 0..=255 {
            let mut expected = 0;
            each!(at in 0, 16, {
                if byte == 7 || lanes[at][0] <= byte && byte <= lanes[at][1] {
                    expected |= !(u64::MAX << LANE_BITS) << (at as u32 * LANE_BITS);
                }
            });
            assert_eq!(find_in_lanes(&[byte; 16], &[other, own]), expected, "{byte} in {lanes:?}");
        }
    }
}

#[test]
fn a_set_has_the_bytes_of_its_range() {
    for [low, high] in ranges().step_by(13) {
        let set = ByteSet::new(&[low, b'-', high]);
        assert!((0..=255).all(|byte| set.has(byte) == (low..=high).contains(&byte)));
    }
}

#[test]
fn two_ranges_that_differ_by_the_case_bit_keep_their_bytes() {
    let all: [u8; 256] = core::array::from_fn(|at| at as u8);
    // A hyphen has a place of its own in the text of a set.
    for [low, high] in ranges()
        .filter(|&[low, high]| high - low < 70 && high < 0xE0 && low != b'-' && low != b'\r')
        .step_by(5)
    {
        let set = ByteSet::new(&[low, b'-', high, low + 32, b'-', high + 32]);
        let has =
            |byte: u8| [byte, byte.wrapping_sub(32)].iter().any(|byte| (low..=high).contains(byte));
        assert!(all.iter().all(|&byte| set.has(byte) == has(byte)), "{low}..={high}");
        for vector in all.as_chunks::<16>().0.iter().filter(|_| HAS_VECTORS) {
            let found = find(vector, &set.ranges);
            assert!(
                (0..16).all(|at| (found >> (at * LANE_BITS) & 1 == 1) == has(vector[at as usize])),
                "{low}..={high}"
            );
        }
    }
    assert_eq!(ByteSet::new(b"0-9A-Z_a-z").ranges.len, 3);
}

/// The runs that end in a block, as `fill_block` and as a plain loop find them.
fn compare_runs(sets: [&[u8]; 3], skips_blanks: bool, bytes: &[u8], pos: usize, is_partial: bool) {
    let sets = sets.map(ByteSet::new);
    let classes = Classes::new(&sets[0], &sets[1], &sets[2], skips_blanks);
    let class = |byte: &u8| sets.iter().position(|set| set.has(*byte));
    let rest = &bytes[pos..];
    let last_end = (BLOCK - 1).min(rest.len().saturating_sub(is_partial.into()));
    let (mut expected, mut start) = (Vec::new(), 0);
    for run in rest.chunk_by(|a, b| class(a).is_some() && class(a) == class(b)) {
        let (end, is_skipped) = (start + run.len(), skips_blanks && class(&run[0]) == Some(2));
        expected.extend((end <= last_end && !is_skipped).then_some((start, end)));
        start = end;
    }
    for fill in [fill_block, block::fill_by_bytes] {
        let mut block = Block::EMPTY;
        block.text.fill(0xAA);
        fill(&mut block, &classes, bytes, pos, is_partial);
        let bits = |mask: u64| (0..BLOCK).filter(move |bit| mask >> bit & 1 == 1);
        let runs = Vec::from_iter(bits(block.starts_left).zip(bits(block.ends_left)));
        assert_eq!(runs, expected, "{rest:?} at {pos}");
        let text = rest.iter().chain(&[0]).take(BLOCK);
        assert!(rest.is_empty() || text.zip(&block.text).all(|(a, b)| a == b), "{rest:?} at {pos}");
    }
}

#[test]
fn a_block_classifies_every_byte() {
    // Each byte twice, so that it makes a longer run just if it is in a class.
    let pairs: [u8; 512] = core::array::from_fn(|at| (at / 2) as u8);
    for (byte, class) in (0..=255).flat_map(|byte| [0, 1, 2].map(|class| (byte, class))) {
        let (own, mut sets) = ([byte], [&b""[..]; 3]);
        // Only words have bytes outside ASCII.
        sets[if byte < 0x80 { class } else { 0 }] = &own;
        (0..512).step_by(60).for_each(|pos| compare_runs(sets, byte % 2 == 0, &pairs, pos, false));
    }
}

#[test]
fn a_block_is_cut_alike_at_every_length() {
    let text = "ab  +=(é1 -x\t\0)) <<= long_name_of_20_bytes  ;".repeat(3);
    for (len, pos) in (0..90).flat_map(|len| [0, 1, 7, 16].map(|pos| (len, len.min(pos)))) {
        for [skips_blanks, is_partial] in [[true, false], [false, true], [true, true]] {
            let sets = [&b"0-9_a-z\x80-\xFF"[..], b"-+<=", b"\t "];
            compare_runs(sets, skips_blanks, &text.as_bytes()[..len], pos, is_partial);
        }
    }
}
