//! A trace as one page that needs no other file.

use std::collections::{BTreeMap, BTreeSet};

use lexgen_core::inspect::diagram::{Diagram, Edge, Start};
use lexgen_core::support::index::Id;
use lexgen_core::support::symbols::Unit;
use lexgen_core::support::text::{quoted, shortened};
use serde::Serialize;

use super::Attempt;
use crate::failure::{Failure, Result};
use crate::load::Loaded;
use crate::svg;

/// A larger automaton is cut down to the path and, up to this many nodes, its neighbours.
const MAX_NODES: usize = 32;
const MAX_FRAMES: usize = 200_000;

/// What page.js reads. Positions are byte offsets.
#[derive(Default, Serialize)]
struct Story {
    cells: Vec<Cell>,
    frames: Vec<Frame>,
    tokens: Vec<Token>,
}

#[derive(Serialize)]
struct Cell {
    offset: usize,
    text: String,
}

#[derive(Clone, Default, Serialize)]
struct Frame {
    node: usize,
    edge: Option<usize>,
    start: usize,
    pos: usize,
    accepted: Option<usize>,
    /// How many tokens there are so far.
    tokens: usize,
    message: String,
}

#[derive(Serialize)]
struct Token {
    name: String,
    text: String,
    error: bool,
}

pub fn page(
    loaded: &Loaded,
    text: &[u8],
    attempts: impl Iterator<Item = Attempt>,
) -> Result<String> {
    let Loaded { grammar, automaton } = loaded;
    let whole = Diagram::minimal(grammar, automaton);
    let mut story = tell(loaded, text, &whole, attempts)?;
    let diagram = neighbourhood(&whole, &mut story.frames);
    let caption = match diagram.nodes.len() < whole.nodes.len() {
        true => format!(
            "{} of the {} states: those on the path, and some next to it",
            diagram.nodes.len(),
            whole.nodes.len()
        ),
        false => "the minimal DFA".to_owned(),
    };
    // No `<` is left to close the script or open a comment.
    let json = serde_json::to_string(&story).map_err(Failure::unusable)?.replace('<', "\\u003c");
    Ok(format!(
        include_str!("page.html"),
        name = svg::escape(&grammar.name.to_string()),
        style = include_str!("page.css"),
        diagram = svg::draw(&diagram),
        caption = caption,
        story = json,
        script = include_str!("page.js"),
    ))
}

fn tell(
    loaded: &Loaded,
    text: &[u8],
    whole: &Diagram,
    attempts: impl Iterator<Item = Attempt>,
) -> Result<Story> {
    let mut story = Story { cells: cells(text, loaded.grammar.unit()), ..Story::default() };
    let edges = BTreeMap::from_iter(
        whole.edges.iter().enumerate().map(|(index, edge)| ((edge.from, edge.to), index)),
    );
    let mut frame = Frame::default();
    for attempt in attempts {
        let (base, span) =
            (whole.starts[attempt.lexeme.mode.index()].node, attempt.lexeme.span.clone());
        let message = attempt.opening(loaded);
        frame = Frame {
            node: base,
            start: span.start,
            pos: span.start,
            accepted: None,
            message,
            ..frame
        };
        story.frames.push(frame.clone());
        for each in &attempt.moves {
            let to = each.step.to.map(|to| base + to.index());
            frame.edge = to.and_then(|to| edges.get(&(frame.node, to)).copied());
            (frame.node, frame.pos, frame.accepted) =
                (to.unwrap_or(frame.node), each.step.pos, each.accepted);
            frame.message = format!(
                "{}: {}, {}; {}",
                each.cause,
                each.states(),
                each.action,
                each.last_accept()
            );
            story.frames.push(frame.clone());
        }
        let name = loaded.token_name(attempt.lexeme.outcome);
        let token = |name| Token {
            name,
            text: shortened(&quoted(&text[span.clone()]), 40),
            error: attempt.is_error(),
        };
        story.tokens.extend(name.map(token));
        frame = Frame {
            edge: None,
            pos: span.end,
            tokens: story.tokens.len(),
            message: attempt.verdict.join("\n"),
            ..frame
        };
        story.frames.push(frame.clone());
        if story.frames.len() > MAX_FRAMES {
            return Err(Failure::unusable(format!(
                "a page holds {MAX_FRAMES} steps; trace a shorter input, or without --html"
            )));
        }
    }
    let message = "the input has ended".to_owned();
    story.frames.push(Frame {
        start: text.len(),
        pos: text.len(),
        accepted: None,
        message,
        ..frame
    });
    Ok(story)
}

fn cells(text: &[u8], unit: Unit) -> Vec<Cell> {
    let (mut cells, mut offset) = (Vec::new(), 0);
    for symbol in unit.decode(text) {
        cells.push(Cell { offset, text: unit.show(symbol) });
        offset += unit.encode(&[symbol]).len();
    }
    cells
}

/// The part of `whole` to draw. The frames are renumbered to fit it.
fn neighbourhood(whole: &Diagram, frames: &mut [Frame]) -> Diagram {
    if whole.nodes.len() <= MAX_NODES {
        return whole.clone();
    }
    let mut edges = BTreeSet::from_iter(frames.iter().filter_map(|frame| frame.edge));
    let path = BTreeSet::from_iter(frames.iter().map(|frame| frame.node));
    let mut nodes = path.clone();
    // From the end, since the start alone may have more neighbours than there is room for.
    for (index, edge) in whole.edges.iter().enumerate().rev() {
        if path.contains(&edge.from) && (path.contains(&edge.to) || nodes.len() < MAX_NODES) {
            nodes.insert(edge.to);
            edges.insert(index);
        }
    }
    let (nodes, edges) = (Vec::from_iter(nodes), Vec::from_iter(edges));
    let place = |kept: &[usize], old: usize| kept.partition_point(|&other| other < old);
    for frame in frames {
        (frame.node, frame.edge) =
            (place(&nodes, frame.node), frame.edge.map(|edge| place(&edges, edge)));
    }
    let edge = |edge: &Edge| Edge {
        from: place(&nodes, edge.from),
        to: place(&nodes, edge.to),
        label: edge.label.clone(),
    };
    let starts = whole.starts.iter().filter(|start| path.contains(&start.node));
    Diagram {
        nodes: nodes.iter().map(|&node| whole.nodes[node].clone()).collect(),
        edges: edges.iter().map(|&index| edge(&whole.edges[index])).collect(),
        starts: starts
            .map(|start| Start { node: place(&nodes, start.node), label: start.label.clone() })
            .collect(),
    }
}
