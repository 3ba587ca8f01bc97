//! From the text of a literal or pattern to a [`Pattern`].

use std::rc::Rc;

use regex_syntax::ast::{
    self, AssertionKind, Ast, Flag, GroupKind, RepetitionKind, RepetitionRange,
};

use super::parse::{Failure, Parsed, mistake, parse, range_of, source_of};
use super::tree::{Look, NamedClass, NamedGroup, Pattern, Repeat, SetPool, TagId, WordEdge};
use crate::reading::grammar::{Case, Grammar, PatternText};
use crate::support::diagnostic::{Diagnostic, Excerpt, suggest};
use crate::support::gather::{Collection, Gather};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::support::order::Order;
use crate::support::symbols::{SymbolSet, Unit};

const NOT_UTF8: &str = "this can match bytes that are not UTF-8, but the lexer reads `str`";
const USE_BYTES: &str = "to lex `[u8]`, add `#[lexer(utf8 = false)]`";

/// What a text is to its rule.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Literal,
    Pattern,
    Except,
}

pub struct Translator<'a> {
    grammar: &'a Grammar,
    pub pool: SetPool,
    /// In the grammar's order; `None` where one is wrong.
    subpatterns: Vec<Option<Rc<Parsed>>>,
    /// The subpatterns being expanded, outermost first.
    expanding: Vec<usize>,
    /// The groups to put tags around.
    pub tagged: Vec<String>,
    /// Those of the current text.
    pub groups: Vec<NamedGroup>,
    /// The work done on the current text. Nested subpatterns can make it exponential.
    pub(super) size: usize,
    pub(super) tables: Map<(String, Unit), SymbolSet>,
    pub(super) folded: Map<SymbolSet, SymbolSet>,
}

#[derive(Clone, Copy)]
pub(super) struct Flags {
    pub case: Case,
    pub unit: Unit,
    multi_line: bool,
    dot_matches_newline: bool,
    swap_greed: bool,
    crlf: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Scope<'p> {
    pub flags: Flags,
    references: &'p [usize],
    depth: usize,
    is_optional: bool,
    /// Inside a subpattern, the reference in the rule's own text that led here.
    origin: Option<&'p ast::Span>,
}

impl Flags {
    fn apply(&mut self, flags: &ast::Flags) {
        let set = |slot: &mut bool, flag| *slot = flags.flag_state(flag).unwrap_or(*slot);
        set(&mut self.multi_line, Flag::MultiLine);
        set(&mut self.dot_matches_newline, Flag::DotMatchesNewLine);
        set(&mut self.swap_greed, Flag::SwapGreed);
        set(&mut self.crlf, Flag::CRLF);
        if let Some(on) = flags.flag_state(Flag::CaseInsensitive) {
            self.case = if on { Case::Ignore } else { Case::Sensitive };
        }
        if let Some(on) = flags.flag_state(Flag::Unicode) {
            self.unit = if on { Unit::Char } else { Unit::Byte };
        }
    }
}

impl Scope<'_> {
    /// The name, if this class stands for `(?&name)`.
    pub fn reference<'c>(&self, class: &'c ast::ClassUnicode) -> Option<&'c str> {
        match &class.kind {
            ast::ClassUnicodeKind::Named(name)
                if self.references.binary_search(&class.span.start.offset).is_ok() =>
            {
                Some(name)
            }
            _ => None,
        }
    }

    /// Whether this is a character outside ASCII, where symbols are bytes.
    pub fn exceeds_byte(&self, literal: &ast::Literal) -> bool {
        self.flags.unit == Unit::Byte && !literal.c.is_ascii() && literal.byte().is_none()
    }
}

