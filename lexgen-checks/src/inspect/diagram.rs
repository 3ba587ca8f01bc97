//! Automata as labelled graphs, and these as DOT and Mermaid text.

use crate::automata::automaton::Automaton;
use crate::automata::dfa::{Dfa, Label, StateId, YES};
use crate::automata::nfa::{NfaId, NfaState};
use crate::reading::grammar::{Grammar, ModeId};
use crate::support::gather::{Collection, Gather};
use crate::support::graph::reachable;
use crate::support::index::{Id, IdVec};

#[derive(Clone, Default)]
pub struct Diagram {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// The entry of each mode.
    pub starts: Vec<Start>,
}

#[derive(Clone)]
pub struct Start {
    pub node: usize,
    pub label: String,
}

#[derive(Clone)]
pub struct Node {
    pub number: usize,
    /// The token or the condition.
    pub caption: Option<String>,
    pub shape: Shape,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Plain,
    Accepting,
    Test,
}

#[derive(Clone)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
}

impl Node {
    pub fn lines(&self) -> Vec<String> {
        [self.number.to_string()].into_iter().chain(self.caption.clone()).gather()
    }
}

impl Diagram {
    /// The minimal DFAs of all modes.
    pub fn minimal(grammar: &Grammar, automaton: &Automaton) -> Self {
        let mut diagram = Self::default();
        for (id, mode) in automaton.modes.entries() {
            diagram.add_dfa(grammar, automaton, id, &mode.minimal);
        }
        diagram
    }

    fn add_start(&mut self, grammar: &Grammar, mode: ModeId) {
        let label = if grammar.has_modes() { grammar.mode_name(mode) } else { "start".to_owned() };
        self.starts.push(Start { node: self.nodes.len(), label });
    }

    /// Adds a mode's DFA. Its states become consecutive nodes.
    pub fn add_dfa(&mut self, grammar: &Grammar, automaton: &Automaton, mode: ModeId, dfa: &Dfa) {
        let base = self.nodes.len();
        self.add_start(grammar, mode);
        for (id, state) in dfa.states.entries() {
            let (shape, caption) = match state.label {
                Label::Plain | Label::Moves(_) => (Shape::Plain, None),
                Label::Accept(action) | Label::Blank(action) => {
                    (Shape::Accepting, Some(grammar.action_name(action)))
                }
                Label::Test(condition) => {
                    (Shape::Test, Some(automaton.describe_condition(condition)))
                }
            };
            self.nodes.push(Node { number: id.index(), caption, shape });
            let edge =
                |to: StateId, label| Edge { from: base + id.index(), to: base + to.index(), label };
            if state.is_test() {
                let answer = |class| if class == YES { "yes" } else { "no" }.to_owned();
                self.edges
                    .add_all(state.edges.iter().map(|test| edge(test.target, answer(test.class))));
            } else {
                let transitions = state.transitions(&automaton.alphabet).into_iter();
                self.edges.add_all(
                    transitions
                        .map(|step| edge(step.target, step.symbols.describe(grammar.unit()))),
                );
            }
        }
    }

    /// Adds a mode's NFA, with one more state that leads to the start of each rule.
    pub fn add_nfa(&mut self, grammar: &Grammar, automaton: &Automaton, mode: ModeId) {
        let nfa = &automaton.nfa;
        let successors = |state: &NfaState| match state {
            NfaState::Consume { next, .. }
            | NfaState::Test { next, .. }
            | NfaState::Tag { next, .. } => vec![*next],
            NfaState::Split(branches) => branches.clone(),
            NfaState::Accept | NfaState::Veto => Vec::new(),
        };
        let graph: IdVec<NfaId, _> = nfa.states.iter().map(successors).gather();
        let starts: Vec<NfaId> =
            automaton.modes[mode].fragments.iter().map(|&id| nfa.fragments[id].start).gather();
        let mut order = reachable(&graph, starts.iter().rev().copied());
        order.reverse();

        let base = self.nodes.len();
        let mut places = IdVec::filled(0, graph.len());
        order.iter().enumerate().for_each(|(index, &state)| places[state] = base + 1 + index);
        self.add_start(grammar, mode);
        self.nodes.push(Node { number: 0, caption: None, shape: Shape::Plain });
        let edge =
            |from, to: NfaId, label: &str| Edge { from, to: places[to], label: label.to_owned() };
        self.edges.add_all(starts.iter().map(|&start| edge(base, start, "ε")));
        for id in order {
            let token = || grammar.action_name(nfa.fragments[nfa.owners[id]].action);
            let (shape, caption, label) = match &nfa.states[id] {
                NfaState::Consume { set, .. } => {
                    (Shape::Plain, None, nfa.pool.sets[*set].describe(grammar.unit()))
                }
                NfaState::Split(_) | NfaState::Tag { .. } => (Shape::Plain, None, "ε".to_owned()),
                NfaState::Test { condition, expected, .. } => (
                    Shape::Test,
                    Some(automaton.describe_condition(*condition)),
                    if *expected { "yes" } else { "no" }.to_owned(),
                ),
                NfaState::Accept => (Shape::Accepting, Some(token()), String::new()),
                NfaState::Veto => (Shape::Plain, Some(format!("not {}", token())), String::new()),
            };
            self.nodes.push(Node { number: places[id] - base, caption, shape });
            self.edges.add_all(graph[id].iter().map(|&to| edge(places[id], to, &label)));
        }
    }

    pub fn to_dot(&self) -> String {
        // Graphviz reads both backslash escapes and HTML entities in a label.
        let escape =
            |text: &str| text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
        let mut dot = String::from("digraph lexer {\n    rankdir=LR;\n");
        for (index, Start { node, label }) in self.starts.iter().enumerate() {
            dot += &format!(
                "    start{index} [shape=plaintext, label=\"{}\"];\n    start{index} -> n{node};\n",
                escape(label)
            );
        }
        for (index, node) in self.nodes.iter().enumerate() {
            let shape = match node.shape {
                Shape::Plain => "circle",
                Shape::Accepting => "doublecircle",
                Shape::Test => "box",
            };
            let lines: Vec<String> = node.lines().iter().map(|line| escape(line)).gather();
            dot += &format!("    n{index} [shape={shape}, label=\"{}\"];\n", lines.join("\\n"));
        }
        for Edge { from, to, label } in &self.edges {
            dot += &format!("    n{from} -> n{to} [label=\"{}\"];\n", escape(label));
        }
        dot + "}\n"
    }

    pub fn to_mermaid(&self) -> String {
        // Mermaid gives meaning to HTML, Markdown and more, so all punctuation becomes an entity.
        let entity = |c: char| {
            if c.is_ascii_punctuation() { format!("#{};", u32::from(c)) } else { c.to_string() }
        };
        let escape = |text: &str| text.chars().map(entity).gather::<String>();
        let mut text = String::from("flowchart LR\n");
        for (index, Start { node, label }) in self.starts.iter().enumerate() {
            text += &format!("    start{index}>\"{}\"] --> n{node}\n", escape(label));
        }
        for (index, node) in self.nodes.iter().enumerate() {
            let (open, close) = match node.shape {
                Shape::Plain => ("((", "))"),
                Shape::Accepting => ("(((", ")))"),
                Shape::Test => ("{", "}"),
            };
            let lines: Vec<String> = node.lines().iter().map(|line| escape(line)).gather();
            text += &format!("    n{index}{open}\"{}\"{close}\n", lines.join("<br>"));
        }
        for Edge { from, to, label } in &self.edges {
            text += &format!("    n{from} -->|\"{}\"| n{to}\n", escape(label));
        }
        text
    }
}
