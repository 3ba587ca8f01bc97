//! A grammar for re2c, in its quickest form: a NUL sentinel, and the loop around it in one function.

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::{C_HEAD, Grammar, parsed};

fn rules(grammar: &Grammar, skip: &str, found: impl Fn(usize) -> String) -> String {
    let rules = grammar.ranked_rules().into_iter().map(|rule| {
        let action = if rule.skip { skip.to_owned() } else { found(grammar.kind(rule) + 1) };
        format!("{} {{ {action} }}\n", pattern(&parsed(rule)))
    });
    rules.collect()
}

pub fn c_source(grammar: &Grammar) -> String {
    let rules = rules(grammar, "continue;", |code| format!("code = {code}; goto found;"));
    format!(
        r#"{C_HEAD}SCANNER {{
    const uint8_t *YYCURSOR = text, *YYMARKER;
    uint64_t sum = 0, code;
    for (;;) {{
        const uint8_t *start = YYCURSOR;
        /*!re2c
        re2c:define:YYCTYPE = uint8_t;
        re2c:yyfill:enable = 0;
        {rules}
        [\x00] {{ return sum; }}
        * {{ code = 0; YYCURSOR = text + error_end(context, start - text); goto found; }}
        */
    found:
        sum += (code ^ (start - text)) + (YYCURSOR - text);
        if (COLLECTS) put(sink, code, start - text, YYCURSOR - text);
    }}
}}
"#
    )
}

/// The same function in Rust, for re2rust.
pub fn rust_source(grammar: &Grammar) -> String {
    let rules = rules(grammar, "continue 'token;", |code| format!("break 'code {code};"));
    format!(
        r#"pub unsafe extern "C" fn scan<const COLLECTS: bool>(
    text: *const u8, len: usize, error_end: FindEnd, context: &ErrorEnd<'_>, put: Put, sink: &mut Vec<Lexeme>,
) -> u64 {{
    let yyinput = std::slice::from_raw_parts(text, len + 1);
    let (mut yycursor, mut yymarker, mut sum) = (0, 0, 0u64);
    'token: loop {{
        let start = yycursor;
        let code: u64 = 'code: {{
        /*!re2c
        re2c:api = simple;
        re2c:YYCTYPE = u8;
        re2c:yyfill:enable = 0;
        {rules}
        [\x00] {{ return sum; }}
        * {{ yycursor = error_end(context, start); break 'code 0; }}
        */
        }};
        sum = sum.wrapping_add(code ^ start as u64).wrapping_add(yycursor as u64);
        if COLLECTS {{ put(sink, code, start, yycursor) }}
    }}
}}
"#
    )
}

fn pattern(hir: &Hir) -> String {
    let range = |low: u32, high: u32| format!("\\U{:08X}-\\U{high:08X}", low.max(1));
    let join = |parts: &[Hir], between| {
        format!("({})", Vec::from_iter(parts.iter().map(pattern)).join(between))
    };
    match hir.kind() {
        HirKind::Empty => "\"\"".to_owned(),
        HirKind::Literal(literal) => {
            let text = String::from_utf8_lossy(&literal.0);
            format!(
                "\"{}\"",
                String::from_iter(text.chars().map(|c| format!("\\U{:08X}", u32::from(c))))
            )
        }
        HirKind::Class(Class::Unicode(class)) => {
            let ranges = class.iter().filter(|each| each.end() != '\0');
            format!(
                "[{}]",
                String::from_iter(ranges.map(|each| range(each.start().into(), each.end().into())))
            )
        }
        HirKind::Repetition(repeat) => {
            let max = repeat.max.map_or(String::new(), |max| max.to_string());
            format!("({}){{{},{max}}}", pattern(&repeat.sub), repeat.min)
        }
        HirKind::Capture(group) => pattern(&group.sub),
        HirKind::Concat(parts) => join(parts, " "),
        HirKind::Alternation(parts) => join(parts, " | "),
        HirKind::Class(Class::Bytes(_)) | HirKind::Look(_) => {
            panic!("`{hir}` has no re2c form here")
        }
    }
}
