//! The calls that a session has made, as a program for a person to run.

use std::fmt::Debug;

use lexgen_testkit::{Lexeme, Spec};

/// The modules of the two grammars.
pub const MODULES: [&str; 2] = ["first", "second"];

/// What is wrong with the last answer.
pub type Verdict<T = ()> = Result<T, String>;

#[derive(Default)]
pub struct Program {
    statements: Vec<String>,
}

impl Program {
    /// Before the call, since that may panic.
    pub fn say(&mut self, statement: impl Into<String>) {
        self.statements.push(statement.into());
    }

    /// Compares the value of `code`, whose right value is written `wanted`.
    pub fn compare<T: PartialEq + Debug>(&mut self, code: &str, found: T, expected: T) -> Verdict {
        if found == expected {
            return Ok(());
        }
        self.say(format!("assert_eq!({code}, {expected:?})"));
        Err(format!("`{code}` is {found:?}"))
    }

    /// Makes an assertion of the last statement, which has given tokens.
    pub fn fail<T>(&mut self, wanted: String, complaint: String) -> Verdict<T> {
        let code = self.statements.pop().unwrap_or_default();
        self.say(format!("assert_eq!({code}, {wanted})"));
        Err(complaint)
    }

    pub fn print(&self, grammars: [&Spec; 2], text: &[u8]) -> String {
        let body = String::from_iter(self.statements.iter().map(|line| format!("    {line};\n")));
        let used = MODULES.iter().zip(grammars).filter(|(name, _)| body.contains(**name));
        let modules = used.map(|(name, spec)| format!("mod {name} {{\n{}}}\n\n", spec.to_enum()));
        let text = match str::from_utf8(text) {
            Ok(text) if !grammars[0].is_bytes => format!("{text:?}"),
            _ => format!("b\"{}\".as_slice()", text.escape_ascii()),
        };
        let modules = String::from_iter(modules);
        format!("use lexgen::*;\n\n{modules}fn main() {{\n    let text = {text};\n{body}}}\n")
    }
}

/// What `next` gives for `lexeme`, in a lexer whose spans count from `base`.
pub fn token_code(lexeme: Option<&Lexeme>, module: &str, spec: &Spec, base: usize) -> String {
    let Some(Lexeme { variant, span, fields }) = lexeme else { return "None".to_owned() };
    let Some(name) = variant.map(|index| spec.variants()[index]) else {
        return "Some(Err(()))".to_owned();
    };
    let fields =
        spec.fields(name).iter().zip(fields).map(|(field, value)| {
            format!("{}: {}", field.name, field.type_.value_code(value, base))
        });
    let payload = match Vec::from_iter(fields) {
        _ if spec.holds_slice(name) => format!("(&text[{span:?}])"),
        fields if fields.is_empty() => String::new(),
        fields => format!(" {{ {} }}", fields.join(", ")),
    };
    format!("Some(Ok({module}::Token::{name}{payload}))")
}
