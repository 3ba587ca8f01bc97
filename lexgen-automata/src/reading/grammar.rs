//! What the user declared, as plain data. Patterns are still text.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenStream};

use crate::support::gather::{Collection, Gather};
use crate::support::index::{IdVec, define_id};
pub use crate::support::limits::Limits;
use crate::support::lint::Lint;
use crate::support::symbols::Unit;
use crate::support::text::{printable, quoted, shortened};

define_id!(VariantId);
define_id!(RuleId);
define_id!(ModeId);
define_id!(
    /// Rules with equal actions share one, so that they never tie and their states merge.
    ActionId
);

/// The runtime has seven bits for a mode.
pub const MAX_MODES: usize = 128;
pub const INITIAL: ModeId = ModeId(0);

pub struct Grammar {
    pub name: Ident,
    pub visibility: syn::Visibility,
    pub generics: syn::Generics,
    pub variants: IdVec<VariantId, Variant>,
    pub rules: IdVec<RuleId, Rule>,
    pub actions: IdVec<ActionId, Action>,
    /// Never empty. A grammar that declares none has one without a name. Lexing starts in `INITIAL`.
    pub modes: IdVec<ModeId, Mode>,
    /// The mode that was declared first. It has changed places with the initial one.
    pub first_mode: ModeId,
    pub subpatterns: Vec<Subpattern>,
    pub indentation: Option<Indentation>,
    pub options: Options,
}

pub struct Variant {
    pub name: Ident,
    pub shape: Shape,
    /// That of its one unnamed field.
    pub type_name: Option<Ident>,
    /// `#[lexer(display = "...")]`.
    pub display: Option<String>,
    /// It has a rule whose callback only skips, and which therefore has no variant.
    pub is_skipped: bool,
}

pub enum Shape {
    Unit,
    /// One unnamed field that is a reference, whose type is at the span.
    Slice(Span),
    /// One unnamed field of any other type.
    Value(Span),
    Named(Vec<Field>),
    /// Allowed only on a variant without rules.
    Other,
}

pub struct Field {
    pub name: Ident,
    pub type_span: Span,
    /// The last name of its type, inside any `Option`, unless that is a path of the user's.
    pub type_name: Option<Ident>,
    pub written: WrittenType,
}

/// What the type of a field or a parameter makes of a group that takes no part.
#[derive(Clone, Copy, PartialEq)]
pub enum WrittenType {
    Option,
    Bool,
    Other,
    /// A parameter has none.
    Inferred,
}

#[derive(Default)]
pub struct Mode {
    pub name: Option<Ident>,
    /// The mode whose rules it inherits.
    pub parent: Option<ModeId>,
    pub end: Option<ActionId>,
    pub fallback: Option<ActionId>,
}

pub struct Rule {
    pub pattern: PatternText,
    /// `#[token]`: the text is not a pattern.
    pub is_literal: bool,
    pub priority: Option<usize>,
    pub case: Case,
    pub followed_by: Option<PatternText>,
    pub not_followed_by: Option<PatternText>,
    pub except: Option<PatternText>,
    pub modes: Vec<ModeId>,
    pub action: ActionId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Case {
    Sensitive,
    IgnoreAscii,
    Ignore,
}

/// The value of a string or byte-string literal.
#[derive(Clone)]
pub struct PatternText {
    pub bytes: Rc<[u8]>,
    /// `Byte` for a byte string.
    pub unit: Unit,
    pub span: Span,
}

/// Its place is no part of it.
impl PartialEq for PatternText {
    fn eq(&self, other: &Self) -> bool {
        (&self.bytes, self.unit) == (&other.bytes, other.unit)
    }
}

impl Eq for PatternText {}

impl Hash for PatternText {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bytes.hash(state);
    }
}

pub struct Subpattern {
    pub name: Ident,
    pub pattern: PatternText,
}

