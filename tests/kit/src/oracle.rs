//! The tokens of a grammar, by trying each rule in turn. Every rule needs an explicit priority.

use std::cmp::Reverse;
use std::ops::Range;

use crate::body::Search;
use crate::field::Value;
use crate::layout::{Change, Layout, Phase};
use crate::matcher::Matcher;
use crate::spec::Effect;
use crate::{RuleSpec, Spec};

const MARK: &[u8] = "\u{FEFF}".as_bytes();

pub struct Oracle {
    pub spec: Spec,
    pub(crate) matchers: Vec<Matcher>,
    variants: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// The index of the variant; `None` for an error.
    pub variant: Option<usize>,
    pub span: Range<usize>,
    /// The variant's named fields, or its slice.
    pub fields: Vec<Value>,
}

/// As the runtime's `LexErrorKind`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ErrorKind {
    #[default]
    Unexpected,
    Invalid,
    Unclosed,
    Misindented,
}

/// What changes as a lexer goes on.
#[derive(Clone, Debug, Default)]
pub struct Place {
    /// Where the last token starts.
    pub start: usize,
    pub pos: usize,
    pub mode: usize,
    pub stack: Vec<usize>,
    pub extras: u32,
    /// Of the last token, if that is an error.
    pub error_kind: ErrorKind,
    /// The length of a byte-order mark that was skipped.
    pub mark_len: usize,
    /// The last step depends on no byte from here on. It is past the text's end if that matters.
    pub horizon: usize,
    /// The span of the last token, if that is an `Indent`. The lexer is then at the token behind it.
    pub indent: Option<Range<usize>>,
    /// The names of the modes that `mode` and `stack` count in, and the initial one.
    modes: (Vec<String>, usize),
    /// The grammars, as text, and the modes whose `#[end]` has fired.
    ended: Vec<(String, usize)>,
    /// Its offsets leave out the mark.
    layout: Layout,
}

pub enum Step {
    Token(Lexeme),
    Skip,
    End,
}

impl Place {
    pub fn push_mode(&mut self, mode: usize) {
        self.stack.push(std::mem::replace(&mut self.mode, mode));
    }

    pub fn pop_mode(&mut self) -> bool {
        self.stack.pop().map(|mode| self.mode = mode).is_some()
    }

    /// All that two places with equal `State`s must agree on.
    pub fn essence(&self) -> impl PartialEq + std::fmt::Debug {
        (self.mode, &self.stack, self.extras, &self.ended, &self.layout.levels, self.layout.phase)
    }
}

impl Lexeme {
    pub fn new(variant: Option<usize>, span: Range<usize>) -> Self {
        Self { variant, span, fields: Vec::new() }
    }

    pub fn shifted(self, by: usize) -> Self {
        let shift = |span: Range<usize>| span.start + by..span.end + by;
        let fields = self.fields.into_iter().map(|value| match value {
            Value::Span(span) => Value::Span(span.map(shift)),
            other => other,
        });
        Self { variant: self.variant, span: shift(self.span), fields: fields.collect() }
    }
}

impl Oracle {
    pub fn new(spec: Spec) -> Self {
        let variants = spec.variants().into_iter().map(str::to_owned).collect();
        Self { matchers: spec.rules.iter().map(Matcher::new).collect(), variants, spec }
    }

    pub fn start(&self) -> Place {
        let mut place = Place::default();
        self.adopt(&mut place);
        place
    }

    pub fn tokens(&self, text: &[u8]) -> Vec<Lexeme> {
        let mut place = self.start();
        std::iter::from_fn(|| self.next(text, &mut place)).collect()
    }

    pub fn next(&self, text: &[u8], place: &mut Place) -> Option<Lexeme> {
        loop {
            match self.step(text, place) {
                Step::Token(lexeme) => return Some(lexeme),
                Step::Skip => {}
                Step::End => return None,
            }
        }
    }

    /// Takes over the modes from another grammar.
    pub fn adopt(&self, place: &mut Place) {
        let modes = (self.spec.modes.clone(), self.spec.initial);
        if !self.spec.modes.is_empty() && place.modes != modes {
            (place.modes, place.mode, place.stack) = (modes, self.spec.initial, Vec::new());
        }
    }

    /// Is done with the last token, so that what follows is no part of it.
    pub fn leave(&self, text: &[u8], place: &mut Place) {
        if let Some(rules) = &self.spec.indentation {
            place.layout.measure(rules, &text[place.mark_len..], place.pos - place.mark_len);
            place.indent = None;
        }
    }

