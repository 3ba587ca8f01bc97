//! Each rule's patterns translated and its rank settled. Afterwards no rule matches the empty
//! string.

use proc_macro2::Span;

use crate::reading::grammar::{ActionId, BODY, Case, Grammar, GroupUse, PatternText, Rule, RuleId};
use crate::reading::pattern::{NamedClass, NamedGroup, Pattern, Role, SetPool, Translator};
use crate::support::diagnostic::{Diagnostic, suggest};
use crate::support::gather::{Collection, Gather};
use crate::support::index::{IdVec, define_id};
use crate::support::map::Map;

define_id!(ContextId);

pub struct Rules {
    /// `None` for a rule with a mistake.
    pub rules: IdVec<RuleId, Option<Translated>>,
    pub contexts: IdVec<ContextId, Context>,
    /// The contexts of each action's `until`.
    pub closers: IdVec<ActionId, CloserContexts>,
    pub pool: SetPool,
    pub named_classes: Vec<NamedClass>,
}

pub struct Translated {
    pub pattern: Pattern,
    /// The pattern with tags around the groups that the action reads, if it reads any.
    pub tagged: Option<Pattern>,
    pub groups: Vec<NamedGroup>,
    pub except: Option<Pattern>,
    pub followed_by: Option<ContextId>,
    pub not_followed_by: Option<ContextId>,
    pub rank: Rank,
}

#[derive(Clone, Copy, Default)]
pub struct CloserContexts {
    pub followed_by: Option<ContextId>,
    pub not_followed_by: Option<ContextId>,
}

impl CloserContexts {
    pub fn both(self) -> [Option<ContextId>; 2] {
        [self.followed_by, self.not_followed_by]
    }
}

/// The pattern of a `followed_by` or `not_followed_by`.
pub struct Context {
    pub pattern: Pattern,
    pub text: String,
    pub span: Span,
    /// The first rule that uses it.
    pub rule: RuleId,
}

/// Among matches of one length, the greatest wins. The fields are in order of weight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    pub priority: usize,
    /// See `Grammar::depth_in`. A mode's own rules thus come before those that it inherits.
    pub depth: usize,
    pub has_context: bool,
    pub is_literal: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum EmptyMatch {
    Refuse,
    /// For automata that are only looked at.
    Allow,
}

struct Lowering<'a> {
    grammar: &'a Grammar,
    translator: Translator<'a>,
    contexts: IdVec<ContextId, Context>,
    context_ids: Map<ContextKey, ContextId>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

#[derive(PartialEq, Eq, Hash)]
struct ContextKey {
    text: PatternText,
    case: Case,
}

pub fn translate(grammar: &Grammar, empty: EmptyMatch, diagnostics: &mut Vec<Diagnostic>) -> Rules {
    let translator = Translator::new(grammar, diagnostics);
    let (contexts, context_ids) = Default::default();
    let mut lowering = Lowering { grammar, translator, contexts, context_ids, diagnostics };
    let rules = grammar.rules.entries().map(|(id, rule)| lowering.rule(id, rule, empty)).gather();
    let mut closers = IdVec::filled(CloserContexts::default(), grammar.actions.len());
    for (id, rule) in grammar.rules.entries() {
        let Some(until) = grammar.actions[rule.action].until() else { continue };
        let [followed_by, not_followed_by] = [&until.followed_by, &until.not_followed_by]
            .map(|text| lowering.context(id, text.as_ref()?, until.case));
        closers[rule.action] = CloserContexts { followed_by, not_followed_by };
    }
    let named_classes = lowering.translator.named_classes();
    Rules {
        rules,
        contexts: lowering.contexts,
        closers,
        pool: lowering.translator.pool,
        named_classes,
    }
}

