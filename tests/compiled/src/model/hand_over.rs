//! The calls that give a subject more text, or go on from its state in a new one.

use lexgen::{Feed, State};
use lexgen_testkit::Limits;

use super::program::Verdict;
use super::session::{Session, Subject};
use crate::driver::Text;

impl<S: Text + ?Sized> Session<'_, S> {
    /// Ends the subject, and gives the state for the next.
    fn hand_over(&mut self) -> Verdict<State<u32>> {
        self.program.say(format!("let state = {}.state()", self.name()));
        let (state, end) = (self.state(), self.pos());
        self.settle()?;
        let last = self.active.take().map(|active| &self.pair[active].oracle);
        last.inspect(|oracle| oracle.save(self.text, &mut self.model.place));
        if self.name() == "lexer" {
            let place = self.model.place.clone();
            let mut equal = self.states.iter().filter(|(other, _)| *other == state);
            if let Some((_, other)) = equal.find(|(_, other)| other.essence() != place.essence()) {
                return Err(format!(
                    "{:?} has the state of {:?}",
                    place.essence(),
                    other.essence()
                ));
            }
            self.states.push((state.clone(), place));
        }
        if let Subject::Feed(feed, _) = std::mem::replace(&mut self.subject, Subject::Stopped) {
            let unread = &self.text[end..self.received.unwrap_or(self.text.len())];
            self.program.compare("feed.into_unread()", &*feed.into_unread(), unread)?;
        }
        (self.base, self.checkpoint) = (end, None);
        self.model.place.start = self.model.place.pos;
        Ok(state)
    }

    pub(super) fn resume(&mut self, len: Option<usize>) -> Verdict {
        let (state, oracle) = (self.hand_over()?, self.oracle());
        let end = len.map(|len| self.text.len().min(self.base.saturating_add(len)));
        self.received = end.and_then(|end| (end..).find(|&end| oracle.is_boundary(self.text, end)));
        let rest = self.base..self.received.unwrap_or(self.text.len());
        let (token, method) =
            (self.token_type(), if len.is_some() { "resume_partial" } else { "resume" });
        self.program
            .say(format!("let mut lexer = Lexer::<{token}>::{method}(&text[{rest:?}], state)"));
        self.subject = Subject::Lexer(self.grammar.resume(
            S::from_bytes(&self.text[rest]),
            state,
            len.is_some(),
        ));
        oracle.adopt(&mut self.model.place);
        self.activate();
        Ok(())
    }

    pub(super) fn feed(&mut self, limits: Limits) -> Verdict {
        let state = self.hand_over()?;
        let (max_token, window) = (limits.max_token.unwrap_or(1 << 20), limits.read_ahead);
        self.program.say(format!(
            "let mut feed = Feed::resume(state).max_token({max_token}).read_ahead({window})"
        ));
        let feed = Feed::resume(state).max_token(max_token).read_ahead(window);
        (self.subject, self.received) = (Subject::Feed(Box::new(feed), limits), Some(self.base));
        Ok(())
    }

    pub(super) fn push(&mut self, len: usize) -> Verdict {
        let Some(from) = self.received else { return Ok(()) };
        let to = (from < self.text.len()).then(|| self.text.len().min(from.saturating_add(len)));
        let Subject::Feed(feed, _) = &mut self.subject else {
            return self.resume(to.map(|to| to - self.pos()));
        };
        self.received = to;
        let bytes = if self.pair[0].oracle.spec.is_bytes { "" } else { ".as_bytes()" };
        self.program.say(to.map_or("feed.finish()".to_owned(), |to| {
            format!("feed.push(&text{bytes}[{from}..{to}])")
        }));
        match to {
            Some(to) => feed.push(&self.text[from..to]),
            None => feed.finish(),
        }
        Ok(())
    }
}
