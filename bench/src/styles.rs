//! The ways in which parsers call a lexer. Each is written once, and compiled for both generators.

use lexgen_bench_peers::{Checksum, Payload, Sink};

use crate::measure::{Duel, print_duels};
use crate::race::{Job, race};
use crate::{Result, inputs};

struct Style {
    name: &'static str,
    input: &'static str,
    run: fn(&str, &mut Checksum),
}

/// Lexes each string as `StringPart`s. `$outer` has the variant `String` for a quote.
macro_rules! morph {
    ($outer:ty, copies = $copies:literal) => {
        |text, sink| {
            let (mut lexer, mut copy) = (<$outer>::lexer(text), String::new());
            while let Some(token) = lexer.next() {
                sink.put(token.as_ref().map_or(0, <$outer>::code), lexer.span());
                if token.is_ok_and(|token| token as u32 == <$outer>::String as u32) {
                    let mut inner = lexer.morph::<StringPart>();
                    while let Some(Ok(part @ (StringPart::Text | StringPart::Escape))) =
                        inner.next()
                    {
                        sink.put(part as u64, inner.span());
                        if $copies {
                            copy.push_str(inner.slice());
                        }
                    }
                    if $copies {
                        std::hint::black_box(&mut copy).clear();
                    }
                    lexer = inner.morph();
                }
            }
        }
    };
}

