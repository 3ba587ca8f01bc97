//! One rule: `#[token]`, `#[regex]`, `#[end]`, `#[fallback]`, or `skip` or `end` on the enum.

use proc_macro2::Span;
use syn::Attribute;

use super::arguments::Argument;
use super::body::BodyOptions;
use super::mistakes::{Parsed, fail, set_once, unknown};
use super::reader::{ActionKey, Reader};
use super::{callback, fields};
use crate::reading::grammar::*;
use crate::support::gather::{Collection, Gather};

#[derive(Clone, Copy, PartialEq)]
pub enum RuleKind {
    Token,
    Regex,
    End,
    Fallback,
}

impl RuleKind {
    pub fn of(attribute: &Attribute) -> Option<Self> {
        match &*attribute.path().get_ident()?.to_string() {
            "token" => Some(Self::Token),
            "regex" => Some(Self::Regex),
            "end" => Some(Self::End),
            "fallback" => Some(Self::Fallback),
            _ => None,
        }
    }

    fn has_pattern(self) -> bool {
        matches!(self, Self::Token | Self::Regex)
    }

    fn options(self) -> &'static [&'static str] {
        const ALL: [&str; 14] = [
            "callback",
            "mode",
            "push",
            "pop",
            "goto",
            "priority",
            "ignore",
            "followed_by",
            "not_followed_by",
            "except",
            "until",
            "nested",
            "take",
            "allow_greedy",
        ];
        if self.has_pattern() { &ALL } else { &ALL[..5] }
    }
}

#[derive(Default)]
struct RuleOptions {
    callback: Option<Callback>,
    modes: Option<Vec<ModeId>>,
    change: Option<ModeChange>,
    priority: Option<usize>,
    case: Option<Case>,
    followed_by: Option<PatternText>,
    not_followed_by: Option<PatternText>,
    except: Option<PatternText>,
    body: BodyOptions,
}

