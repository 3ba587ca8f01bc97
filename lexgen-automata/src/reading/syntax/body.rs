//! The options by which a token runs on past its match: `until`, `nested` and `take`.

use proc_macro2::Ident;
use syn::ext::IdentExt;

use super::arguments::Argument;
use super::mistakes::{Parsed, fail, set_once, unknown};
use crate::reading::grammar::{Body, Case, GroupUse, PatternText, Piece, Until};
use crate::support::gather::Gather;
use crate::support::symbols::Unit;

#[derive(Default)]
pub struct BodyOptions {
    until: Option<Closer>,
    nested: Option<Switch>,
    take: Option<Ident>,
}

struct Closer {
    text: PatternText,
    case: Option<Case>,
    line: Option<Switch>,
    followed_by: Option<PatternText>,
    not_followed_by: Option<PatternText>,
}

/// An option that stands alone or takes a text.
enum Switch {
    Bare,
    Text(PatternText),
}

impl Switch {
    fn read(option: &Argument) -> Parsed<Self> {
        if option.as_word().is_some() { Ok(Self::Bare) } else { option.text().map(Self::Text) }
    }
}

impl BodyOptions {
    pub fn read(&mut self, argument: &Argument) -> Parsed<()> {
        let name = argument.name()?;
        match &*name.to_string() {
            "until" => set_once(&mut self.until, Closer::read(argument)?, name),
            "nested" => set_once(&mut self.nested, Switch::read(argument)?, name),
            _ => {
                let value = argument.value()?;
                let Some(group) = value.as_word() else {
                    let help = "write `take = len`, with `(?<len>[0-9]+)` in the pattern; for a fixed length, write a repeat such as `.{4}`";
                    return fail(value.span(), "`take` needs the name of a group", help);
                };
                set_once(&mut self.take, group.clone(), name)
            }
        }
    }

    /// Adds the groups that the body needs to `groups`.
    pub fn finish(self, unit: Unit, groups: &mut Vec<GroupUse>) -> Parsed<Option<Body>> {
        Ok(Some(match (self.until, self.take) {
            (None, None) => return Ok(None),
            (Some(_), Some(group)) => {
                return fail(
                    group.span(),
                    "`take` and `until` both say where this token ends",
                    "keep one of them",
                );
            }
            (None, Some(group)) => {
                let name = group.unraw().to_string();
                let absence_help =
                    Some("`take` needs a length; give the texts without one a rule of their own");
                groups.push(GroupUse { name: name.clone(), span: group.span(), absence_help });
                Body::Take(name)
            }
            (Some(Closer { text, case, line, followed_by, not_followed_by }), None) => {
                Body::Until(Until {
                    closer: pieces(&text, unit, groups)?,
                    nested: match self.nested {
                        None => Vec::new(),
                        Some(Switch::Bare) => vec![Piece::Opener],
                        Some(Switch::Text(text)) => pieces(&text, unit, groups)?,
                    },
                    case: case.unwrap_or(Case::Sensitive),
                    padding: line.map(|line| padding(line, unit)).transpose()?,
                    followed_by,
                    not_followed_by,
                    written: text,
                })
            }
        }))
    }
}

impl Closer {
    fn read(until: &Argument) -> Parsed<Self> {
        let arguments = match until.as_list() {
            Some(list) if list.is_empty() => {
                return fail(until.span(), "`until` lacks its text", "write `until(\"*/\")`");
            }
            Some(list) => list,
            None => vec![until.value()?],
        };
        let (case, line, followed_by, not_followed_by) = Default::default();
        let mut closer =
            Self { text: arguments[0].pattern()?, case, line, followed_by, not_followed_by };
        arguments[1..].iter().try_for_each(|option| closer.read_option(option))?;
        let text = &closer.text;
        if closer.line.is_some() && text.bytes.contains(&b'\n') {
            return fail(
                text.span,
                "with `line`, a closer has no line break",
                "remove it; `line` finds the breaks around the text",
            );
        }
        Ok(closer)
    }

