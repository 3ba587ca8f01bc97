//! The texts of `until` and `nested`.

use super::mistakes::{Parsed, fail};
use crate::reading::grammar::{GroupUse, PatternText, Piece};
use crate::support::symbols::Unit;

/// Adds the groups that `text` names to `groups`.
pub fn pieces(text: &PatternText, unit: Unit, groups: &mut Vec<GroupUse>) -> Parsed<Vec<Piece>> {
    if text.bytes.is_empty() {
        return fail(
            text.span,
            "this text is empty",
            "give the text to look for, such as `\"*/\"`",
        );
    }
    if unit == Unit::Char && str::from_utf8(&text.bytes).is_err() {
        let help = "to lex `[u8]`, add `#[lexer(utf8 = false)]`";
        return fail(text.span, "this text is not UTF-8, but the lexer reads `str`", help);
    }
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
        groups.push(GroupUse { name: name.clone(), span: text.span, allows_absence: true });
        pieces.push(Piece::Group(name));
        rest = &after[len + 1..];
    }
    Ok(pieces)
}
