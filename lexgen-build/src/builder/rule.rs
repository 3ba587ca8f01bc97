//! A rule made from data, and the text of its attribute.

use super::code::{checked, identifier};
use crate::error::Error;

/// One rule of a [`Grammar`](crate::Grammar). Each method is the attribute or option of the same name.
///
/// ```
/// use lexgen_build::{Grammar, Rule};
///
/// let grammar = Grammar::new("Token")
///     .modes(["Code", "Text"])
///     .rule("Float", Rule::regex(r"[0-9]+\.").not_followed_by(r"\.").priority(9))
///     .rule("Open", Rule::token("\"").push("Text"))
///     .rule("Close", Rule::token("\"").modes(["Text"]).pop());
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Rule {
    pub(super) is_literal: bool,
    text: String,
    options: Vec<RuleOption>,
}

#[derive(Clone, Debug)]
enum RuleOption {
    Priority(usize),
    Ignore(&'static str),
    Pattern {
        option: &'static str,
        pattern: String,
    },
    Callback(String),
    Modes(Vec<String>),
    /// One whose value names a mode or a group.
    Name {
        option: &'static str,
        name: String,
    },
    /// One that has no value.
    Word(&'static str),
    Until(Closer),
}

/// The text of `until` with its options, for [`Rule::until_closer`].
///
/// ```
/// use lexgen_build::{Closer, Rule};
///
/// let heredoc = Rule::regex(r"<<-(?<tag>[A-Z]+)\r?\n").until_closer(Closer::new("{tag}").line_with("\t"));
/// let script = Rule::token("<script>").until_closer(Closer::new("</script>").ignore_ascii_case());
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Closer {
    text: String,
    options: Vec<RuleOption>,
}

impl Closer {
    /// In `text`, `{name}` is the text of a group.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), options: Vec::new() }
    }

    /// Counts only alone on its line.
    pub fn line(self) -> Self {
        self.with(RuleOption::Word("line"))
    }

    /// As [`line`](Self::line), but these characters may stand around it.
    pub fn line_with(self, padding: impl Into<String>) -> Self {
        self.with(RuleOption::Pattern { option: "line", pattern: padding.into() })
    }

    /// Ignores the case of ASCII letters.
    pub fn ignore_ascii_case(self) -> Self {
        self.with(RuleOption::Ignore("ascii_case"))
    }

    /// Counts only where `pattern` comes next.
    pub fn followed_by(self, pattern: impl Into<String>) -> Self {
        self.with(RuleOption::Pattern { option: "followed_by", pattern: pattern.into() })
    }

    /// Counts only where `pattern` does not come next.
    pub fn not_followed_by(self, pattern: impl Into<String>) -> Self {
        self.with(RuleOption::Pattern { option: "not_followed_by", pattern: pattern.into() })
    }

    fn with(mut self, option: RuleOption) -> Self {
        self.options.push(option);
        self
    }
}

impl Rule {
    /// Matches `text` as it stands.
    pub fn token(text: impl Into<String>) -> Self {
        Self { is_literal: true, text: text.into(), options: Vec::new() }
    }

    /// Matches a pattern in the syntax of the `regex` crate.
    pub fn regex(pattern: impl Into<String>) -> Self {
        Self { is_literal: false, ..Self::token(pattern) }
    }

    /// Among matches of one length, the highest priority wins.
    pub fn priority(self, priority: usize) -> Self {
        self.with(RuleOption::Priority(priority))
    }

    /// Ignores case, by Unicode simple case folding.
    pub fn ignore_case(self) -> Self {
        self.with(RuleOption::Ignore("case"))
    }

    /// Ignores the case of ASCII letters.
    pub fn ignore_ascii_case(self) -> Self {
        self.with(RuleOption::Ignore("ascii_case"))
    }

    /// Matches only where `pattern` comes next.
    pub fn followed_by(self, pattern: impl Into<String>) -> Self {
        self.with(RuleOption::Pattern { option: "followed_by", pattern: pattern.into() })
    }

