//! The interpreter's lexemes, and between them those of indentation, by the runtime's own rules.

use std::collections::VecDeque;
use std::ops::Range;

use lexgen::internal::{Indentation, Layout, LevelChange, Line};
use lexgen_core::inspect::interpret::{Interpreter, Lexeme, Outcome};
use lexgen_core::reading::grammar::{self, Grammar, ModeId};

use crate::bodies;
use crate::load::Loaded;

pub struct Lexemes<'a> {
    grammar: &'a Grammar,
    text: &'a [u8],
    interpreter: Interpreter<'a>,
    layout: Layout,
    /// The line has had its first token.
    is_inside: bool,
    /// It has had any token.
    has_token: bool,
    waiting: VecDeque<Lexeme>,
}

fn rules(declared: &grammar::Indentation) -> Indentation<'_> {
    Indentation {
        tab: declared.tab,
        continuation: &declared.continuation,
        final_newline: declared.final_newline.is_some(),
        strict_tabs: declared.strict_tabs,
    }
}

impl<'a> Lexemes<'a> {
    pub fn new(Loaded { grammar, automaton }: &'a Loaded, text: &'a [u8], mode: ModeId) -> Self {
        let interpreter =
            Interpreter::new(grammar, automaton, text).in_mode(mode).with_bodies(bodies::find_end);
        let (layout, is_inside, has_token, waiting) = Default::default();
        Self { grammar, text, interpreter, layout, is_inside, has_token, waiting }
    }

    fn add(&mut self, mode: ModeId, outcome: Outcome, span: Range<usize>) {
        self.waiting.push_back(Lexeme { mode, outcome, match_end: span.end, span });
    }

    /// Adds what comes before a lexeme that is not empty.
    fn pass(&mut self, declared: &grammar::Indentation, lexeme: &Lexeme) {
        let (action, is_error) = match lexeme.outcome {
            Outcome::Action(action) => (Some(action), false),
            Outcome::BadModeChange(action)
            | Outcome::Unclosed(action)
            | Outcome::BadLength(action) => (Some(action), true),
            Outcome::NoMatch | Outcome::BadIndentation(_) => (None, true),
        };
        let (action, start) =
            (action.map(|action| &self.grammar.actions[action]), lexeme.span.start);
        if !self.is_inside && action.is_none_or(|action| declared.counts(action)) {
            self.is_inside = true;
            let end = if action.is_some() { lexeme.match_end } else { start };
            self.layout.line.meet(&rules(declared), &self.text[start..end], start);
            self.change_levels(declared, lexeme);
        }
        let variant = action.and_then(|action| action.variant);
        self.has_token |= is_error || variant.is_some();
        if !is_error && variant == Some(declared.newline) {
            if self.is_inside {
                self.layout.line = Line::UNSTARTED;
            }
            (self.is_inside, self.has_token) = (false, false);
        }
        if !self.is_inside {
            self.layout.line.pass(&rules(declared), &self.text[lexeme.span.clone()], start);
        }
    }

    fn change_levels(&mut self, declared: &grammar::Indentation, first: &Lexeme) {
        let here = first.span.start..first.span.start;
        while !self.layout.keeps_level(&self.layout.line) {
            match self.layout.change_level() {
                LevelChange::Dedent => {
                    self.add(first.mode, Outcome::Action(declared.dedent), here.clone())
                }
                LevelChange::Indent => {
                    return self.add(
                        first.mode,
                        Outcome::Action(declared.indent),
                        self.layout.line.blanks(),
                    );
                }
                LevelChange::Error(why) => {
                    return self.add(first.mode, Outcome::BadIndentation(why.describe()), here);
                }
            }
        }
    }

    fn close(&mut self, declared: &grammar::Indentation, mode: ModeId) {
        let end = self.text.len()..self.text.len();
        if let Some(newline) =
            declared.final_newline.filter(|_| std::mem::take(&mut self.has_token))
        {
            self.add(mode, Outcome::Action(newline), end.clone());
        }
        while self.layout.close_level() {
            self.add(mode, Outcome::Action(declared.dedent), end.clone());
        }
    }
}

impl Iterator for Lexemes<'_> {
    type Item = Lexeme;

    fn next(&mut self) -> Option<Lexeme> {
        if self.waiting.is_empty() {
            let (mode, lexeme) = (self.interpreter.mode(), self.interpreter.next());
            match (&self.grammar.indentation, &lexeme) {
                (None, _) => {}
                (Some(declared), Some(lexeme)) if !lexeme.span.is_empty() => {
                    self.pass(declared, lexeme)
                }
                (Some(declared), _) => self.close(declared, mode),
            }
            self.waiting.extend(lexeme);
        }
        self.waiting.pop_front()
    }
}
