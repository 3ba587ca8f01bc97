//! `lexgen trace`.

mod explain;
mod html;

use std::io::{self, Write};

use lexgen_core::automata::runner::{Cause, Runner, Step};
use lexgen_core::inspect::interpret::{Lexeme, Outcome};
use lexgen_core::reading::grammar::ModeId;
use lexgen_core::support::symbols::Unit;
use lexgen_core::support::text::quoted;

use crate::arguments::Trace;
use crate::failure::{Failure, Result};
use crate::input;
use crate::lexemes::Lexemes;
use crate::load::{self, Loaded, Purpose};
use crate::output::{self, print_with};

/// The story of one token, skip or error.
struct Attempt {
    lexeme: Lexeme,
    moves: Vec<Move>,
    /// Sentences on how it ended, and why.
    verdict: Vec<String>,
}

struct Move {
    step: Step,
    /// The character that was read, or the answer to a test.
    cause: String,
    action: String,
    /// The last accepting position so far.
    accepted: Option<usize>,
}

pub fn run(mut arguments: Trace) -> Result<()> {
    let argument = arguments.origin.take_input(arguments.input);
    let loaded = load::one(&arguments.origin, Purpose::Look)?;
    let text = match argument {
        None => input::read(None, loaded.grammar.unit())?,
        Some(text) if text.to_str().is_some() || loaded.grammar.unit() == Unit::Byte => {
            text.into_encoded_bytes()
        }
        Some(_) => return Err(Failure::unusable("the input is not UTF-8")),
    };
    let attempts = attempts(&loaded, &text, loaded.modes(arguments.mode.as_deref())?[0]);
    match &arguments.html {
        Some(path) => {
            output::write(Some(path), &arguments.origin, &html::page(&loaded, &text, attempts)?)
        }
        None => print_with(|out| {
            attempts.into_iter().try_for_each(|attempt| write(out, &loaded, &attempt))
        }),
    }
}

fn attempts<'a>(
    loaded: &'a Loaded,
    text: &'a [u8],
    mode: ModeId,
) -> impl Iterator<Item = Attempt> + 'a {
    let Loaded { grammar, automaton } = loaded;
    let replayer = Runner { text_start: grammar.mark_len(text), ..Runner::new(automaton, text) };
    Lexemes::new(loaded, text, mode).map(move |lexeme| {
        if explain::layout_reason(loaded, &lexeme).is_some() {
            let verdict = explain::verdict(loaded, &replayer, text, &lexeme, lexeme.span.end);
            return Attempt { lexeme, moves: Vec::new(), verdict };
        }
        let dfa = &automaton.modes[lexeme.mode].minimal;
        let (mut moves, mut accepted) = (Vec::new(), None);
        let attempt = replayer.attempt(dfa, lexeme.span.start, &mut |step| {
            let action = match step.to.map(|to| dfa.states[to].action()) {
                None => "stop".to_owned(),
                Some(None) => "go on".to_owned(),
                Some(Some(action)) => {
                    accepted = Some(step.pos);
                    format!("accept {}", grammar.action_name(action))
                }
            };
            moves.push(Move { cause: describe(loaded, step.cause), step, action, accepted });
        });
        let verdict = explain::verdict(loaded, &replayer, text, &lexeme, attempt.stop);
        Attempt { lexeme, moves, verdict }
    })
}

fn describe(loaded: &Loaded, cause: Cause) -> String {
    match cause {
        Cause::Symbol(symbol) => quoted(&loaded.grammar.unit().encode(&[symbol])),
        Cause::Test { condition, holds } => {
            format!(
                "{}? {}",
                loaded.automaton.describe_condition(condition),
                if holds { "yes" } else { "no" }
            )
        }
        Cause::EndOfInput => "end".to_owned(),
    }
}

impl Attempt {
    fn opening(&self, loaded: &Loaded) -> String {
        let Lexeme { mode, span, .. } = &self.lexeme;
        let mode = loaded
            .grammar
            .has_modes()
            .then(|| format!(", in mode {}", loaded.grammar.mode_name(*mode)));
        format!("start at {}{}", span.start, mode.unwrap_or_default())
    }

    fn is_error(&self) -> bool {
        !matches!(self.lexeme.outcome, Outcome::Action(_))
    }
}

impl Move {
    fn states(&self) -> String {
        format!(
            "{} -> {}",
            self.step.from.0,
            self.step.to.map_or("-".to_owned(), |to| to.0.to_string())
        )
    }

    fn last_accept(&self) -> String {
        self.accepted
            .map_or("nothing accepted yet".to_owned(), |pos| format!("last accept at {pos}"))
    }
}

fn write(out: &mut dyn Write, loaded: &Loaded, attempt: &Attempt) -> io::Result<()> {
    writeln!(out, "{}", attempt.opening(loaded))?;
    for each in &attempt.moves {
        writeln!(
            out,
            "  {:<6} {:<10} {:<18} {}",
            each.cause,
            each.states(),
            each.action,
            each.last_accept()
        )?;
    }
    attempt.verdict.iter().try_for_each(|sentence| writeln!(out, "  {sentence}"))
}
