//! Usual lines: settles a line's level under `#[indent]` from its blanks and the byte after them.
//!
//! **Applies** to the modes that skip spaces, and to the bytes that start a line's first token in all of those.
//!
//! **Sound** because, whatever the tests say, each match that starts in the blanks only skips and ends
//! before such a byte. And no mode can come from that byte to a token that is skipped or ignored, or that is
//! a `Newline`.

use crate::automata::alphabet::{Alphabet, ClassId};
use crate::automata::dfa::{Dfa, Label, NO, START, YES};
use crate::automata::nfa::Condition;
use crate::mode::Mode;
use crate::reading::grammar::{ActionId, Grammar, Indentation, ModeId};
use crate::reading::pattern::Neighbour;
use crate::support::gather::Collection;
use crate::support::graph::{postorder, reversed};
use crate::support::index::IdVec;

pub struct UsualLines {
    pub modes: Vec<ModeId>,
    /// Those modes skip tabs too.
    pub has_tabs: bool,
    pub first_bytes: Vec<u8>,
    /// A skip or a mere `Newline` that a line of only a line feed is, in some of those modes.
    pub empty_line: Option<ActionId>,
    pub empty_line_modes: Vec<ModeId>,
}

pub fn find(
    grammar: &Grammar,
    indentation: &Indentation,
    alphabet: &Alphabet,
    modes: &[Mode],
) -> UsualLines {
    let class = |byte: u8| alphabet.class_of(byte.into());
    let is_passed = |action: ActionId| !indentation.counts(&grammar.actions[action]);
    let is_mere = |id: ActionId| {
        let action = &grammar.actions[id];
        action.is_plain_skip() || grammar.is_bare(id) && action.variant == Some(indentation.newline)
    };
    let mut lines = UsualLines {
        modes: Vec::new(),
        has_tabs: true,
        first_bytes: Vec::of(b'!'..=b'~'),
        empty_line: None,
        empty_line_modes: Vec::new(),
    };
    for Mode { id, dfa, keywords, hosts, .. } in modes {
        let [spaces, tabs] = [b' ', b'\t'].map(|blank| onward(grammar, dfa, class(blank)));
        let Some(spaces) = spaces.filter(|_| !grammar.modes[*id].fallback.is_some_and(is_passed))
        else {
            continue;
        };
        // A keyword could take its place.
        let empty_line = empty_line(dfa, class(b'\n'))
            .filter(|action| is_mere(*action) && !hosts.contains(action));
        lines.empty_line = lines.empty_line.or(empty_line);
        lines
            .empty_line_modes
            .add_all((empty_line.is_some() && empty_line == lines.empty_line).then_some(*id));
        lines.modes.push(*id);
        lines.has_tabs &= tabs.is_some();
        let onward = [spaces, tabs.unwrap_or_default()].concat();

        let passed =
            dfa.states.ids().filter(|&state| dfa.states[state].action().is_some_and(is_passed));
        let mut counts = IdVec::filled(true, dfa.states.len());
        postorder(&reversed(&dfa.graph()), passed, &mut counts);
        let initials = keywords.iter().filter(|keyword| is_passed(keyword.action));
        let initials = Vec::of(initials.map(|keyword| keyword.word.text[0].to_ascii_lowercase()));
        lines.first_bytes.retain(|&byte| {
            dfa.states[START].target(class(byte)).is_none_or(|state| counts[state])
                && !onward.contains(&class(byte))
                && !initials.contains(&byte.to_ascii_lowercase())
        });
    }
    lines
}

/// The action of a line feed that follows another, if it is sure to be a match of its own.
fn empty_line(dfa: &Dfa, line_feed: ClassId) -> Option<ActionId> {
    let mut state = &dfa.states[dfa.states[START].target(line_feed)?];
    while let Label::Test(Condition::LookAtStart(look)) = state.label {
        let holds = look.holds(Neighbour::LineFeed, Neighbour::LineFeed);
        state = &dfa.states[state.target(if holds { YES } else { NO })?];
    }
    state.action().filter(|_| state.edges.is_empty() || state.is_blank())
}

/// If any run of `blank` is only skipped: the classes with which such a match may go on.
fn onward(grammar: &Grammar, dfa: &Dfa, blank: ClassId) -> Option<Vec<ClassId>> {
    let (mut open, mut classes) = (vec![dfa.states[START].target(blank)?], Vec::new());
    let mut is_new = IdVec::filled(true, dfa.states.len());
    while let Some(id) = open.pop() {
        let state = &dfa.states[id];
        if !std::mem::take(&mut is_new[id]) {
            continue;
        }
        if state.is_test() {
            (state.edges.len() == 2).then(|| open.add_all(state.successors()))?;
        } else {
            state.skips(grammar).then_some(())?;
            classes.add_all(state.edges.iter().map(|edge| edge.class));
            open.add_all(state.target(blank));
        }
    }
    Some(classes)
}