    /// The same, for a `State`, which holds no offset.
    pub fn save(&self, text: &[u8], place: &mut Place) {
        self.leave(text, place);
        place.layout.end_blanks_by(place.pos - place.mark_len);
        if place.layout.measured != place.pos - place.mark_len {
            place.layout.measured = usize::MAX;
        }
    }

    /// Takes over the line from another grammar.
    pub fn enter(&self, text: &[u8], place: &mut Place) {
        if self.spec.indentation.is_some() {
            place.layout.enter(&text[place.mark_len..], place.pos - place.mark_len);
        }
    }

    /// The mode of a grammar without modes is 0, whatever another has left.
    fn mode(&self, place: &Place) -> usize {
        if self.spec.modes.is_empty() { 0 } else { place.mode }
    }

    /// One match.
    pub fn step(&self, text: &[u8], place: &mut Place) -> Step {
        self.leave(text, place);
        let may_have_mark = self.spec.skips_mark
            && place.pos == 0
            && (self.spec.indentation.is_none() || place.layout.phase != Phase::Changing);
        if may_have_mark && text.starts_with(MARK) {
            [place.start, place.pos, place.mark_len, place.horizon] = [MARK.len(); 4];
            return Step::Skip;
        }
        let mark_len = place.mark_len;
        (place.pos, place.error_kind) = (place.pos - mark_len, ErrorKind::Unexpected);
        let step = self.step_in(&text[mark_len..], place);
        place.pos += mark_len;
        place.horizon = (place.horizon + mark_len).max(if may_have_mark { MARK.len() } else { 0 });
        let Step::Token(lexeme) = step else {
            place.start = place.pos;
            return step;
        };
        let lexeme = lexeme.shifted(mark_len);
        place.start = lexeme.span.start;
        if lexeme.variant.is_some() && lexeme.variant == self.variant("Indent") {
            (place.start, place.indent) = (place.pos, Some(lexeme.span.clone()));
        }
        place.extras += (100 + place.error_kind as u32)
            * u32::from(self.spec.counts_errors && lexeme.variant.is_none());
        Step::Token(lexeme)
    }

    fn step_in(&self, text: &[u8], place: &mut Place) -> Step {
        let (rules, newline) = (self.spec.indentation.as_ref(), self.variant("Newline"));
        if let Some(change) = rules.and_then(|_| self.change_of_level(place)) {
            return Step::Token(change);
        }
        if place.pos < text.len() {
            let Some(lexeme) = self.attempt(text, place) else { return Step::Skip };
            match rules {
                Some(_) if lexeme.variant == newline => place.layout.end_line(lexeme.span.start),
                Some(_) if place.layout.phase == Phase::Before => place.layout.has_token = true,
                _ => {}
            }
            return Step::Token(lexeme);
        }
        let (end, key) = (place.pos..place.pos, (self.spec.to_json(), self.mode(place)));
        let layout = &mut place.layout;
        place.horizon = text.len() + 1;
        if rules.is_some_and(|rules| rules.final_newline)
            && (layout.phase == Phase::Inside || layout.has_token)
        {
            layout.end_line(place.pos);
            let fields =
                Vec::from_iter(self.spec.holds_slice("Newline").then(|| Some(end.clone()).into()));
            return Step::Token(Lexeme { variant: newline, span: end, fields });
        }
        if rules.is_some() && layout.levels.pop().is_some() {
            return Step::Token(Lexeme::new(self.variant("Dedent"), end));
        }
        if !self.spec.has_end || place.ended.contains(&key) {
            return Step::End;
        }
        place.ended.push(key);
        Step::Token(Lexeme::new(self.variant("End"), end))
    }

