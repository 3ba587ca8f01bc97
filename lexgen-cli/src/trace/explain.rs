//! Why an attempt ended as it did.

use lexgen_core::automata::nfa::Fragment;
use lexgen_core::automata::runner::Runner;
use lexgen_core::inspect::interpret::{Lexeme, Outcome};
use lexgen_core::reading::grammar::{ActionId, Body, ModeChange, RuleId};
use lexgen_core::support::text::{quoted, shortened};

use crate::load::Loaded;

fn show(text: &[u8]) -> String {
    shortened(&quoted(text), 60)
}

/// `stop` is where reading stopped.
pub fn verdict(
    loaded: &Loaded,
    runner: &Runner<'_>,
    text: &[u8],
    lexeme: &Lexeme,
    stop: usize,
) -> Vec<String> {
    let (span, mut sentences) = (lexeme.span.clone(), Vec::new());
    let layout = layout_reason(loaded, lexeme);
    if stop > span.end {
        sentences.push(format!(
            "rewind from {stop} to {}, giving back {}",
            span.end,
            show(&text[span.end..stop])
        ));
    }
    let name = loaded.token_name(lexeme.outcome).unwrap_or("skip".to_owned());
    sentences.push(format!("=> {name} {} at {span:?}", show(&text[span.clone()])));
    sentences.extend(
        layout.map_or_else(
            || contest(loaded, runner, text, lexeme),
            |reason| vec![reason.to_owned()],
        ),
    );
    match lexeme.outcome {
        Outcome::Action(action) => sentences.extend(effects(loaded, action)),
        Outcome::BadModeChange(action) => {
            sentences.push(match loaded.grammar.actions[action].change {
                Some(ModeChange::Pop) => {
                    "but it pops, and there is no mode to return to".to_owned()
                }
                _ => "but it pushes, and the modes nest too deeply".to_owned(),
            })
        }
        Outcome::Unclosed(action) => sentences.push(match loaded.grammar.actions[action].until() {
            Some(_) => "but its closer never comes".to_owned(),
            None => "but fewer bytes follow than its length says".to_owned(),
        }),
        Outcome::BadLength(_) => sentences
            .push("but its length is no number that fits, or ends inside a character".to_owned()),
        Outcome::NoMatch | Outcome::BadIndentation(_) => {}
    }
    sentences
}

/// Why a lexeme that no rule matched is there, if it comes from indentation.
pub fn layout_reason(loaded: &Loaded, lexeme: &Lexeme) -> Option<&'static str> {
    let indentation = loaded.grammar.indentation.as_ref()?;
    match lexeme.outcome {
        Outcome::Action(action) if action == indentation.indent => {
            Some("this line is deeper than the innermost level")
        }
        Outcome::Action(action) if action == indentation.dedent => {
            Some("the innermost level ends here")
        }
        Outcome::Action(action) if Some(action) == indentation.final_newline => {
            Some("the last line has no end of its own")
        }
        Outcome::BadIndentation(why) => Some(why),
        _ => None,
    }
}

struct Contender<'a> {
    fragment: &'a Fragment,
    end: usize,
}

/// The minimal DFA has forgotten the losers, so this runs the DFA of the subset construction.
fn contest(loaded: &Loaded, runner: &Runner<'_>, text: &[u8], lexeme: &Lexeme) -> Vec<String> {
    let Loaded { grammar, automaton } = loaded;
    let (subsets, start) = (&automaton.modes[lexeme.mode].subsets, lexeme.span.start);
    let mut contenders: Vec<Contender<'_>> = Vec::new();
    runner.attempt(&subsets.dfa, start, &mut |step| {
        let accepting =
            step.to.filter(|&to| subsets.dfa.states[to].action().is_some() && step.pos > start);
        for &id in accepting.iter().flat_map(|&to| subsets.matches[to].iter().rev()) {
            let fragment = &automaton.nfa.fragments[id];
            contenders.retain(|contender| contender.fragment.rule != fragment.rule);
            contenders.push(Contender { fragment, end: step.pos });
        }
    });
    let Some(winner) = contenders.pop() else {
        return vec![
            if lexeme.span.is_empty() { "the input has ended" } else { "no rule matches here" }
                .to_owned(),
        ];
    };
    let name = |rule: RuleId| grammar.describe_rule(rule);
    let reason = |Contender { fragment, end }: &Contender<'_>| {
        let (ours, theirs, loser) = (winner.fragment.rank, fragment.rank, name(fragment.rule));
        if *end < winner.end {
            format!("it is longer than {loser}, which matches only {}", show(&text[start..*end]))
        } else if ours.priority > theirs.priority {
            format!(
                "it has a higher priority, {}, than {loser}, which has {}",
                ours.priority, theirs.priority
            )
        } else if ours.depth != theirs.depth {
            format!("{loser}, of the same priority, is only inherited")
        } else if ours.has_context != theirs.has_context {
            format!("it has a context, and {loser}, of the same priority, has none")
        } else if ours.is_literal != theirs.is_literal {
            format!("it is a #[token], and {loser}, of the same priority, is a pattern")
        } else {
            format!("{loser} matches too, with the same result")
        }
    };
    let opening = match contenders.is_empty() {
        true => format!("{} is the only rule that matches", name(winner.fragment.rule)),
        false => format!("{} wins:", name(winner.fragment.rule)),
    };
    [opening]
        .into_iter()
        .chain(contenders.iter().rev().map(|loser| format!("  {}", reason(loser))))
        .collect()
}

fn effects(loaded: &Loaded, action: ActionId) -> impl Iterator<Item = String> {
    let name = |mode| loaded.grammar.mode_name(mode);
    let change = loaded.grammar.actions[action].change.map(|change| match change {
        ModeChange::Push { mode, back: None } => format!("push the mode {}", name(mode)),
        ModeChange::Push { mode, back: Some(back) } => {
            format!("go to the mode {}, and push the mode {}", name(back), name(mode))
        }
        ModeChange::Goto(mode) => format!("go to the mode {}", name(mode)),
        ModeChange::Pop => "pop the mode".to_owned(),
    });
    let callback = "its callback is not run here, and could reject, skip or extend the token, or change the mode";
    let body = loaded.grammar.actions[action].body.as_ref().map(|body| match body {
        Body::Until(_) => "the token runs on through its closer".to_owned(),
        Body::Take(group) => format!("the token runs on for as many bytes as `{group}` says"),
    });
    body.into_iter().chain(change).chain(loaded.has_callback(action).then(|| callback.to_owned()))
}
