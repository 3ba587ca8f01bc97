//! Fields and closers, against the code that they replace.

use std::hint::black_box;

use logos::Logos;
use regex::Regex;

use crate::measure::heading;
use crate::race::{Job, race};
use crate::{Result, inputs};

const PASSES: usize = 40;

#[derive(Debug, PartialEq)]
struct Entry<'s> {
    date: (u16, u8, u8),
    time: (u8, u8, u8, u16),
    level: &'s str,
    module: &'s str,
    message: &'s str,
}

/// Both generators and the regex crate get the same pattern.
macro_rules! log_lexers {
    ($pattern:literal) => {
        const LINE: &str = $pattern;

        #[derive(lexgen::Lexer)]
        enum Fields<'s> {
            #[regex($pattern)]
            Line {
                year: u16,
                month: u8,
                day: u8,
                hour: u8,
                minute: u8,
                second: u8,
                milli: u16,
                level: &'s str,
                module: &'s str,
                message: &'s str,
            },
        }

        #[derive(Logos)]
        enum Split<'s> {
            #[regex($pattern, |lexer| split(lexer.slice()), allow_greedy = true)]
            Line(Entry<'s>),
        }
    };
}

log_lexers!(
    r"(?<year>[0-9]{4})-(?<month>[0-9]{2})-(?<day>[0-9]{2})T(?<hour>[0-9]{2}):(?<minute>[0-9]{2}):(?<second>[0-9]{2})\.(?<milli>[0-9]{3})Z (?<level>[A-Z]+) \[(?<module>[^\]\n]+)\] (?<message>[^\n]*)\n"
);

fn split(line: &str) -> Option<Entry<'_>> {
    let number = |at: usize| line[at..at + 2].parse().ok();
    let (level, rest) = line[25..].split_once(' ')?;
    let (module, rest) = rest[1..].split_once(']')?;
    let date = (line[..4].parse().ok()?, number(5)?, number(8)?);
    let time = (number(11)?, number(14)?, number(17)?, line[20..23].parse().ok()?);
    Some(Entry { date, time, level, module, message: &rest[1..rest.len() - 1] })
}

fn by_fields(text: &str) -> impl Iterator<Item = Option<Entry<'_>>> {
    Fields::lexer(text).map(|line| {
        let Fields::Line { year, month, day, hour, minute, second, milli, level, module, message } =
            line.ok()?;
        Some(Entry {
            date: (year, month, day),
            time: (hour, minute, second, milli),
            level,
            module,
            message,
        })
    })
}

fn by_logos(text: &str) -> impl Iterator<Item = Option<Entry<'_>>> {
    Split::lexer(text).map(|line| line.ok().map(|Split::Line(entry)| entry))
}

/// The quickest way: anchored, by number, and with no allocation.
fn by_regex<'s>(regex: &Regex, mut text: &'s str) -> impl Iterator<Item = Option<Entry<'s>>> {
    let mut places = regex.capture_locations();
    std::iter::from_fn(move || {
        let line;
        (line, text) = text.split_at(regex.captures_read(&mut places, text)?.end());
        let group = |index| places.get(index).map(|(start, end)| &line[start..end]);
        let number = |index| group(index)?.parse::<u8>().ok();
        let entry = || {
            let date = (group(1)?.parse().ok()?, number(2)?, number(3)?);
            let time = (number(4)?, number(5)?, number(6)?, group(7)?.parse().ok()?);
            Some(Entry { date, time, level: group(8)?, module: group(9)?, message: group(10)? })
        };
        Some(entry())
    })
}

/// One lexer with the options, and one with callbacks.
macro_rules! closers {
    ($name:ident, [$($raw:tt)*], [$($comment:tt)*], [$($heredoc:tt)*], [$($script:tt)*]) => {
        #[derive(lexgen::Lexer)]
        #[lexer(skip r"\s+")]
        enum $name {
            #[regex("r(?<marks>#*)\"", $($raw)*)]
            Raw,
            #[token("/*", $($comment)*)]
            Comment,
            #[regex("<<(?<tag>[A-Z]+)\n", $($heredoc)*)]
            Heredoc,
            #[token("<script>", $($script)*)]
            Script,
            #[regex("[a-z]+")]
            Word,
        }
    };
}

closers!(
    Until,
    [until = "\"{marks}"],
    [until = "*/", nested],
    [until("{tag}", line)],
    [until("</script>", ignore(ascii_case))]
);
closers!(ByHand, [raw_string], [nested_comment], [heredoc], [script]);

