//! An outline as a rowan tree, whose text is exactly the source, whatever is wrong with it.
//!
//!     cargo run -p lexgen-example-rowan -- FILE

use std::iter::Peekable;

use lexgen::{Lexer, Lossless};
use rowan::GreenNodeBuilder;

/// One enum serves for tokens and nodes. A variant without a rule is never lexed.
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[lexer(skip_bom, skip "[ \t]+")]
#[repr(u16)]
enum SyntaxKind {
    #[regex(r"\w+")]
    Word,
    #[token(":")]
    Colon,
    #[regex("#[^\r\n]*")]
    #[token("/*", until = "*/")]
    Comment,
    #[regex("\r?\n")]
    Newline,
    #[indent(after = Newline, ignore(Comment), final_newline)]
    Indent,
    #[dedent]
    Dedent,
    /// Blanks, or a byte-order mark.
    Space,
    Error,

    Entry,
    Block,
    Root,
}

use SyntaxKind::*;

/// In the order of their numbers.
const KINDS: [SyntaxKind; Root as usize + 1] =
    [Word, Colon, Comment, Newline, Indent, Dedent, Space, Error, Entry, Block, Root];

impl From<SyntaxKind> for rowan::SyntaxKind {
    fn from(kind: SyntaxKind) -> Self {
        Self(kind as u16)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Outline {}

impl rowan::Language for Outline {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        KINDS[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        kind.into()
    }
}

type SyntaxNode = rowan::SyntaxNode<Outline>;

struct Parser<'s> {
    text: &'s str,
    tokens: Peekable<Lossless<'s, SyntaxKind>>,
    builder: GreenNodeBuilder<'static>,
}

impl Parser<'_> {
    fn peek(&mut self) -> Option<SyntaxKind> {
        self.tokens.peek().map(|(token, _)| token.unwrap_or(Error))
    }

    /// Moves tokens into the tree for as long as they `fit`.
    fn take_while(&mut self, fit: impl Fn(SyntaxKind) -> bool) {
        while self.peek().is_some_and(&fit) {
            self.take();
        }
    }

    fn take(&mut self) {
        if let Some((token, span)) = self.tokens.next() {
            self.builder.token(token.unwrap_or(Error).into(), &self.text[span]);
        }
    }

    fn node(&mut self, kind: SyntaxKind, content: impl FnOnce(&mut Self)) {
        self.builder.start_node(kind.into());
        content(self);
        self.builder.finish_node();
    }

    fn trivia(&mut self) {
        self.take_while(|kind| matches!(kind, Space | Comment | Newline));
    }

    /// Up to the end of their block.
    fn entries(&mut self) {
        self.trivia();
        while !matches!(self.peek(), None | Some(Dedent)) {
            self.node(Entry, Self::entry);
            self.trivia();
        }
    }

    /// A line, and the deeper lines after it.
    fn entry(&mut self) {
        self.take_while(|kind| !matches!(kind, Newline | Indent | Dedent));
        self.trivia();
        if self.peek() == Some(Indent) {
            self.node(Block, |parser| {
                parser.take();
                parser.entries();
                parser.take();
            });
        }
    }
}

fn parse(text: &str) -> SyntaxNode {
    // `lossless` gives what the grammar skips as `Space`, and no byte twice.
    let tokens = SyntaxKind::lexer(text).lossless(Space).peekable();
    let mut parser = Parser { text, tokens, builder: GreenNodeBuilder::new() };
    parser.node(Root, Parser::entries);
    SyntaxNode::new_root(parser.builder.finish())
}

fn main() -> std::io::Result<()> {
    let text = match std::env::args().nth(1) {
        Some(path) => std::fs::read_to_string(path)?,
        None => "\u{FEFF}fruit:\n    apple # red\n    pear?\n".to_owned(),
    };
    print!("{:#?}", parse(&text));
    Ok(())
}

#[test]
fn the_tree_has_the_mark_the_blocks_and_the_errors() {
    let expected = r#"Root@0..16
  Space@0..3 "\u{feff}"
  Entry@3..13
    Word@3..4 "a"
    Colon@4..5 ":"
    Newline@5..7 "\r\n"
    Space@7..9 "  "
    Block@9..13
      Indent@9..9 ""
      Entry@9..13
        Word@9..10 "b"
        Error@10..11 "?"
        Newline@11..12 "\n"
        Space@12..13 " "
      Dedent@13..13 ""
  Entry@13..16
    Error@13..13 ""
    Word@13..14 "c"
    Error@14..16 "/*"
    Newline@16..16 ""
"#;
    assert_eq!(format!("{:#?}", parse("\u{FEFF}a:\r\n  b?\n c/*")), expected);
}

#[test]
fn the_text_of_any_tree_is_its_source() {
    assert!(KINDS.iter().enumerate().all(|(number, &kind)| kind as usize == number));
    let parts = ["\u{FEFF}", "é", "\n", "\r\n\t", "  ", "#", "/*", "*/", "?"];
    for number in 0..parts.len().pow(5) {
        let text =
            String::from_iter((0..5).map(|at| parts[number / parts.len().pow(at) % parts.len()]));
        assert_eq!(parse(&text).text().to_string(), text);
    }
}