    /// Matches only where `pattern` does not come next.
    pub fn not_followed_by(self, pattern: impl Into<String>) -> Self {
        self.with(RuleOption::Pattern { option: "not_followed_by", pattern: pattern.into() })
    }

    /// Never matches a text that `pattern` matches whole.
    pub fn except(self, pattern: impl Into<String>) -> Self {
        self.with(RuleOption::Pattern { option: "except", pattern: pattern.into() })
    }

    /// Makes the token run on through the first `closer`, in which `{name}` is the text of a group.
    pub fn until(self, closer: impl Into<String>) -> Self {
        self.with(RuleOption::Pattern { option: "until", pattern: closer.into() })
    }

    /// As [`until`](Self::until), with options.
    pub fn until_closer(self, closer: Closer) -> Self {
        self.with(RuleOption::Until(closer))
    }

    /// Makes the token go on for as many bytes as `group` says, in decimal.
    pub fn take(self, group: impl Into<String>) -> Self {
        self.with(RuleOption::Name { option: "take", name: group.into() })
    }

    /// With [`until`](Self::until): each repeat of the opener's text needs a closer of its own.
    pub fn nested(self) -> Self {
        self.with(RuleOption::Word("nested"))
    }

    /// As [`nested`](Self::nested), for another text than the opener's.
    pub fn nested_text(self, text: impl Into<String>) -> Self {
        self.with(RuleOption::Pattern { option: "nested", pattern: text.into() })
    }

    /// Calls `code`, a path or a closure in Rust, on each match.
    pub fn callback(self, code: impl Into<String>) -> Self {
        self.with(RuleOption::Callback(code.into()))
    }

    /// Applies in these modes, and not in the first alone.
    pub fn modes(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.with(RuleOption::Modes(names.into_iter().map(Into::into).collect()))
    }

    /// After a match, saves the current mode and enters `mode`.
    pub fn push(self, mode: impl Into<String>) -> Self {
        self.with(RuleOption::Name { option: "push", name: mode.into() })
    }

    /// After a match, returns to the mode saved last.
    pub fn pop(self) -> Self {
        self.with(RuleOption::Word("pop"))
    }

    /// After a match, replaces the current mode.
    pub fn goto(self, mode: impl Into<String>) -> Self {
        self.with(RuleOption::Name { option: "goto", name: mode.into() })
    }

    fn with(mut self, option: RuleOption) -> Self {
        self.options.push(option);
        self
    }

    /// `skip` takes only patterns, so a literal is escaped and keeps its default priority.
    pub(super) fn as_skip(&self) -> Self {
        if !self.is_literal {
            return self.clone();
        }
        let rule = Self {
            options: self.options.clone(),
            ..Self::regex(lexgen_core::support::text::escape_pattern(&self.text))
        };
        let has_priority =
            self.options.iter().any(|option| matches!(option, RuleOption::Priority(_)));
        if has_priority { rule } else { rule.priority(2 * self.text.len()) }
    }

    pub(super) fn arguments(&self) -> Result<String, Error> {
        arguments(&self.text, &self.options)
    }
}

fn arguments(first: &str, options: &[RuleOption]) -> Result<String, Error> {
    let mut text = format!("{first:?}");
    for option in options {
        text += ", ";
        text += &match option {
            RuleOption::Priority(priority) => format!("priority = {priority}"),
            RuleOption::Ignore(flag) => format!("ignore({flag})"),
            RuleOption::Pattern { option, pattern } => format!("{option} = {pattern:?}"),
            RuleOption::Callback(code) => {
                format!("callback = {}", checked::<syn::Expr>(code, "a callback")?)
            }
            RuleOption::Modes(names) => {
                let names = names.iter().map(|name| identifier(name));
                format!("mode({})", names.collect::<Result<Vec<_>, _>>()?.join(", "))
            }
            RuleOption::Name { option, name } => format!("{option} = {}", identifier(name)?),
            RuleOption::Word(word) => (*word).to_owned(),
            RuleOption::Until(closer) => {
                format!("until({})", arguments(&closer.text, &closer.options)?)
            }
        };
    }
    Ok(text)
}
