//! The grammar that is being read, and the mistakes found so far.

use syn::Attribute;

use super::arguments::{self, Argument};
use super::mistakes::Parsed;
use crate::reading::grammar::{ActionId, Body, Grammar, ModeChange, VariantId};
use crate::support::diagnostic::Diagnostic;
use crate::support::gather::Gather;
use crate::support::map::Map;

pub struct Reader<'a> {
    pub grammar: Grammar,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    pub action_ids: Map<ActionKey, ActionId>,
}

#[derive(PartialEq, Eq, Hash)]
pub struct ActionKey {
    pub variant: Option<VariantId>,
    pub callback: Option<String>,
    pub change: Option<ModeChange>,
    pub body: Option<Body>,
}

impl Reader<'_> {
    pub fn report<T>(&mut self, result: Parsed<T>) -> Option<T> {
        result.map_err(|error| self.diagnostics.push(*error)).ok()
    }

    pub fn lexer_arguments(&mut self, attributes: &[Attribute]) -> Vec<Argument> {
        let own = attributes.iter().filter(|attribute| attribute.path().is_ident("lexer"));
        own.flat_map(|attribute| self.report(arguments::of(attribute)).unwrap_or_default()).gather()
    }
}
