//! A field whose text can never parse, such as a `u32` for `#[0-9]+`.
//!
//! What a standard type parses is a small automaton, which takes a little more than the type does. Each part
//! of a pattern is a relation between its states.

use proc_macro2::Ident;
use syn::ext::IdentExt;

use crate::automata::automaton::Automaton;
use crate::automata::groups::Groups;
use crate::checks::probes::texts_of;
use crate::reading::grammar::{
    Action, BODY, Body, Field, Grammar, RuleId, Shape, Variant, WrittenType,
};
use crate::reading::pattern::{NamedGroup, Pattern, SetPool};
use crate::reading::rules::Translated;
use crate::support::diagnostic::Diagnostic;
use crate::support::gather::Collection;
use crate::support::index::IdVec;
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
        let mut whole = self.relation(pattern, pool);
        if has_body {
            whole = whole.then(self.step(&Unit::Char.all()).or(Relation::same()).times(u32::MAX));
        }
        let Relation([reached, ..]) = whole;
        self.ends.iter().any(|end| reached >> end & 1 != 0)
    }
}

pub fn check(grammar: &Grammar, automaton: &Automaton, found: &mut Vec<Diagnostic>) {
    let (mut failing, mut can_come) = (Vec::new(), IdVec::filled(false, grammar.variants.len()));
    let pool = &automaton.rules.pool;
    for (id, rule) in automaton.rules.rules.entries() {
        let Some(rule) = rule else { continue };
        let action = grammar.action_of(id);
        let groups = automaton.groups[grammar.rules[id].action].as_ref();
        let subject = Subject { grammar, groups, pool, id, rule, action };
        found.add_all(subject.check_length());
        let Some(variant) = action.variant else { continue };
        let Variant { shape, type_name, .. } = &grammar.variants[variant];
        match (shape, type_name.as_ref().and_then(Syntax::of)) {
            (Shape::Named(fields), _) => {
                found.add_all(fields.iter().filter_map(|field| subject.check_named(field)))
            }
            (_, Some(syntax))
                if action.callback.is_none()
                    && !syntax.can_parse(&rule.pattern, action.body.is_some(), pool) =>
            {
                failing.push((subject, variant, syntax))
            }
            _ => can_come[variant] = true,
        }
    }
    for (subject, variant, syntax) in failing {
        found.add_all(subject.blame_unnamed(
            &grammar.variants[variant],
            &syntax,
            can_come[variant],
        ));
    }
}

struct Subject<'a> {
    grammar: &'a Grammar,
    groups: Option<&'a Groups>,
    pool: &'a SetPool,
    id: RuleId,
    rule: &'a Translated,
    action: &'a Action,
}

impl Subject<'_> {
    fn trap(&self, message: String, fix: &str) -> Diagnostic {
        Diagnostic::trap(Lint::UnparsableField, self.grammar.span_of(self.id), message, fix)
    }

    /// With `can_come`, another rule gives the variant.
    fn blame_unnamed(
        &self,
        variant: &Variant,
        syntax: &Syntax,
        can_come: bool,
    ) -> Option<Diagnostic> {
        let (name, type_name, pool) = (&variant.name, variant.type_name.as_ref()?, self.pool);
        let example = texts_of(&self.rule.pattern, pool).into_iter().next()?;
        let message = format!(
            "an unnamed field takes the whole token, and no match of {}, such as {}, parses as `{type_name}`",
            self.grammar.describe_rule(self.id),
            sample(&example)
        );
        let has_set = |test: fn(&SymbolSet) -> bool| {
            self.rule
                .pattern
                .any(&|part| matches!(part, &Pattern::Set(set, _) if test(&pool.sets[set])))
        };
        let has_radix = matches!(example[..], [b'0', b'b' | b'o' | b'x' | b'B' | b'O' | b'X', ..])
            || has_set(is_hexadecimal);
        let field = match self
            .rule
            .groups
            .iter()
            .find(|group| syntax.can_parse(&group.pattern, false, pool))
        {
            _ if self.action.body.is_some() => Some(format!("{BODY}: {type_name}")),
            Some(NamedGroup { name, is_optional: true, .. }) => {
                Some(format!("{name}: Option<{type_name}>"))
            }
            group => group.map(|group| format!("{}: {type_name}", group.name)),
        };
        let fix = match &field {
            _ if has_radix => "a field reads only decimal, so let a callback make the value, with `from_str_radix`".to_owned(),
            Some(field) => format!("to parse only that group, give it a named field: `{name} {{ {field} }}`"),
            None => format!("put `(?<value>...)` around the part to parse, with a named field: `{name} {{ value: {type_name} }}`; or let a callback make the value"),
        };
        // Beside a rule that works, one of mere classes may be there to make one error of a text such as `12ab`.
        let may_be_meant = can_come && field.is_none() && !has_set(|set| set.as_single().is_some());
        let trap = self.trap(message, &fix);
        Some(if may_be_meant { Diagnostic::note(trap.span, trap.message, fix) } else { trap })
    }

    fn check_length(&self) -> Option<Diagnostic> {
        let Some(Body::Take(name)) = &self.action.body else { return None };
        let message = format!("{} is a length in decimal", self.without_parse(name, &UNSIGNED)?);
        Some(self.trap(
            message,
            &format!("put the group around just the digits, as in `(?<{name}>[0-9]+)`"),
        ))
    }

    fn check_named(&self, field: &Field) -> Option<Diagnostic> {
        let (name, type_name) = (field.name.unraw().to_string(), field.type_name.as_ref()?);
        let may_be_absent = self.groups?.named(&name)?.absent_in.is_some();
        if name == BODY && self.action.body.is_some()
            || field.written == WrittenType::Bool && may_be_absent
        {
            return None;
        }
        let message = format!(
            "{} parses as `{type_name}`",
            self.without_parse(&name, &Syntax::of(type_name)?)?
        );
        let fix = match type_name == "bool" {
            true if may_be_absent => {
                "to tell whether the group took part, write `bool` without `Option`".to_owned()
            }
            true => format!(
                "a `bool` tells whether a group took part only if that is optional, as in `(?<{name}>...)?`"
            ),
            false => {
                "put the group around just the part to parse, or make the field a slice".to_owned()
            }
        };
        Some(self.trap(message, &fix))
    }

    /// The start of a message, if no text of the group `name` parses.
    fn without_parse(&self, name: &str, syntax: &Syntax) -> Option<String> {
        let mut groups = self.rule.groups.iter().filter(|group| group.name == name);
        let example = sample(texts_of(&groups.clone().next()?.pattern, self.pool).first()?);
        let start = format!(
            "no text of the group `{name}` in {}, such as {example},",
            self.grammar.describe_rule(self.id)
        );
        groups.all(|group| !syntax.can_parse(&group.pattern, false, self.pool)).then_some(start)
    }
}

fn is_hexadecimal(set: &SymbolSet) -> bool {
    let has = |c: char| set.contains(c.into());
    has('0') && (has('f') && !has('g') || has('F') && !has('G'))
}
