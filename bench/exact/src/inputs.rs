//! The inputs, which the section `exact` of the main benchmark fetches.

use std::path::Path;

use crate::Result;
use crate::examples::javascript::{Token, TokenMode};

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Go,
    JavaScript,
    Python,
    Rust,
    Toml,
    Json,
}

pub struct Input {
    pub name: &'static str,
    pub language: Language,
}

pub const INPUTS: [Input; 9] = [
    Input { name: "library.go", language: Language::Go },
    Input { name: "typescript.js", language: Language::JavaScript },
    Input { name: "stdlib.py", language: Language::Python },
    Input { name: "syn.rs", language: Language::Rust },
    Input { name: "tokio.rs", language: Language::Rust },
    Input { name: "cargo.toml", language: Language::Toml },
    Input { name: "twitter.json", language: Language::Json },
    Input { name: "citm_catalog.json", language: Language::Json },
    Input { name: "canada.json", language: Language::Json },
];

impl Input {
    pub fn load(&self, folder: &Path) -> Result<String> {
        let path = folder.join(self.name);
        let text = std::fs::read_to_string(&path).map_err(|error| {
            format!("{}: {error}; the benchmark's section `exact` fetches it", path.display())
        })?;
        if self.language == Language::JavaScript { without_modal_tokens(&text) } else { Ok(text) }
    }
}

/// Puts `""` for each regular expression and template, which no rival can lex without a parser.
fn without_modal_tokens(text: &str) -> Result<String> {
    let (mut lexer, mut kept) = (Token::lexer(text), String::new());
    let (mut copied, mut open_templates) = (0, 0);
    while let Some(token) = lexer.next() {
        let token = token.map_err(|cause| lexer.error_here(cause).to_string())?;
        if !matches!(token, Token::Regex | Token::Backtick) {
            continue;
        }
        if open_templates == 0 {
            kept.extend([&text[copied..lexer.span().start], "\"\""]);
        }
        if token == Token::Backtick {
            open_templates += if lexer.mode() == TokenMode::Template { 1 } else { -1 };
        }
        copied = lexer.span().end;
    }
    Ok(kept + &text[copied..])
}
