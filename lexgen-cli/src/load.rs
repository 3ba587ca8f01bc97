//! From the command line to an analysed grammar.

use lexgen_build::internal::{Cfg, Declaration, Source, replace_derives};
use lexgen_core::automata::automaton::Automaton;
use lexgen_core::inspect::interpret::Outcome;
use lexgen_core::reading::grammar::{ActionId, Grammar, ModeId};
use lexgen_core::reading::rules::EmptyMatch;
use lexgen_core::support::diagnostic::{Diagnostic, Severity};

use crate::arguments::Origin;
use crate::failure::{Failure, Result, Status};
use crate::output::{print_with, tell};

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// A `--regex` may match the empty string.
    Look,
    Lex,
}

pub struct Loaded {
    pub grammar: Grammar,
    pub automaton: Automaton,
}

pub fn source(origin: &Origin) -> Result<Source> {
    match (&origin.file, &origin.regex[..]) {
        (Some(path), []) => {
            Source::read(path).map_err(|error| Failure { status: Status::Unusable, ..error.into() })
        }
        (Some(path), _) => {
            Err(Failure::unusable(format!("give `{}` or --regex, not both", path.display())))
        }
        (None, patterns) => {
            let variants = patterns.iter().enumerate().map(|(index, pattern)| {
                format!(
                    "    #[regex({pattern:?}, priority = {})]\n    Rule{},\n",
                    patterns.len() - index,
                    index + 1
                )
            });
            let text =
                format!("#[derive(Lexer)]\npub enum Token {{\n{}}}\n", String::from_iter(variants));
            Ok(Source { name: "--regex".to_owned(), text })
        }
    }
}

pub fn cfg(origin: &Origin) -> Cfg {
    let mut cfg = Cfg::default();
    for setting in &origin.cfg {
        match setting.split_once('=') {
            Some((name, value)) => cfg.set(name.trim(), Some(value.trim().trim_matches('"'))),
            None => cfg.set(setting, None),
        }
    }
    cfg
}

/// The enums that `--enum` picks, or all; at least one.
fn declarations(origin: &Origin, source: &Source) -> Result<Vec<Declaration>> {
    let mut all = Vec::new();
    let mistakes = replace_derives(&mut source.parse()?, &cfg(origin), &mut |declaration| {
        all.push(declaration);
        Vec::new()
    });
    if !mistakes.is_empty() {
        return Err(Failure { status: Status::Errors, report: source.render(&mistakes) });
    }
    if all.is_empty() {
        return Err(source.has_no_lexer().into());
    }
    let Some(name) = &origin.name else { return Ok(all) };
    let (known, has_exact) = (names(&all), all.iter().any(|declaration| declaration.path == *name));
    let suffix = format!("::{name}");
    all.retain(|declaration| {
        if has_exact { declaration.path == *name } else { declaration.path.ends_with(&suffix) }
    });
    if all.is_empty() {
        return Err(Failure::unusable(format!(
            "`{}` has no lexer `{name}`; it has {known}",
            source.name
        )));
    }
    Ok(all)
}

fn names(declarations: &[Declaration]) -> String {
    Vec::from_iter(declarations.iter().map(|declaration| format!("`{}`", declaration.path)))
        .join(", ")
}

pub fn declaration(origin: &Origin, source: &Source) -> Result<Declaration> {
    let [declaration] =
        <[Declaration; 1]>::try_from(declarations(origin, source)?).map_err(|all| {
            Failure::unusable(format!(
                "`{}` has several lexers; pick one of {} with --enum",
                source.name,
                names(&all)
            ))
        })?;
    Ok(declaration)
}

pub fn check(origin: &Origin) -> Result<Status> {
    let source = source(origin)?;
    let declarations = declarations(origin, &source)?;
    let analyze = |declaration: &Declaration| {
        lexgen_core::analyze(&declaration.input, EmptyMatch::Refuse).diagnostics
    };
    let diagnostics: Vec<Diagnostic> = declarations.iter().flat_map(analyze).collect();
    tell(&source.render(&diagnostics));
    match diagnostics.iter().map(|diagnostic| diagnostic.severity).max() {
        Some(Severity::Error) => Ok(Status::Errors),
        Some(Severity::Warning) => Ok(Status::Warnings),
        _ => print_with(|out| writeln!(out, "no errors or warnings in {}", names(&declarations)))
            .map(|()| Status::Success),
    }
}

/// Prints the warnings.
pub fn one(origin: &Origin, purpose: Purpose) -> Result<Loaded> {
    let source = source(origin)?;
    let may_be_empty = purpose == Purpose::Look && origin.file.is_none();
    let empty = if may_be_empty { EmptyMatch::Allow } else { EmptyMatch::Refuse };
    analyze(&source, &declaration(origin, &source)?, empty)
}

/// Prints the warnings.
pub fn analyze(source: &Source, declaration: &Declaration, empty: EmptyMatch) -> Result<Loaded> {
    let mut analysis = lexgen_core::analyze(&declaration.input, empty);
    analysis.diagnostics.retain(|diagnostic| diagnostic.severity > Severity::Note);
    let report = source.render(&analysis.diagnostics);
    let Some(automaton) = analysis.automaton else {
        return Err(Failure { status: Status::Errors, report });
    };
    tell(&report);
    Ok(Loaded { grammar: analysis.grammar, automaton })
}

impl Loaded {
    /// The mode of this name, or all of them.
    pub fn modes(&self, name: Option<&str>) -> Result<Vec<ModeId>> {
        let all = self.grammar.modes.ids();
        let Some(name) = name else { return Ok(all.collect()) };
        let names = Vec::from_iter(all.map(|mode| self.grammar.mode_name(mode)));
        let index = names.iter().position(|known| known == name).ok_or_else(|| {
            Failure::unusable(format!(
                "there is no mode `{name}`; use one of `{}`",
                names.join("`, `")
            ))
        })?;
        Ok(vec![ModeId(index as u32)])
    }

    pub fn has_callback(&self, action: ActionId) -> bool {
        self.grammar.actions[action].callback.is_some()
    }

    /// The variant's name, or `error`. `None` for skipped text.
    pub fn token_name(&self, outcome: Outcome) -> Option<String> {
        match outcome {
            Outcome::Action(action) => {
                self.grammar.actions[action].variant.map(|_| self.grammar.action_name(action))
            }
            _ => Some("error".to_owned()),
        }
    }
}
