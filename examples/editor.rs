//! Colours a text line by line, and after an edit lexes only the lines that it changes.
//!
//!     cargo run --example editor
//!
//! Each line keeps the `State` in which it starts. No token crosses a line's end: comments and strings
//! are modes. A line is lexed as partial input, since the end of a whole one would close all open blocks.

use std::ops::Range;

use lexgen::{Lexer, Span, State};

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(modes(Code, Comment, Text), skip " +")]
enum Colour {
    #[regex("(?m)^#.*")]
    Directive,
    #[regex(r"\w+")]
    Word,
    #[token("/*", mode(Code, Comment), push = Comment)]
    #[token("*/", mode(Comment), pop)]
    #[regex("[^*/\n]+|[*/\n]", mode(Comment))]
    Comment,
    #[token("\"", push = Text)]
    #[token("\"", mode(Text), pop)]
    #[regex("[^\"\n]+|\n", mode(Text))]
    Text,
    #[token("\n")]
    Newline,
    #[indent(after = Newline, ignore(Comment, Directive))]
    Indent,
    #[dedent]
    Dedent,
    #[fallback]
    Other,
}

#[derive(Default)]
struct Line {
    /// With its line feed, which only the last may lack.
    text: String,
    /// `None` until it is lexed.
    start: Option<State>,
    end: State,
    colours: Vec<(Result<Colour, ()>, Span)>,
}

#[derive(Default)]
struct Document {
    lines: Vec<Line>,
}

impl Document {
    /// Puts whole lines in place of some, and tells how many it had to lex.
    fn edit(&mut self, old: Range<usize>, new: &str) -> usize {
        let first = old.start;
        self.lines.splice(
            old,
            new.split_inclusive('\n').map(|text| Line { text: text.to_owned(), ..Line::default() }),
        );
        let mut state = self.lines[..first].last().map(|line| line.end.clone()).unwrap_or_default();
        let mut count = 0;
        for line in &mut self.lines[first..] {
            if line.start.as_ref() == Some(&state) {
                break;
            }
            let resume =
                if line.text.ends_with('\n') { Lexer::resume_partial } else { Lexer::resume };
            let mut tokens = resume(line.text.as_str(), state.clone()).spanned();
            line.colours = tokens.by_ref().collect();
            (line.start, line.end) = (Some(state), tokens.state());
            (state, count) = (line.end.clone(), count + 1);
        }
        count
    }

    /// What the end of the text gives: a `Dedent` for each block that is still open.
    fn last_colours(&self) -> impl Iterator<Item = Result<Colour, ()>> {
        Lexer::resume("", self.lines.last().map(|line| line.end.clone()).unwrap_or_default())
    }
}

fn main() {
    let mut document = Document::default();
    println!(
        "opening the file lexes {} lines",
        document.edit(0..0, &"a /* b */ \"c\"\n".repeat(1000))
    );
    println!("changing a word lexes {}", document.edit(500..501, "x /* b */ \"c\"\n"));
    println!("indenting a line lexes {}", document.edit(600..601, "  x\n"));
    println!("indenting the last lexes {}", document.edit(999..1000, "  x\n"));
    println!("the end closes {} block", document.last_colours().count());
    println!("opening a comment lexes {}", document.edit(900..900, "/*\n"));
    println!("the last line is now {:?}", document.lines[1000].colours[0].0);
}

#[test]
fn an_edit_stops_where_the_states_agree() {
    let mut document = Document::default();
    assert_eq!(document.edit(0..0, "a\nb\n*/\nc\nd\n"), 5);
    assert_eq!(document.edit(1..2, "x y\n"), 1);
    assert_eq!(document.edit(3..4, "  c\n"), 2);
    assert_eq!(document.edit(0..1, "/*\n"), 3);
}

#[test]
fn a_last_line_without_a_line_feed_is_coloured_whole() {
    let mut document = Document::default();
    document.edit(0..0, "a\n  b c");
    let colours = document.lines[1].colours.iter().map(|(colour, _)| colour.clone().unwrap());
    assert!(colours.eq([Colour::Indent, Colour::Word, Colour::Word, Colour::Dedent]));
    assert_eq!(document.last_colours().count(), 0);
}

#[test]
fn random_edits_give_the_colours_of_the_whole_text() {
    let (mut document, mut rng) = (Document::default(), lexgen_testkit::Rng::with_seed(1));
    let parts = ["/*", "*/", "*/", "\"", "#", "é", "a", " ", " ", "\n ", "*", "\n", "\n"];
    for _ in 0..2000 {
        let start = rng.usize(..=document.lines.len());
        let end = document.lines.len().min(start + rng.usize(..4));
        let new =
            String::from_iter((0..rng.usize(..8)).map(|_| parts[rng.usize(..parts.len())])) + "\n";
        document.edit(start..end, if rng.u8(..4) == 0 { "" } else { &new });

        let (mut text, mut colours) = (String::new(), Vec::new());
        for line in &document.lines {
            let shift = |(colour, span): (_, Span)| {
                (colour, text.len() + span.start..text.len() + span.end)
            };
            colours.extend(line.colours.iter().cloned().map(shift));
            text += &line.text;
        }
        colours.extend(document.last_colours().map(|colour| (colour, text.len()..text.len())));
        assert_eq!(colours, Vec::from_iter(Colour::lexer(&text).spanned()), "{text:?}");
    }
}
