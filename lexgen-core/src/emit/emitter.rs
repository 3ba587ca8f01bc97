//! What all parts of the output share.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::char_sets::CharSets;
use super::generics::Signature;
use super::kinds::Kinds;
use super::literals::{ByteSets, Names, Shapes, hex, located, snake_case};
use crate::plan::fast_paths::block_masks::{BlockMasks, Classes};
use crate::plan::{FamilyPlan, Plan};
use crate::reading::grammar::{Body, Grammar, Mode, ModeId, Until, VariantId};
use crate::support::gather::{Collection, Gather};
use crate::support::index::IdVec;

pub struct Emitter<'a> {
    pub grammar: &'a Grammar,
    /// The path of the runtime crate.
    pub runtime: TokenStream,
    pub signature: Signature,
    pub kinds: Kinds,
    pub byte_sets: ByteSets,
    pub shapes: Shapes,
    pub char_sets: CharSets<'a>,
    /// What sets the items of a family apart, by its first mode: nothing, or `_in_` and its name.
    suffixes: IdVec<ModeId, String>,
}

impl<'a> Emitter<'a> {
    pub fn new(grammar: &'a Grammar, plan: Option<&'a Plan>) -> Self {
        let mut names = Names::default();
        let has_families = plan.is_some_and(|plan| plan.families.len() > 1);
        let suffix = |mode: &Mode| match &mode.name {
            Some(name) if has_families => names.unique(format!("_in_{}", snake_case(name)), "_"),
            _ => String::new(),
        };
        Self {
            grammar,
            runtime: grammar
                .options
                .runtime
                .as_ref()
                .map_or(quote!(::lexgen), ToTokens::to_token_stream),
            signature: Signature::new(grammar),
            kinds: Kinds::new(grammar, plan),
            byte_sets: ByteSets::default(),
            shapes: Shapes::default(),
            char_sets: CharSets::new(plan.map_or(&[], |plan| &plan.automaton.rules.named_classes)),
            suffixes: grammar.modes.iter().map(suffix).gather(),
        }
    }

    pub fn family_function(&self, stem: &str, family: &FamilyPlan) -> Ident {
        format_ident!("{stem}{}", self.suffixes[family.modes[0]])
    }

    pub fn family_constant(&self, stem: &str, family: &FamilyPlan) -> Ident {
        format_ident!("__{stem}{}", self.suffixes[family.modes[0]].to_uppercase())
    }

    /// For doc comments: nothing, or " in the mode `Name`".
    pub fn in_modes(&self, family: &FamilyPlan) -> String {
        let names = Vec::of(family.modes.iter().map(|&mode| self.grammar.mode_name(mode)));
        match names.len() {
            _ if !self.grammar.has_modes() => String::new(),
            1 => format!(" in the mode `{}`", names[0]),
            _ => format!(" in the modes `{}`", names.join("`, `")),
        }
    }

    /// As the derive's own token, so that a deprecated variant raises no warning here.
    pub fn variant(&self, variant: VariantId) -> TokenStream {
        let mut name = self.grammar.variants[variant].name.clone();
        name.set_span(located(name.span()));
        quote!(Self::#name)
    }

    pub fn lexer_type(&self) -> TokenStream {
        let (runtime, source) = (&self.runtime, &self.signature.source);
        quote!(#runtime::Lexer<#source, Self>)
    }

    /// Differs between any two grammars whose states, tables or kinds could differ.
    pub fn grammar_id(&self) -> u64 {
        let grammar = self.grammar;
        let mut hash = Fingerprint::new(&format!("{} {}", grammar.name, grammar.options.is_bytes));
        for subpattern in &grammar.subpatterns {
            hash.add(subpattern.name.to_string().as_bytes());
            hash.add(&subpattern.pattern.bytes);
        }
        hash.add(format!("{:?}", Vec::of(grammar.modes.iter().map(|mode| mode.parent))).as_bytes());
        for rule in grammar.rules.iter() {
            let parts =
                [&rule.followed_by, &rule.not_followed_by, &rule.except].map(Option::as_ref);
            for text in parts.into_iter().chain([Some(&rule.pattern)]) {
                hash.add(text.map_or(&[], |text| &text.bytes));
                hash.add(&[text.map_or(2, |text| text.unit as u8)]);
            }
            let rest = (rule.is_literal, rule.priority, rule.case, &rule.modes, rule.action);
            hash.add(format!("{rest:?}").as_bytes());
        }
        for (id, action) in grammar.actions.entries() {
            hash.add(grammar.action_name(id).as_bytes());
            hash.add(&[action.is_plain_skip().into()]);
            match &action.body {
                Some(Body::Until(Until {
                    closer,
                    nested,
                    case,
                    padding,
                    followed_by,
                    not_followed_by,
                    ..
                })) => {
                    let contexts = [followed_by, not_followed_by]
                        .map(|text| text.as_ref().map(|text| (&text.bytes, text.unit)));
                    hash.add(format!("{:?}", (closer, nested, case, padding, contexts)).as_bytes());
                }
                Some(Body::Take(length)) => hash.add(length.as_bytes()),
                None => {}
            }
        }
        hash.0 | 1
    }

    /// The same for all masks that can share a block, in any grammar. No block may hold a mark that is skipped.
    pub fn cut(&self, masks: &BlockMasks) -> syn::LitInt {
        let Classes { words, operators, blanks, skips_blanks } = &masks.classes;
        let mut hash =
            Fingerprint::new(&format!("{skips_blanks} {}", self.grammar.options.skips_mark));
        [words, operators, blanks].into_iter().for_each(|class| hash.add(class));
        hex(hash.0 | 1)
    }
}

/// A number that stays the same from run to run and from machine to machine: 64-bit FNV-1a.
pub struct Fingerprint(pub u64);

impl Fingerprint {
    pub fn new(text: &str) -> Self {
        let mut hash = Self(0xCBF2_9CE4_8422_2325);
        hash.add(text.as_bytes());
        hash
    }

    fn add(&mut self, bytes: &[u8]) {
        for &byte in bytes.iter().chain(&(bytes.len() as u32).to_le_bytes()) {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
        }
    }
}

/// A debug build is quicker to make, and no slower to run, without forced inlining.
pub fn inline_always() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}