    fn read_option(&mut self, option: &Argument) -> Parsed<()> {
        let name = option.name()?;
        match &*name.to_string() {
            "line" => set_once(&mut self.line, Switch::read(option)?, name),
            "ignore" if option.case()? == Case::Ignore => fail(
                option.span(),
                "a closer can ignore only the case of ASCII letters",
                "write `ignore(ascii_case)`",
            ),
            "ignore" => set_once(&mut self.case, Case::IgnoreAscii, name),
            "followed_by" => set_once(&mut self.followed_by, option.text()?, name),
            "not_followed_by" => set_once(&mut self.not_followed_by, option.text()?, name),
            "nested" => {
                fail(name.span(), "`nested` is an option of the rule", "put it after `until(...)`")
            }
            _ => unknown(
                "option of `until`",
                name,
                &["line", "ignore", "followed_by", "not_followed_by"],
            ),
        }
    }
}

fn padding(line: Switch, unit: Unit) -> Parsed<Vec<Vec<u8>>> {
    let Switch::Text(text) = line else { return Ok(Vec::new()) };
    check_encoding(&text, unit)?;
    if text.bytes.iter().any(|byte| matches!(byte, b'\n' | b'\r')) {
        return fail(
            text.span,
            "a line break cannot stand on the closer's line",
            "remove it; LF and CRLF both end that line",
        );
    }
    Ok(match str::from_utf8(&text.bytes) {
        Ok(characters) if text.unit == Unit::Char || unit == Unit::Char => {
            characters.chars().map(|c| c.to_string().into()).gather()
        }
        _ => text.bytes.iter().map(|&byte| vec![byte]).gather(),
    })
}

fn check_encoding(text: &PatternText, unit: Unit) -> Parsed<()> {
    if unit == Unit::Char && str::from_utf8(&text.bytes).is_err() {
        let help = "to lex `[u8]`, add `#[lexer(utf8 = false)]`";
        return fail(text.span, "this text is not UTF-8, but the lexer reads `str`", help);
    }
    Ok(())
}

/// Adds the groups that `text` names to `groups`.
fn pieces(text: &PatternText, unit: Unit, groups: &mut Vec<GroupUse>) -> Parsed<Vec<Piece>> {
    if text.bytes.is_empty() {
        return fail(
            text.span,
            "this text is empty",
            "give the text to look for, such as `\"*/\"`",
        );
    }
    check_encoding(text, unit)?;
    let (mut pieces, mut rest) = (Vec::new(), &text.bytes[..]);
    while let [byte, after @ ..] = rest {
        let is_brace = matches!(byte, b'{' | b'}');
        if !is_brace || after.first() == Some(byte) {
            match pieces.last_mut() {
                Some(Piece::Text(last)) => last.push(*byte),
                _ => pieces.push(Piece::Text(vec![*byte])),
            }
            rest = &after[usize::from(is_brace)..];
            continue;
        }
        let Some(len @ 1..) = after.iter().position(|&next| next == b'}').filter(|_| *byte == b'{')
        else {
            let help = "write `{name}` for the text of a group, and `{{` or `}}` for a brace";
            return fail(text.span, format!("this text has a lone `{}`", char::from(*byte)), help);
        };
        let name = String::from_utf8_lossy(&after[..len]).into_owned();
        if name.starts_with(|c: char| c.is_ascii_digit()) {
            let help = "use a named group: put `(?<tag>...)` in the pattern, and `{tag}` here";
            return fail(
                text.span,
                format!("a closer cannot name a group by its number, as `{{{name}}}`"),
                help,
            );
        }
        groups.push(GroupUse { name: name.clone(), span: text.span, absence_help: None });
        pieces.push(Piece::Group(name));
        rest = &after[len + 1..];
    }
    Ok(pieces)
}