#[derive(Clone)]
pub struct Action {
    /// `None` for a skip rule.
    pub variant: Option<VariantId>,
    pub callback: Option<Callback>,
    pub change: Option<ModeChange>,
    pub body: Option<Body>,
    /// The groups of its pattern that it reads. If there are any, it has only one rule.
    pub groups: Vec<GroupUse>,
}

#[derive(Clone)]
pub struct Callback {
    /// A closure has only its first parameter here.
    pub tokens: TokenStream,
    pub span: Span,
    pub is_closure: bool,
    pub parameters: Vec<Parameter>,
}

/// A closure's parameter that takes a group.
#[derive(Clone)]
pub struct Parameter {
    pub name: Ident,
    /// With any `mut` and type.
    pub tokens: TokenStream,
    pub written: WrittenType,
}

#[derive(Clone)]
pub struct GroupUse {
    pub name: String,
    pub span: Span,
    /// What to do about a group that may take no part. `None` if that is fine.
    pub absence_help: Option<&'static str>,
}

/// The group of the text that a [`Body`] adds, less any closer.
pub const BODY: &str = "body";

/// How a token runs on past its match.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Body {
    Until(Until),
    /// For as many bytes as this group says.
    Take(String),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Until {
    pub written: PatternText,
    pub closer: Vec<Piece>,
    /// The text that needs a closer of its own. Empty without `nested`.
    pub nested: Vec<Piece>,
    /// Of both texts and the contexts.
    pub case: Case,
    /// With `line`: the symbols that may stand around the closer.
    pub padding: Option<Vec<Vec<u8>>>,
    pub followed_by: Option<PatternText>,
    pub not_followed_by: Option<PatternText>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    Text(Vec<u8>),
    Group(String),
    Opener,
}

/// `#[indent]` and `#[dedent]`.
pub struct Indentation {
    pub indent: ActionId,
    pub dedent: ActionId,
    pub newline: VariantId,
    pub ignored: Vec<VariantId>,
    pub tab: u8,
    /// Empty if there is none.
    pub continuation: Vec<u8>,
    /// The action that gives it.
    pub final_newline: Option<ActionId>,
    pub strict_tabs: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ModeChange {
    /// With `goto`, the matching `pop` returns to `back`.
    Push {
        mode: ModeId,
        back: Option<ModeId>,
    },
    Pop,
    Goto(ModeId),
}

#[derive(Default)]
pub struct Options {
    /// `utf8 = false`.
    pub is_bytes: bool,
    /// `skip_bom`.
    pub skips_mark: bool,
    pub extras: Option<TokenStream>,
    pub error: Option<TokenStream>,
    pub error_callback: Option<Callback>,
    /// `crate = ...`.
    pub runtime: Option<syn::Path>,
    pub lifetime: SourceLifetime,
    pub type_arguments: Vec<TypeArgument>,
    pub export_dir: Option<syn::LitStr>,
    pub limits: Limits,
    pub allowed: Vec<Lint>,
    /// `__block_masks = ...`, by which the benchmark and the tests overrule the choice.
    pub block_masks: Option<bool>,
}

#[derive(Default)]
pub enum SourceLifetime {
    /// The enum's only lifetime, if it has one.
    #[default]
    Implicit,
    Named(syn::Lifetime),
    /// `lifetime = none`.
    Separate,
}

/// `type T = ...`.
pub struct TypeArgument {
    pub parameter: Ident,
    pub value: TokenStream,
}

impl Action {
    pub const SKIP: Self =
        Self { variant: None, callback: None, change: None, body: None, groups: Vec::new() };

    /// It drops the match and does nothing else.
    pub fn is_plain_skip(&self) -> bool {
        self.variant.is_none() && self.change.is_none() && self.only_names()
    }

    /// It does no more than change the mode, and name a variant or none.
    pub fn only_names(&self) -> bool {
        self.callback.is_none() && self.body.is_none()
    }

    pub fn until(&self) -> Option<&Until> {
        if let Some(Body::Until(until)) = &self.body { Some(until) } else { None }
    }

