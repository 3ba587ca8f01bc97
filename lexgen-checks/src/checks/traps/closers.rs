//! A closer that is written as a pattern, or whose braces are not doubled.

use regex_syntax::ast::parse::Parser;
use regex_syntax::ast::{Ast, ClassSet, ClassSetItem, ErrorKind, GroupKind, LiteralKind};

use super::literal;
use crate::automata::automaton::Automaton;
use crate::checks::probes::texts_of_rule;
use crate::reading::grammar::{Grammar, Piece, RuleId, Until};
use crate::support::diagnostic::Diagnostic;
use crate::support::gather::{Collection, Gather};
use crate::support::lint::Lint;
use crate::support::text::sample;

/// While a closer is read as a pattern, this stands for each group.
const GROUP: char = '\u{E000}';

pub fn check(grammar: &Grammar, automaton: &Automaton, rule: RuleId, found: &mut Vec<Diagnostic>) {
    let Some(until) = grammar.action_of(rule).until() else { return };
    let (name, openers) = (grammar.describe_rule(rule), texts_of_rule(automaton, rule));
    // Where an opener has a backslash, as in TeX, a closer may well have one.
    let may_escape = openers.iter().any(|opener| opener.contains(&b'\\'));
    for (option, pieces) in [("until", &until.closer), ("nested", &until.nested)] {
        found.add_all(check_braces(&name, &openers, until, option, pieces));
        let text = spell(pieces);
        // PostgreSQL ends its data with this line.
        let is_end_of_copy =
            text.trim() == r"\." && (until.padding.is_some() || text.trim() != text);
        let meant = match Parser::new().parse(&text) {
            _ if is_end_of_copy => continue,
            Ok(ast) if is_pattern(&ast, &text, may_escape) => plain_text(&ast),
            Err(error) if !may_escape && *error.kind() == ErrorKind::UnsupportedBackreference => {
                None
            }
            // Only some of its operators are escaped, as in `\*)`.
            Err(_)
                if !may_escape
                    && text.split('\\').skip(1).any(|rest| rest.starts_with(needs_escape)) =>
            {
                Some(text.replace('\\', ""))
            }
            _ => continue,
        };
        let looked_for = sample(with_groups(&text, pieces, false).as_bytes());
        let mut message = format!(
            "`{option}` takes plain text, not a pattern, so {name} looks for {looked_for} as it stands"
        );
        let fix = match meant {
            Some(meant) => {
                message += &format!(", and passes over {}", sample(with_groups(&meant, pieces, false).as_bytes()));
                format!("write {}", literal(&with_groups(&meant, pieces, true)))
            }
            None => "write the text itself, with `{name}` for a group; `until(\"text\", ...)` also takes `line`, `ignore(ascii_case)` and `followed_by = \"pattern\"`".to_owned(),
        };
        found.push(Diagnostic::trap(Lint::PatternInCloser, until.written.span, message, &fix));
    }
    found.add_all(check_padding(&name, until));
}

fn check_padding(name: &str, until: &Until) -> Option<Diagnostic> {
    let text = String::from_utf8_lossy(&until.padding.as_ref()?.concat()).into_owned();
    let ast = Parser::new().parse(&text).ok()?;
    let is_class = text.starts_with('[') && text.trim_end_matches(['*', '+']).ends_with(']');
    let message = format!(
        "`line` takes plain text, not a pattern, so each character of {} may stand around the closer of {name}",
        sample(text.as_bytes())
    );
    let fix = r#"write the characters themselves, as in `line = " \t"`"#;
    (is_class || is_pattern(&ast, &text, false))
        .then(|| Diagnostic::trap(Lint::PatternInCloser, until.written.span, message, fix))
}

/// An opener with `{{`, and a closer with `}}`, which is one brace.
fn check_braces(
    name: &str,
    openers: &[Vec<u8>],
    until: &Until,
    option: &str,
    pieces: &[Piece],
) -> Option<Diagnostic> {
    let longest_run = |text: &[u8]| {
        let runs = text.chunk_by(|a, b| a == b).filter(|run| matches!(run[0], b'{' | b'}'));
        runs.map(<[u8]>::len).max().unwrap_or(0)
    };
    let text = spell(pieces);
    let (run, opener) = (longest_run(text.as_bytes()), openers.first()?);
    if run == 0
        || until.followed_by.is_some()
        || openers.iter().any(|opener| longest_run(opener) != 2 * run)
    {
        return None;
    }
    let message = format!(
        "in `{option}` two braces stand for one, so {name} opens with {}, but looks for {}",
        sample(opener),
        sample(with_groups(&text, pieces, false).as_bytes())
    );
    let fix = format!("write {}", literal(&with_groups(&double_braces(&text), pieces, true)));
    Some(Diagnostic::trap(Lint::HalvedBraces, until.written.span, message, &fix))
}

