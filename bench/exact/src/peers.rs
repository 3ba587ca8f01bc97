//! The loops of the hand-written lexers, and of logos.

use jiter::{Jiter, JiterResult, NumberAny, NumberInt, Peek};
use lexgen_bench_logos::{go, javascript, python};
use logos::Logos;
use oxc_parser::config::NoTokensLexerConfig;
use oxc_parser::lexer::{Kind, Lexer};

use crate::inputs::Language;
use crate::table::{AgreesWith, Entrant};
use crate::tally::{Tally, tally_of};

const LOGOS: &str = "logos, plain rules";

/// They follow lexgen's plain rules, where the language has those.
pub fn entrants(language: Language) -> Vec<Entrant<'static>> {
    match language {
        Language::Go => vec![Entrant::new(LOGOS, AgreesWith::Previous, tally_of!(go::Token))],
        Language::JavaScript => vec![
            Entrant::new(LOGOS, AgreesWith::Previous, tally_of!(javascript::Token)),
            Entrant::new("oxc_parser", AgreesWith::Nobody, by_oxc),
        ],
        Language::Python => vec![
            Entrant::new(LOGOS, AgreesWith::Previous, tally_of!(python::Token)),
            Entrant::new("ruff_python_parser", AgreesWith::Nobody, by_ruff),
        ],
        Language::Rust => vec![Entrant::new("rustc's lexer", AgreesWith::First, by_rustc)],
        Language::Toml => vec![Entrant::new("toml_parser", AgreesWith::First, by_toml_parser)],
        Language::Json => vec![Entrant::new("jiter", AgreesWith::First, by_jiter)],
    }
}

/// It gives each `>` alone, and leaves `>=` and `>>` to its parser.
fn by_oxc(text: &str) -> Tally {
    let (arena, mut tally) = (oxc_allocator::Allocator::default(), Tally::default());
    let source_type = oxc_span::SourceType::cjs();
    let mut lexer = Lexer::new_for_benchmarks(&arena, text, source_type, NoTokensLexerConfig);
    let mut token = lexer.first_token();
    while token.kind() != Kind::Eof {
        tally.token(token.kind() as u64, token.start() as usize..token.end() as usize);
        token = lexer.next_token_for_benchmarks();
    }
    Tally { errors: lexer.errors().len() as u64, ..tally }
}

/// It keeps its spans private. It also gives comments, all line breaks, and the parts of formatted strings.
fn by_ruff(text: &str) -> Tally {
    let mut lexer = ruff_python_parser::lexer::lex(text, ruff_python_parser::Mode::Module);
    let mut tally = Tally::default();
    loop {
        let kind = lexer.next_token();
        tally.token(kind as u64, 0..0);
        if kind.is_eof() {
            return tally;
        }
    }
}

fn by_rustc(text: &str) -> Tally {
    let mut tally = Tally::default();
    for (token, span) in lexgen_rustc_comparison::by_rustc(text) {
        match token {
            Ok(token) => tally.token(token as u64, span),
            Err(()) => tally.errors += 1,
        }
    }
    tally
}

fn by_toml_parser(text: &str) -> Tally {
    let mut tally = Tally::default();
    for token in toml_parser::Source::new(text).lex() {
        tally.token(token.kind() as u64, token.span().start()..token.span().end());
    }
    tally
}

fn by_jiter(text: &str) -> Tally {
    let (mut jiter, mut tally) = (Jiter::new(text.as_bytes()), Tally::default());
    let value = jiter.peek().and_then(|first| jiter_value(&mut jiter, first, &mut tally));
    Tally { errors: u64::from(value.and_then(|()| jiter.finish()).is_err()), ..tally }
}

fn jiter_value(jiter: &mut Jiter<'_>, first: Peek, tally: &mut Tally) -> JiterResult<()> {
    let bits = match first {
        Peek::Null => jiter.known_null().map(|()| 0)?,
        Peek::True | Peek::False => u64::from(jiter.known_bool(first)?),
        Peek::String => jiter.known_str()?.len() as u64,
        Peek::Array => {
            let mut item = jiter.known_array()?;
            while let Some(first) = item {
                jiter_value(jiter, first, tally)?;
                item = jiter.array_step()?;
            }
            return Ok(());
        }
        Peek::Object => {
            let mut key = jiter.known_object()?;
            while let Some(text) = key {
                tally.value(text.len() as u64);
                let first = jiter.peek()?;
                jiter_value(jiter, first, tally)?;
                key = jiter.next_key()?;
            }
            return Ok(());
        }
        _ => match jiter.known_number(first)? {
            NumberAny::Int(NumberInt::Int(value)) => value as u64,
            number => f64::from(number).to_bits(),
        },
    };
    tally.value(bits);
    Ok(())
}