    /// `None` for a skipped match. A change of level may come in its place.
    fn attempt(&self, text: &[u8], place: &mut Place) -> Option<Lexeme> {
        let start = place.pos;
        let rules = self.spec.rules.iter().zip(&self.matchers);
        let reaches = Vec::from_iter(rules.filter_map(|(rule, matcher)| {
            Some((
                rule,
                matcher,
                rule.distance(&self.spec, self.mode(place))?,
                matcher.reach(text, start),
            ))
        }));
        place.horizon = reaches.iter().map(|(.., reach)| reach.horizon).fold(start + 1, usize::max);
        let matches = reaches.iter().filter_map(|(rule, matcher, distance, reach)| {
            Some((reach.longest?, *rule, *matcher, distance))
        });
        let best = matches
            .max_by_key(|(end, rule, _, distance)| (*end, rule.priority, Reverse(*distance)));
        let is_boundary = |&pos: &usize| self.is_boundary(text, pos);
        let viable = reaches.iter().map(|(.., reach)| reach.viable).max().unwrap_or(0);
        let error_end =
            (start + 1..=viable).rfind(is_boundary).or((start + 1..).find(is_boundary))?;
        if let (Some(rules), Phase::Before) = (&self.spec.indentation, place.layout.phase) {
            let is_ignored = |rule: &RuleSpec| {
                rule.skip || rule.name == "Newline" || rules.ignored.contains(&rule.name)
            };
            if !best.is_some_and(|best| is_ignored(best.1)) {
                let end = best
                    .map_or(if self.spec.has_fallback { error_end } else { start }, |best| best.0);
                place.layout.meet(rules, text, start..end);
                if let Some(change) = self.change_of_level(place) {
                    return Some(change);
                }
            }
        }
        let Some((end, rule, matcher, _)) = best else {
            place.pos = error_end;
            let variant = self.variant("Fallback").filter(|_| self.spec.has_fallback);
            return Some(Lexeme::new(variant, start..place.pos));
        };
        place.pos = end;
        let (group, mut body) = (|name: &str| matcher.group(text, start..end, name), None);
        if let Some(declared) = &rule.body {
            let mut search = Search {
                text,
                opener: start..end,
                group: &text[group("g0").unwrap_or(0..0)],
                contexts: &matcher.closer_contexts,
                is_boundary: &|pos| self.is_boundary(text, pos),
                horizon: &mut place.horizon,
            };
            match search.run(declared) {
                Ok(ends) => (body, place.pos) = (Some(end..ends.body), ends.token),
                Err(kind) => {
                    (place.error_kind, place.pos) =
                        (kind, if kind == ErrorKind::Unclosed { text.len() } else { end });
                    return Some(Lexeme::new(None, start..place.pos));
                }
            }
        }
        let is_odd = (place.pos - start) % 2 == 1;
        if !self.change_mode(rule, place) {
            return Some(Lexeme::new(None, start..place.pos));
        }
        if !self.call_back(rule, text, start, place) {
            place.error_kind = ErrorKind::Invalid;
            return Some(Lexeme::new(None, start..place.pos));
        }
        let is_skipped = rule.skip || is_odd && rule.effect == Some(Effect::SkipOdd);
        let fields = rule.fields.iter().map(|field| {
            field
                .type_
                .value(text, if field.name == "body" { body.clone() } else { group(&field.name) })
        });
        let slice = self.spec.holds_slice(&rule.name).then_some(Some(start..place.pos).into());
        (!is_skipped).then(|| Lexeme {
            variant: self.variant(&rule.name),
            span: start..place.pos,
            fields: fields.chain(slice).collect(),
        })
    }

    /// Whether the callback takes the match.
    fn call_back(&self, rule: &RuleSpec, text: &[u8], start: usize, place: &mut Place) -> bool {
        match rule.effect {
            Some(Effect::RejectOdd) => return (place.pos - start).is_multiple_of(2),
            Some(Effect::Shorten) if self.is_boundary(text, start + 1) => place.pos = start + 1,
            Some(Effect::Count) => place.extras += 1,
            Some(effect @ (Effect::Bump | Effect::SwapAndBump)) => {
                if effect == Effect::SwapAndBump {
                    place.pop_mode();
                    place.pop_mode();
                    place.push_mode(0);
                }
                // A bump to the very end waits too.
                place.horizon = place.horizon.max(place.pos + 3);
                return self.is_boundary(text, place.pos + 2).then(|| place.pos += 2).is_some();
            }
            _ => {}
        }
        true
    }

    fn change_mode(&self, rule: &RuleSpec, place: &mut Place) -> bool {
        if rule.pop {
            return place.pop_mode();
        }
        let index = |name: &String| {
            self.spec.modes.iter().position(|mode| mode == name).expect("a declared mode")
        };
        place.mode = rule.goto.as_ref().map_or(place.mode, index);
        rule.push.iter().for_each(|name| place.push_mode(index(name)));
        true
    }

    fn change_of_level(&self, place: &mut Place) -> Option<Lexeme> {
        let here = place.pos..place.pos;
        Some(match (place.layout.phase == Phase::Changing).then(|| place.layout.change())?? {
            Change::Indent(blanks) => Lexeme::new(self.variant("Indent"), blanks),
            Change::Dedent => Lexeme::new(self.variant("Dedent"), here),
            Change::Error => {
                place.error_kind = ErrorKind::Misindented;
                Lexeme::new(None, here)
            }
        })
    }

    pub fn is_boundary(&self, text: &[u8], pos: usize) -> bool {
        pos <= text.len()
            && (self.spec.is_bytes || text.get(pos).is_none_or(|byte| byte & 0xC0 != 0x80))
    }

    pub fn variant(&self, name: &str) -> Option<usize> {
        self.variants.iter().position(|variant| variant == name)
    }
}