fn double_braces(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

fn spell(pieces: &[Piece]) -> String {
    let spell = |piece: &Piece| match piece {
        Piece::Text(text) => String::from_utf8_lossy(text).into_owned(),
        Piece::Group(_) | Piece::Opener => GROUP.to_string(),
    };
    pieces.iter().map(spell).gather()
}

/// `text` with the groups of `pieces` back in their places, and if `is_code`, as a closer is written.
fn with_groups(text: &str, pieces: &[Piece], is_code: bool) -> String {
    let groups = pieces
        .iter()
        .filter_map(|piece| if let Piece::Group(name) = piece { Some(name) } else { None });
    let text = if is_code { double_braces(text) } else { text.to_owned() };
    groups.fold(text, |text, name| text.replacen(GROUP, &format!("{{{name}}}"), 1))
}

/// Most closers are valid patterns by chance, such as `[/code]`, `|#` and `\end`. These are the parts that
/// nobody writes by chance.
fn is_pattern(ast: &Ast, text: &str, may_escape: bool) -> bool {
    let is_command = |end: usize| text[end..].starts_with(|c: char| c.is_ascii_lowercase());
    let is_escape = |ast: &Ast| match ast {
        Ast::Literal(literal) => match literal.kind {
            LiteralKind::Verbatim => false,
            LiteralKind::Meta | LiteralKind::Superfluous => needs_escape(literal.c),
            _ => !is_command(literal.span.end.offset),
        },
        Ast::ClassPerl(class) => !is_command(class.span.end.offset),
        Ast::Assertion(edge) => {
            text[edge.span.start.offset..].starts_with('\\') && !is_command(edge.span.end.offset)
        }
        _ => false,
    };
    let is_break =
        |ast: &Ast| matches!(ast, Ast::Literal(literal) if matches!(literal.c, '\r' | '\n'));
    let parts = parts(ast);
    // A backslash that is escaped, and then another escape: `\\\]`.
    let is_twice_escaped = parts.windows(2).any(|pair| {
        matches!(&pair[0], Ast::Literal(literal) if literal.c == '\\') && is_escape(&pair[1])
    });
    is_twice_escaped
        || parts.len() > 2 && text.starts_with('^') && text.ends_with('$')
        || parts.iter().any(|part| match part {
            Ast::Flags(_) => true,
            Ast::Group(group) => {
                !matches!(group.kind, GroupKind::CaptureIndex(_))
                    || is_pattern(&group.ast, text, may_escape)
            }
            Ast::Repetition(repetition) => {
                lone_member(&repetition.ast) == Some('\r')
                    || is_pattern(&repetition.ast, text, may_escape)
            }
            Ast::Alternation(alternation) => {
                let is_line_end = |branch: &Ast| {
                    self::parts(branch)
                        .iter()
                        .all(|part| is_break(part) || matches!(part, Ast::Assertion(_)))
                };
                alternation.asts.iter().all(is_line_end)
                    || alternation.asts.iter().any(|branch| is_pattern(branch, text, may_escape))
            }
            Ast::ClassBracketed(class) => {
                let inside = &text[class.span.start.offset..class.span.end.offset];
                let only_escapes = lone_member(part).is_some_and(regex_syntax::is_meta_character)
                    && parts.len() > 1;
                only_escapes
                    || inside.contains(['\r', '\n'])
                    || !may_escape && inside.contains('\\')
            }
            _ => !may_escape && is_escape(part),
        })
}

/// In the patterns of some language.
fn needs_escape(c: char) -> bool {
    regex_syntax::is_meta_character(c) || c == '/'
}

fn parts(ast: &Ast) -> &[Ast] {
    if let Ast::Concat(concat) = ast { &concat.asts } else { std::slice::from_ref(ast) }
}

fn lone_member(ast: &Ast) -> Option<char> {
    match ast {
        Ast::Literal(literal) => Some(literal.c),
        Ast::ClassBracketed(class) if !class.negated => match &class.kind {
            ClassSet::Item(ClassSetItem::Literal(literal)) => Some(literal.c),
            _ => None,
        },
        _ => None,
    }
}

/// The only text that the pattern matches.
fn plain_text(ast: &Ast) -> Option<String> {
    parts(ast).iter().map(lone_member).gather_some()
}
