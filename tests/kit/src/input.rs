//! Inputs made of a grammar's own tokens: whole, cut short, stretched, and mixed with noise.

use fastrand::Rng;

use crate::Oracle;
use crate::body::{Body, Until};
use crate::matcher::Matcher;

/// Each length of UTF-8, and the two characters that fold into ASCII.
const WIDE: [char; 12] =
    ['×', '漢', 'α', '٣', 'é', 'É', 'я', '\u{17F}', '\u{212A}', '€', '\u{2003}', '😀'];

/// About `len` bytes, which are UTF-8 unless the grammar reads bytes.
pub fn random_input(oracle: &Oracle, rng: &mut Rng, len: usize) -> Vec<u8> {
    let mut symbols: Vec<Vec<u8>> =
        (0..128).map(char::from).chain(WIDE).map(|c| c.to_string().into()).collect();
    if oracle.spec.is_bytes {
        symbols.extend([vec![0x80], vec![0xC3], vec![0xE2, 0x84], vec![0xFF]]);
    }
    let (mut text, blank_rate) = (Vec::new(), rng.u8(..8));
    let spec = &oracle.spec;
    if spec.skips_mark && rng.bool() {
        text.extend("\u{FEFF}".repeat(rng.usize(1..3)).bytes());
    }
    let closers = Vec::from_iter(spec.rules.iter().filter_map(|rule| match &rule.body {
        Some(Body::Until(until)) => Some(until),
        _ => None,
    }));
    let (level, mut depth) = (["  ", "\t", " ", "         "][rng.usize(..4)], 0);
    while text.len() < len {
        if spec.indentation.is_some() && rng.u8(..3) == 0 {
            depth = [depth, depth + 1, rng.usize(..=depth)][rng.usize(..3)];
            text.extend(("\n".repeat(1 + rng.usize(..5) / 4) + &level.repeat(depth)).bytes());
        } else if spec.indentation.is_some() && rng.u8(..4) == 0 {
            text.push(b'\n');
            let odd = ["\t", "\t", "\x0C", "\u{A0}", "\\\n", "#\n#", "\r\n"];
            for _ in 0..rng.usize(..5) {
                text.extend(odd.get(rng.usize(..30)).unwrap_or(&" ").bytes());
            }
        }
        if !closers.is_empty() && rng.bool() {
            text.extend(near_closer(closers[rng.usize(..closers.len())], rng).bytes());
        }
        // A rule with an anchor gets more turns, and often the start of a line.
        let picks = [(); 3].map(|()| rng.usize(..oracle.matchers.len()));
        let anchored = picks.into_iter().find(|&rule| !spec.rules[rule].opening.is_empty());
        if anchored.is_some() && rng.bool() {
            text.push(b"\n\n\r"[rng.usize(..3)]);
        }
        let matcher = &oracle.matchers[anchored.unwrap_or(picks[0])];
        match rng.u8(..20) {
            0 => text.extend(&symbols[rng.usize(..symbols.len())]),
            1 => text.extend(WIDE[rng.usize(..WIDE.len())].to_string().bytes()),
            // The same beginning again and again is what makes longest match quadratic.
            2 => text.extend(
                sample(matcher, &symbols, rng, Length::Unfinished).repeat(rng.usize(1..40)),
            ),
            3 => text.extend(sample(matcher, &symbols, rng, Length::Long)),
            4 => text.extend(sample(matcher, &symbols, rng, Length::Unfinished)),
            _ => text.extend(sample(matcher, &symbols, rng, Length::Short)),
        }
        if rng.u8(..10) < blank_rate {
            let count = if rng.u8(..30) == 0 { rng.usize(..150) } else { 1 };
            text.extend((0..count).map(|_| b"    \n"[rng.usize(..5)]));
        }
    }
    text
}

/// A closer or a nested opener, which often keeps to the closer's options.
fn near_closer(until: &Until, rng: &mut Rng) -> String {
    let template = until.nested.as_ref().filter(|_| rng.u8(..3) == 0).unwrap_or(&until.closer);
    let mut text = template.replace("{g0}", ["", "", "#", "##", "a", "b", "ab"][rng.usize(..7)]);
    if rng.u8(..if until.ignores_case { 2 } else { 20 }) == 0 {
        text = text.chars().map(|c| if rng.bool() { c.to_ascii_uppercase() } else { c }).collect();
    }
    if let Some(padding) = &until.line {
        let pads = Vec::from_iter(padding.chars());
        let [before, after] = [(); 2]
            .map(|()| String::from_iter((0..rng.usize(..4)).filter_map(|_| rng.choice(&pads))));
        let [start, end] =
            [(); 2].map(|()| ["\n", "\n", "\n", "\r\n", "\r\n", "\r", ""][rng.usize(..7)]);
        text = format!("{start}{before}{text}{after}{end}");
    }
    if until.followed_by.is_some() || until.not_followed_by.is_some() {
        text += ["", " ", "a", "A", "aa", "bb", "×"][rng.usize(..7)];
    }
    text
}

#[derive(Clone, Copy, PartialEq)]
enum Length {
    Unfinished,
    Short,
    Long,
}

/// A random walk through one rule.
fn sample(matcher: &Matcher, symbols: &[Vec<u8>], rng: &mut Rng, length: Length) -> Vec<u8> {
    let wanted = rng.usize(1..if length == Length::Long { 100 } else { 6 });
    let (mut state, mut text, mut last) = (matcher.start(), Vec::new(), 0);
    while text.len() < wanted
        || (length != Length::Unfinished && !matcher.accepts(state) && text.len() < wanted + 40)
    {
        let repeats = length == Length::Long && text.len() < wanted && rng.u8(..8) != 0;
        let first = if repeats { last } else { rng.usize(..symbols.len()) };
        let steps = (first..symbols.len()).chain(0..first).map(|index| {
            (index, symbols[index].iter().fold(state, |state, &byte| matcher.next(state, byte)))
        });
        let mut steps = steps.filter(|&(_, next)| matcher.is_alive(next)).peekable();
        let any = steps.peek().copied();
        // Past its length, the walk takes a way that changes the state, so that strings get closed.
        let way_out =
            (text.len() >= wanted).then(|| steps.find(|&(_, next)| next != state)).flatten();
        let Some((index, next)) = way_out.or(any) else { break };
        (state, last) = (next, index);
        text.extend(&symbols[index]);
    }
    text
}
