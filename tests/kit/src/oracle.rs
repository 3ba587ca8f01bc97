//! The tokens of a grammar, by trying each rule in turn. Every rule needs an explicit priority.

use std::ops::Range;

use crate::Spec;
use crate::matcher::Matcher;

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
}

/// What changes as a lexer goes on.
#[derive(Clone, Default)]
pub struct Place {
    pub pos: usize,
    pub mode: usize,
    stack: Vec<usize>,
    ended: Vec<usize>,
}

impl Oracle {
    pub fn new(spec: Spec) -> Self {
        let variants = spec.variants().into_iter().map(str::to_owned).collect();
        Self { matchers: spec.rules.iter().map(Matcher::new).collect(), variants, spec }
    }

    pub fn tokens(&self, text: &[u8]) -> Vec<Lexeme> {
        let mut place = Place::default();
        std::iter::from_fn(|| self.next(text, &mut place)).collect()
    }

    pub fn next(&self, text: &[u8], place: &mut Place) -> Option<Lexeme> {
        while place.pos < text.len() {
            if let Some(lexeme) = self.attempt(text, place) {
                return Some(lexeme);
            }
        }
        if !self.spec.has_end || place.ended.contains(&place.mode) {
            return None;
        }
        place.ended.push(place.mode);
        Some(Lexeme { variant: self.variant("End"), span: place.pos..place.pos })
    }

    /// `None` for a skipped match.
    fn attempt(&self, text: &[u8], place: &mut Place) -> Option<Lexeme> {
        let start = place.pos;
        let rules = self
            .spec
            .rules
            .iter()
            .zip(&self.matchers)
            .filter(|(rule, _)| rule.is_in_mode(&self.spec, place.mode));
        let reaches: Vec<_> =
            rules.map(|(rule, matcher)| (rule, matcher.reach(text, start))).collect();
        let matches = reaches.iter().filter_map(|(rule, reach)| Some((reach.longest?, *rule)));
        let Some((end, rule)) = matches.max_by_key(|(end, rule)| (*end, rule.priority)) else {
            let is_boundary = |&pos: &usize| self.is_boundary(text, pos);
            let viable = reaches.iter().map(|(_, reach)| reach.viable).max().unwrap_or(0);
            place.pos =
                (start + 1..=viable).rfind(is_boundary).or((start + 1..).find(is_boundary))?;
            let variant = self.variant("Fallback").filter(|_| self.spec.has_fallback);
            return Some(Lexeme { variant, span: start..place.pos });
        };
        place.pos = end;
        let span = start..end;
        if rule.pop {
            let Some(mode) = place.stack.pop() else { return Some(Lexeme { variant: None, span }) };
            place.mode = mode;
        }
        place.stack.extend(rule.push.as_ref().map(|_| place.mode));
        if let Some(name) = rule.push.as_ref().or(rule.goto.as_ref()) {
            place.mode =
                self.spec.modes.iter().position(|mode| mode == name).expect("a declared mode");
        }
        (!rule.skip).then(|| Lexeme { variant: self.variant(&rule.name), span })
    }

    pub fn is_boundary(&self, text: &[u8], pos: usize) -> bool {
        pos <= text.len()
            && (self.spec.is_bytes || text.get(pos).is_none_or(|byte| byte & 0xC0 != 0x80))
    }

    fn variant(&self, name: &str) -> Option<usize> {
        self.variants.iter().position(|variant| variant == name)
    }
}