impl Lowering<'_> {
    fn rule(&mut self, id: RuleId, rule: &Rule, empty: EmptyMatch) -> Option<Translated> {
        // All parts are read before any is given up on, so that each mistake is reported.
        let role = if rule.is_literal { Role::Literal } else { Role::Pattern };
        let pattern = self.pattern(id, &rule.pattern, role, rule.case);
        let groups = std::mem::take(&mut self.translator.groups);
        let tagged = pattern.as_ref().and_then(|_| self.tagged(id, role, &groups));
        let except =
            rule.except.as_ref().map(|text| self.pattern(id, text, Role::Except, rule.case));
        let followed_by = rule.followed_by.as_ref().map(|text| self.context(id, text, rule.case));
        let not_followed_by =
            rule.not_followed_by.as_ref().map(|text| self.context(id, text, rule.case));
        let (pattern, except) = (pattern?, if_given(except)?);
        let (followed_by, not_followed_by) = (if_given(followed_by)?, if_given(not_followed_by)?);

        let excludes_empty = except.as_ref().is_some_and(|except| except.min_len() == 0);
        if pattern.min_len() == 0 && !excludes_empty && empty == EmptyMatch::Refuse {
            self.diagnostics.push(Diagnostic::error(
                rule.pattern.span,
                format!("{} can match the empty string", self.grammar.describe_rule(id)),
                empty_match_help(&rule.pattern.bytes),
            ));
            return None;
        }
        let length = if rule.is_literal { rule.pattern.bytes.len() } else { pattern.min_len() };
        let rank = Rank {
            priority: rule.priority.unwrap_or(length.saturating_mul(2)),
            depth: 0,
            has_context: followed_by.or(not_followed_by).is_some() || pattern.has_look(),
            is_literal: rule.is_literal,
        };
        Some(Translated { pattern, tagged, groups, except, followed_by, not_followed_by, rank })
    }

    /// `groups` are those of the rule's pattern.
    fn tagged(&mut self, id: RuleId, role: Role, groups: &[NamedGroup]) -> Option<Pattern> {
        let (rule, action) = (&self.grammar.rules[id], self.grammar.action_of(id));
        let known = Vec::of(groups.iter().map(|group| &*group.name));
        let missing = action.groups.iter().filter(|group| !known.contains(&&*group.name));
        let errors = Vec::of(missing.map(|group| missing_group(self.grammar, id, group, &known)));
        if action.groups.is_empty() || !errors.is_empty() {
            self.diagnostics.add_all(errors);
            return None;
        }
        self.translator.tagged = action.group_names().into_iter().map(str::to_owned).gather();
        let tagged = self.pattern(id, &rule.pattern, role, rule.case);
        self.translator.tagged.clear();
        tagged
    }

    fn pattern(
        &mut self,
        rule: RuleId,
        text: &PatternText,
        role: Role,
        case: Case,
    ) -> Option<Pattern> {
        let owner = || self.grammar.describe_rule(rule);
        self.translator.translate(text, role, case, &owner, self.diagnostics)
    }

    fn context(&mut self, rule: RuleId, text: &PatternText, case: Case) -> Option<ContextId> {
        let pattern = self.pattern(rule, text, Role::Pattern, case)?;
        let key = ContextKey { text: text.clone(), case };
        let context = Context {
            pattern,
            text: String::from_utf8_lossy(&text.bytes).into(),
            span: text.span,
            rule,
        };
        Some(*self.context_ids.get_or_insert_with(key, |_| self.contexts.push(context)))
    }
}

fn missing_group(grammar: &Grammar, rule: RuleId, group: &GroupUse, known: &[&str]) -> Diagnostic {
    let name = &group.name;
    let mut help = format!("put `(?<{name}>...)` around its part of a `#[regex]`");
    if grammar.action_of(rule).body.is_some() {
        help = format!("for the text after the match, write `{BODY}`; or {help}");
    }
    if let Some(names) = suggest(name, known) {
        help += &format!("; or {names}");
    }
    let message = format!("{} has no group `{name}`", grammar.describe_rule(rule));
    Diagnostic::error(group.span, message, help).with_related(grammar.span_of(rule), "the pattern")
}

fn empty_match_help(pattern: &[u8]) -> String {
    if !pattern.is_empty() && pattern != b"$" && pattern.iter().all(|byte| b"|^$()?".contains(byte))
    {
        let text = String::from_utf8_lossy(pattern);
        return format!(
            "these characters are operators in a pattern; for the text itself, write `#[token({text:?})]`"
        );
    }
    "make it need a character, as with `+` for `*`; for the end of input, use `#[end]`".to_owned()
}

/// An optional part, or `None` if it was given and is wrong.
fn if_given<T>(part: Option<Option<T>>) -> Option<Option<T>> {
    part.map_or(Some(None), |part| part.map(Some))
}
