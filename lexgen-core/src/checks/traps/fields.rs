//! A field whose text can never parse, such as a `u32` for `#[0-9]+`.
//!
//! What a standard type parses is a small automaton, which takes a little more than the type does. Each part
//! of a pattern is a relation between its states.

use std::cell::OnceCell;

use proc_macro2::Ident;
use syn::ext::IdentExt;

use crate::automata::automaton::Automaton;
use crate::checks::probes::{texts_of, texts_of_rule};
use crate::reading::grammar::{BODY, Body, Field, Grammar, RuleId, Shape, WrittenType};
use crate::reading::pattern::{Pattern, SetPool, TagId};
use crate::reading::rules::Translated;
use crate::support::diagnostic::Diagnostic;
use crate::support::lint::Lint;
use crate::support::symbols::{SymbolSet, Unit};
use crate::support::text::sample;

const STATES: usize = 9;
const DIGIT: &str = "0123456789";
/// It stands for any symbol.
const ANY: &str = "";

/// It starts in the state 0.
struct Syntax {
    edges: &'static [Edge],
    ends: &'static [usize],
}

/// From a state, by any of these characters, to a state.
struct Edge(usize, &'static str, usize);

const UNSIGNED: Syntax = Syntax {
    edges: &[Edge(0, "+", 1), Edge(0, DIGIT, 2), Edge(1, DIGIT, 2), Edge(2, DIGIT, 2)],
    ends: &[2],
};
const SIGNED: Syntax = Syntax {
    edges: &[Edge(0, "+-", 1), Edge(0, DIGIT, 2), Edge(1, DIGIT, 2), Edge(2, DIGIT, 2)],
    ends: &[2],
};
const CHAR: Syntax = Syntax { edges: &[Edge(0, ANY, 1)], ends: &[1] };
#[rustfmt::skip]
const BOOL: Syntax = Syntax {
    edges: &[
        Edge(0, "t", 1), Edge(1, "r", 2), Edge(2, "u", 6),
        Edge(0, "f", 3), Edge(3, "a", 4), Edge(4, "l", 5), Edge(5, "s", 6), Edge(6, "e", 7),
    ],
    ends: &[7],
};
#[rustfmt::skip]
const FLOAT: Syntax = Syntax {
    edges: &[
        Edge(0, "+-", 1), Edge(0, DIGIT, 2), Edge(1, DIGIT, 2), Edge(2, DIGIT, 2),
        Edge(0, ".", 3), Edge(1, ".", 3), Edge(2, ".", 4), Edge(3, DIGIT, 4), Edge(4, DIGIT, 4),
        Edge(2, "eE", 5), Edge(4, "eE", 5), Edge(5, "+-", 6), Edge(5, DIGIT, 7), Edge(6, DIGIT, 7), Edge(7, DIGIT, 7),
        Edge(0, "iInN", 8), Edge(1, "iInN", 8), Edge(8, "nNfFiItTyYaA", 8),
    ],
    ends: &[2, 4, 7, 8],
};

/// For each state, a bit for each that some text leads to.
#[derive(Clone, Copy, PartialEq)]
struct Relation([u16; STATES]);

impl Relation {
    const NONE: Self = Self([0; STATES]);

    fn same() -> Self {
        Self(std::array::from_fn(|state| 1 << state))
    }

    fn or(self, other: Self) -> Self {
        Self(std::array::from_fn(|state| self.0[state] | other.0[state]))
    }

    fn then(self, next: Self) -> Self {
        Self(self.0.map(|states| {
            (0..STATES)
                .filter(|state| states >> state & 1 != 0)
                .fold(0, |all, state| all | next.0[state])
        }))
    }

    /// No syntax counts further than it has states.
    fn times(self, count: u32) -> Self {
        (0..count.min(STATES as u32)).fold(Self::same(), |all, _| all.then(self))
    }
}

impl Syntax {
    fn of(type_name: &Ident) -> Option<Self> {
        let name = type_name.to_string();
        match &*name.strip_prefix("NonZero").map_or(name.clone(), str::to_lowercase) {
            "u8" | "u16" | "u32" | "u64" | "u128" | "usize" => Some(UNSIGNED),
            "i8" | "i16" | "i32" | "i64" | "i128" | "isize" => Some(SIGNED),
            "f32" | "f64" => Some(FLOAT),
            "bool" => Some(BOOL),
            "char" => Some(CHAR),
            _ => None,
        }
    }

    fn step(&self, set: &SymbolSet) -> Relation {
        let mut relation = Relation::NONE;
        for &Edge(from, symbols, to) in self.edges {
            relation.0[from] |=
                u16::from(symbols == ANY || symbols.chars().any(|c| set.contains(c.into()))) << to;
        }
        relation
    }

    fn relation(&self, pattern: &Pattern, pool: &SetPool) -> Relation {
        let of = |part| self.relation(part, pool);
        match pattern {
            // A character may have several such bytes.
            &Pattern::Set(set, Unit::Byte) if !pool.sets[set].is_ascii() => {
                self.step(&pool.sets[set]).or(Relation::same())
            }
            &Pattern::Set(set, _) => self.step(&pool.sets[set]),
            Pattern::Look(..) | Pattern::Tag(_) => Relation::same(),
            Pattern::Concat(parts) => parts.iter().map(of).fold(Relation::same(), Relation::then),
            Pattern::Alternate(branches) => {
                branches.iter().map(of).fold(Relation::NONE, Relation::or)
            }
            Pattern::Repeat(repeat) => {
                let (once, optional) =
                    (of(&repeat.inner), repeat.max.map_or(u32::MAX, |max| max - repeat.min));
                once.times(repeat.min).then(once.or(Relation::same()).times(optional))
            }
        }
    }

    /// With `has_body`, any text may follow the pattern.
    fn can_parse(&self, pattern: &Pattern, has_body: bool, pool: &SetPool) -> bool {
        let body = self.step(&Unit::Char.all()).or(Relation::same()).times(if has_body {
            u32::MAX
        } else {
            0
        });
        let Relation([reached, ..]) = self.relation(pattern, pool).then(body);
        self.ends.iter().any(|end| reached >> end & 1 != 0)
    }
}

pub fn check(grammar: &Grammar, automaton: &Automaton, id: RuleId, found: &mut Vec<Diagnostic>) {
    found.extend(check_length(grammar, automaton, id));
    let Some(variant) = grammar.actions[grammar.rules[id].action].variant else { return };
    match &grammar.variants[variant].shape {
        Shape::Value(_) => found.extend(check_unnamed(grammar, automaton, id)),
        Shape::Named(fields) => found
            .extend(fields.iter().filter_map(|field| check_named(grammar, automaton, id, field))),
        _ => {}
    }
}

/// Whether the unnamed field of the rule's variant is parsed from the token, in vain.
fn is_unparsable(grammar: &Grammar, automaton: &Automaton, id: RuleId, syntax: &Syntax) -> bool {
    let (action, rules) = (&grammar.actions[grammar.rules[id].action], &automaton.rules);
    let can_parse =
        |rule: &Translated| syntax.can_parse(&rule.pattern, action.body.is_some(), &rules.pool);
    action.callback.is_none() && !rules.rules[id].as_ref().is_none_or(can_parse)
}

fn check_unnamed(grammar: &Grammar, automaton: &Automaton, id: RuleId) -> Option<Diagnostic> {
    let variant_of = |rule: RuleId| grammar.actions[grammar.rules[rule].action].variant;
    let variant = &grammar.variants[variant_of(id)?];
    let (name, type_name) = (&variant.name, variant.type_name.as_ref()?);
    let syntax =
        Syntax::of(type_name).filter(|syntax| is_unparsable(grammar, automaton, id, syntax))?;
    let message = format!(
        "an unnamed field takes the whole token, and no match of {}, such as {}, parses as `{type_name}`",
        grammar.describe_rule(id),
        sample(texts_of_rule(automaton, id).first()?)
    );
    let has_body = grammar.actions[grammar.rules[id].action].body.is_some();
    let group = automaton.rules.rules[id].as_ref()?.group_names.first().map(String::as_str);
    let group = if has_body { Some(BODY) } else { group };
    let fix = match group {
        Some(group) => format!(
            "to parse only that group, give it a named field: `{name} {{ {group}: {type_name} }}`"
        ),
        None => format!(
            "put `(?<value>...)` around the part to parse, with a named field: `{name} {{ value: {type_name} }}`; or let a callback make the value"
        ),
    };
    // Beside a rule that works, one that always fails makes one error of a text such as `12ab`.
    let mut siblings = grammar.rules.ids().filter(|&other| variant_of(other) == variant_of(id));
    let span = grammar.rules[id].pattern.span;
    Some(
        match group.is_none()
            && siblings.any(|other| !is_unparsable(grammar, automaton, other, &syntax))
        {
            true => Diagnostic::note(span, message, fix),
            false => Diagnostic::trap(Lint::UnparsableField, span, message, &fix),
        },
    )
}

fn check_length(grammar: &Grammar, automaton: &Automaton, id: RuleId) -> Option<Diagnostic> {
    let Some(Body::Take(name)) = &grammar.actions[grammar.rules[id].action].body else {
        return None;
    };
    let example = unparsable_text(grammar, automaton, id, name, &UNSIGNED)?;
    let message = format!(
        "no text of the group `{name}` in {}, such as {example}, is a length in decimal",
        grammar.describe_rule(id)
    );
    let fix = format!("put the group around just the digits, as in `(?<{name}>[0-9]+)`");
    Some(Diagnostic::trap(Lint::UnparsableField, grammar.rules[id].pattern.span, message, &fix))
}

/// A text of the group `name`, if none parses.
fn unparsable_text(
    grammar: &Grammar,
    automaton: &Automaton,
    id: RuleId,
    name: &str,
    syntax: &Syntax,
) -> Option<String> {
    let index = grammar.actions[grammar.rules[id].action]
        .group_names()
        .iter()
        .position(|known| *known == name)?;
    let (pool, example) = (&automaton.rules.pool, OnceCell::new());
    // The translator puts each group's pattern between its two tags.
    let can_parse = automaton.rules.rules[id].as_ref()?.tagged.as_ref()?.any(&|part| match part {
        Pattern::Concat(parts) if matches!(parts[..], [Pattern::Tag(TagId(tag)), _, _] if tag as usize == 2 * index) => {
            example.get_or_init(|| texts_of(part, pool));
            syntax.can_parse(part, false, pool)
        }
        _ => false,
    });
    Some(sample(example.get().filter(|_| !can_parse)?.first()?))
}

fn check_named(
    grammar: &Grammar,
    automaton: &Automaton,
    id: RuleId,
    field: &Field,
) -> Option<Diagnostic> {
    let (action, name, type_name) =
        (grammar.rules[id].action, field.name.unraw().to_string(), field.type_name.as_ref()?);
    let may_be_absent = automaton.groups[action].as_ref()?.named(&name)?.absent_in.is_some();
    if name == BODY && grammar.actions[action].body.is_some()
        || field.written == WrittenType::Bool && may_be_absent
    {
        return None;
    }
    let example = unparsable_text(grammar, automaton, id, &name, &Syntax::of(type_name)?)?;
    let message = format!(
        "no text of the group `{name}` in {}, such as {example}, parses as `{type_name}`",
        grammar.describe_rule(id)
    );
    let fix = match type_name == "bool" {
        true => format!(
            "a `bool` tells whether a group took part only if that is optional, as in `(?<{name}>...)?`"
        ),
        false => {
            "put the group around just the part to parse, or make the field a slice".to_owned()
        }
    };
    Some(Diagnostic::trap(Lint::UnparsableField, grammar.rules[id].pattern.span, message, &fix))
}
