//! The model-based test: random calls on a compiled lexer, with each answer checked against the oracle.

mod hand_over;
mod outlook;
mod program;
mod session;
mod whole_runs;

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use lexgen::internal::probe::IS_DEBUG;
use lexgen_testkit::{Call, Oracle, Trial};

use crate::Compiled;
use program::Program;
use session::Session;

/// A grammar as a lexer and as an oracle.
pub struct Contestant {
    pub compiled: &'static Compiled,
    pub oracle: Oracle,
}

impl Contestant {
    pub fn new(compiled: &'static Compiled) -> Self {
        Self { compiled, oracle: Oracle::new(compiled.spec()) }
    }
}

pub struct Failure {
    pub trial: Trial,
    /// What went wrong, and a program that shows it.
    pub report: String,
}

/// The second grammar is the one to change to. A failure's text and calls are shrunk.
pub fn run(
    pair: [&Contestant; 2],
    text: &[u8],
    calls: &[Call],
    is_debug: bool,
) -> Result<(), Box<Failure>> {
    IS_DEBUG.set(is_debug);
    let Some(mut report) = failure(pair, text, calls) else { return Ok(()) };
    let (mut text, mut calls) = (text.to_vec(), calls.to_vec());
    let mut fails = |text: &[u8], calls: &[Call]| {
        let is_fit = pair[0].oracle.spec.is_bytes || str::from_utf8(text).is_ok();
        is_fit && failure(pair, text, calls).map(|shorter| report = shorter).is_some()
    };
    while shrink(&mut calls, |calls| fails(&text, calls))
        | shrink(&mut text, |text| fails(text, &calls))
    {}
    let profile = if is_debug { "debug" } else { "release" };
    let report =
        format!("// {} on the paths of a {profile} build: {report}", pair[0].compiled.name);
    let grammars = pair.map(|contestant| contestant.oracle.spec.clone());
    Err(Box::new(Failure { trial: Trial { grammars, text, calls, is_debug }, report }))
}

fn failure(pair: [&Contestant; 2], text: &[u8], calls: &[Call]) -> Option<String> {
    let mut program = Program::default();
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        with_grammar!(pair[0].compiled, grammar => {
            Session::new(grammar, pair, text, &mut program).run(calls)
        })
    }));
    let complaint = match outcome {
        Ok(outcome) => outcome.err()?,
        Err(_) => "the last call panics".to_owned(),
    };
    Some(format!("{complaint}\n{}", program.print(pair.map(|each| &each.oracle.spec), text)))
}

/// Takes out ever shorter runs of items while it still `fails`. Tells whether any went.
fn shrink<T: Clone>(items: &mut Vec<T>, mut fails: impl FnMut(&[T]) -> bool) -> bool {
    let before = items.len();
    let halves = std::iter::successors(Some(before), |&size| (size > 4).then_some(size / 2));
    for size in halves.filter(|&size| size > 4).chain([4, 3, 2, 1]) {
        let mut run: Range<usize> = 0..size;
        while run.end <= items.len() {
            let rest = [&items[..run.start], &items[run.end..]].concat();
            let step = if size > 4 { size } else { 1 };
            if fails(&rest) { *items = rest } else { run = run.start + step..run.end + step }
        }
    }
    items.len() < before
}