    /// The names of `groups`, each once.
    pub fn group_names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for group in &self.groups {
            if !names.contains(&&*group.name) {
                names.push(&*group.name);
            }
        }
        names
    }
}

impl Callback {
    /// All that the user wrote.
    pub fn code(&self) -> TokenStream {
        let parameters = self.parameters.iter().map(|parameter| &parameter.tokens);
        parameters.chain([&self.tokens]).cloned().gather()
    }
}

impl Indentation {
    /// Whether a token of this action can be the first of its line.
    pub fn counts(&self, action: &Action) -> bool {
        action.variant.is_some_and(|id| id != self.newline && !self.ignored.contains(&id))
    }
}

impl Grammar {
    pub fn unit(&self) -> Unit {
        if self.options.is_bytes { Unit::Byte } else { Unit::Char }
    }

    /// The length of a byte-order mark that starts `input` and is skipped.
    pub fn mark_len(&self, input: &[u8]) -> usize {
        const MARK: &str = "\u{FEFF}";
        if self.options.skips_mark && input.starts_with(MARK.as_bytes()) { MARK.len() } else { 0 }
    }

    pub fn callbacks(&self) -> impl Iterator<Item = &Callback> {
        self.actions.iter().flat_map(|action| &action.callback).chain(&self.options.error_callback)
    }

    pub fn has_modes(&self) -> bool {
        self.modes[INITIAL].name.is_some()
    }

    pub fn modes_as_declared(&self) -> Vec<ModeId> {
        let mut modes = Vec::of(self.modes.ids());
        modes.swap(0, self.first_mode.0 as usize);
        modes
    }

    /// The mode, and then those that it inherits from.
    pub fn lineage(&self, mode: ModeId) -> impl Iterator<Item = ModeId> {
        std::iter::successors(Some(mode), |&mode| self.modes[mode].parent)
    }

    /// If `mode` has the rule: how many modes lie above the one that it has the rule from.
    pub fn depth_in(&self, rule: RuleId, mode: ModeId) -> Option<usize> {
        let owner = self.lineage(mode).find(|mode| self.rules[rule].modes.contains(mode))?;
        Some(self.lineage(owner).count() - 1)
    }

    pub fn action_of(&self, rule: RuleId) -> &Action {
        &self.actions[self.rules[rule].action]
    }

    /// That of the action's variant.
    pub fn shape_of(&self, action: ActionId) -> Option<&Shape> {
        self.actions[action].variant.map(|variant| &self.variants[variant].shape)
    }

    /// The action names a variant without a field, and does nothing else.
    pub fn is_bare(&self, id: ActionId) -> bool {
        let action = &self.actions[id];
        action.only_names()
            && action.change.is_none()
            && matches!(self.shape_of(id), Some(Shape::Unit))
    }

    /// Where messages about a rule point: at its text.
    pub fn span_of(&self, rule: RuleId) -> Span {
        self.rules[rule].pattern.span
    }

    pub fn mode_name(&self, mode: ModeId) -> String {
        self.modes[mode].name.as_ref().map_or("main".to_owned(), Ident::to_string)
    }

    /// The variant's name, or `skip`.
    pub fn action_name(&self, action: ActionId) -> String {
        let variant = self.actions[action].variant;
        variant.map_or("skip".to_owned(), |variant| self.variants[variant].name.to_string())
    }

    /// A literal in quotes, or a pattern between slashes.
    pub fn rule_text(&self, rule: RuleId) -> String {
        let rule = &self.rules[rule];
        match str::from_utf8(&rule.pattern.bytes) {
            Ok(pattern) if !rule.is_literal => format!("/{}/", printable(pattern)),
            _ => quoted(&rule.pattern.bytes),
        }
    }

    /// How messages name a rule: its variant and its text.
    pub fn describe_rule(&self, rule: RuleId) -> String {
        let text = shortened(&self.rule_text(rule), 48);
        format!("`{}` ({text})", self.action_name(self.rules[rule].action))
    }
}