fn raw_string(lexer: &mut lexgen::Lexer<'_, ByHand>) -> bool {
    let (marks, rest) = (&lexer.slice()[1..lexer.slice().len() - 1], lexer.remainder());
    let quote = rest.match_indices('"').find(|&(at, _)| rest[at + 1..].starts_with(marks));
    quote.map(|(at, _)| lexer.bump(at + 1 + marks.len())).is_some()
}

fn nested_comment(lexer: &mut lexgen::Lexer<'_, ByHand>) -> bool {
    let (rest, mut at, mut depth) = (lexer.remainder().as_bytes(), 0, 1);
    while depth > 0 {
        (at, depth) = match rest.get(at..at + 2) {
            Some(b"/*") => (at + 2, depth + 1),
            Some(b"*/") => (at + 2, depth - 1),
            Some(_) => (at + 1, depth),
            None => return false,
        };
    }
    lexer.bump(at);
    true
}

fn heredoc(lexer: &mut lexgen::Lexer<'_, ByHand>) -> bool {
    let (tag, rest) = (lexer.slice()[2..].trim_end(), lexer.remainder());
    let line = rest.lines().find(|&line| line == tag);
    line.map(|line| lexer.bump(line.as_ptr().addr() - rest.as_ptr().addr() + tag.len())).is_some()
}

fn script(lexer: &mut lexgen::Lexer<'_, ByHand>) -> bool {
    const CLOSER: &str = "</script>";
    let rest = lexer.remainder();
    let closes = |at: usize| {
        rest.get(at..at + CLOSER.len()).is_some_and(|text| text.eq_ignore_ascii_case(CLOSER))
    };
    let start = rest.match_indices('<').find(|&(at, _)| closes(at));
    start.map(|(at, _)| lexer.bump(at + CLOSER.len())).is_some()
}

fn drain<T>(items: impl Iterator<Item = T>) -> u64 {
    items.map(|item| drop(black_box(item))).count() as u64
}

/// Times two ways to the same items.
fn duel<T: PartialEq, A: Iterator<Item = T>, B: Iterator<Item = T>>(
    task: &str,
    rival: &str,
    text: &str,
    ours: impl Fn() -> A,
    theirs: impl Fn() -> B,
) -> Result<()> {
    if !ours().eq(theirs()) {
        return Err(format!("{task}: lexgen and {rival} differ").into());
    }
    let jobs: [Job<'_>; 2] = [Box::new(|| drain(ours())), Box::new(|| drain(theirs()))];
    let seconds = race(&jobs, PASSES);
    println!(
        "| {task} | {rival} | {:.0} | {:.2} |",
        text.len() as f64 / seconds[1] / 1e6,
        seconds[1] / seconds[0]
    );
    Ok(())
}

pub fn report() -> Result<()> {
    heading("Declarations", &["task", "against", "its MB/s", "lexgen ÷ it"]);
    let (log, regex) = (&*inputs::named("made-up.log")?.text, &Regex::new(&format!("^{LINE}"))?);
    duel("a log line into ten fields", "regex", log, || by_fields(log), || by_regex(regex, log))?;
    duel(
        "a log line into ten fields",
        "logos and a callback",
        log,
        || by_fields(log),
        || by_logos(log),
    )?;
    let source = inputs::named("syn.rs")?.text.replace(['#', '*'], "");
    let lines = Vec::from_iter(source.lines().map(str::trim));
    let kinds = [
        ("raw strings", "r#\"", "\"#"),
        ("nested comments", "/* ", " */"),
        ("heredocs", "<<END\n", "\nEND"),
        ("scripts, in any case,", "<script>", "</SCRIPT>"),
    ];
    for (kind, open, close) in kinds {
        for (size, count) in [("one line", 1), ("20 lines", 20)] {
            let text = &String::from_iter(
                lines.chunks(count).map(|body| format!("let {open}{}{close}\n", body.join("\n"))),
            );
            let ours = || {
                Until::lexer(text)
                    .spanned()
                    .map(|(token, span)| (token.map(|token| token as u8), span))
            };
            let theirs = || {
                ByHand::lexer(text)
                    .spanned()
                    .map(|(token, span)| (token.map(|token| token as u8), span))
            };
            duel(&format!("{kind} of {size}"), "a callback", text, ours, theirs)?;
        }
    }
    Ok(())
}
