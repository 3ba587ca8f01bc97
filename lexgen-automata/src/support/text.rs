//! Users' text, made safe to show.

use crate::support::gather::Collection;

/// `text` with each control or invisible character replaced by its Rust escape.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        match c {
            '"' | '\'' | '\\' => shown.push(c),
            _ => shown.add_all(c.escape_debug()),
        }
    }
    shown
}

/// `bytes` as a Rust string literal, with `\xNN` for what is not UTF-8.
pub fn quoted(bytes: &[u8]) -> String {
    let mut shown = String::from('"');
    for chunk in bytes.utf8_chunks() {
        shown += &printable(&chunk.valid().replace('\\', r"\\").replace('"', "\\\""));
        shown.add_all(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")));
    }
    shown + "\""
}

/// The first `limit` characters of `text`, and an ellipsis if there were more.
pub fn shortened(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

/// `text` as a diagnostic gives it for an example.
pub fn sample(text: &[u8]) -> String {
    shortened(&quoted(text), 80)
}

/// The pattern that matches just `text`.
pub fn escape_pattern(text: &str) -> String {
    regex_syntax::escape(text)
}
