//! The files that `#[lexer(export_dir = "...")]` asks for. The front end writes them.

use std::path::PathBuf;

use crate::automata::automaton::Automaton;
use crate::inspect::diagram::Diagram;
use crate::reading::grammar::Grammar;
use crate::support::diagnostic::Diagnostic;

pub struct Export {
    /// As the user gave it: a relative one is meant from the crate's root.
    pub path: PathBuf,
    pub contents: String,
    pub span: proc_macro2::Span,
}

pub fn exports(grammar: &Grammar, automaton: &Automaton) -> Vec<Export> {
    let Some(literal) = &grammar.options.export_dir else { return Vec::new() };
    let diagram = Diagram::minimal(grammar, automaton);
    let path = PathBuf::from(literal.value());
    let export = |path, contents| Export { path, contents, span: literal.span() };
    let file =
        |extension| path.join(format!("{}.{extension}", grammar.name.to_string().to_lowercase()));
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("dot") => vec![export(path, diagram.to_dot())],
        Some("mmd") => vec![export(path, diagram.to_mermaid())],
        _ => vec![export(file("dot"), diagram.to_dot()), export(file("mmd"), diagram.to_mermaid())],
    }
}

impl Export {
    /// The error for a front end that could not write this.
    pub fn failed(&self, error: &std::io::Error) -> Diagnostic {
        let message = format!("cannot write `{}`: {error}", self.path.display());
        Diagnostic::error(self.span, message, "choose a folder that can be written to")
    }
}