impl Reader<'_> {
    pub(super) fn read_rule(
        &mut self,
        kind: RuleKind,
        span: Span,
        arguments: &[Argument],
        variant: Option<VariantId>,
    ) {
        let errors_before = self.diagnostics.len();
        let (pattern, arguments) = match arguments {
            _ if !kind.has_pattern() => (None, arguments),
            [first, rest @ ..] => (self.report(first.pattern()), rest),
            [] => {
                let help =
                    "give it in parentheses, as in `#[token(\"+\")]` or `#[regex(\"[a-z]+\")]`";
                (self.report(fail(span, "this rule has no text to match", help)), arguments)
            }
        };
        let mut options = RuleOptions::default();
        let has_until = arguments.iter().any(|argument| {
            argument.is_option() && argument.name().is_ok_and(|name| name == "until")
        });
        for argument in arguments {
            let result = self.read_rule_option(kind, argument, has_until, &mut options);
            self.report(result);
        }
        if self.diagnostics.len() == errors_before {
            let result = self.add_rule(kind, span, pattern, variant, options);
            self.report(result);
        }
    }

    fn add_rule(
        &mut self,
        kind: RuleKind,
        span: Span,
        pattern: Option<PatternText>,
        variant: Option<VariantId>,
        options: RuleOptions,
    ) -> Parsed<()> {
        let RuleOptions { callback, change, body, modes, .. } = options;
        let mut action = Action { variant, callback, change, ..Action::SKIP };
        action.body = body.finish(self.grammar.unit(), &mut action.groups)?;
        action.groups.add_all(fields::groups_of(&action, &self.grammar));
        if let (Some(GroupUse { name, span, .. }), None) = (action.groups.first(), &pattern) {
            let message = format!("there is no group `{name}`, since this rule has no pattern");
            let help = "for the rule's text, use one unnamed field or `lexer.slice()`";
            return fail(*span, message, help);
        }
        let action = self.intern(action);
        let Some(pattern) = pattern else { return self.attach(kind, span, modes, action) };
        self.grammar.rules.push(Rule {
            pattern,
            is_literal: kind == RuleKind::Token,
            priority: options.priority,
            case: options.case.unwrap_or(Case::Sensitive),
            followed_by: options.followed_by,
            not_followed_by: options.not_followed_by,
            except: options.except,
            modes: modes.unwrap_or(vec![self.grammar.first_mode]),
            action,
        });
        Ok(())
    }

    fn read_rule_option(
        &self,
        kind: RuleKind,
        argument: &Argument,
        has_until: bool,
        options: &mut RuleOptions,
    ) -> Parsed<()> {
        // In a grammar without modes, `pop` can only be the name of a function.
        let is_pop =
            self.grammar.has_modes() && argument.as_word().is_some_and(|word| word == "pop");
        // Nor is `nested` an option without `until`.
        let is_nested = has_until && argument.as_word().is_some_and(|word| word == "nested");
        if !argument.is_option() && !is_pop && !is_nested {
            if options.callback.replace(callback::read(argument)?).is_some() {
                return fail(
                    argument.span(),
                    "this rule has a callback already",
                    "remove one of them",
                );
            }
            return Ok(());
        }
        let name = argument.name()?;
        let text = name.to_string();
        match &*text {
            "line" if has_until => fail(
                name.span(),
                "`line` is an option of the closer",
                "write `until(\"text\", line = \"...\")`",
            ),
            _ if !kind.options().contains(&&*text) => unknown("option", name, kind.options()),
            "callback" => {
                set_once(&mut options.callback, callback::read(&argument.value()?)?, name)
            }
            "priority" => set_once(&mut options.priority, argument.number()?, name),
            "ignore" => set_once(&mut options.case, argument.case()?, name),
            "followed_by" => set_once(&mut options.followed_by, argument.text()?, name),
            "not_followed_by" => set_once(&mut options.not_followed_by, argument.text()?, name),
            "except" => set_once(&mut options.except, argument.text()?, name),
            "nested" if !has_until => {
                fail(name.span(), "`nested` needs a closer", "add one, as in `until = \"*/\"`")
            }
            "until" | "nested" | "take" => options.body.read(argument),
            "mode" => {
                let modes = argument
                    .list()?
                    .iter()
                    .map(|mode| self.find_mode(mode.word()?))
                    .collect::<Parsed<_>>()?;
                set_once(&mut options.modes, modes, name)
            }
            // Greedy patterns are linear here like any other, so there is nothing to allow.
            "allow_greedy" => argument.truth().map(drop),
            _ => {
                let mode = || self.find_mode(argument.value()?.word()?);
                options.change = Some(match (&*text, options.change) {
                    ("pop", _) if !is_pop => {
                        return fail(argument.span(), "`pop` takes no value", "write `pop` alone");
                    }
                    ("pop", None) => ModeChange::Pop,
                    ("goto", None) => ModeChange::Goto(mode()?),
                    ("push", None) => ModeChange::Push { mode: mode()?, back: None },
                    ("push", Some(ModeChange::Goto(back))) => {
                        ModeChange::Push { mode: mode()?, back: Some(back) }
                    }
                    ("goto", Some(ModeChange::Push { mode: entered, back: None })) => {
                        ModeChange::Push { mode: entered, back: Some(mode()?) }
                    }
                    _ => {
                        let help = "keep `pop` alone, or one `goto` and one `push`; a callback can do more";
                        return fail(name.span(), "this rule changes the mode twice", help);
                    }
                });
                Ok(())
            }
        }
    }

    fn intern(&mut self, mut action: Action) -> ActionId {
        let has_parameters =
            action.callback.as_ref().is_some_and(|callback| !callback.parameters.is_empty());
        if !action.groups.is_empty() || has_parameters {
            return self.grammar.actions.push(action);
        }
        let code = action.callback.as_ref().map(|callback| callback.tokens.to_string());
        // Known to do nothing but skip, so the fast paths for blanks can apply.
        let squeezed = code.as_deref().unwrap_or_default().replace([' ', '\n'], "");
        let path = squeezed.trim_start_matches("::");
        if self.grammar.options.runtime.is_none()
            && matches!(path, "lexgen::skip" | "|_|lexgen::Skip")
        {
            if let Some(variant) = action.variant {
                self.grammar.variants[variant].is_skipped = true;
            }
            (action.variant, action.callback) = (None, None);
        }
        // Known to give just what a variant gets without a callback, which block masks can make.
        let holds_slice = |variant| matches!(self.grammar.variants[variant].shape, Shape::Slice(_));
        let closure = squeezed.strip_prefix('|').and_then(|rest| rest.split_once('|'));
        if action.variant.is_some_and(holds_slice)
            && closure.is_some_and(|(name, body)| body.strip_prefix(name) == Some(".slice()"))
        {
            action.callback = None;
        }
        let key = ActionKey {
            variant: action.variant,
            callback: action.callback.as_ref().and(code),
            change: action.change,
            body: action.body.clone(),
        };
        *self.action_ids.get_or_insert_with(key, |_| self.grammar.actions.push(action))
    }

    /// Makes `action` the end or fallback of its modes.
    fn attach(
        &mut self,
        kind: RuleKind,
        span: Span,
        modes: Option<Vec<ModeId>>,
        action: ActionId,
    ) -> Parsed<()> {
        let is_end = kind == RuleKind::End;
        let default =
            if is_end { vec![self.grammar.first_mode] } else { self.grammar.modes.ids().gather() };
        for id in modes.unwrap_or(default) {
            let mode = &mut self.grammar.modes[id];
            let slot = if is_end { &mut mode.end } else { &mut mode.fallback };
            if let Some(other) = slot.replace(action).filter(|&other| other != action) {
                let what = if is_end { "end" } else { "fallback" };
                let place = mode.name.as_ref().map(|name| format!(" of the mode `{name}`"));
                let other = self.grammar.action_name(other);
                let message =
                    format!("`{other}` is the `{what}`{} already", place.unwrap_or_default());
                return fail(span, message, "remove one, or give each its own `mode(...)`");
            }
        }
        Ok(())
    }
}
