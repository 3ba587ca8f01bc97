//! `lexgen stats`.

use std::io::{self, Write};

use lexgen_core::automata::dfa::Dfa;
use lexgen_core::plan::flow::nodes::{Node, NodeKind};
use lexgen_core::plan::{Plan, plan};
use lexgen_core::reading::grammar::{Grammar, ModeId};
use serde::Serialize;

use crate::failure::Result;
use crate::load::Loaded;
use crate::output::print_with;

/// The counts are sums over the modes. The dead state is never counted.
#[derive(Serialize)]
struct Stats {
    name: String,
    rules: usize,
    classes: usize,
    nfa_states: usize,
    dfa_states: usize,
    minimal_states: usize,
    accepting_states: usize,
    modes: Vec<ModeStats>,
}

#[derive(Serialize)]
struct ModeStats {
    name: String,
    minimal_states: usize,
    fast_paths: Vec<FastPath>,
}

#[derive(Serialize)]
struct FastPath {
    name: &'static str,
    applies: bool,
    /// What it covers, or why it does not apply.
    detail: String,
}

pub fn print(loaded: &Loaded, json: bool) -> Result<()> {
    let stats = gather(loaded);
    print_with(|out| match json {
        true => writeln!(out, "{}", serde_json::to_string_pretty(&stats)?),
        false => write_text(out, &stats),
    })
}

fn gather(Loaded { grammar, automaton }: &Loaded) -> Stats {
    let modes = || automaton.modes.iter();
    let accepting = |dfa: &Dfa| dfa.states.iter().filter(|state| state.action().is_some()).count();
    let plan = plan(grammar, automaton);
    let mode_stats = |id: ModeId| ModeStats {
        name: grammar.mode_name(id),
        minimal_states: automaton.modes[id].minimal.states.len(),
        fast_paths: fast_paths(grammar, &plan, id),
    };
    Stats {
        name: grammar.name.to_string(),
        rules: grammar.rules.len(),
        classes: automaton.alphabet.classes.len(),
        nfa_states: automaton.nfa.states.len(),
        dfa_states: modes().map(|mode| mode.subsets.dfa.states.len()).sum(),
        minimal_states: modes().map(|mode| mode.minimal.states.len()).sum(),
        accepting_states: modes().map(|mode| accepting(&mode.minimal)).sum(),
        modes: grammar.modes_as_declared().into_iter().map(mode_stats).collect(),
    }
}

fn fast_paths(grammar: &Grammar, whole: &Plan, mode: ModeId) -> Vec<FastPath> {
    let plan = whole.family_of(mode);
    let machine = &plan.machine;
    let nested = machine.nested.iter().map(|&id| &machine.nodes[id]);
    let nodes = nested.chain(machine.far.iter().map(|(_, node)| node));
    let scans =
        nodes.clone().filter(|node| node.as_read().is_some_and(|read| read.scan.is_some())).count();
    let has_shape = |node: &&Node| match &node.kind {
        NodeKind::Read(read) => read.shortcut.is_some(),
        kind => matches!(kind, NodeKind::Shape { .. }),
    };
    let runs = nodes.filter(has_shape).count();
    let path = |name, applies, yes: String, no: &str| FastPath {
        name,
        applies,
        detail: if applies { yes } else { no.to_owned() },
    };
    let keywords =
        format!("keywords: {}; states left without them: {}", plan.keyword_count, plan.state_count);
    let far =
        format!("too large to nest; states that go through a variable: {}", machine.far.len());
    let blocks = match plan.relies_on_masks() {
        true => "words and operators are found 64 bytes at a time",
        false => "words and operators are found 64 bytes at a time, while the text repays it",
    };
    let no_blocks = match whole.families.len() {
        1 => "no rule reads words, which have many first letters and no spaces",
        _ => "no rule reads words, or blocks are kept for a mode in which more is read",
    };
    let family = Vec::from_iter(
        grammar
            .modes_as_declared()
            .into_iter()
            .filter(|mode| plan.modes.contains(mode))
            .map(|mode| grammar.mode_name(mode)),
    );
    let shared = format!("one automaton and one set of tables for {}", family.join(", "));
    let shared = path(
        "shared code",
        family.len() > 1,
        shared,
        "no other mode has most of its patterns and its words",
    );
    let paths = [
        path(
            "structured gotos",
            machine.far.is_empty(),
            "every transition is a jump".to_owned(),
            &far,
        ),
        path("vector scans", scans > 0, format!("loops: {scans}"), "no state loops on itself"),
        path(
            "literal runs",
            runs > 0,
            format!("fixed shapes: {runs}"),
            "no three ASCII characters have fixed places in a token",
        ),
        path(
            "keyword table",
            plan.keyword_count > 0,
            keywords,
            "no fixed word is also matched by another rule",
        ),
        path("block masks", plan.block_masks.is_some(), blocks.to_owned(), no_blocks),
    ];
    let lines = whole.usual_lines.as_ref().map(|lines| {
        let applies = lines.modes.contains(&mode) && !lines.first_bytes.is_empty();
        let yes = "a line's level is told from its blanks and the next byte".to_owned();
        path(
            "usual lines",
            applies,
            yes,
            "spaces are not skipped, or any byte may start an ignored token",
        )
    });
    let lone_count = plan.lone_bytes.as_ref().map_or(0, |lone| lone.tokens.len());
    let lone = format!("tokens of one byte, from a table: {lone_count}");
    let no_lone = "few tokens are one byte, or masks or inlined states do better";
    let lone = path("lone bytes", lone_count > 0, lone, no_lone);
    paths
        .into_iter()
        .chain(grammar.has_modes().then_some(shared))
        .chain(lines)
        .chain([lone])
        .collect()
}

fn write_text(out: &mut dyn Write, stats: &Stats) -> io::Result<()> {
    writeln!(out, "lexer           {}", stats.name)?;
    writeln!(out, "rules           {}", stats.rules)?;
    writeln!(out, "classes         {}", stats.classes)?;
    writeln!(out, "NFA states      {}", stats.nfa_states)?;
    writeln!(out, "DFA states      {}", stats.dfa_states)?;
    writeln!(
        out,
        "minimal states  {} ({} accepting)",
        stats.minimal_states, stats.accepting_states
    )?;
    for mode in &stats.modes {
        let place =
            if stats.modes.len() > 1 { format!(" in mode {}", mode.name) } else { String::new() };
        writeln!(out, "\nfast paths{place}")?;
        for FastPath { name, applies, detail } in &mode.fast_paths {
            writeln!(out, "  {name:<17} {:<4} {detail}", if *applies { "yes" } else { "no" })?;
        }
    }
    Ok(())
}