/// The module must have the lexers, `peek` and `Lines`.
macro_rules! styles {
    ($derive:path) => {
        type Lexed = Result<c::Token, ()>;

        fn code(token: &Lexed) -> u64 {
            token.as_ref().map_or(0, c::Token::code)
        }

        #[derive($derive, Clone, Copy)]
        enum StringPart {
            #[regex(r#"[^"\\]+"#)]
            Text,
            #[regex(r"\\.")]
            Escape,
            #[token("\"")]
            Close,
        }

        /// `morph`, in an iterator that a parser calls from another function.
        enum Either<'s> {
            Outer(Lexer<'s, json::Token>),
            Inner(Lexer<'s, StringPart>),
        }

        #[inline(never)]
        fn advance<const CLONES: bool>(
            slot: &mut Option<Either<'_>>,
        ) -> Option<(u64, std::ops::Range<usize>)> {
            let (code, span, is_quote) = match slot.as_mut()? {
                Either::Outer(lexer) => {
                    let token = lexer.next()?;
                    let code = token.as_ref().map_or(0, json::Token::code);
                    (code, lexer.span(), matches!(token, Ok(json::Token::String)))
                }
                Either::Inner(lexer) => {
                    let part = lexer.next()?.unwrap_or(StringPart::Close);
                    (part as u64, lexer.span(), matches!(part, StringPart::Close))
                }
            };
            if is_quote && CLONES {
                let either = slot.as_mut()?;
                match either {
                    Either::Outer(lexer) => *either = Either::Inner(lexer.clone().morph()),
                    Either::Inner(lexer) => *either = Either::Outer(lexer.clone().morph()),
                }
            } else if is_quote {
                *slot = Some(match slot.take()? {
                    Either::Outer(lexer) => Either::Inner(lexer.morph()),
                    Either::Inner(lexer) => Either::Outer(lexer.morph()),
                });
            }
            Some((code, span))
        }

        fn morph_in_enum<const CLONES: bool>(text: &str, sink: &mut Checksum) {
            let mut slot = Some(Either::Outer(json::Token::lexer(text)));
            while let Some((code, span)) = advance::<CLONES>(&mut slot) {
                sink.put(code, span);
            }
        }

        /// Looks at each token with `look` before it takes it.
        #[inline(always)]
        fn look_first(
            text: &str,
            sink: &mut Checksum,
            look: impl Fn(&Lexer<'_, c::Token>) -> Option<Lexed>,
        ) {
            let mut lexer = c::Token::lexer(text);
            while let Some(seen) = look(&lexer) {
                let token = lexer.next().map_or(0, |token| code(&token));
                sink.put(code(&seen) + token, lexer.span());
            }
        }

        fn locate<const PEEKS: bool>(text: &str, sink: &mut Checksum) {
            let (mut lexer, mut lines) = (c::Token::lexer(text), Lines::default());
            while let Some(token) = lexer.next() {
                let [line, column] = lines.locate(&mut lexer);
                let next = if PEEKS { peek(&lexer).map_or(0, |next| code(&next)) } else { 0 };
                sink.put(code(&token) + next, line..column);
            }
        }

        fn peekable(text: &str, sink: &mut Checksum) {
            let mut tokens = c::Token::lexer(text).spanned().peekable();
            while let Some((token, span)) = tokens.next() {
                sink.put(code(&token) + tokens.peek().map_or(0, |(next, _)| code(next)), span);
            }
        }

        fn collect(text: &str, sink: &mut Checksum) {
            let tokens = Vec::from_iter(c::Token::lexer(text).spanned());
            tokens.into_iter().for_each(|(token, span)| sink.put(code(&token), span));
        }

        /// Tries three tokens after each `(`, as for a cast, and goes back.
        fn backtrack(text: &str, sink: &mut Checksum) {
            let mut lexer = c::Token::lexer(text);
            while let Some(token) = lexer.next() {
                sink.put(code(&token), lexer.span());
                if let Ok(c::Token::LParen) = token {
                    let saved = lexer.clone();
                    sink.put(lexer.by_ref().take(3).map(|token| code(&token)).sum(), 0..0);
                    lexer = saved;
                }
            }
        }

        /// The token goes through memory, as in a parser that looks at it later.
        fn with_slices(text: &str, sink: &mut Checksum) {
            #[inline(never)]
            fn next<I: Iterator>(tokens: &mut I) -> Option<I::Item> {
                tokens.next()
            }
            let mut lexer = c_with_slices::Token::lexer(text);
            while let Some(token) = next(&mut lexer) {
                sink.put(std::hint::black_box(&token).is_ok().into(), lexer.span());
            }
        }

        fn boxed(text: &str, sink: &mut Checksum) {
            let tokens: Box<dyn Iterator<Item = _>> = Box::new(c::Token::lexer(text).spanned());
            std::hint::black_box(tokens).for_each(|(token, span)| sink.put(code(&token), span));
        }

        const fn on_c(name: &'static str, run: fn(&str, &mut Checksum)) -> Style {
            Style { name, input: "sqlite3.c", run }
        }

        pub(super) const STYLES: &[Style] = &[
            Style {
                name: "`morph` and back, for each string",
                input: "twitter.json",
                run: morph!(json::Token, copies = false),
            },
            Style {
                name: "the same, from the C lexer",
                input: "twitter.json",
                run: morph!(c_with_quotes::Token, copies = false),
            },
            Style {
                name: "the same, with the parts pushed to a `String`",
                input: "twitter.json",
                run: morph!(c_with_quotes::Token, copies = true),
            },
            Style {
                name: "`morph`, held in an enum",
                input: "twitter.json",
                run: morph_in_enum::<false>,
            },
            Style {
                name: "the same, of a clone",
                input: "twitter.json",
                run: morph_in_enum::<true>,
            },
            on_c("`peek_token` before each token", |text, sink| look_first(text, sink, peek)),
            on_c("`clone().next()` before each token", |text, sink| {
                look_first(text, sink, |lexer| lexer.clone().next())
            }),
            on_c("`location` of each token", locate::<false>),
            on_c("the same, and `peek_token` after it", locate::<true>),
            on_c("`spanned().peekable()`", peekable),
            on_c("a callback on names and numbers", |text, sink| {
                c_with_callbacks::drive(text, sink)
            }),
            on_c("names hold their slices, from another function", with_slices),
            on_c("collected into a `Vec`", collect),
            on_c("a new lexer for each line", |text, sink| {
                text.lines().for_each(|line| c::drive(line, sink))
            }),
            on_c("going back after each `(`", backtrack),
            on_c("behind `Box<dyn Iterator>`", boxed),
        ];
    };
}

mod theirs {
    use logos::{Lexer, Logos};

    use super::{Checksum, Payload, Sink, Style};

    include!(concat!(env!("OUT_DIR"), "/styles_logos.rs"));
    styles!(Logos);

    fn peek(lexer: &Lexer<'_, c::Token>) -> Option<Lexed> {
        lexer.clone().next()
    }

    /// Counted by hand, from 0.
    #[derive(Default)]
    struct Lines {
        offset: usize,
        line: usize,
        column: usize,
    }

    impl Lines {
        fn locate(&mut self, lexer: &mut Lexer<'_, c::Token>) -> [usize; 2] {
            for &byte in &lexer.source().as_bytes()[self.offset..lexer.span().start] {
                match byte {
                    b'\n' => (self.line, self.column) = (self.line + 1, 0),
                    _ => self.column += usize::from(byte & 0xC0 != 0x80),
                }
            }
            self.offset = lexer.span().start;
            [self.line + 1, self.column + 1]
        }
    }
}

mod ours {
    use lexgen::Lexer;

    use super::{Checksum, Payload, Sink, Style};

    include!(concat!(env!("OUT_DIR"), "/styles_lexgen.rs"));
    styles!(Lexer);

    fn peek(lexer: &Lexer<'_, c::Token>) -> Option<Lexed> {
        lexer.peek_token()
    }

    #[derive(Default)]
    struct Lines {}

    impl Lines {
        fn locate(&mut self, lexer: &mut Lexer<'_, c::Token>) -> [usize; 2] {
            let location = lexer.location();
            [location.line, location.column]
        }
    }
}

pub fn report() -> Result<()> {
    let mut duels = Vec::new();
    for (theirs, ours) in theirs::STYLES.iter().zip(ours::STYLES) {
        let text = &inputs::named(ours.input)?.text;
        let jobs = [theirs, ours].map(|style| -> Job<'_> {
            Box::new(|| {
                let mut sum = Checksum(0);
                (style.run)(text, &mut sum);
                sum.0
            })
        });
        if jobs[0]() != jobs[1]() {
            return Err(format!("{}: logos and lexgen have other checksums", ours.name).into());
        }
        let (times, name) = (race(&jobs, 15), ours.name.to_owned());
        duels.push(Duel { name, bytes: text.len(), theirs: times[0], ours: times[1] });
    }
    print_duels("Calling styles", "style", &duels);
    Ok(())
}
