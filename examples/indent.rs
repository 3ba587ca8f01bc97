//! Python-style `Indent` and `Dedent` tokens.
//!
//! One line break can close several blocks, and a rule gives one token. So the lexer measures the
//! indentation, and an iterator around it keeps the stack of open blocks.
//!
//!     cargo run --example indent

use std::collections::VecDeque;

use lexgen::Lexer;

#[derive(Lexer, Debug)]
#[lexer(skip r"[ \t]+|#[^\r\n]*")]
enum Token<'s> {
    #[regex(r"\w+|[:=()]")]
    Word(&'s str),
    /// With any blank lines and comments after it. It holds the width of the next indentation.
    #[regex(r"(\r?\n[ \t]*(#[^\r\n]*)?)+", |lexer| width(lexer.slice(), lexer.remainder()))]
    #[end(|_| 0)]
    Break(usize),
    Newline,
    Indent,
    Dedent,
    /// The line returns to a width that no open block has.
    BadIndent,
}

fn width(breaks: &str, rest: &str) -> usize {
    let indentation = breaks.rsplit('\n').next().filter(|_| !rest.is_empty()).unwrap_or("");
    indentation.chars().fold(0, |width, c| if c == '\t' { width / 8 * 8 + 8 } else { width + 1 })
}

struct Blocks<'s> {
    lexer: Lexer<'s, Token<'s>>,
    /// The width of each open block.
    widths: Vec<usize>,
    is_in_line: bool,
    ready: VecDeque<Token<'s>>,
}

impl<'s> Blocks<'s> {
    fn new(source: &'s str) -> Self {
        Self {
            lexer: Token::lexer(source),
            widths: Vec::new(),
            is_in_line: false,
            ready: VecDeque::new(),
        }
    }

    fn width(&self) -> usize {
        self.widths.last().copied().unwrap_or(0)
    }

    fn start_line(&mut self, width: usize) {
        if std::mem::take(&mut self.is_in_line) {
            self.ready.push_back(Token::Newline);
        }
        if width > self.width() {
            self.widths.push(width);
            self.ready.push_back(Token::Indent);
        }
        while width < self.width() {
            self.widths.pop();
            self.ready.push_back(if width > self.width() {
                Token::BadIndent
            } else {
                Token::Dedent
            });
        }
    }
}

impl<'s> Iterator for Blocks<'s> {
    type Item = Result<Token<'s>, ()>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            match self.lexer.next()? {
                Ok(Token::Break(width)) => self.start_line(width),
                token => {
                    self.is_in_line = true;
                    return Some(token);
                }
            }
        }
        self.ready.pop_front().map(Ok)
    }
}

fn describe(source: &str) -> String {
    let word = |token| match token {
        Ok(Token::Word(text)) => text.to_owned(),
        Ok(token) => format!("{token:?}"),
        Err(()) => "error".to_owned(),
    };
    Blocks::new(source).map(word).collect::<Vec<_>>().join(" ")
}

const SAMPLE: &str = "if a:\n    if b:\n\n  # a comment\n        c\nd\n";

fn main() {
    println!("{SAMPLE}\n{}", describe(SAMPLE));
}

#[test]
fn opens_and_closes_blocks() {
    assert_eq!(
        describe(SAMPLE),
        "if a : Newline Indent if b : Newline Indent c Newline Dedent Dedent d Newline"
    );
    assert_eq!(describe("a\r\n\tb"), "a Newline Indent b Newline Dedent");
    assert_eq!(describe("a\n    b\n  c"), "a Newline Indent b Newline BadIndent c Newline");
}