impl<'a> Translator<'a> {
    /// Also checks the subpatterns, used or not.
    pub fn new(grammar: &'a Grammar, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut this = Self {
            grammar,
            pool: SetPool::default(),
            subpatterns: Vec::new(),
            expanding: Vec::new(),
            tagged: Vec::new(),
            groups: Vec::new(),
            size: 0,
            tables: Map::default(),
            folded: Map::default(),
        };
        let report = |index: usize, failure, diagnostics: &mut Vec<Diagnostic>| {
            let subpattern = &grammar.subpatterns[index];
            let owner = format!("the subpattern `{}`", subpattern.name);
            diagnostics.add_all(diagnose(failure, &subpattern.pattern, &owner, grammar));
        };
        for (index, subpattern) in grammar.subpatterns.iter().enumerate() {
            let parsed = parse(&subpattern.pattern, grammar.options.limits);
            this.subpatterns.push(
                parsed.map(Rc::new).map_err(|failure| report(index, failure, diagnostics)).ok(),
            );
        }
        for index in 0..this.subpatterns.len() {
            let Some(parsed) = this.subpatterns[index].clone() else { continue };
            this.expanding = vec![index];
            if let Err(failure) = this.whole(&parsed, Case::Sensitive) {
                report(index, failure, diagnostics);
                this.subpatterns[index] = None;
            }
        }
        this.expanding.clear();
        this
    }

    /// The classes that were used by name, such as `\w`, in order.
    pub fn named_classes(&self) -> Vec<NamedClass> {
        let of_characters =
            self.tables.entries().iter().filter(|((_, unit), _)| *unit == Unit::Char);
        let class = |((text, _), set): &((String, _), SymbolSet)| NamedClass {
            text: text.clone(),
            set: set.clone(),
        };
        let mut classes = Vec::of(of_characters.map(class));
        classes.order_by(|a, b| a.text.cmp(&b.text));
        classes
    }

    /// `None` if it is wrong. `owner` names the rule in messages.
    pub fn translate(
        &mut self,
        text: &PatternText,
        role: Role,
        case: Case,
        owner: &dyn Fn() -> String,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Pattern> {
        self.groups.clear();
        let result = match role {
            Role::Literal => self.literal(text, case),
            Role::Pattern | Role::Except => self.pattern(text, role, case),
        };
        result
            .map_err(|failure| diagnostics.add_all(diagnose(failure, text, &owner(), self.grammar)))
            .ok()
    }

    fn literal(&mut self, text: &PatternText, case: Case) -> Result<Pattern, Failure> {
        let case =
            if text.unit == Unit::Byte && case == Case::Ignore { Case::IgnoreAscii } else { case };
        let unit = if str::from_utf8(&text.bytes).is_ok() { Unit::Char } else { Unit::Byte };
        if unit == Unit::Byte && self.grammar.unit() == Unit::Char {
            let range = 0..source_of(text).len();
            return Err(Failure::Mistake {
                range,
                message: NOT_UTF8.into(),
                help: USE_BYTES.into(),
            });
        }
        let symbols = unit.decode(&text.bytes).into_iter();
        Ok(Pattern::Concat(symbols.map(|symbol| self.symbol(symbol, case, unit)).gather()))
    }

    fn symbol(&mut self, symbol: u32, case: Case, unit: Unit) -> Pattern {
        let set = self.fold(SymbolSet::single(symbol), case, unit);
        Pattern::Set(self.pool.intern(set), unit)
    }

    fn pattern(&mut self, text: &PatternText, role: Role, case: Case) -> Result<Pattern, Failure> {
        let pattern = self.whole(&parse(text, self.grammar.options.limits)?, case)?;
        let has_edges = role != Role::Except;
        let Some(range) = pattern.inner_look(has_edges, has_edges) else { return Ok(pattern) };
        let (message, help) = if has_edges {
            (
                "an assertion works only at the start or end of a pattern",
                "move it to an edge, or spell out the characters around it",
            )
        } else {
            (
                "`except` cannot hold an assertion",
                "remove it; `except` always matches the whole token",
            )
        };
        Err(Failure::Mistake { range, message: message.into(), help: help.into() })
    }

    fn whole(&mut self, parsed: &Parsed, case: Case) -> Result<Pattern, Failure> {
        self.size = 0;
        let flags = Flags {
            case,
            unit: parsed.unit,
            multi_line: false,
            dot_matches_newline: false,
            swap_greed: false,
            crlf: false,
        };
        self.node(
            &parsed.ast,
            &mut Scope {
                flags,
                references: &parsed.references,
                depth: 0,
                is_optional: false,
                origin: None,
            },
        )
    }

    pub(super) fn spend(&mut self, size: usize) -> Result<(), Failure> {
        self.size += size;
        if self.size > self.grammar.options.limits.nfa_states {
            Err(Failure::TooLarge)
        } else {
            Ok(())
        }
    }

    pub(super) fn deeper<'p>(&self, scope: &Scope<'p>) -> Result<Scope<'p>, Failure> {
        if scope.depth >= self.grammar.options.limits.nesting {
            return Err(Failure::TooDeep);
        }
        Ok(Scope { depth: scope.depth + 1, ..*scope })
    }

    /// `scope` is mutable because `(?i)` lasts to the end of its group.
    fn node(&mut self, ast: &Ast, scope: &mut Scope) -> Result<Pattern, Failure> {
        self.spend(1)?;
        match ast {
            Ast::Group(group) => {
                let mut inner = self.deeper(scope)?;
                if let GroupKind::NonCapturing(flags) = &group.kind {
                    inner.flags.apply(flags);
                }
                let pattern = self.node(&group.ast, &mut inner)?;
                Ok(match &group.kind {
                    GroupKind::CaptureName { name, .. } => self.group(&name.name, pattern, scope),
                    _ => pattern,
                })
            }
            Ast::Repetition(repetition) => self.repetition(repetition, scope),
            Ast::Concat(concat) => self.sequence(&concat.asts, true, scope).map(Pattern::Concat),
            Ast::Alternation(alternation) => {
                self.sequence(&alternation.asts, false, scope).map(Pattern::Alternate)
            }
            Ast::ClassUnicode(class) if scope.reference(class).is_some() => {
                self.subpattern(scope.reference(class).unwrap_or_default(), &class.span, scope)
            }
            _ => self.leaf(ast, scope),
        }
    }

    fn group(&mut self, name: &str, pattern: Pattern, scope: &Scope) -> Pattern {
        let (is_optional, is_in_subpattern) = (scope.is_optional, scope.origin.is_some());
        self.groups.push(NamedGroup {
            name: name.to_owned(),
            pattern: pattern.clone(),
            is_optional,
            is_in_subpattern,
        });
        let Some(index) = self.tagged.iter().position(|tagged| tagged == name) else {
            return pattern;
        };
        let [open, close] = [0, 1].map(|side| Pattern::Tag(TagId(2 * index as u32 + side)));
        Pattern::Concat(vec![open, pattern, close])
    }

    fn sequence(
        &mut self,
        mut asts: &[Ast],
        is_concat: bool,
        scope: &mut Scope,
    ) -> Result<Vec<Pattern>, Failure> {
        let mut inner = self.deeper(scope)?;
        inner.is_optional |= !is_concat;
        let mut parts = Vec::new();
        while let [first, rest @ ..] = asts {
            let spelled =
                spelled_character(asts).filter(|_| is_concat && inner.flags.unit == Unit::Byte);
            match spelled.filter(|_| self.grammar.unit() == Unit::Char) {
                Some(c) => {
                    parts.push(self.symbol(c.into(), Case::Sensitive, Unit::Char));
                    asts = &asts[c.len_utf8()..];
                }
                None => {
                    parts.push(self.node(first, &mut inner)?);
                    asts = rest;
                }
            }
        }
        scope.flags = inner.flags;
        // Empty parts make no NFA state, so its limit would not bound the time spent on them.
        parts.retain(|part| !is_concat || !part.is_nothing());
        Ok(parts)
    }

    fn repetition(
        &mut self,
        repetition: &ast::Repetition,
        scope: &Scope,
    ) -> Result<Pattern, Failure> {
        let (min, max) = match repetition.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        let inner = self.node(
            &repetition.ast,
            &mut Scope { is_optional: scope.is_optional || min == 0, ..self.deeper(scope)? },
        )?;
        if max == Some(0) || inner.is_nothing() {
            return Ok(Pattern::Concat(Vec::new()));
        }
        let is_greedy = repetition.greedy != scope.flags.swap_greed;
        let place = range_of(scope.origin.unwrap_or(&repetition.op.span));
        Ok(Pattern::Repeat(Box::new(Repeat { inner, min, max, is_greedy, place })))
    }

    fn leaf(&mut self, ast: &Ast, scope: &mut Scope) -> Result<Pattern, Failure> {
        let flags = scope.flags;
        let set = match ast {
            Ast::Flags(set) => {
                scope.flags.apply(&set.flags);
                return Ok(Pattern::Concat(Vec::new()));
            }
            Ast::Assertion(assertion) => {
                let place = scope.origin.unwrap_or(&assertion.span);
                return Ok(Pattern::Look(look(&assertion.kind, flags), range_of(place)));
            }
            Ast::Literal(literal) if scope.exceeds_byte(literal) => {
                return Ok(self.symbol(literal.c.into(), Case::Sensitive, Unit::Char));
            }
            Ast::Literal(literal) => {
                self.fold(SymbolSet::single(literal.c.into()), flags.case, flags.unit)
            }
            Ast::Dot(_) => {
                let line_ends = if flags.dot_matches_newline {
                    ""
                } else if flags.crlf {
                    "\r\n"
                } else {
                    "\n"
                };
                flags.unit.all().difference(&line_ends.chars().map(u32::from).collect())
            }
            Ast::ClassUnicode(class) => self.unicode_class(class, scope)?,
            Ast::ClassPerl(_) => self.named(ast, scope)?,
            Ast::ClassBracketed(class) => self.bracketed(class, scope)?,
            _ => return Ok(Pattern::Concat(Vec::new())),
        };
        self.spend(set.ranges().len() / 8)?;
        if flags.unit == Unit::Byte && self.grammar.unit() == Unit::Char && !set.is_ascii() {
            return Err(mistake(ast.span(), NOT_UTF8, USE_BYTES));
        }
        Ok(Pattern::Set(self.pool.intern(set), flags.unit))
    }

    /// The subpattern as a group. It takes the flags around it, but keeps its own unit.
    pub(super) fn subpattern(
        &mut self,
        name: &str,
        span: &ast::Span,
        scope: &Scope,
    ) -> Result<Pattern, Failure> {
        let declared = &self.grammar.subpatterns;
        let Some(index) = declared.iter().position(|subpattern| subpattern.name == name) else {
            let names: Vec<String> =
                declared.iter().map(|subpattern| subpattern.name.to_string()).gather();
            let help = suggest(name, &names).unwrap_or(format!(
                "define it on the enum: `#[lexer(subpattern {name} = \"...\")]`"
            ));
            return Err(mistake(span, format!("unknown subpattern `{name}`"), help));
        };
        if let Some(position) = self.expanding.iter().position(|&outer| outer == index) {
            return Err(if position == 0 { Failure::Cycle } else { Failure::Inherited });
        }
        let parsed = self.subpatterns[index].clone().ok_or(Failure::Inherited)?;
        let mut inner = Scope {
            flags: Flags { unit: parsed.unit, ..scope.flags },
            references: &parsed.references,
            depth: self.deeper(scope)?.depth,
            is_optional: scope.is_optional,
            origin: scope.origin.or(Some(span)),
        };
        self.expanding.push(index);
        let result = self.node(&parsed.ast, &mut inner);
        self.expanding.pop();
        result.map_err(|failure| match failure {
            Failure::Mistake { .. } => Failure::Inherited,
            other => other,
        })
    }
}

