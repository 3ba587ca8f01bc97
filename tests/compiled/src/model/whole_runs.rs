//! The calls that read all the rest of the text on the side.

use std::io::Read;
use std::panic::{set_hook, take_hook};
use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use lexgen::Stream;
use lexgen::stream::StreamError;
use lexgen_testkit::{Cuts, Lexeme, Limits, Rng};

use super::outlook::Outlook;
use super::program::Verdict;
use super::session::{Session, Subject};
use crate::driver::Text;

/// How many there have been in this process. Those of a guess are caught, and would else go unseen.
fn panics() -> usize {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = take_hook();
        set_hook(Box::new(move |panic| {
            COUNT.fetch_add(1, Relaxed);
            usual(panic);
        }));
    });
    COUNT.load(Relaxed)
}

impl<S: Text + ?Sized> Session<'_, S> {
    pub(super) fn pieces(&mut self, count: usize, warm_up: usize) -> Verdict {
        let (Subject::Lexer(lexer), None) = (&self.subject, self.received) else { return Ok(()) };
        self.program.say(format!(
            "let pieces = lexer.clone().__in_pieces({count}, {warm_up}, |tokens| Vec::from_iter(tokens)).concat();\n    \
            assert_eq!(pieces, Vec::from_iter(lexer.clone().spanned()))"
        ));
        let before = panics();
        let Some(lexemes) = lexer.pieces(count, warm_up) else { return Ok(()) };
        if panics() > before {
            return Err("a guess panics".to_owned());
        }
        let (mut place, base) = (self.model.place.clone(), self.base);
        for found in lexemes.into_iter().map(|lexeme| Some(lexeme.shifted(base))).chain([None]) {
            let expected = self.oracle().next(self.text, &mut place);
            if !self.is_same(found.as_ref(), expected.as_ref()) {
                return Err(format!("found {found:?}, expected {expected:?}"));
            }
        }
        Ok(())
    }

    /// A stream has no state to start from, so it reads the rest as a text of its own.
    pub(super) fn stream(&mut self, limits: Limits, longest: usize) -> Verdict {
        let (text, oracle) = (&self.text[self.pos()..], self.oracle());
        self.program.say(format!(
            "// A `Stream` of {} over `text[{}..]` with {limits:?}, read by up to {longest} bytes",
            self.token_type(),
            self.pos()
        ));
        let rng = Rng::with_seed(longest as u64);
        let (lexemes, error) =
            self.read_stream(&mut Cuts { text, longest, fails: true, rng }, limits);
        let mut place = oracle.start();
        for found in lexemes.iter().map(Some).chain(error.is_none().then_some(None)) {
            let expected = oracle.next(text, &mut place);
            if found != expected.as_ref() {
                return Err(format!("found {found:?}, expected {expected:?}"));
            }
        }
        if let Some(error) = &error
            && !Outlook::from(oracle, text, &place).excuses(error, limits, oracle)
        {
            return Err(format!("it fails {error}"));
        }
        let [cut, whole] = [(lexemes, error), self.read_stream(&mut { text }, limits)]
            .map(|(lexemes, error)| format!("{} tokens and {error:?}", lexemes.len()));
        if cut == whole { Ok(()) } else { Err(format!("{cut}, but in one read {whole}")) }
    }

    fn read_stream(
        &self,
        reader: &mut dyn Read,
        limits: Limits,
    ) -> (Vec<Lexeme>, Option<StreamError>) {
        let stream = Stream::new(reader).max_token(limits.max_token.unwrap_or(1 << 20));
        let (mut stream, mut lexemes) = (stream.read_ahead(limits.read_ahead), Vec::new());
        loop {
            match self.grammar.read_chunk(&mut stream, &mut lexemes) {
                Ok(true) | Err(StreamError::Io { .. }) => {}
                end => return (lexemes, end.err()),
            }
        }
    }
}