/// The character outside ASCII whose UTF-8 the first of `asts` spell as `\xNN` bytes.
fn spelled_character(asts: &[Ast]) -> Option<char> {
    let byte = |ast: &Ast| match ast {
        Ast::Literal(literal) => literal.byte().filter(|byte| !byte.is_ascii()),
        _ => None,
    };
    let bytes: Vec<u8> = asts.iter().take(4).map_while(byte).gather();
    bytes.utf8_chunks().next()?.valid().chars().next()
}

fn look(kind: &AssertionKind, flags: Flags) -> Look {
    let word = |edge| Look::Word { edge, unicode: flags.unit == Unit::Char };
    match kind {
        AssertionKind::StartLine if flags.multi_line => Look::LineStart { crlf: flags.crlf },
        AssertionKind::EndLine if flags.multi_line => Look::LineEnd { crlf: flags.crlf },
        AssertionKind::StartLine | AssertionKind::StartText => Look::TextStart,
        AssertionKind::EndLine | AssertionKind::EndText => Look::TextEnd,
        AssertionKind::WordBoundary => word(WordEdge::Boundary),
        AssertionKind::NotWordBoundary => word(WordEdge::NoBoundary),
        AssertionKind::WordBoundaryStart | AssertionKind::WordBoundaryStartAngle => {
            word(WordEdge::Start)
        }
        AssertionKind::WordBoundaryEnd | AssertionKind::WordBoundaryEndAngle => word(WordEdge::End),
        AssertionKind::WordBoundaryStartHalf => word(WordEdge::StartHalf),
        AssertionKind::WordBoundaryEndHalf => word(WordEdge::EndHalf),
    }
}

fn diagnose(
    failure: Failure,
    text: &PatternText,
    owner: &str,
    grammar: &Grammar,
) -> Option<Diagnostic> {
    let limits = grammar.options.limits;
    Some(match failure {
        Failure::Mistake { range, message, help } => Diagnostic {
            excerpt: Some(Excerpt { pattern: source_of(text), range }),
            ..Diagnostic::error(text.span, message, help)
        },
        Failure::TooDeep => limits.exceeded(Limit::Nesting, owner, text.span),
        Failure::TooLarge => limits.exceeded(Limit::NfaStates, owner, text.span),
        Failure::Cycle => Diagnostic::error(
            text.span,
            format!("{owner} refers to itself"),
            "patterns cannot recurse; for nested text, use modes with `push` and `pop`",
        ),
        Failure::Inherited => return None,
    })
}
